// For the other packages of Tenor. Nothing here is promised to stay.
export { assetDiscount } from "./stochastic-volatility/forward-measure.js";
export { requireAssetRate } from "./stochastic-volatility/model.js";

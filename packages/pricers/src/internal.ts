// For the other packages of Tenor. Nothing here is promised to stay.
export { withChangesAt } from "./api/changes-at.js";
export { type RateOption, type Repricer, repricer } from "./api/repricer.js";
export { type VolatilityEstimator, volatilityEstimator } from "./api/volatility-estimator.js";
export { arbitrages } from "./volatilities/swaption-node.js";

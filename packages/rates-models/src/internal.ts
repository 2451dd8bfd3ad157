// For the other packages of Tenor. Nothing here is promised to stay.

export { paymentTimes } from "./claims/bermudan-option.js";
export { addCashflows, ROUNDING } from "./claims/cashflow-option.js";
export { pathSteps } from "./families/affine/time-grid.js";
export { gaussianDeviations } from "./families/gaussian/frozen-weights.js";
export { loadingsOver } from "./families/gaussian/model.js";
export { zeros } from "./math/vectors.js";
export { INVERSION_SHARE } from "./methods/fourier/single-payment.js";
export type { DeviationEstimator, FrozenRate } from "./methods/frozen-weights/frozen-rate.js";
export { hasUsvGrid, USV_GRID_TOLERANCE } from "./models/usv/bermudan-grid.js";
export { usvDeviations } from "./models/usv/frozen-weights.js";
export { periodOver } from "./models/usv/paths.js";

// For the other packages of Tenor. Nothing here is promised to stay.
export { addCashflows, ROUNDING } from "./claims/cashflow-option.js";
export { loadingsOver } from "./families/gaussian/model.js";
export type { Span } from "./math/span.js";
export { INVERSION_SHARE } from "./methods/fourier/single-payment.js";
export { periodOver } from "./models/usv/paths.js";

export { buildCurve } from "./build-curve.js";
export type { CurveSpec, DiscountCurve, Interpolation } from "./discount-curve.js";
export { forwardRate, parYield, zeroRate } from "./rates.js";
export { parseTerm, splitTerm, type Term } from "./term.js";

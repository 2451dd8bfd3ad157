export type { CurveSpec, DiscountCurve, Interpolation } from "./discount-curve.js";

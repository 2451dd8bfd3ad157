export { type Integral, integrate } from "./adaptive.js";
export {
  type ComplexFunction,
  type ComplexSlot,
  type Contour,
  type ContourSettings,
  contourIntegral,
} from "./contour.js";
export { type GaussRule, gaussHermite, gaussLaguerre, gaussLegendre, gaussRule } from "./gauss.js";

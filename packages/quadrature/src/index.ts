export { type Integral, integrate } from "./adaptive.js";
export {
  type ComplexFunction,
  type ComplexSlot,
  type Contour,
  type ContourIntegral,
  type ContourIntegrand,
  type ContourSettings,
  contourIntegral,
} from "./contour.js";
export { type ComplexSequence, fft, fractionalFft, inverseFft } from "./fft.js";
export { type GaussRule, gaussHermite, gaussLaguerre, gaussLegendre, gaussRule } from "./gauss.js";
export * from "./laplace.js";

// For the other packages of Tenor. Nothing here is promised to stay.
export { type Convergence, converge, DEFAULT_TOLERANCE, geometricTailBound, type Scheme } from "./converge.js";
export { type DenseSystem, denseSystem } from "./dense-system.js";
export { premiumOnGrid } from "./early-exercise.js";
export { FIRST_ADDRESS, kernelNumbers, type LinearKernel, linearKernel } from "./kernel.js";
export { solveLinear } from "./linear.js";
export {
  changeTimesOf,
  parametersAt,
  requireChanges,
  type Span,
  type Stretch,
  stepsOver,
  stretchesOf,
} from "./stretches.js";
export { dot } from "./symmetric.js";

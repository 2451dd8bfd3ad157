export { type GaussianProcess, timeRule } from "./bounds/conditioned-process.js";
export { type Bounds, type ConvexFunction, conditioningBounds, discountBounds } from "./bounds/rogers-shi.js";
export { taylorBounds } from "./bounds/taylor.js";
export { type PathStep, type ProcessPath, type ProcessPaths, processPaths } from "./paths/process-paths.js";
export type { PathRows, PathSimulation } from "./paths/rows.js";
export { streamSimulation } from "./paths/stream-simulation.js";
export { volatilityPutSimulation } from "./paths/volatility-simulation.js";
export { lognormalDiscounts } from "./rate/discount-factors.js";
export { type Lattice, lattice, WORTHLESS } from "./rate/lattice.js";
export type { Payment } from "./rate/layout.js";
export {
  type LognormalDynamics,
  type LognormalProcess,
  logarithmOf,
  lognormalProcess,
  nodesInTime,
  stateVariance,
} from "./rate/lognormal-process.js";
export {
  type BoundedValue,
  type PaymentStream,
  streamBounds,
  streamValue,
  zeroBondTaylorBounds,
} from "./rate/payment-stream.js";
export { type Refinement, refineLattice, refineLatticeValues } from "./rate/refinement.js";
export type { StateValue } from "./rate/run.js";
export { type AmericanVolatilityPrice, americanVolatilityPrice } from "./volatility/american.js";
export { type ConditionedPrice, conditionedVolatilityPrice } from "./volatility/conditioned-price.js";
export type { LognormalVolatility, VanillaOption } from "./volatility/model.js";
export { lognormalVolatilityPrice, martingaleDefect, type VolatilityPrice } from "./volatility/true-price.js";

export { type BondOption, bondOptionBounds } from "./bounds/bond-option.js";
export { type GaussianProcess, timeRule } from "./bounds/conditioned-process.js";
export type { Conditioning, ConditioningVariable } from "./bounds/conditioning-variable.js";
export { type Bounds, type ConvexFunction, conditioningBounds, discountBounds } from "./bounds/rogers-shi.js";
export { taylorBounds } from "./bounds/taylor.js";
export { withScale } from "./fitted/scale.js";
export { lognormalDiscounts } from "./lattice/discount-factors.js";
export { type Lattice, lattice, WORTHLESS } from "./lattice/lattice.js";
export type { Payment, StateValue } from "./lattice/layout.js";
export { type Refinement, refineLattice, refineLatticeValues } from "./lattice/refinement.js";
export {
  type BoundedValue,
  type PaymentStream,
  streamBounds,
  streamValue,
  zeroBondTaylorBounds,
} from "./lattice/stream-value.js";
export {
  type FittedCurve,
  fittedProcess,
  type LognormalDynamics,
  type LognormalProcess,
  logarithmOf,
  lognormalProcess,
  nodesInTime,
} from "./process/lognormal-process.js";
export { stateVariance } from "./process/noise.js";
export type { PathRows, PathSimulation } from "./process/path-rows.js";
export { type PathStep, type ProcessPath, type ProcessPaths, processPaths } from "./process/paths.js";
export { streamSimulation } from "./process/stream-simulation.js";
export { type AmericanVolatilityPrice, americanVolatilityPrice } from "./stochastic-volatility/american.js";
export { type ConditionedPrice, conditionedVolatilityPrice } from "./stochastic-volatility/conditioned-price.js";
export type { AssetRate, LognormalVolatility, VanillaOption } from "./stochastic-volatility/model.js";
export { volatilityPutSimulation } from "./stochastic-volatility/simulation.js";
export {
  lognormalVolatilityPrice,
  martingaleDefect,
  type VolatilityPrice,
} from "./stochastic-volatility/true-price.js";

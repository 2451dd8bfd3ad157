export {
  type BondValuation,
  type DefaultableBond,
  defaultableBond,
  defaultableBondBounds,
  defaultableZeroTaylorBounds,
} from "./bond.js";
export { type LognormalHazard, type LognormalHazardParameters, lognormalHazard } from "./model.js";
export { defaultableBondMonteCarlo } from "./monte-carlo.js";
export type { StochasticRate } from "./risk-free.js";
export { creditSpreadOf } from "./spread.js";

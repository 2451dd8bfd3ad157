// For the other packages of Tenor. Nothing here is promised to stay.
export { fittedHazard, latticeOptionValue } from "./default-swap/lattice-option.js";
export {
  bondOnCurves,
  type CreditMarket,
  type DefaultSwapOption,
  defaultSwapValue,
  type ForwardSwap,
  forwardSwapOf,
  frontEndProtection,
  LEG_ROUNDING,
  valueAtDefault,
} from "./default-swap/swap.js";
export { spreadOver } from "./hazard/spread.js";

export { lognormalBermudan, lognormalOptions } from "./lattice-options.js";
export { type LognormalRate, type LognormalRateParameters, lognormalRate } from "./model.js";
export { lognormalBermudanMonteCarlo, lognormalMonteCarlo, lognormalOvernightMonteCarlo } from "./monte-carlo.js";
export { lognormalOvernight } from "./overnight.js";

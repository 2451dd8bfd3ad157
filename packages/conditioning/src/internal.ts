// For the other packages of Tenor. Nothing here is promised to stay.
export { type FittedLattice, fittedLattice, latticeOn } from "./fitted/fitted-lattice.js";
export { crossings } from "./lattice/crossings.js";
export { isQuiet } from "./lattice/layout.js";
export { restartedAt } from "./process/lognormal-process.js";
export { meanShare, peakVariance, sharesOver } from "./process/noise.js";
export { assetDiscount } from "./stochastic-volatility/forward-measure.js";
export { requireAssetRate } from "./stochastic-volatility/model.js";

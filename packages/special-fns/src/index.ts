export { noncentralChiSquare } from "./chi-square.js";
export { type ComplexSlot, complexLog1p, complexLogGamma } from "./complex-log.js";
export { decayConvolution, decayIntegral } from "./decay.js";
export { incompleteGamma, logGamma, type Tails } from "./gamma.js";
export { normalCdf, normalInverse, normalPdf } from "./normal.js";

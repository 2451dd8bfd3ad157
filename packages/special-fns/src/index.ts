export { besselI, besselJ, besselK, besselY, logBesselI, logBesselK } from "./bessel.js";
export { noncentralChiSquare } from "./chi-square.js";
export { type ComplexSlot, complexLog1p, complexLogGamma } from "./complex-log.js";
export { decayConvolution, decayIntegral } from "./decay.js";
/** @internal Earlier names of the double-double functions. */
export {
  type DoubleDouble as Wide,
  ddExp as wideExp,
  ddLog1p as wideLog1p,
  ddMultiplyAdd as wideMultiplyAdd,
  ddProduct as wideProduct,
  ddQuotient as wideQuotient,
  ddSum as wideSum,
  doubleDouble as wide,
} from "./double-double.js";
export { incompleteGamma, logGamma, type Tails } from "./gamma.js";
export { hermiteH, hermiteHe, hermitePolynomials } from "./hermite.js";
export { kummerM, logKummerM } from "./kummer.js";
export type { ComplexLike } from "./logarithms.js";
export { normalCdf, normalInverse, normalPdf } from "./normal.js";
export { logTricomiU, tricomiU } from "./tricomi.js";

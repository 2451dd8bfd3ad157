import type { ComplexSlot } from "@x/special-fns";
import { type ConstantRiccati, constantRiccati, newConstantRiccati } from "@x/special-fns/internal";
import type { VarianceProcess } from "./process.js";

/**
 * Writes ln E exp(q ∫₀ᵀ v dt) to `out`, with the variance's mean reversion κ lowered by the complex `shift`. A shift of
 * z·ρ·ξ and q = z (z − 1)/2 give the z-th moment of the spread; no shift gives the Laplace transform at −q.
 */
export type VarianceTransform = (qRe: number, qIm: number, shiftRe: number, shiftIm: number, out: ComplexSlot) => void;

const riccati: ConstantRiccati = /* @__PURE__ */ newConstantRiccati();

/** Heston (1993). */
export function cirTransform(
  { initial, meanReversion, longRun, volatility }: VarianceProcess,
  expiry: number,
): VarianceTransform {
  // Below this the noise is lost in rounding, and ξ² would underflow.
  const g = Math.max(volatility * volatility, 1e-100) / 2;
  const inflow = meanReversion * longRun;
  return (qRe, qIm, shiftRe, shiftIm, out) => {
    riccati.kRe = meanReversion - shiftRe;
    riccati.kIm = -shiftIm;
    riccati.cRe = qRe;
    riccati.cIm = qIm;
    riccati.dRe = riccati.dIm = 0;
    constantRiccati(g, expiry, riccati);
    out.re = initial * riccati.dRe + inflow * riccati.integralRe;
    out.im = initial * riccati.dIm + inflow * riccati.integralIm;
  };
}

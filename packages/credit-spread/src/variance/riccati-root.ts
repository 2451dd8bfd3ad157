// What the two closed-form transforms share: the root of the discriminant of their Riccati equation.
import type { ComplexSlot } from "@x/special-fns";

/**
 * Writes ln E exp(q ∫₀ᵀ v dt) to `out`, with the variance's mean reversion κ lowered by the complex `shift`. A shift of
 * z·ρ·ξ and q = z (z − 1)/2 give the z-th moment of the spread; no shift gives the Laplace transform at −q.
 */
export type VarianceTransform = (qRe: number, qIm: number, shiftRe: number, shiftIm: number, out: ComplexSlot) => void;

export function complexRoot(re: number, im: number, out: ComplexSlot): void {
  const larger = Math.sqrt(0.5 * (Math.sqrt(re * re + im * im) + Math.abs(re)));
  const smaller = larger === 0 ? 0 : (0.5 * Math.abs(im)) / larger;
  out.re = re >= 0 ? larger : smaller;
  out.im = (im < 0 ? -1 : 1) * (re >= 0 ? smaller : larger);
}

/** Writes (d − e)/ξ² for d² = e² − 2qξ², which is −2q/(d + e), in whichever form does not cancel. */
export function rootGap(qRe: number, qIm: number, eRe: number, eIm: number, xi2: number, d: ComplexSlot): void {
  const { re, im } = d;
  if (re * eRe + im * eIm < 0) {
    d.re = (re - eRe) / xi2;
    d.im = (im - eIm) / xi2;
    return;
  }
  const sumRe = re + eRe;
  const sumIm = im + eIm;
  const scale = -2 / Math.max(sumRe * sumRe + sumIm * sumIm, 1e-300);
  d.re = scale * (qRe * sumRe + qIm * sumIm);
  d.im = scale * (qIm * sumRe - qRe * sumIm);
}

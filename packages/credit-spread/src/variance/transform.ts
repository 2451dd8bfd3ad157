// The closed-form transforms of integrated variance: Heston (1993) for `cir`; Ahn and Gao (1999) and Carr and Sun (2007)
// for `three-halves`.
import { type ComplexSlot, complexLog1p, complexLogGamma, decayIntegral } from "@x/special-fns";
import type { VarianceProcess } from "./process.js";

/**
 * Writes ln E exp(q ∫₀ᵀ v dt) to `out`, with the variance's mean reversion κ lowered by the complex `shift`. A shift of
 * z·ρ·ξ and q = z (z − 1)/2 give the z-th moment of the spread; no shift gives the Laplace transform at −q.
 */
export type VarianceTransform = (qRe: number, qIm: number, shiftRe: number, shiftIm: number, out: ComplexSlot) => void;

const NEGLIGIBLE_TERM: number = 1e-17;
/** Up to this argument the series is summed from its first term, which needs no search and cannot overflow. */
const SHORT_SERIES: number = 30;

function complexRoot(re: number, im: number, out: ComplexSlot): void {
  const larger = Math.sqrt(0.5 * (Math.sqrt(re * re + im * im) + Math.abs(re)));
  const smaller = larger === 0 ? 0 : (0.5 * Math.abs(im)) / larger;
  out.re = re >= 0 ? larger : smaller;
  out.im = (im < 0 ? -1 : 1) * (re >= 0 ? smaller : larger);
}

/** Writes (d − e)/ξ² for d² = e² − 2qξ², which is −2q/(d + e), in whichever form does not cancel. */
function rootGap(qRe: number, qIm: number, eRe: number, eIm: number, xi2: number, d: ComplexSlot): void {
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

/** Writes (1 − e^(−dT))/d. */
function complexDecayIntegral(dRe: number, dIm: number, expiry: number, out: ComplexSlot): void {
  const x = dRe * expiry;
  const y = dIm * expiry;
  const size = x * x + y * y;
  if (size < 1e-3) {
    let re = 1;
    let im = 0;
    for (let n = 9; n > 1; n--) {
      const next = 1 - (x * re - y * im) / n;
      im = -(x * im + y * re) / n;
      re = next;
    }
    out.re = expiry * re;
    out.im = expiry * im;
    return;
  }
  const damping = Math.exp(-x);
  const re = 1 - damping * Math.cos(y);
  const im = damping * Math.sin(y);
  out.re = (expiry * (re * x + im * y)) / size;
  out.im = (expiry * (im * x - re * y)) / size;
}

function cirTransform(
  { initial, meanReversion, longRun, volatility }: VarianceProcess,
  expiry: number,
): VarianceTransform {
  // Below this the noise is lost in rounding, and ξ² would underflow.
  const xi2 = Math.max(volatility * volatility, 1e-100);
  const inflow = meanReversion * longRun;
  return (qRe, qIm, shiftRe, shiftIm, out) => {
    const eRe = meanReversion - shiftRe;
    const eIm = -shiftIm;
    complexRoot(eRe * eRe - eIm * eIm - 2 * xi2 * qRe, 2 * (eRe * eIm - xi2 * qIm), out);
    const { re: dRe, im: dIm } = out;
    rootGap(qRe, qIm, eRe, eIm, xi2, out);
    const gRe = -out.re;
    const gIm = -out.im;
    complexDecayIntegral(dRe, dIm, expiry, out);
    const { re: spanRe, im: spanIm } = out;
    const hRe = 0.5 * xi2 * (gRe * spanRe - gIm * spanIm);
    const hIm = 0.5 * xi2 * (gRe * spanIm + gIm * spanRe);
    const topRe = qRe * spanRe - qIm * spanIm;
    const topIm = qRe * spanIm + qIm * spanRe;
    const scale = initial / ((1 + hRe) * (1 + hRe) + hIm * hIm);
    complexLog1p(hRe, hIm, out);
    out.re = scale * (topRe * (1 + hRe) + topIm * hIm) + inflow * (gRe * expiry - (2 * out.re) / xi2);
    out.im = scale * (topIm * (1 + hRe) - topRe * hIm) + inflow * (gIm * expiry - (2 * out.im) / xi2);
  };
}

/** ln X, for X = 2/(ξ² v₀ B(−κθ, T)). The 3/2 series has about 17 √X terms, and loses digits as X ln X. */
export function logSeriesArgument(
  { initial, meanReversion, longRun, volatility }: VarianceProcess,
  expiry: number,
): number {
  const speed = meanReversion * longRun;
  return Math.log(2 / (volatility * volatility * initial * decayIntegral(speed, expiry))) - speed * expiry;
}

/** Writes Σₙ Xⁿ Γ(b + n)/(n! Γ(c + n)), divided by its term at n = `peak`. */
function sumFromPeak(
  x: number,
  bRe: number,
  bIm: number,
  cRe: number,
  cIm: number,
  peak: number,
  out: ComplexSlot,
): void {
  let sumRe = 1;
  let sumIm = 0;
  for (let n = peak, re = 1, im = 0, largest = 1; ; n++) {
    const scale = x / ((n + 1) * ((cRe + n) * (cRe + n) + cIm * cIm));
    const ratioRe = scale * ((bRe + n) * (cRe + n) + bIm * cIm);
    const ratioIm = scale * (bIm * (cRe + n) - (bRe + n) * cIm);
    const next = re * ratioRe - im * ratioIm;
    im = re * ratioIm + im * ratioRe;
    re = next;
    sumRe += re;
    sumIm += im;
    const size = Math.abs(re) + Math.abs(im);
    if (size > largest) largest = size;
    if (!(size > NEGLIGIBLE_TERM * largest)) break;
  }
  for (let n = peak - 1, re = 1, im = 0; n >= 0 && Math.abs(re) + Math.abs(im) > NEGLIGIBLE_TERM; n--) {
    const scale = (n + 1) / (x * ((bRe + n) * (bRe + n) + bIm * bIm));
    const ratioRe = scale * ((cRe + n) * (bRe + n) + cIm * bIm);
    const ratioIm = scale * (cIm * (bRe + n) - (cRe + n) * bIm);
    const next = re * ratioRe - im * ratioIm;
    im = re * ratioIm + im * ratioRe;
    re = next;
    sumRe += re;
    sumIm += im;
  }
  out.re = sumRe;
  out.im = sumIm;
}

/** The index at which the ratio of successive terms has size 1. */
function largestTerm(x: number, bRe: number, bIm: number, cRe: number, cIm: number): number {
  let n = x;
  for (let round = 0; round < 4; round++)
    n = x * Math.sqrt(((bRe + n) ** 2 + bIm * bIm) / ((cRe + n) ** 2 + cIm * cIm));
  return Math.floor(n);
}

/** X^α Γ(c − α)/Γ(c) ₁F₁(α; c; −X), through Kummer's transformation: the series in −X cancels badly. */
function threeHalvesTransform(variance: VarianceProcess, expiry: number): VarianceTransform {
  const { meanReversion, volatility } = variance;
  const xi2 = volatility * volatility;
  const logX = logSeriesArgument(variance, expiry);
  const x = Math.exp(logX);
  return (qRe, qIm, shiftRe, shiftIm, out) => {
    const pRe = 0.5 + (meanReversion - shiftRe) / xi2;
    const pIm = -shiftIm / xi2;
    complexRoot(pRe * pRe - pIm * pIm - (2 * qRe) / xi2, 2 * (pRe * pIm - qIm / xi2), out);
    const cRe = 1 + 2 * out.re;
    const cIm = 2 * out.im;
    rootGap(qRe / xi2, qIm / xi2, pRe, pIm, 1, out);
    const { re: alphaRe, im: alphaIm } = out;
    const bRe = cRe - alphaRe;
    const bIm = cIm - alphaIm;
    const peak = x > SHORT_SERIES ? largestTerm(x, bRe, bIm, cRe, cIm) : 0;
    let re = (peak + alphaRe) * logX - x;
    let im = alphaIm * logX;
    if (peak > 0) {
      complexLogGamma(peak + 1, 0, out);
      re -= out.re;
    }
    complexLogGamma(bRe + peak, bIm, out);
    re += out.re;
    im += out.im;
    complexLogGamma(cRe + peak, cIm, out);
    re -= out.re;
    im -= out.im;
    sumFromPeak(x, bRe, bIm, cRe, cIm, peak, out);
    im += Math.atan2(out.im, out.re);
    out.re = re + 0.5 * Math.log(out.re * out.re + out.im * out.im);
    out.im = im;
  };
}

/** For a `cir` or `three-halves` variance that has noise. */
export function varianceTransform(variance: VarianceProcess, expiry: number): VarianceTransform {
  return variance.type === "cir" ? cirTransform(variance, expiry) : threeHalvesTransform(variance, expiry);
}

/** The size of the numbers that cancel in the transform's logarithm: times ε, its relative rounding error. */
export function transformCondition(variance: VarianceProcess, expiry: number): number {
  if (variance.type !== "three-halves") return 1;
  const size =
    10 + Math.exp(logSeriesArgument(variance, expiry)) + (2 * variance.meanReversion) / variance.volatility ** 2;
  return size * Math.log(size);
}

/** Whether the z-th moment of the spread is finite at the expiry, for real z. */
export function hasMoment(variance: VarianceProcess, expiry: number, z: number): boolean {
  if (z >= 0 && z <= 1) return true;
  const { type, meanReversion, volatility, correlation } = variance;
  const xi2 = volatility * volatility;
  const e = meanReversion - z * correlation * volatility + (type === "three-halves" ? xi2 / 2 : 0);
  const square = e * e - xi2 * z * (z - 1);
  const d = Math.sqrt(Math.abs(square));
  if (type === "three-halves") return square >= 0 && xi2 + d + e > 0;
  // The time at which Riccati's equation blows up (Andersen and Piterbarg, 2007).
  if (square < 0) return expiry < (2 * Math.atan2(d, -e)) / d;
  return e > 0 || expiry < (d > 0 ? (2 * Math.atanh(d / -e)) / d : -2 / e);
}

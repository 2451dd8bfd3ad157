// Ahn and Gao (1999); Carr and Sun (2007).

import { complexSlot } from "@x/quadrature/internal";
import { type ComplexSlot, complexLog1p, complexLogGamma, decayIntegral } from "@x/special-fns";
import { complexSqrt } from "@x/special-fns/internal";
import type { VarianceTransform } from "./cir-transform.js";
import type { VarianceProcess } from "./process.js";

const NEGLIGIBLE_TERM: number = 1e-17;
/** Up to this argument the series is summed from its first term, which needs no search and cannot overflow. */
const SHORT_SERIES: number = 80;
const SADDLE_ROUNDS: number = 8;
const STIRLING_FROM: number = 25;
const STIRLING_TAIL: readonly number[] = [-1 / 1680, 1 / 1260, -1 / 360, 1 / 12];

/** ln X, for X = 2/(ξ² v₀ B(−κθ, T)). The 3/2 series has about 17 √X terms. */
export function logSeriesArgument(
  { initial, meanReversion, longRun, volatility }: VarianceProcess,
  expiry: number,
): number {
  const speed = meanReversion * longRun;
  return Math.log(2 / (volatility * volatility * initial * decayIntegral(speed, expiry))) - speed * expiry;
}

/** Writes Σₙ Xⁿ Γ(b + n)/(n! Γ(c + n)) over n = peak + k for whole k, divided by its term at the peak. */
function sumFromPeak(x: number, b: ComplexSlot, c: ComplexSlot, peak: ComplexSlot, out: ComplexSlot): void {
  const nIm = peak.im;
  const bIm = b.im + nIm;
  const cIm = c.im + nIm;
  let sumRe = 1;
  let sumIm = 0;
  for (let way = 1; way >= -1; way -= 2) {
    for (let n = way > 0 ? peak.re : peak.re - 1, re = 1, im = 0, largest = 1; n >= 0; n += way) {
      // The term at n + 1 is that at n times top/bottom.
      const topRe = x * (b.re + n);
      const topIm = x * bIm;
      const bottomRe = (n + 1) * (c.re + n) - nIm * cIm;
      const bottomIm = (n + 1) * cIm + nIm * (c.re + n);
      const scale = 1 / (way > 0 ? bottomRe * bottomRe + bottomIm * bottomIm : topRe * topRe + topIm * topIm);
      const ratioRe = scale * (topRe * bottomRe + topIm * bottomIm);
      const ratioIm = way * scale * (topIm * bottomRe - topRe * bottomIm);
      const next = re * ratioRe - im * ratioIm;
      im = re * ratioIm + im * ratioRe;
      re = next;
      sumRe += re;
      sumIm += im;
      const size = Math.abs(re) + Math.abs(im);
      if (size > largest) largest = size;
      if (!(size > NEGLIGIBLE_TERM * largest)) break;
    }
  }
  out.re = sumRe;
  out.im = sumIm;
}

/**
 * Writes the complex n at which successive terms are equal. Whole n would give terms that turn and cancel; for a large
 * X the sum is the integral over n, whose path may move through this saddle, where they do neither.
 */
function saddle(x: number, b: ComplexSlot, c: ComplexSlot, out: ComplexSlot): void {
  let re = x;
  let im = 0;
  for (let round = 0; round < SADDLE_ROUNDS; round++) {
    const scale = x / ((c.re + re) ** 2 + (c.im + im) ** 2);
    const next = scale * ((b.re + re) * (c.re + re) + (b.im + im) * (c.im + im));
    im = scale * ((b.im + im) * (c.re + re) - (b.re + re) * (c.im + im));
    re = next;
  }
  out.re = Math.max(Math.floor(re), STIRLING_FROM);
  out.im = im;
}

/** Writes the tail of Stirling's series, 1/12z − 1/360z³ + 1/1260z⁵ − 1/1680z⁷. */
function stirlingTail(re: number, im: number, out: ComplexSlot): void {
  const [inverseRe, inverseIm] = [re / (re * re + im * im), -im / (re * re + im * im)];
  const [squareRe, squareIm] = [inverseRe * inverseRe - inverseIm * inverseIm, 2 * inverseRe * inverseIm];
  let [sumRe, sumIm] = [0, 0];
  for (const coefficient of STIRLING_TAIL)
    [sumRe, sumIm] = [coefficient + sumRe * squareRe - sumIm * squareIm, sumRe * squareIm + sumIm * squareRe];
  out.re = sumRe * inverseRe - sumIm * inverseIm;
  out.im = sumRe * inverseIm + sumIm * inverseRe;
}

/** Writes ln(Xⁿ e^(−X)/n!) for n = 0, or for a large n near X, where its three terms would cancel. */
function logPoisson({ re: nRe, im: nIm }: ComplexSlot, x: number, out: ComplexSlot): void {
  out.re = -x;
  out.im = 0;
  if (nRe === 0) return;
  stirlingTail(nRe, nIm, out);
  const square = nRe * nRe + nIm * nIm;
  const re = nRe - x - 0.25 * Math.log(4 * Math.PI * Math.PI * square) - out.re;
  const im = nIm - 0.5 * Math.atan2(nIm, nRe) - out.im;
  complexLog1p((nRe - x) / x, nIm / x, out);
  const { re: logRe, im: logIm } = out;
  out.re = re - (nRe * logRe - nIm * logIm);
  out.im = im - (nRe * logIm + nIm * logRe);
}

/** Writes ln(Γ(w − α)/Γ(w)). For large w the two series of Stirling are subtracted term by term. */
function logGammaRatio(wRe: number, wIm: number, alphaRe: number, alphaIm: number, out: ComplexSlot): void {
  const lessRe = wRe - alphaRe;
  const lessIm = wIm - alphaIm;
  const large = wRe > STIRLING_FROM && lessRe > STIRLING_FROM;
  const part = large ? stirlingTail : complexLogGamma;
  part(wRe, wIm, out);
  let { re, im } = out;
  part(lessRe, lessIm, out);
  re = out.re - re;
  im = out.im - im;
  if (large) {
    const square = wRe * wRe + wIm * wIm;
    const logRe = 0.5 * Math.log(square) - 1;
    const logIm = Math.atan2(wIm, wRe);
    complexLog1p(-(alphaRe * wRe + alphaIm * wIm) / square, (alphaRe * wIm - alphaIm * wRe) / square, out);
    re += (lessRe - 0.5) * out.re - lessIm * out.im - (alphaRe * logRe - alphaIm * logIm);
    im += (lessRe - 0.5) * out.im + lessIm * out.re - (alphaRe * logIm + alphaIm * logRe);
  }
  out.re = re;
  out.im = im;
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

/** X^α Γ(c − α)/Γ(c) ₁F₁(α; c; −X), through Kummer's transformation: the series in −X cancels badly. */
export function threeHalvesTransform(variance: VarianceProcess, expiry: number): VarianceTransform {
  const { meanReversion, volatility } = variance;
  const xi2 = volatility * volatility;
  const logX = logSeriesArgument(variance, expiry);
  const x = Math.exp(logX);
  const b: ComplexSlot = complexSlot();
  const c: ComplexSlot = complexSlot();
  const peak: ComplexSlot = { re: 0, im: 0 };
  return (qRe, qIm, shiftRe, shiftIm, out) => {
    const pRe = 0.5 + (meanReversion - shiftRe) / xi2;
    const pIm = -shiftIm / xi2;
    complexSqrt(pRe * pRe - pIm * pIm - (2 * qRe) / xi2, 2 * (pRe * pIm - qIm / xi2), out);
    c.re = 1 + 2 * out.re;
    c.im = 2 * out.im;
    rootGap(qRe / xi2, qIm / xi2, pRe, pIm, 1, out);
    const { re: alphaRe, im: alphaIm } = out;
    b.re = c.re - alphaRe;
    b.im = c.im - alphaIm;
    if (x > SHORT_SERIES) saddle(x, b, c, peak);
    logGammaRatio(c.re + peak.re, c.im + peak.im, alphaRe, alphaIm, out);
    let re = out.re + alphaRe * logX;
    let im = out.im + alphaIm * logX;
    logPoisson(peak, x, out);
    re += out.re;
    im += out.im;
    sumFromPeak(x, b, c, peak, out);
    im += Math.atan2(out.im, out.re);
    out.re = re + 0.5 * Math.log(out.re * out.re + out.im * out.im);
    out.im = im;
  };
}

import { HALF_LOG_TWO_PI, logGamma, STIRLING, STIRLING_FROM } from "./gamma.js";

/** A complex number that a hot loop overwrites in place. */
export interface ComplexSlot {
  re: number;
  im: number;
}

/**
 * Writes the principal ln(1 + z) to `out`, keeping its digits when z is tiny.
 * @example complexLog1p(1e-20, 2e-20, out) // out is { re: 1e-20, im: 2e-20 }
 */
export function complexLog1p(re: number, im: number, out: ComplexSlot): void {
  const excess = re * (2 + re) + im * im;
  out.re = excess > -0.5 && excess < 1e300 ? 0.5 * Math.log1p(excess) : Math.log(Math.hypot(1 + re, im));
  out.im = Math.atan2(im, 1 + re);
}

/** Below this squared modulus, eight terms of the series reach rounding. */
const SERIES_REACH: number = 1e-4;

/** Writes L(x) = ln(1 + x)/x, which is 1 at x = 0, to `out`. */
export function logRatio(re: number, im: number, out: ComplexSlot): void {
  const square = re * re + im * im;
  let sumRe = 0;
  let sumIm = 0;
  if (square < SERIES_REACH) {
    for (let n = 8; n > 0; n--) {
      const next = 1 / n - (sumRe * re - sumIm * im);
      sumIm = -(sumRe * im + sumIm * re);
      sumRe = next;
    }
  } else {
    complexLog1p(re, im, out);
    sumRe = (out.re * re + out.im * im) / square;
    sumIm = (out.im * re - out.re * im) / square;
  }
  out.re = sumRe;
  out.im = sumIm;
}

/** Writes the principal square root to `out`. */
export function complexSqrt(re: number, im: number, out: ComplexSlot): void {
  const larger = Math.sqrt(0.5 * (Math.sqrt(re * re + im * im) + Math.abs(re)));
  const smaller = larger === 0 ? 0 : (0.5 * Math.abs(im)) / larger;
  out.re = re >= 0 ? larger : smaller;
  out.im = (im < 0 ? -1 : 1) * (re >= 0 ? smaller : larger);
}

/** Stirling's series at z + n, less ln(z (z + 1) … (z + n − 1)), for re ≥ 0 and im ≥ 0. */
function logGammaRightHalf(re: number, im: number, out: ComplexSlot): void {
  let x = re;
  let productRe = 1;
  let productIm = 0;
  let turns = 0;
  for (; x * x + im * im < STIRLING_FROM * STIRLING_FROM; x++) {
    const nextIm = productRe * im + productIm * x;
    // Each factor turns the product by at most a right angle, so this sees every crossing of the cut.
    if (nextIm < 0 && productIm >= 0) turns++;
    productRe = productRe * x - productIm * im;
    productIm = nextIm;
  }
  const square = x * x + im * im;
  const inverseRe = x / square;
  const inverseIm = -im / square;
  const stepRe = inverseRe * inverseRe - inverseIm * inverseIm;
  const stepIm = 2 * inverseRe * inverseIm;
  let sumRe = 0;
  let sumIm = 0;
  for (let k = STIRLING.length - 1; k >= 0; k--) {
    const next = STIRLING[k] + sumRe * stepRe - sumIm * stepIm;
    sumIm = sumRe * stepIm + sumIm * stepRe;
    sumRe = next;
  }
  const logSize = logModulus(x, im);
  const angle = Math.atan2(im, x);
  out.re = (x - 0.5) * logSize - im * angle - x + HALF_LOG_TWO_PI + sumRe * inverseRe - sumIm * inverseIm;
  out.im = (x - 0.5) * angle + im * logSize - im + sumRe * inverseIm + sumIm * inverseRe;
  if (x === re) return;
  out.re -= logModulus(productRe, productIm);
  out.im -= Math.atan2(productIm, productRe) + 2 * Math.PI * turns;
}

function logModulus(re: number, im: number): number {
  const square = re * re + im * im;
  return square > 1e-300 && square < 1e300 ? 0.5 * Math.log(square) : Math.log(Math.hypot(re, im));
}

/** Euler's reflection for im ≥ 0, with sin πz = (i/2) e^(−iπz) (1 − e^(2πiz)), whose logarithm is continuous there. */
function logGammaLeftHalf(re: number, im: number, out: ComplexSlot): void {
  logGammaRightHalf(1 - re, im, out);
  const angle = Math.PI * (re - Math.round(re));
  const damping = Math.exp(-2 * Math.PI * im);
  const gapRe = 2 * damping * Math.sin(angle) ** 2 - Math.expm1(-2 * Math.PI * im);
  const gapIm = -damping * Math.sin(2 * angle);
  out.re = 2 * HALF_LOG_TWO_PI - Math.PI * im - logModulus(gapRe, gapIm) - out.re;
  out.im += Math.PI * (re - 0.5) - Math.atan2(gapIm, gapRe);
}

/**
 * Writes ln Γ(re + i·im) to `out`, on the branch that is continuous from the positive real axis: the imaginary part
 * is not reduced to (−π, π]. At a pole the real part is Infinity.
 * @example complexLogGamma(0, 1, out) // out is { re: -0.6509231993018564, im: -1.8724366472624299 }
 */
export function complexLogGamma(re: number, im: number, out: ComplexSlot): void {
  if (im === 0 && re > 0) {
    out.re = logGamma(re);
    out.im = 0;
    return;
  }
  if (re >= 0) logGammaRightHalf(re, Math.abs(im), out);
  else logGammaLeftHalf(re, Math.abs(im), out);
  if (im < 0) out.im = -out.im;
}

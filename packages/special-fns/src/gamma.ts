import { normalCdf, normalPdf } from "./normal.js";

/** The two sides of a distribution at a point. The smaller one keeps its relative accuracy. */
export interface Tails {
  /** Pr(X ≤ x) */
  readonly lower: number;
  /** Pr(X > x) */
  readonly upper: number;
}

export const HALF_LOG_TWO_PI: number = 0.5 * Math.log(2 * Math.PI);
/** B₂ₖ / (2k (2k − 1)), the coefficients of Stirling's series; enough for double precision from `STIRLING_FROM` on. */
export const STIRLING: readonly number[] = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];
export const STIRLING_FROM: number = 12;
const ASYMPTOTIC_SHAPE: number = 1e9;

/** ln Γ(x) − ((x − ½) ln x − x + ½ ln 2π). */
function stirlingRemainder(x: number): number {
  let sum = 0;
  for (let k = STIRLING.length - 1; k >= 0; k--) sum = STIRLING[k] + sum / (x * x);
  return sum / x;
}

/** ln Γ(1 + x) for |x| ≤ 1, as a sum of terms that each vanish with x. */
function logGammaOnePlus(x: number): number {
  const n = STIRLING_FROM;
  const logRatio = Math.log1p(x / n);
  let sum = (n - 0.5) * logRatio + x * (Math.log(n + x) - 1);
  // Powers and products are carried less 1, so that they keep their digits as x nears 0.
  const ratio = -x / (n + x);
  const square = ratio * (2 + ratio);
  for (let k = 0, power = ratio, scale = 1 / n; k < STIRLING.length; k++, scale /= n * n) {
    sum += STIRLING[k] * power * scale;
    power += square * (1 + power);
  }
  let product = 0;
  for (let k = n - 1; k > 1; k--) product += (x / k) * (1 + product);
  return sum - Math.log1p(product) - Math.log1p(x);
}

/**
 * ln Γ(x) for x > 0.
 * @example logGamma(5) // ln 24
 */
export function logGamma(x: number): number {
  if (!(x > 0)) throw new RangeError(`x must be positive, got ${x}`);
  if (x >= STIRLING_FROM) return (x - 0.5) * Math.log(x) - x + HALF_LOG_TWO_PI + stirlingRemainder(x);
  if (x < 0.5) return logGammaOnePlus(x) - Math.log(x);
  let product = 1;
  let reduced = x;
  while (reduced > 1.5) product *= --reduced;
  return Math.log(product) + logGammaOnePlus(reduced - 1);
}

/** x/a − 1 − ln(x/a), without cancellation near x = a. */
function deviance(a: number, x: number): number {
  const u = (x - a) / a;
  if (Math.abs(u) > 0.5) return u - Math.log(x / a);
  const v = u / (2 + u);
  let sum = u * v;
  for (let n = 3, power = v * v * v; Math.abs(power) > 1e-17 * sum; n += 2, power *= v * v) sum -= (2 * power) / n;
  return sum;
}

/** xᵃ e⁻ˣ / Γ(a + 1), the Poisson weight of a at mean x; Loader's form keeps the digits when both are large. */
export function poissonWeight(a: number, x: number): number {
  if (a === 0) return Math.exp(-x);
  if (a < STIRLING_FROM) return Math.exp(a * Math.log(x) - x - logGamma(a + 1));
  return Math.exp(-a * deviance(a, x) - stirlingRemainder(a)) / Math.sqrt(2 * Math.PI * a);
}

function lowerBySeries(a: number, x: number): number {
  let sum = 0;
  for (let n = 1, term = 1; term > 1e-17 * sum; term *= x / (a + n++)) sum += term;
  return sum * poissonWeight(a, x);
}

/** Legendre's continued fraction, by Lentz's method. */
function upperByFraction(a: number, x: number): number {
  let b = x + 1 - a;
  let c = 1e300;
  let d = 1 / b;
  let value = d;
  for (let n = 1, change = 0; Math.abs(change - 1) > 3e-16; n++) {
    b += 2;
    d = 1 / (b - n * (n - a) * d);
    c = b - (n * (n - a)) / c;
    change = c * d;
    value *= change;
  }
  return a * value * poissonWeight(a, x);
}

/** For small a the lower function is nearly 1, so the upper one needs a series of its own. */
function upperForSmallShape(a: number, x: number): number {
  const logLead = a * Math.log(x) - logGammaOnePlus(a);
  let sum = 0;
  for (let n = 1, term = x; Math.abs(term) > 1e-18; term *= -x / ++n) sum += term / (a + n);
  return -Math.expm1(logLead) + a * Math.exp(logLead) * sum;
}

/** The leading term of Temme's uniform expansion; what it leaves out is of order a^(−3/2). */
function tailsForHugeShape(a: number, x: number): Tails {
  const eta = Math.sign(x - a) * Math.sqrt(2 * deviance(a, x));
  const z = eta * Math.sqrt(a);
  const remainder = (normalPdf(z) * (-1 / 3 + eta / 12 - (2 * eta * eta) / 135)) / Math.sqrt(a);
  return { lower: normalCdf(z) - remainder, upper: normalCdf(-z) + remainder };
}

/**
 * The regularised incomplete gamma functions P(a, x) and Q(a, x), for finite a ≥ 0 and x ≥ 0.
 * @example incompleteGamma(1, 1).lower // 1 − 1/e
 */
export function incompleteGamma(a: number, x: number): Tails {
  if (!(a >= 0 && a < Number.POSITIVE_INFINITY)) throw new RangeError(`a must be finite and at least 0, got ${a}`);
  if (!(x >= 0)) throw new RangeError(`x must be at least 0, got ${x}`);
  if (a === 0 || x === Number.POSITIVE_INFINITY) return { lower: 1, upper: 0 };
  if (x === 0) return { lower: 0, upper: 1 };
  if (a > ASYMPTOTIC_SHAPE) return tailsForHugeShape(a, x);
  if (x < a + 1) {
    const lower = lowerBySeries(a, x);
    return { lower, upper: a < 0.5 ? upperForSmallShape(a, x) : 1 - lower };
  }
  const upper = upperByFraction(a, x);
  return { lower: 1 - upper, upper };
}

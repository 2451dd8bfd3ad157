import { incompleteGamma, poissonWeight, type Tails } from "./gamma.js";
import { normalCdf, normalPdf } from "./normal.js";

/** Past this size of degrees + 2·noncentrality, four Edgeworth terms leave out less than 1e-14. */
const NEARLY_NORMAL: number = 1e6;
/** Poisson weights this many standard deviations from the largest term are under 1e-18 of it. */
const MIXTURE_REACH: number = 9.2;

function nearlyNormalTails(offset: number, degrees: number, noncentrality: number): Tails {
  const variance = 2 * (degrees + 2 * noncentrality);
  const z = offset / Math.sqrt(variance);
  if (!(Math.abs(z) < 38)) return z < 0 ? { lower: 0, upper: 1 } : { lower: 1, upper: 0 };
  // The r-th cumulant is 2^(r−1) (r−1)! (degrees + r·noncentrality); s(r) is that over r! sdʳ.
  const s = (r: number): number => (2 ** (r - 1) * (degrees + r * noncentrality)) / (r * variance ** (r / 2));
  const [s3, s4, s5, s6] = [s(3), s(4), s(5), s(6)];
  const he = [1, z];
  for (let j = 1; j < 11; j++) he.push(z * he[j] - j * he[j - 1]);
  const series =
    s3 * he[2] +
    (s4 * he[3] + (s3 ** 2 / 2) * he[5]) +
    (s5 * he[4] + s3 * s4 * he[6] + (s3 ** 3 / 6) * he[8]) +
    (s6 * he[5] + (s4 ** 2 / 2 + s3 * s5) * he[7] + ((s3 ** 2 * s4) / 2) * he[9] + (s3 ** 4 / 24) * he[11]);
  const correction = normalPdf(z) * series;
  return { lower: Math.max(normalCdf(z) - correction, 0), upper: Math.max(normalCdf(-z) + correction, 0) };
}

/**
 * Σⱼ Poisson(j; mean) · G(a + j, y), where G is the lower or the upper incomplete gamma function.
 * Each is summed in the direction in which its recurrence only adds, from the far side of the largest term.
 */
function poissonMixture(side: keyof Tails, a: number, y: number, mean: number): number {
  const peak = (Math.sqrt(a * a + 4 * mean * y) - a) / 2;
  const reach = MIXTURE_REACH * Math.sqrt(peak) + 20;
  const first = Math.max(0, Math.floor(peak - reach));
  const last = Math.ceil(peak + reach);
  const start = side === "lower" ? last : first;
  let gamma = incompleteGamma(a + start, y)[side];
  let weight = 0;
  let step = 0;
  let sum = 0;
  for (let count = 0; count <= last - first; count++) {
    const j = side === "lower" ? last - count : first + count;
    // A recurrence cannot climb out of an underflow, so it starts afresh until its value is a normal number.
    if (weight < 1e-290) weight = poissonWeight(j, mean);
    if (step < 1e-290) step = poissonWeight(a + j, y);
    if (side === "lower") {
      if (count > 0) gamma += step;
      sum += weight * gamma;
      weight *= j / mean;
      step *= (a + j) / y;
    } else {
      sum += weight * gamma;
      gamma += step;
      weight *= mean / (j + 1);
      step *= y / (a + j + 1);
    }
  }
  return sum;
}

/**
 * Both tails of the noncentral chi-square distribution at x. Zero degrees of freedom put a mass at 0.
 * When the law is very narrow, x less its mean has few digits left; a caller who knows that offset better can give it.
 * @example noncentralChiSquare(8, 4, 4).lower // 0.5735593477249941
 */
export function noncentralChiSquare(
  x: number,
  degrees: number,
  noncentrality: number,
  offsetFromMean: number = x - degrees - noncentrality,
): Tails {
  if (!(degrees >= 0 && noncentrality >= 0 && Number.isFinite(degrees + noncentrality)))
    throw new RangeError(
      `degrees and noncentrality must be finite and at least 0, got ${degrees} and ${noncentrality}`,
    );
  if (Number.isNaN(x)) throw new RangeError("x must be a number, got NaN");
  if (x < 0) return { lower: 0, upper: 1 };
  if (x === 0 && degrees === 0) return { lower: Math.exp(-noncentrality / 2), upper: -Math.expm1(-noncentrality / 2) };
  if (degrees + 2 * noncentrality > NEARLY_NORMAL) return nearlyNormalTails(offsetFromMean, degrees, noncentrality);
  if (noncentrality === 0 || x === 0) return incompleteGamma(degrees / 2, x / 2);
  if (Math.sqrt(x) > Math.sqrt(noncentrality) + Math.sqrt(degrees) + 40) return { lower: 1, upper: 0 };
  const side = offsetFromMean < 0 ? "lower" : "upper";
  const tail = Math.min(poissonMixture(side, degrees / 2, x / 2, noncentrality / 2), 1);
  return side === "lower" ? { lower: tail, upper: 1 - tail } : { lower: 1 - tail, upper: tail };
}

import { ArgumentError, NumericalError, requireNumber } from "@x/solvers";
import { normalCdf, normalPdf } from "@x/special-fns";
import { type DoubleDouble, ddMultiplyAdd, ddProduct, ddQuotient, doubleDouble } from "@x/special-fns/internal";
import { requireFiniteList } from "./cumulants.js";
import { requireOrder, type Truncation, truncate } from "./truncation.js";

/** The density at x, Pr(X ≤ x) or Pr(X > x). */
export type Quantity = "pdf" | "cdf" | "tail";

/**
 * The Edgeworth series of a law. `order` is the highest cumulant used; left out, it is the critical order at that
 * point. Values are not clipped: a density can be negative, and a probability can leave [0, 1].
 */
export interface EdgeworthSeries {
  pdf(x: number, order?: number): number;
  cdf(x: number, order?: number): number;
  tail(x: number, order?: number): number;
  /** The value with its order, its error estimate and whether the series diverges. */
  estimate(quantity: Quantity, x: number, order?: number): Truncation;
  /** The normal law's value, then one correction for each cumulant after the second. `truncate` sums them. */
  terms(quantity: Quantity, x: number): number[];
}

const ZERO: DoubleDouble = { high: 0, low: 0 };
/** Up to this many cumulants, doubles are enough. */
const SHORT: number = 8;
const workspace: readonly Float64Array[] = [0, 1, 2].map(() => new Float64Array(SHORT * SHORT));
const triangle = (n: number): number => (n * (n + 1)) >> 1;

/**
 * A(n, l) at `triangle(n) + l`: the sum, over the partitions of n into l parts m, of the products of
 * κₘ₊₂ / (sdᵐ⁺² (m+2)!). The recursion takes O(n³) steps where the partitions grow exponentially.
 */
function partitionSums(cumulants: ArrayLike<number>, sd: number): DoubleDouble[] {
  const count = cumulants.length - 2;
  const weighted = [ZERO];
  for (let m = 1, divisor = 2 * sd * sd; m <= count; m++) {
    divisor *= sd * (m + 2);
    weighted.push(cumulants[m + 1] === 0 ? ZERO : doubleDouble((m * cumulants[m + 1]) / divisor));
  }
  const sums = [doubleDouble(1)];
  for (let n = 1; n <= count; n++) {
    sums.push(ZERO);
    for (let l = 1; l <= n; l++) {
      let sum = ZERO;
      for (let m = l === 1 ? n : 1; m <= n - l + 1; m++)
        sum = ddMultiplyAdd(weighted[m], sums[triangle(n - m) + l - 1], sum);
      sums.push(ddQuotient(sum, doubleDouble(n)));
    }
  }
  return sums;
}

/**
 * Term n is factor · Σₗ A(n, l) He(n + 2l − lowering, z). The sum alternates: for a chi-square law with 10 degrees
 * of freedom at order 22 its parts are 1e20 times its value, which is why they are double-doubles.
 */
function corrections(
  sums: readonly DoubleDouble[],
  count: number,
  z: number,
  lowering: number,
  factor: number,
): number[] {
  // Where the normal density has underflowed, the polynomials may overflow.
  if (factor === 0) return new Array(count + 1).fill(0);
  const hermite = [doubleDouble(1), doubleDouble(z)];
  for (let j = 1; j < 3 * count - lowering; j++)
    hermite.push(ddMultiplyAdd(hermite[1], hermite[j], ddProduct(doubleDouble(-j), hermite[j - 1])));
  const terms = [0];
  for (let n = 1; n <= count; n++) {
    let sum = ZERO;
    for (let l = 1, row = triangle(n); l <= n; l++)
      if (sums[row + l].high !== 0) sum = ddMultiplyAdd(sums[row + l], hermite[n + 2 * l - lowering], sum);
    terms.push(factor * sum.high);
  }
  return terms;
}

/** `partitionSums` and `corrections` in plain doubles, for a series too short to cancel. */
function shortCorrections(
  cumulants: ArrayLike<number>,
  sd: number,
  z: number,
  lowering: number,
  factor: number,
): number[] {
  const count = cumulants.length - 2;
  if (factor === 0) return new Array(count + 1).fill(0);
  const [weighted, sums, hermite] = workspace;
  hermite[0] = sums[0] = 1;
  hermite[1] = z;
  for (let j = 1; j < 3 * count; j++) hermite[j + 1] = z * hermite[j] - j * hermite[j - 1];
  const terms = [factor];
  for (let n = 1, divisor = 2 * sd * sd; n <= count; n++) {
    divisor *= sd * (n + 2);
    weighted[n] = cumulants[n + 1] === 0 ? 0 : (n * cumulants[n + 1]) / divisor;
    let term = 0;
    for (let l = 1; l <= n; l++) {
      let sum = 0;
      for (let m = l === 1 ? n : 1; m <= n - l + 1; m++) sum += weighted[m] * sums[triangle(n - m) + l - 1];
      sums[triangle(n) + l] = sum / n;
      term += (sum / n) * hermite[n + 2 * l - lowering];
    }
    terms.push(factor * term);
  }
  return terms;
}

/**
 * The generalised (density) and integrated (probability) Edgeworth series of the law with cumulants κ₁, κ₂, ….
 * @example edgeworth([100, 200, 800, 4800]).cdf(100, 4) // 0.5188…, a chi-square law with 100 degrees of freedom
 */
export function edgeworth(cumulants: ArrayLike<number>): EdgeworthSeries {
  requireFiniteList("cumulants", cumulants, 2);
  if (!(cumulants[1] > 0))
    throw new ArgumentError("cumulants[1]", `is the variance and must be positive, got ${cumulants[1]}`);
  const [mean, sd, highest] = [cumulants[0], Math.sqrt(cumulants[1]), cumulants.length];
  const short = highest <= SHORT ? Array.from(cumulants) : undefined;
  const sums = short ? [] : partitionSums(cumulants, sd);

  function terms(quantity: Quantity, x: number): number[] {
    requireNumber("x", x, Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY);
    if (quantity !== "pdf" && quantity !== "cdf" && quantity !== "tail")
      throw new ArgumentError("quantity", `must be "pdf", "cdf" or "tail", got ${quantity}`);
    const z = (x - mean) / sd;
    const factor = normalPdf(z) * (quantity === "pdf" ? 1 / sd : quantity === "cdf" ? -1 : 1);
    const lowering = quantity === "pdf" ? 0 : 1;
    const all = short
      ? shortCorrections(short, sd, z, lowering, factor)
      : corrections(sums, highest - 2, z, lowering, factor);
    all[0] = quantity === "pdf" ? factor : normalCdf(quantity === "cdf" ? z : -z);
    return all;
  }

  function estimate(quantity: Quantity, x: number, order?: number): Truncation {
    if (order !== undefined) requireOrder(order, highest);
    const sum = truncate(terms(quantity, x), order);
    if (!Number.isFinite(sum.value))
      throw new NumericalError(`The Edgeworth series overflows at order ${sum.order}; use a lower order.`);
    return sum;
  }

  return {
    pdf: (x, order) => estimate("pdf", x, order).value,
    cdf: (x, order) => estimate("cdf", x, order).value,
    tail: (x, order) => estimate("tail", x, order).value,
    estimate,
    terms,
  };
}

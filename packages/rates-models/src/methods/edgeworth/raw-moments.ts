// Cumulants from raw moments. Centring cancels all but deviationⁿ of the n-th, so they are held as double-doubles.
import { NumericalError } from "@x/solvers";
import { type DoubleDouble, ddMultiplyAdd, ddProduct, ddQuotient, ddSum, doubleDouble } from "@x/special-fns/internal";

/** The critical order is sought among this many cumulants. */
export const CUMULANTS: number = 8;
/** Below this deviation, a series adds nothing that rounding would leave. */
export const LEAST_DEVIATION: number = 1e-13;
/** The rounding of a raw moment, and the most that it may move the price. */
const MOMENT_ROUNDING: number = 1e-30;
const LARGEST_NOISE: number = 1e-10;

export const APPROXIMATE_CUMULANTS: string =
  "To limit the work, the cumulants are those of fewer payments that only approximate these.";

export function refusal(reason: string): NumericalError {
  return new NumericalError(`${reason}; auto gives the true price`);
}

/**
 * The given order, or else the highest up to `CUMULANTS`, at which the rounding of the raw moments does not show in the
 * price. `deviation` is a share of the sum of the amounts' sizes.
 */
export function cleanOrder(deviation: number, order: number | undefined): number {
  let [noise, clean] = [MOMENT_ROUNDING * deviation, 0];
  while (clean < (order ?? CUMULANTS)) {
    noise *= 2 / (deviation * Math.sqrt(clean + 1));
    if (noise > LARGEST_NOISE) break;
    clean++;
  }
  if (clean >= (order ?? 2)) return clean;
  throw refusal(
    `order ${order ?? 2} is too high for the arithmetic at so low a volatility, where ${clean} is the most`,
  );
}

/** The mean and the central moments of (V − strike)/scale, from a multiple of E Vʳ for r = 0, 1, …. */
export function centred(raw: readonly DoubleDouble[], strike: number, scale: number): number[] {
  let factor = ddQuotient(doubleDouble(1), raw[0]);
  const moments = raw.map((sum, r) => {
    if (r > 0) factor = ddQuotient(factor, doubleDouble(scale));
    return ddProduct(sum, factor);
  });
  const minusMean = ddProduct(moments[1], doubleDouble(-1));
  for (let pass = 1; pass < moments.length; pass++)
    for (let r = moments.length - 1; r >= pass; r--) moments[r] = ddMultiplyAdd(minusMean, moments[r - 1], moments[r]);
  const mean = -ddSum(minusMean, ddQuotient(doubleDouble(strike), doubleDouble(scale))).high;
  return [mean, ...moments.slice(2).map(({ high }) => high)];
}

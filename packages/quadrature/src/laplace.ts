import type { Integral } from "./adaptive.js";
import { type ComplexFunction, type ComplexSlot, complexSlot } from "./contour.js";

/** The line of integration is Re s = DAMPING / t. Aliasing adds e^(−2·DAMPING) f(3t); rounding grows by e^DAMPING. */
const DAMPING: number = 10;
const AVERAGED_SUMS: number = 12;

/**
 * f(t) from its Laplace transform ∫₀^∞ e^(−st) f(t) dt, by Abate and Whitt's Euler method (1995): the trapezoid rule
 * on a vertical line, with binomial averaging of the partial sums after the first `terms`. A peak of width w at t
 * needs about 20 + 3t/w terms. `error` is the effect of one term fewer, and leaves out aliasing of 2e-9 f(3t).
 * @example
 * // e^(−t) at t = 2, from 1/(1 + s)
 * invertLaplace((re, im, out) => {
 *   const size = (1 + re) ** 2 + im ** 2;
 *   out.re = (1 + re) / size;
 *   out.im = -im / size;
 * }, 2).value
 */
export function invertLaplace(transform: ComplexFunction, t: number, terms: number = 20): Integral {
  if (!(t > 0 && Number.isFinite(t))) throw new RangeError(`t must be positive, got ${t}`);
  if (!(Number.isInteger(terms) && terms >= 1))
    throw new RangeError(`terms must be a whole number from 1, got ${terms}`);
  const out: ComplexSlot = complexSlot();
  let [partialSum, average, change, size] = [0, 0, 0, 0];
  let binomial = 2 ** -AVERAGED_SUMS;
  for (let j = 0; j <= terms + AVERAGED_SUMS; j++) {
    transform(DAMPING / t, (Math.PI * j) / t, out);
    const term = (j === 0 ? 0.5 : j % 2 === 0 ? 1 : -1) * out.re;
    partialSum += term;
    size += Math.abs(term);
    if (j < terms) continue;
    average += binomial * partialSum;
    change += binomial * term;
    binomial *= (terms + AVERAGED_SUMS - j) / (j - terms + 1);
  }
  const scale = Math.exp(DAMPING) / t;
  return { value: scale * average, error: scale * (Math.abs(change) + Number.EPSILON * size) };
}

import { expectedLevel, type GaussianProcess, timeRule } from "./conditioned-process.js";
import { type Bounds, DEFAULT_NODES, requireHorizon } from "./rogers-shi.js";

/** E Iⁿ / n! for n = 1, 2, 3, as integrals over the ordered times w < v < u. */
function orderedMoments(process: GaussianProcess, horizon: number, nodes: number): [number, number, number] {
  const until = (end: number): ReturnType<typeof timeRule> => timeRule(0, end, nodes, process.breaks);
  const outer = until(horizon);
  let [first, second, third] = [0, 0, 0];
  for (let i = 0; i < outer.times.length; i++) {
    const u = outer.times[i];
    const single = outer.weights[i] * expectedLevel(process, u);
    const middle = until(u);
    first += single;
    for (let j = 0; j < middle.times.length; j++) {
      const v = middle.times[j];
      const pair = single * middle.weights[j] * expectedLevel(process, v) * Math.exp(process.covariance(u, v));
      const { times, weights } = until(v);
      second += pair;
      for (let k = 0; k < times.length; k++) {
        const w = times[k];
        const exponent =
          process.mean(w) + process.covariance(w, w) / 2 + process.covariance(u, w) + process.covariance(v, w);
        third += pair * weights[k] * Math.exp(exponent);
      }
    }
  }
  return [first, second, third];
}

/**
 * Bounds on E e⁻ᴵ, I = ∫ exp X(t) dt over [0, horizon], from the Taylor polynomials of degree 3 and 2. They are tight
 * only while I is small. `clipped` says that one of them fell outside [0, 1] and was moved there.
 */
export function taylorBounds(
  process: GaussianProcess,
  horizon: number,
  nodes: number = DEFAULT_NODES,
): Bounds & { readonly clipped: boolean } {
  requireHorizon(horizon, nodes);
  const [first, second, third] = orderedMoments(process, horizon, nodes);
  const quadratic = 1 - first + second;
  const cubic = quadratic - third;
  // The comparisons send moments that overflowed to the trivial bounds.
  const lower = cubic > 0 ? Math.min(1, cubic) : 0;
  const upper = quadratic < 1 ? Math.max(0, quadratic) : 1;
  return { lower, upper, clipped: lower !== cubic || upper !== quadratic };
}

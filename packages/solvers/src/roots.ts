import { NumericalError } from "./errors.js";

const MOST_STEPS: number = 300;

/**
 * A root of f between two points where its signs differ, by Chandrupatla's blend of bisection and inverse quadratic
 * interpolation. It is found to within `tolerance`, or to rounding.
 * @example findRoot((x) => x * x - 2, 0, 2) // √2
 */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance: number = 0): number {
  let [newest, fNewest, opposite, fOpposite] = [from, f(from), to, f(to)];
  if (fNewest === 0) return from;
  if (fOpposite === 0) return to;
  if (Math.sign(fNewest) * Math.sign(fOpposite) !== -1)
    throw new NumericalError(`no root is bracketed: f(${from}) = ${fNewest} and f(${to}) = ${fOpposite}`);
  let share = 0.5;
  for (let step = 0; ; step++) {
    const x = newest + share * (opposite - newest);
    const fx = f(x);
    if (Number.isNaN(fx)) throw new NumericalError(`the function has no value at ${x}`);
    const sameSide = fx < 0 === fNewest < 0;
    const dropped = sameSide ? newest : opposite;
    const fDropped = sameSide ? fNewest : fOpposite;
    if (!sameSide) [opposite, fOpposite] = [newest, fNewest];
    [newest, fNewest] = [x, fx];
    const best = Math.abs(fNewest) < Math.abs(fOpposite) ? newest : opposite;
    const margin = (Number.EPSILON * Math.abs(best) + tolerance / 2) / Math.abs(opposite - newest);
    if (fx === 0 || margin > 0.5 || step === MOST_STEPS) return best;
    const xi = (newest - opposite) / (dropped - opposite);
    const phi = (fNewest - fOpposite) / (fDropped - fOpposite);
    share =
      phi * phi < xi && (1 - phi) ** 2 < 1 - xi
        ? (fNewest / (fOpposite - fNewest)) * (fDropped / (fOpposite - fDropped)) +
          ((dropped - newest) / (opposite - newest)) *
            (fNewest / (fDropped - fNewest)) *
            (fOpposite / (fDropped - fOpposite))
        : 0.5;
    share = Math.min(1 - margin, Math.max(margin, share));
  }
}

/**
 * A root of f near `guess`, with no bracket given: the search widens from ±`step` until the sign changes.
 * @example findRootNear((x) => Math.exp(x) - 1e6, 0, 0.1) // ln 1e6
 */
export function findRootNear(f: (x: number) => number, guess: number, step: number, tolerance: number = 0): number {
  const sign = Math.sign(f(guess));
  if (sign === 0) return guess;
  for (let inner = 0, outer = step, round = 0; round < 80; inner = outer, outer *= 2, round++) {
    if (Math.sign(f(guess + outer)) * sign <= 0) return findRoot(f, guess + inner, guess + outer, tolerance);
    if (Math.sign(f(guess - outer)) * sign <= 0) return findRoot(f, guess - outer, guess - inner, tolerance);
  }
  throw new NumericalError(`the function does not change sign around ${guess}`);
}

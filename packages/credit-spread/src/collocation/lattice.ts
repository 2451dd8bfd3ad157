// The moments along u = scale·sinh t, for t on a lattice that the inversion may halve again and again. A far strike
// makes the integrand oscillate but leaves M smooth, so M is interpolated wherever that is accurate enough.
import type { Moment, MomentParts, MomentSolver, Work } from "./moment.js";

export interface Sampling {
  readonly scale: number;
  /** What an error of 1 in M(u) does to the price, for each unit of t. */
  weight(t: number): number;
  /** In the price. */
  readonly tolerance: number;
}

export interface MomentLattice {
  at(t: number): MomentParts;
  /** Where M stops mattering. A coarse grid leaves a false tail, so a finer one's end may be given as `latest`. */
  end(latest?: number): number;
  /** What the time steps, the interpolation and the end have cost the price. */
  error(): number;
}

export const LATTICE_STEP: number = 1 / 4;
export const LAST_T: number = 24;
/** The share of the tolerance for each unit of t. */
const NODE_SHARE: number = 0.13;
export const TAIL_SHARE: number = 0.02;
/** Lagrange's weights at the middle of 12 and of 10 equally spaced points, from the middle outward. */
const TWELVE_POINTS: readonly number[] = [320166, -76230, 22869, -5445, 847, -63].map((weight) => weight / 524288);
const TEN_POINTS: readonly number[] = [39690, -8820, 2268, -405, 35, 0].map((weight) => weight / 65536);

/** The spacing of the coarsest lattice that holds t. */
function spacingOf(t: number): number {
  let spacing = LATTICE_STEP;
  while (t % spacing !== 0) spacing /= 2;
  return spacing;
}

export function momentLattice(
  { solve }: MomentSolver,
  { scale, weight, tolerance }: Sampling,
  work: Work,
): MomentLattice {
  const known = new Map<number, Moment>();
  const allowed = (t: number): number => Math.min((NODE_SHARE * tolerance) / weight(t), 1e-3);
  let last: number | undefined;
  let tail = 0;

  function interpolated(t: number, spacing: number): Moment {
    const parts = at(0).map(() => 0);
    let [gapRe, gapIm] = [0, 0];
    TWELVE_POINTS.forEach((share, k) => {
      const [left, right] = [at(t - (2 * k + 1) * spacing), at(t + (2 * k + 1) * spacing)];
      for (let i = 0; i < parts.length; i++) parts[i] += share * (left[i] + right[i]);
      gapRe += (share - TEN_POINTS[k]) * (left[0] + right[0]);
      gapIm += (share - TEN_POINTS[k]) * (left[1] + right[1]);
    });
    return { parts, error: 2 * (Math.abs(gapRe) + Math.abs(gapIm)) };
  }

  function sample(t: number): Moment {
    const spacing = spacingOf(t);
    const guess = spacing < LATTICE_STEP ? interpolated(t, spacing) : undefined;
    if (guess && (guess.error < 2 * allowed(t) || work.spent > work.limit)) return guess;
    return solve(scale * Math.sinh(t), allowed(t));
  }

  function at(t: number): MomentParts {
    if (t < 0) return at(-t).map((part, i) => (i % 2 === 0 ? part : -part));
    if (last !== undefined && t > last) return at(0).map(() => 0);
    let moment = known.get(t);
    if (!moment) {
      moment = sample(t);
      known.set(t, moment);
    }
    return moment.parts;
  }

  function end(latest: number = LAST_T): number {
    for (let t = 1; last === undefined; t += 2 * LATTICE_STEP) {
      const [re, im] = at(t);
      tail = Math.hypot(re, im) * weight(t);
      if (!(tail > TAIL_SHARE * tolerance) || t >= latest) last = t;
    }
    return last;
  }

  function error(): number {
    const nodes = [...known.keys()].filter((t) => t <= end()).sort((a, b) => a - b);
    const width = (i: number): number => ((nodes[i + 1] ?? nodes[i]) - (nodes[i - 1] ?? 0)) / 2;
    return nodes.reduce((sum, t, i) => sum + width(i) * weight(t) * (known.get(t) as Moment).error, tail);
  }

  return { at, end, error };
}

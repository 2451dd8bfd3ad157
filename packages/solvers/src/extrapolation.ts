/** The limit of a sequence of refinements. */
export interface Limit {
  readonly value: number;
  /** The change that the last refinement made. */
  readonly error: number;
  readonly converged: boolean;
}

/** Levels that grow slowly enough to waste little work, and fast enough for stable extrapolation. */
export const REFINEMENT_LEVELS: readonly number[] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];

/** Coarser results than the last few are too far from the limit to help. */
const WINDOW: number = 7;

/**
 * Richardson extrapolation by Neville's scheme, for an error that is a series in level^(−power). The function
 * returned takes each result in turn and gives the best estimate of the limit so far.
 * @example
 * const limit = richardson(2);
 * limit(1, 2); // 2
 * limit(2, 1.25); // 1
 */
export function richardson(power: 1 | 2): (level: number, value: number) => number {
  const inverseSteps: number[] = [];
  const diagonal: number[] = [];
  return (level: number, value: number): number => {
    const last = diagonal.length;
    const first = Math.max(0, last + 1 - WINDOW);
    inverseSteps.push(power === 1 ? level : level * level);
    diagonal.push(value);
    for (let i = last - 1; i >= first; i--)
      diagonal[i] = diagonal[i + 1] + (diagonal[i + 1] - diagonal[i]) / (inverseSteps[last] / inverseSteps[i] - 1);
    return diagonal[first];
  };
}

/** One small change may be luck, so the change before it must be fairly small too. */
export function hasSettled(change: number, changeBefore: number, tolerance: number): boolean {
  return change < tolerance / 4 && changeBefore < 25 * tolerance;
}

/**
 * The limit of a scheme of second order as its `level`, the number of steps, grows. Levels run from 1 to
 * `finestLevel` until the extrapolated value settles within `tolerance`.
 * @example refineToLimit((n) => n * Math.sin(Math.PI / n), 1e-10).value // π
 */
export function refineToLimit(scheme: (level: number) => number, tolerance: number, finestLevel: number = 64): Limit {
  const extrapolate = richardson(2);
  let value = extrapolate(1, scheme(1));
  let change = Number.POSITIVE_INFINITY;
  for (let i = 1; REFINEMENT_LEVELS[i] <= finestLevel; i++) {
    const next = extrapolate(REFINEMENT_LEVELS[i], scheme(REFINEMENT_LEVELS[i]));
    const changeBefore = change;
    change = Math.abs(next - value);
    value = next;
    if (hasSettled(change, changeBefore, tolerance)) return { value, error: change, converged: true };
  }
  return { value, error: change, converged: change < tolerance };
}

/**
 * Levels that grow slowly enough to waste little work, and fast enough for stable extrapolation.
 * @internal
 */
export const REFINEMENT_LEVELS: readonly number[] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];

/** Coarser results than the last few are too far from the limit to help. */
const WINDOW: number = 7;

/**
 * Richardson extrapolation by Neville's scheme, for an error that is a series in level^(−power). The function
 * returned takes each result in turn and gives the best estimate of the limit so far, from the last `window` results (7).
 * @example
 * const limit = richardson(2);
 * limit(1, 2); // 2
 * limit(2, 1.25); // 1
 */
export function richardson(power: 1 | 2, window: number = WINDOW): (level: number, value: number) => number {
  const inverseSteps: number[] = [];
  const diagonal: number[] = [];
  return (level: number, value: number): number => {
    const last = diagonal.length;
    const first = Math.max(0, last + 1 - window);
    inverseSteps.push(power === 1 ? level : level * level);
    diagonal.push(value);
    for (let i = last - 1; i >= first; i--)
      diagonal[i] = diagonal[i + 1] + (diagonal[i + 1] - diagonal[i]) / (inverseSteps[last] / inverseSteps[i] - 1);
    return diagonal[first];
  };
}

/** @internal `converge` decides this now. */
export function hasSettled(change: number, changeBefore: number, tolerance: number): boolean {
  return change < tolerance / 4 && changeBefore < 25 * tolerance;
}

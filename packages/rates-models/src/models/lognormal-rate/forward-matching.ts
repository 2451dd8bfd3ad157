// Extrapolation fails for an option at the money whose underlying moves less than the coarse lattices are off: its kink
// then wanders through the whole law from level to level. The cure is to find each underlying's true value in the
// middle state first, and to shift every lattice's onto it.
import {
  type Lattice,
  type LognormalProcess,
  refineLattice,
  refineLatticeValues,
  stateVariance,
} from "@x/conditioning";
import { latticeOn } from "@x/conditioning/internal";
import type { Limit } from "@x/solvers";

export type StateFunction = (state: number) => number;

/** Takes what exercise at `time` gains, and returns what to use in its place. Every lattice must call it alike. */
export type ForwardMatch = (exercise: StateFunction, time: number) => StateFunction;

export const UNMATCHED: ForwardMatch = (exercise: StateFunction): StateFunction => exercise;

interface Forward {
  readonly centre: number;
  /** How far one standard deviation of the state moves it. */
  readonly move: number;
}

/**
 * A kink that wanders by less than this many standard deviations leaves the series in the step intact. It is
 * empirical, and the sweeps of `pnpm accuracy` check it.
 */
const HARMLESS_WANDER: number = 0.05;
/** A kink this many standard deviations away has a chance under 1e-15 of mattering. */
const REACH: number = 8;

function wanders(coarsest: Forward, { centre, move }: Forward): boolean {
  const wander = Math.abs(coarsest.centre - centre);
  return wander > HARMLESS_WANDER * move + 1e-13 && Math.abs(centre) < REACH * move + 2 * wander;
}

/** The limit of an option's value on finer and finer lattices. `dates` are all those on which it pays or is decided. */
export function optionLimit(
  process: LognormalProcess,
  dates: readonly number[],
  tolerance: number,
  valueOn: (grid: Lattice, match: ForwardMatch) => number,
): Limit {
  const watched = (grid: Lattice, forwards: Forward[]): number =>
    valueOn(grid, (exercise, time) => {
      const centre = exercise(0);
      forwards.push({ centre, move: Math.abs(exercise(Math.sqrt(stateVariance(process, time))) - centre) });
      return exercise;
    });
  const levels: Forward[][] = [];
  const plain = refineLattice(tolerance, (refinement) => {
    levels.push([]);
    return watched(latticeOn(process, refinement, dates), levels[levels.length - 1]);
  });
  const needsMatch = levels[levels.length - 1].map((finest, i) => wanders(levels[0][i], finest));
  const count = needsMatch.filter(Boolean).length;
  if (count === 0) return plain;
  const centres = refineLatticeValues(Math.max(tolerance / (10 * count), 1e-12), (refinement) => {
    const forwards: Forward[] = [];
    watched(latticeOn(process, refinement, dates), forwards);
    return forwards.map(({ centre }, i) => (needsMatch[i] ? centre : 0));
  });
  const matched = refineLattice(tolerance, (refinement) => {
    let index = -1;
    return valueOn(latticeOn(process, refinement, dates), (exercise) => {
      if (!needsMatch[++index]) return exercise;
      const shift = centres.values[index] - exercise(0);
      return (state: number): number => exercise(state) + shift;
    });
  });
  return { ...matched, error: matched.error + count * centres.error };
}

// Extrapolation fails for an option at the money whose underlying moves less than the coarse lattices are off: its kink
// then wanders through the whole law from level to level. The cure is to find each underlying's true value in the
// middle state first, and to shift every lattice's onto it.
import {
  type Lattice,
  type LognormalProcess,
  lattice,
  refineLattice,
  refineLatticeValues,
  stateVariance,
} from "@x/conditioning";
import type { Limit } from "@x/solvers";

export type StateFunction = (state: number) => number;

/** Takes what exercise at `time` gains, and returns what to use in its place. Every lattice must call it alike. */
export type Pin = (gap: StateFunction, time: number) => StateFunction;

export const UNPINNED: Pin = (gap: StateFunction): StateFunction => gap;

interface Sighting {
  readonly centre: number;
  /** How far one standard deviation of the state moves it. */
  readonly move: number;
}

/** A kink that wanders by less than this many standard deviations leaves the series in the step intact. */
const HARMLESS_WANDER: number = 0.05;
const REACH: number = 8;

function wanders(coarsest: Sighting, { centre, move }: Sighting): boolean {
  const wander = Math.abs(coarsest.centre - centre);
  return wander > HARMLESS_WANDER * move + 1e-13 && Math.abs(centre) < REACH * move + 2 * wander;
}

/** The limit of an option's value on finer and finer lattices. */
export function optionLimit(
  process: LognormalProcess,
  tolerance: number,
  valueOn: (grid: Lattice, pin: Pin) => number,
): Limit {
  const watched = (grid: Lattice, sightings: Sighting[]): number =>
    valueOn(grid, (gap, time) => {
      const centre = gap(0);
      sightings.push({ centre, move: Math.abs(gap(Math.sqrt(stateVariance(process, time))) - centre) });
      return gap;
    });
  const levels: Sighting[][] = [];
  const plain = refineLattice(tolerance, (refinement) => {
    levels.push([]);
    return watched(lattice(process, refinement), levels[levels.length - 1]);
  });
  const doubtful = levels[levels.length - 1].map((finest, i) => wanders(levels[0][i], finest));
  const count = doubtful.filter(Boolean).length;
  if (count === 0) return plain;
  const centres = refineLatticeValues(Math.max(tolerance / (10 * count), 1e-12), (refinement) => {
    const sightings: Sighting[] = [];
    watched(lattice(process, refinement), sightings);
    return sightings.map(({ centre }, i) => (doubtful[i] ? centre : 0));
  });
  const pinned = refineLattice(tolerance, (refinement) => {
    let index = -1;
    return valueOn(lattice(process, refinement), (gap) => {
      if (!doubtful[++index]) return gap;
      const shift = centres.values[index] - gap(0);
      return (state: number): number => gap(state) + shift;
    });
  });
  return { ...pinned, error: pinned.error + count * centres.error };
}

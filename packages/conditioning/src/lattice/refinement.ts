import { type Limit, NumericalError, REFINEMENT_LEVELS } from "@x/solvers";
import { converge } from "@x/solvers/internal";
import { withScratch } from "./scratch.js";

/**
 * One level of refinement, and the steps times nodes that its lattices have taken so far.
 * @internal
 */
export interface Refinement {
  readonly level: number;
  work: number;
}

/** After a level that took this much work, about half a second, no finer one is tried. */
const AMPLE_WORK: number = 1e7;
/** A level that would take more is refused, and so is a coarser one that foretells it. */
const MOST_WORK: number = 5e7;
/** A step costs about as much as this many nodes besides its own. */
const STEP_OVERHEAD: number = 20;
const MOST_NODES: number = 400_000;
const FEWEST_LEVELS: number = 3;
/** The densities are cut off, and the grid ends, at about this share of the mass. */
const TRUNCATION: number = 1e-11;
/** A density that is cut off at 6.9 widths loses 2·6.9·φ(6.9) of its variance, and the trapezoid rule a fifth as much. */
const VARIANCE_LOST: number = 3e-10;
/** What rounding leaves in an extrapolation of many steps. */
const ROUNDING: number = 1e-13;
/** The sweeps of `pnpm accuracy` under `lognormal-rate` and `lognormal-hazard` set it: at 0.1 the first misses show. */
const SETTLED_TAIL_RATIO: number = 0.15;

/** Books a run's work before it is done. */
export function chargeWork(refinement: Refinement, steps: number, nodes: number): void {
  refinement.work += steps * (nodes + STEP_OVERHEAD);
  const allowed = (MOST_WORK * Math.min(refinement.level, FEWEST_LEVELS)) / FEWEST_LEVELS;
  if (!(refinement.work < allowed && nodes < MOST_NODES))
    throw new NumericalError(
      "the lattice would be too large: the volatility, mean reversion or drift is extreme for dates so long, or so close together",
    );
}

/**
 * Extrapolates values found on the lattices of levels 1, 2, 3, 4, 6, … until none changes by more than `tolerance`
 * times `scaleOf` it. It stops early, unconverged, where a finer lattice would take more than about a second.
 * A level's lattices and their `StateValue`s share memory with the next: let nothing but numbers out of `valuesAt`.
 * @internal
 */
export function refineLatticeValues(
  tolerance: number,
  valuesAt: (refinement: Refinement) => readonly number[],
  scaleOf: (value: number, index: number) => number = () => 1,
): { readonly values: readonly number[]; readonly error: number } {
  let refinement: Refinement;
  const { values, error } = converge({
    levels: REFINEMENT_LEVELS,
    order: 2,
    tolerance: tolerance / 4,
    fewestLevels: FEWEST_LEVELS,
    settledTailRatio: SETTLED_TAIL_RATIO,
    evaluate(level: number): readonly number[] {
      refinement = { level, work: 0 };
      const found = withScratch(() => valuesAt(refinement));
      if (found.every(Number.isFinite)) return found;
      throw new NumericalError("the lattice overflows with these parameters");
    },
    distance: (next, last) =>
      next.reduce((most, value, i) => Math.max(most, Math.abs(value - last[i]) / scaleOf(value, i)), 0),
    isSpent: () => refinement.work > AMPLE_WORK,
  });
  return { values, error };
}

/**
 * `refineLatticeValues` for one value, to an absolute `tolerance`. `sensitivity`, if it is known, bounds the value's
 * derivative by the logarithm of the state's variance, which is how cutting off the densities reaches it.
 * @internal
 */
export function refineLattice(
  tolerance: number,
  valueAt: (refinement: Refinement) => number,
  sensitivity: number = Number.POSITIVE_INFINITY,
): Limit {
  const reachable = Math.max(tolerance, TRUNCATION);
  const { values, error } = refineLatticeValues(reachable, (refinement) => [valueAt(refinement)]);
  const size = 1 + Math.abs(values[0]);
  const cutOff = Math.min(TRUNCATION * size, VARIANCE_LOST * sensitivity + ROUNDING * size);
  return { value: values[0], error: error + cutOff, converged: error <= tolerance };
}

import { hasSettled, type Limit, NumericalError, REFINEMENT_LEVELS, richardson } from "@x/solvers";
import { withScratch } from "./scratch.js";

/** One level of refinement, and the steps times nodes that its lattices have taken so far. */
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

/** Books a run's work before it is done. */
export function spend(refinement: Refinement, steps: number, nodes: number): void {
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
 */
export function refineLatticeValues(
  tolerance: number,
  valuesAt: (refinement: Refinement) => readonly number[],
  scaleOf: (value: number, index: number) => number = () => 1,
): { readonly values: readonly number[]; readonly error: number } {
  const limits: ((level: number, value: number) => number)[] = [];
  const values: number[] = [];
  let [change, changeBefore] = [Number.POSITIVE_INFINITY, 0];
  for (const level of REFINEMENT_LEVELS) {
    const refinement: Refinement = { level, work: 0 };
    const found = withScratch(() => valuesAt(refinement));
    // One small change may be luck, unless it is what the two before it foretold.
    const foretold = level > 3 ? (change * change) / changeBefore : Number.POSITIVE_INFINITY;
    changeBefore = change;
    if (level > 1) change = 0;
    for (let i = 0; i < found.length; i++) {
      limits[i] ??= richardson(2);
      const next = limits[i](level, found[i]);
      if (!Number.isFinite(next)) throw new NumericalError("the lattice overflows with these parameters");
      if (level > 1) change = Math.max(change, Math.abs(next - values[i]) / scaleOf(next, i));
      values[i] = next;
    }
    if (hasSettled(change, changeBefore, tolerance) || Math.max(change, foretold) < tolerance / 4) break;
    if (level >= FEWEST_LEVELS && refinement.work > AMPLE_WORK) break;
  }
  return { values, error: change };
}

/** `refineLatticeValues` for one value, to an absolute `tolerance`. */
export function refineLattice(tolerance: number, valueAt: (refinement: Refinement) => number): Limit {
  const reachable = Math.max(tolerance, TRUNCATION);
  const { values, error } = refineLatticeValues(reachable, (refinement) => [valueAt(refinement)]);
  return { value: values[0], error: error + TRUNCATION * (1 + Math.abs(values[0])), converged: error <= tolerance };
}

// Raises the degree of the grid until one more refinement leaves the moments as they are.
import { NumericalError } from "@x/solvers";
import { LAST_T, LATTICE_STEP, type MomentLattice, momentLattice, type Sampling, TAIL_SHARE } from "./lattice.js";
import type { MomentParts, MomentSolver, Work } from "./moment.js";

export interface SolvedLaw {
  readonly lattice: MomentLattice;
  readonly sampling: Sampling;
  readonly degree: number;
  /** What the grid and the time steps cost the price. Nodes that the lattice gains later add to it. */
  readonly error: number;
}

/** One grid, with its sketches of M at t = PROBE_STEP, 2·PROBE_STEP, … */
interface Candidate {
  readonly degree: number;
  readonly solver: MomentSolver;
  readonly lattice: MomentLattice;
  readonly probes: MomentParts[];
}

interface Comparison {
  readonly coarse: Candidate;
  readonly fine: Candidate;
  /** What the step from one grid to the other does to the price. */
  readonly gap: number;
  /** Where M becomes negligible. */
  readonly end: number;
}

const DEGREES: readonly number[] = [16, 24, 32, 48, 64, 96, 128];
const PROBE_STEP: number = 2 * LATTICE_STEP;
/** The share of the work that the search may take. */
const SEARCH_SHARE: number = 0.25;

function distance(a: MomentParts, b: MomentParts): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

function compare(coarse: Candidate, fine: Candidate, { scale, weight, tolerance }: Sampling): Comparison {
  let [gap, end, largest, peak] = [0, 0, 0, PROBE_STEP];
  for (let k = 0, small = 0; small < 2 && end < LAST_T; k++) {
    end += PROBE_STEP;
    for (const { solver, probes } of [coarse, fine]) probes[k] ??= solver.sketch(scale * Math.sinh(end));
    const change = weight(end) * distance(coarse.probes[k], fine.probes[k]);
    gap += (k === 0 ? 1.5 : 1) * PROBE_STEP * change;
    if (change > largest) [largest, peak] = [change, end];
    small = weight(end) * distance(fine.probes[k], [0, 0]) > TAIL_SHARE * tolerance ? 0 : small + 1;
  }
  // Long steps blur a front that travels across the grid, so a small gap is confirmed with true values at its peak.
  if (gap < tolerance / 2) gap = Math.max(gap, weight(peak) * distance(coarse.lattice.at(peak), fine.lattice.at(peak)));
  return { coarse, fine, gap: Number.isNaN(gap) ? Number.POSITIVE_INFINITY : gap, end };
}

function lawOf({ coarse, fine, gap, end }: Comparison, sampling: Sampling): SolvedLaw {
  const { lattice, degree } = gap < sampling.tolerance / 5 ? coarse : fine;
  lattice.end(end);
  return {
    lattice,
    sampling,
    degree,
    get error(): number {
      const seen = 1.8 * gap + lattice.error();
      // Grids and steps that never settled are converging slowly, with several such changes still to come.
      return seen > 10 * sampling.tolerance ? 8 * seen : seen;
    },
  };
}

export function refineGrid(solverOf: (degree: number) => MomentSolver, sampling: Sampling, work: Work): SolvedLaw {
  const candidateOf = (degree: number): Candidate => {
    const solver = solverOf(degree);
    return { degree, solver, lattice: momentLattice(solver, sampling, work), probes: [] };
  };
  let last = compare(candidateOf(DEGREES[0]), candidateOf(DEGREES[1]), sampling);
  let closest = last;
  for (
    let i = 2;
    closest.gap > sampling.tolerance / 3 && i < DEGREES.length && work.spent < SEARCH_SHARE * work.limit;
    i++
  ) {
    last = compare(last.fine, candidateOf(DEGREES[i]), sampling);
    if (last.gap < closest.gap) closest = last;
  }
  const law = lawOf(closest, sampling);
  if (Number.isFinite(law.error)) return law;
  throw new NumericalError("the variance ranges too widely before expiry for the grid of pde");
}

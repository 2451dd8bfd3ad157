import { findRoot } from "@x/solvers";
import type { LognormalProcess } from "../process/lognormal-process.js";
import { stateVariance } from "../process/noise.js";

/** Standard deviations of the state within which an exercise boundary matters. */
const BOUNDARY_REACH: number = 7;

const MOST_BRACKETS: number = 400;

/** The states at `time` in which f changes sign. A function that is `monotone` in sign needs no search for brackets. */
export function crossings(
  process: LognormalProcess,
  time: number,
  f: (state: number) => number,
  monotone: boolean,
): number[] {
  const reach = BOUNDARY_REACH * Math.sqrt(stateVariance(process, time));
  const brackets = monotone ? 2 : Math.min(MOST_BRACKETS, Math.max(40, Math.ceil(8 * reach * process.volatility)));
  const found: number[] = [];
  for (let k = 0, left = -reach, wasPositive = f(left) > 0; k < brackets && reach > 0; k++) {
    const right = reach * ((2 * (k + 1)) / brackets - 1);
    const isPositive = f(right) > 0;
    if (isPositive !== wasPositive) found.push(findRoot(f, left, right, 1e-9 * reach));
    left = right;
    wasPositive = isPositive;
  }
  return found;
}

import { type Lattice, type LognormalProcess, refineLatticeValues, stateVariance } from "@x/conditioning";
import { latticeOn } from "@x/conditioning/internal";
import type { StateFunction } from "./forward-matching.js";

const REACH: number = 6;
const LOG_RATE_SPACING: number = 0.05;
const FEWEST_HALF: number = 30;
const MOST_HALF: number = 400;
const TOLERANCE: number = 1e-6;

/** The cubic through the four nearest of equally spaced values, which stays flat beyond the ends. */
function cubicThrough(values: Float64Array, spacing: number): StateFunction {
  const half = (values.length - 1) / 2;
  return (state: number): number => {
    const position = Math.max(1, Math.min(values.length - 2, half + (spacing > 0 ? state / spacing : 0)));
    const i = Math.min(Math.floor(position), values.length - 3);
    const t = position - i;
    const inner = ((t + 1) * (t - 2) * ((t - 1) * values[i] - t * values[i + 1])) / 2;
    return inner + (t * (t - 1) * ((t + 1) * values[i + 2] - (t - 2) * values[i - 1])) / 6;
  };
}

/** Functions of the state at the given `times`, extrapolated over the lattices through `dates` and tabulated for paths to read. */
export function tabulated(
  process: LognormalProcess,
  times: readonly number[],
  dates: readonly number[],
  functionsOn: (grid: Lattice) => readonly StateFunction[],
): StateFunction[] {
  const tables = times.map((time) => {
    const reach = REACH * Math.sqrt(stateVariance(process, time));
    const half = Math.min(MOST_HALF, Math.max(FEWEST_HALF, Math.ceil((reach * process.volatility) / LOG_RATE_SPACING)));
    const shares = Array.from({ length: 2 * half + 1 }, (_, k) => k / half - 1);
    return { spacing: reach / half, states: shares.map((share) => share * reach), shares };
  });
  // A state that paths seldom reach need not be known as well.
  const slack = tables.flatMap(({ shares }) => shares.map((share) => Math.exp((REACH * share) ** 2 / 2)));
  const { values } = refineLatticeValues(
    TOLERANCE,
    (refinement) => functionsOn(latticeOn(process, refinement, dates)).flatMap((f, i) => tables[i].states.map(f)),
    (value, index) => slack[index] * Math.max(1, Math.abs(value)),
  );
  let end = 0;
  return tables.map(({ spacing, states }) => {
    end += states.length;
    return cubicThrough(Float64Array.from(values.slice(end - states.length, end)), spacing);
  });
}

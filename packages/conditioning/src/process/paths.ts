import { type Span, stepsOver } from "@x/solvers/internal";
import { timeRule } from "../bounds/conditioned-process.js";
import { withScale } from "../fitted/scale.js";
import { stepWidth } from "../lattice/transition.js";
import { type LognormalProcess, logarithmOf, medianLevel } from "./lognormal-process.js";
import { meanShare, stateVariance } from "./noise.js";
import type { PathRows } from "./path-rows.js";

/**
 * One exact step of the state, Y → slope·Y + width·normal.
 * @internal
 */
export interface PathStep {
  readonly length: number;
  readonly slope: number;
  readonly width: number;
  /** ln of the process in the state 0, at the end of the step. The scale of a fitted process is in the weights instead. */
  readonly logMedian: number;
  /** The weights of the process at the two ends in its integral over the step. */
  readonly opening: number;
  readonly closing: number;
}

/**
 * A block of paths on one date.
 * @internal
 */
export interface ProcessPath<Row> {
  readonly state: Row;
  /** The integrals so far of the process and of its state. */
  readonly integral: Row;
  readonly area: Row;
}

/**
 * Paths of a lognormal process through some dates.
 * @internal
 */
export interface ProcessPaths {
  readonly steps: readonly PathStep[];
  /** The normal draws that a path takes: one a step, and one for a stationary start. */
  readonly draws: number;
  /** Calls `onDate` for each date in turn. `draw` may supply the normal draws; it has no step for a stationary start. */
  walk<Row>(
    block: PathRows<Row>,
    onDate: (date: number, path: ProcessPath<Row>) => void,
    draw?: (out: Row, step?: PathStep) => void,
  ): ProcessPath<Row>;
}

const FEWEST_STEPS: number = 16;
const MOST_DEFAULT_STEPS: number = 2000;

function defaultSteps({ meanReversion, volatility, drift }: LognormalProcess, life: number): number {
  const stepsAYear = Math.max(12, 4 * meanReversion, 24 * volatility ** 2, 8 * Math.abs(drift));
  return Math.min(MOST_DEFAULT_STEPS, Math.max(FEWEST_STEPS, Math.ceil(stepsAYear * life)));
}

/** The trapezoid rule, with its weights bent so that the mean of the integral is exact. */
function pathStep(process: LognormalProcess, { from, to }: Span): PathStep {
  const logarithm = logarithmOf({ ...process, curve: undefined, scale: undefined });
  const logMean = (t: number): number => logarithm.mean(t) + logarithm.covariance(t, t) / 2;
  const [first, last, length] = [logMean(from), logMean(to), to - from];
  const { times, weights } = timeRule(0, 1, 4);
  let [opening, closing] = [0, 0];
  times.forEach((share, i) => {
    const time = from + share * length;
    const [here, weight] = [logMean(time), length * weights[i] * (process.scale?.(time) ?? 1)];
    opening += weight * (1 - share) * Math.exp(here - first);
    closing += weight * share * Math.exp(here - last);
  });
  const slope = Math.exp(-process.meanReversion * length);
  const width = meanShare(process, from, to) * stepWidth(process.meanReversion, length);
  return { length, slope, width, logMedian: logarithm.mean(to), opening, closing };
}

/**
 * Paths through `dates`, which must not fall, in about `count` steps, and at least `fewest` between two dates. Steps
 * are also cut at the breaks of the process.
 * @internal
 */
export function processPaths(
  given: LognormalProcess,
  dates: readonly number[],
  count?: number,
  fewest: number = 1,
): ProcessPaths {
  const life = dates[dates.length - 1];
  const process = withScale(given, life);
  const total = count ?? defaultSteps(process, life);
  const steps: PathStep[] = [];
  const ends = dates.map((date, i) => {
    const from = i === 0 ? 0 : dates[i - 1];
    const parts = date > from ? Math.max(fewest, Math.round((total * (date - from)) / life)) : 0;
    if (parts > 0)
      for (const span of stepsOver({ from, to: date }, parts, process.breaks ?? []))
        steps.push(pathStep(process, span));
    return steps.length;
  });
  const stationary = process.start === "stationary";

  function walk<Row>(
    block: PathRows<Row>,
    onDate: (date: number, path: ProcessPath<Row>) => void,
    draw: (out: Row, step?: PathStep) => void = (out) => block.normals(out),
  ): ProcessPath<Row> {
    const path = { state: block.row(), integral: block.row(), area: block.row() };
    const { state, integral, area } = path;
    const [level, normals] = [block.row(), block.row()];
    if (stationary) draw(normals);
    block.affine(state, 0, Math.sqrt(stateVariance(process, 0)), normals);
    block.exp(level, Math.log(medianLevel(process, 0)), process.volatility, state);
    for (let date = 0, k = 0; date < ends.length; date++) {
      for (; k < ends[date]; k++) {
        const step = steps[k];
        draw(normals, step);
        block.addScaled(integral, step.opening, level);
        block.addScaled(area, step.length, state);
        block.combine(state, 0, step.slope, state, step.width, normals);
        block.exp(level, step.logMedian, process.volatility, state);
        block.addScaled(integral, step.closing, level);
      }
      onDate(date, path);
    }
    return path;
  }

  return { steps, draws: steps.length + (stationary ? 1 : 0), walk };
}

/** The variance of `area` at the last date: the sum of each step's length times the state at its start. */
export function areaVariance(process: LognormalProcess, { steps }: ProcessPaths): number {
  let [variance, loading] = [0, 0];
  for (const { length, slope, width } of steps.toReversed()) {
    variance += (loading * width) ** 2;
    loading = length + slope * loading;
  }
  return variance + loading * loading * stateVariance(process, 0);
}

// The one loop that refines a numerical scheme until its results settle, and says how far they may still move.
import { REFINEMENT_LEVELS, richardson } from "./extrapolation.js";

/** The accuracy that a method aims at when it is given none, per unit of the amounts. */
export const DEFAULT_TOLERANCE: number = 1e-8;

/** The limit of a sequence of refinements. */
export interface Limit {
  readonly value: number;
  /** A bound on what further refinement would change. */
  readonly error: number;
  readonly converged: boolean;
}

export interface Scheme {
  /** Rising measures of the work, such as counts of steps. */
  readonly levels: readonly number[];
  /** The results at one level. Every level must give as many. */
  evaluate(level: number): readonly number[];
  readonly tolerance: number;
  /** If the error is a series in level^(−order), the results are extrapolated over the last `window` levels. */
  readonly order?: 1 | 2;
  readonly window?: number;
  /**
   * The least ratio of one change to the one before that is believed; a smaller change is taken for luck. Left out, the
   * scheme is smooth enough to gain ever faster: the ratio is 0.01, or the last one if that is less.
   */
  readonly fastestRatio?: number;
  /** The least ratio that the changes still to come are credited with (0.5), which makes the error one whole change. */
  readonly leastTailRatio?: number;
  /**
   * The same for the error that is returned once the scheme has settled. An extrapolation of high order stops on a
   * whole change, to be safe, but has far less than that still to come.
   */
  readonly settledTailRatio?: number;
  /** How many levels are run in any case (3). */
  readonly fewestLevels?: number;
  /** The size of a change of the results; by default the largest of any one. */
  distance?(next: readonly number[], last: readonly number[]): number;
  /** An error that the latest level is known to have, whatever the changes say. */
  leastError?(): number;
  /** Asked after each level: true once no finer one should be tried. */
  isSpent?(level: number): boolean;
  /** Whether rounding makes fine levels worse, so that the level with the least error is returned, and not the last. */
  readonly keepsBest?: boolean;
}

export interface Convergence extends Omit<Limit, "value"> {
  readonly values: readonly number[];
}

const SMOOTH_RATIO: number = 0.01;
/** The ratio of the changes to come may be this much worse than the latest one, since convergence is seldom even. */
const WORSENING: number = 1.5;
/** Changes that do not shrink say nothing of the rest, which is then put at two more of them. */
const SLOWEST_RATIO: number = 2 / 3;

/**
 * What is still to come after the change `latest`, which followed `previous`. If each later change is at most q times
 * the one before, they add up to at most latest·q/(1 − q). Here q is the ratio just seen, made worse by half.
 */
export function geometricTailBound(latest: number, previous: number, leastRatio: number = 0.5): number {
  const seen = latest < previous ? (WORSENING * latest) / previous : 1;
  const ratio = Math.min(Math.max(seen, leastRatio), SLOWEST_RATIO);
  return (latest * ratio) / (1 - ratio);
}

function largestChange(next: readonly number[], last: readonly number[]): number {
  let largest = 0;
  for (let i = 0; i < next.length; i++) largest = Math.max(largest, Math.abs(next[i] - last[i]));
  return largest;
}

/** Runs a scheme at finer and finer levels, until its error is within the tolerance or its budget is spent. */
export function converge(scheme: Scheme): Convergence {
  const { levels, order, tolerance, fastestRatio, fewestLevels = 3, distance = largestChange } = scheme;
  const limits: ReturnType<typeof richardson>[] = [];
  let values: readonly number[] = [];
  let best: Convergence = { values, error: Number.POSITIVE_INFINITY, converged: false };
  let [previous, earlier] = [0, 0];
  for (let round = 0; round < levels.length; round++) {
    const level = levels[round];
    const found = scheme.evaluate(level);
    if (order && round === 0) for (let i = 0; i < found.length; i++) limits.push(richardson(order, scheme.window));
    const next = order ? found.map((value, i) => limits[i](level, value)) : found;
    const change = round === 0 ? Number.POSITIVE_INFINITY : distance(next, values);
    // Two levels may agree by luck, so a change counts for no less than the ones before it foretold.
    const foretold = fastestRatio ?? (previous < SMOOTH_RATIO * earlier ? previous / earlier : SMOOTH_RATIO);
    const latest = Math.max(change, previous * foretold);
    const isLast = round + 1 === levels.length || (round + 1 >= fewestLevels && scheme.isSpent?.(level) === true);
    let error = Math.max(geometricTailBound(latest, previous, scheme.leastTailRatio), scheme.leastError?.() ?? 0);
    const converged = error <= tolerance && round + 1 >= fewestLevels;
    if (converged && scheme.settledTailRatio !== undefined)
      error = Math.max(geometricTailBound(latest, previous, scheme.settledTailRatio), scheme.leastError?.() ?? 0);
    // A scheme that runs out before it settles is converging slowly.
    if (isLast && !converged) error = Math.max(error, geometricTailBound(latest, 0));
    values = next;
    if (!(scheme.keepsBest && round >= fewestLevels && !(error < best.error))) best = { values, error, converged };
    if (converged || isLast || Number.isNaN(error)) break;
    if (round > 0) [previous, earlier] = [change, previous];
  }
  return best;
}

/**
 * The limit of a scheme of second order as its `level`, the number of steps, grows. Levels run from 1 to
 * `finestLevel` until the extrapolated value settles within `tolerance`.
 * @example refineToLimit((n) => n * Math.sin(Math.PI / n), 1e-10).value // π
 */
export function refineToLimit(scheme: (level: number) => number, tolerance: number, finestLevel: number = 64): Limit {
  const { values, error } = converge({
    levels: REFINEMENT_LEVELS.filter((level) => level <= Math.max(finestLevel, 1)),
    order: 2,
    tolerance: tolerance / 4,
    evaluate: (level) => [scheme(level)],
  });
  return { value: values[0], error, converged: error < tolerance };
}

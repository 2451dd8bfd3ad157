// The one or two Gaussian states of a Bermudan, with the last bond as numeraire. The states x then have mean 0, and a bond
// is worth forward·exp(g·x − Var(g·x)/2), with g = B(β, last − t) − B(β, maturity − t).
import { decayIntegral } from "@x/special-fns";
import type { Exercise } from "../../claims/bermudan-option.js";
import type { Discounting } from "../../claims/cashflow-option.js";
import type { Bonds } from "../../methods/backward-induction/grid.js";
import type { GaussianHjm } from "./exponential-factors.js";

export type Pair = readonly [number, number];
/** The variance of the first state, the covariance, and the variance of the second. With one state the last two are 0. */
export type Covariance = readonly [number, number, number];

/** The law of the states at a time. */
export interface StateLaw {
  readonly time: number;
  /** What is left of each state since the time before, and the covariance that has been added since. */
  readonly kept: Pair;
  readonly step: Covariance;
  readonly total: Covariance;
}

/** A state with less variance than this is a constant. */
export const NO_VARIANCE: number = 1e-60;
const NONE: Covariance = [0, 0, 0];
export const TODAY: StateLaw = { time: 0, kept: [1, 1], step: NONE, total: NONE };

export function varianceOf(matrix: Covariance, a: number, b: number): number {
  return Math.max(a * a * matrix[0] + 2 * a * b * matrix[1] + b * b * matrix[2], 0);
}

function grown(matrix: Covariance, kept: Pair, step: Covariance): Covariance {
  const [a, b] = [kept[0], kept[1]];
  return [a * a * matrix[0] + step[0], a * b * matrix[1] + step[1], b * b * matrix[2] + step[2]];
}

/** The laws at rising times, of the states with the given indices. */
export function lawsAt(model: GaussianHjm, states: readonly number[], times: readonly { time: number }[]): StateLaw[] {
  const [i, j] = [states[0], states.length > 1 ? states[1] : -1];
  let before = TODAY;
  return times.map(({ time }) => {
    const length = time - before.time;
    const matrix = model.stateCovariance(length, before.time);
    const step: Covariance = [matrix[i][i], j < 0 ? 0 : matrix[i][j], j < 0 ? 0 : matrix[j][j]];
    const kept: Pair = [Math.exp(-model.decays[i] * length), j < 0 ? 1 : Math.exp(-model.decays[j] * length)];
    before = { time, kept, step, total: grown(before.total, kept, step) };
    return before;
  });
}

export interface Staging {
  /** The dates that start a stage, and the law of each stage, today's first. */
  readonly starts: readonly number[];
  readonly laws: readonly StateLaw[];
  /** The largest share of its variance that a date is decided without. */
  readonly dropped: number;
}

/** A date starts a stage if more than the share `least` of a state's variance has come since the stage before. */
export function stagingOf(dates: readonly StateLaw[], least: number): Staging {
  const [starts, laws] = [[] as number[], [TODAY]];
  let [pending, dropped] = [undefined as StateLaw | undefined, 0];
  dates.forEach((date, k) => {
    const kept: Pair = pending ? [pending.kept[0] * date.kept[0], pending.kept[1] * date.kept[1]] : date.kept;
    const law = pending ? { ...date, kept, step: grown(pending.step, date.kept, date.step) } : date;
    const shareOf = (i: number): number => (law.total[i] > NO_VARIANCE ? law.step[i] / law.total[i] : 0);
    const share = Math.max(shareOf(0), shareOf(2));
    pending = share > least ? undefined : law;
    if (pending) dropped = Math.max(dropped, share);
    else {
      starts.push(k);
      laws.push(law);
    }
  });
  return { starts, laws, dropped };
}

/** g, for one state. */
export function exposureOf(decay: number, time: number, maturity: number, last: number): number {
  return Math.exp(-decay * (maturity - time)) * decayIntegral(decay, last - maturity);
}

export function bondsUnder(decays: readonly number[], last: number, { time, total }: StateLaw): Bonds {
  return (maturity) => {
    const across = exposureOf(decays[0], time, maturity, last);
    const along = decays.length > 1 ? exposureOf(decays[1], time, maturity, last) : 0;
    return [-varianceOf(total, across, along) / 2, across, along];
  };
}

/**
 * A bound on what the dates that start no stage lose. Scaling every variance by 1 − s takes about s/2 of the time value,
 * which is less than half a deviation of the payments.
 */
export function droppedValue(
  curve: Discounting,
  { cashflows }: Exercise,
  decays: readonly number[],
  last: number,
  { laws, dropped }: Staging,
): number {
  if (dropped === 0) return 0;
  const size = cashflows.reduce((sum, { time, amount }) => sum + Math.abs(amount) * curve.discount(time), 0);
  const variance = laws.reduce((most, law) => Math.max(most, -2 * bondsUnder(decays, last, law)(law.time)[0]), 0);
  return (dropped * size * Math.sqrt(variance)) / 4;
}

// A grid has one layer of states for each stage: today, and each later date by which something random has happened.
// The dates that follow it with no news between are decided on the same states.
import { type Exercise, rightsOn } from "../../claims/bermudan-option.js";
import { addCashflows, type Cashflow } from "../../claims/cashflow-option.js";

export interface StageRight {
  /** Its index among the exercises. */
  readonly date: number;
  readonly sign: number;
  readonly cashflows: readonly Cashflow[];
}

export interface Stage {
  readonly index: number;
  readonly time: number;
  /** From the last to be taken to the first, so that each may overrule those before it. */
  readonly rights: readonly StageRight[];
  /** What waiting is worth besides the values of the next stage. */
  readonly carried: readonly Cashflow[];
}

const NOTHING: readonly Cashflow[] = [];

/**
 * The stages that start today and on the dates with the indices `starts`. If `relative`, the values of each stage are
 * held less those of its first date's cash flows. Dates share the tails of their flows, so few are then left to value.
 */
export function stagesOf(exercises: readonly Exercise[], starts: readonly number[], relative: boolean): Stage[] {
  const baseOf = (stage: number): readonly Cashflow[] =>
    relative && stage > 0 && stage <= starts.length ? exercises[starts[stage - 1]].cashflows : NOTHING;
  const stages: Stage[] = [];
  for (let index = 0; index <= starts.length; index++) {
    const [first, base] = [index > 0 ? starts[index - 1] : 0, baseOf(index)];
    const rights: StageRight[] = [];
    for (let date = first; date < (starts[index] ?? exercises.length); date++)
      for (const { sign, cashflows } of rightsOn(exercises[date]))
        rights.push({ date, sign, cashflows: cashflows === base ? NOTHING : addCashflows(cashflows, base, -1) });
    const carried = addCashflows(baseOf(index + 1), base, -1);
    stages.push({ index, time: index > 0 ? exercises[first].time : 0, rights: rights.reverse(), carried });
  }
  return stages;
}

/** The indices of the dates from the first on which something is random. */
export function randomDates(exercises: readonly Exercise[], isRandom: (time: number) => boolean): number[] {
  const first = exercises.findIndex(({ time }) => isRandom(time));
  return first < 0 ? [] : exercises.slice(first).map((_, i) => first + i);
}

import { type Lattice, type LognormalProcess, type StateValue, WORTHLESS } from "@x/conditioning";
import { crossings } from "@x/conditioning/internal";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import {
  type BermudanOption,
  type Exercise,
  type ExerciseSchedule,
  exercisesOf,
  forgoneByWaiting,
  isTwoSided,
  paymentTimes,
} from "../../claims/bermudan-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { backwardInduction } from "../../methods/backward-induction/induction.js";
import { type ForwardMatch, optionLimit, type StateFunction } from "./forward-matching.js";
import type { LognormalRate } from "./model.js";

/** On one exercise date, for one side: what ending the option pays the holder, and what that side gains by it. */
export interface Decision {
  readonly payoff: StateFunction;
  readonly gain: StateFunction;
}

/** What each date's cash flows are worth on that date. Each is rolled from the next, so the work is linear in the dates. */
function underlyingsOn({ rollBack }: Lattice, exercises: readonly Exercise[]): StateValue[] {
  const values = new Array<StateValue>(exercises.length);
  for (let i = exercises.length - 1; i >= 0; i--) {
    const { time } = exercises[i];
    const own = forgoneByWaiting(exercises, i);
    const next = exercises[i + 1]?.time ?? time;
    const [early, late] = [own.filter((flow) => flow.time <= next), own.filter((flow) => flow.time > next)];
    const [shared, rest] = [values[i + 1] ?? WORTHLESS, rollBack(WORTHLESS, late.at(-1)?.time ?? next, next, late)];
    const then = rest === WORTHLESS ? shared : { ...shared, at: (state: number) => shared.at(state) + rest.at(state) };
    values[i] = rollBack(then, next, time, early);
  }
  return values;
}

/** The option's value on its first date, and each date's decisions. */
export function latticeInduction(
  process: LognormalProcess,
  grid: Lattice,
  exercises: readonly Exercise[],
  match: ForwardMatch,
): { readonly held: StateValue; readonly decisions: Decision[][] } {
  const underlyings = underlyingsOn(grid, exercises);
  const dates = exercises.map(({ time, penalty, writerOnly }, index) => ({
    time,
    index,
    rights: [
      ...(writerOnly ? [] : [{ sign: 1, extra: 0 }]),
      ...(penalty === undefined ? [] : [{ sign: -1, extra: penalty }]),
    ],
  }));
  const decisions = new Array<Decision[]>(exercises.length);
  const { values } = backwardInduction<(typeof dates)[number], StateFunction, StateValue>(dates, {
    // Values are functions of the state, so all that a date needs is its underlying.
    layout: ({ time, index }) => match(underlyings[index].at, time),
    stepBack: (later, _underlying, { time }) =>
      later ? grid.rollBack(later.values, later.date.time, time) : WORTHLESS,
    payoff: (underlying, { extra }) => ({ ...WORTHLESS, at: (state) => underlying(state) + extra }),
    choose(_underlying, waiting, choices, { time, index }) {
      decisions[index] = choices.map(({ sign, payoff: { at } }) => ({
        payoff: at,
        gain: (state) => sign * (at(state) - waiting.at(state)),
      }));
      const at = (state: number): number => {
        let value = waiting.at(state);
        for (const { sign, payoff } of choices) value = (sign > 0 ? Math.max : Math.min)(value, payoff.at(state));
        return value;
      };
      const kinks = decisions[index].flatMap(({ gain }) => crossings(process, time, gain, false));
      return { at, kinks: [...waiting.kinks, ...kinks], grain: waiting.grain };
    },
  });
  return { held: values, decisions };
}

/** The true price of a Bermudan option on cash flows. Its exercise dates need not be payment dates. */
export function lognormalBermudan(
  { process }: LognormalRate,
  option: BermudanOption | ExerciseSchedule,
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation {
  const exercises = exercisesOf(option);
  const { value, error } = optionLimit(process, paymentTimes(exercises), tolerance, (grid, match) =>
    grid.valueToday(latticeInduction(process, grid, exercises, match).held, exercises[0].time),
  );
  return { price: isTwoSided(exercises) ? value : Math.max(value, 0), error };
}

// Backward induction on the steps that the forward pass has fitted.
import { type Lattice, lattice, meanToday, WORTHLESS } from "../lattice/lattice.js";
import { finestOf, gridOf, isQuiet, type Payment, type StateValue } from "../lattice/layout.js";
import type { Refinement } from "../lattice/refinement.js";
import { type Accruer, rollQuietRun, rollRun } from "../lattice/roll-back.js";
import { type Transition, transition } from "../lattice/transition.js";
import type { LognormalProcess } from "../process/lognormal-process.js";
import { lossOf } from "./exposure.js";
import { type FittedPeriod, fitPeriods, growthOn, spansOf } from "./forward-fit.js";

/** For a hazard rate: what a default pays, as a smooth function of its time. It is read at the edges of the steps. */
export type DefaultPayoff = (time: number) => number;

export interface FittedLattice extends Lattice {
  /** As `Lattice.rollBack`, with a payoff at default. Every time must be one of the lattice's dates. */
  rollBack(
    later: StateValue,
    from: number,
    to: number,
    payments?: readonly Payment[],
    atDefault?: DefaultPayoff,
  ): StateValue;
}

function accruerOf(
  { volatility }: LognormalProcess,
  period: FittedPeriod,
  exposures: readonly number[],
  payoffs: readonly number[],
): Accruer {
  // Payments fall at the period's end alone, after all its discounting.
  return {
    atState(k: number, state: number, value: number, payment: number): number {
      const survivor = value + payment;
      return survivor + (payoffs[k] - survivor) * lossOf(exposures[k] * Math.exp(volatility * state));
    },
    onNodes(step: Transition): ReturnType<Accruer["onNodes"]> {
      const growth = step === period.step ? period.growth : growthOn(step, volatility);
      const { reach } = step;
      return (k, values, payment) => {
        const [exposure, payoff] = [exposures[k], payoffs[k]];
        for (let i = 0; i < growth.length; i++) {
          const survivor = values[reach + i] + payment;
          values[reach + i] = survivor + (payoff - survivor) * lossOf(exposure * growth[i]);
        }
      };
    },
  };
}

/** The lattice of a process that is fitted to a curve, through all the `dates` on which anything is paid or decided. */
export function fittedLattice(
  process: LognormalProcess,
  refinement: Refinement,
  dates: readonly number[],
): FittedLattice {
  const periods = fitPeriods(process, refinement, spansOf(process, dates));
  const countUntil = new Map([[0, 0], ...periods.map(({ to }, i): [number, number] => [to, i + 1])]);

  function periodsUntil(time: number): number {
    const count = countUntil.get(time);
    if (count === undefined) throw new RangeError(`${time} is not a date of the lattice`);
    return count;
  }

  function rollOne(period: FittedPeriod, later: StateValue, amount: number, atDefault?: DefaultPayoff): StateValue {
    const { from, to, layout, step } = period;
    const run = { from, to, amounts: [amount] };
    const steps = layout.stepsPerPeriod;
    let { exposures } = period;
    let payoffs = exposures.map((_, k) => atDefault?.(from + ((to - from) * k) / steps) ?? 0);
    const finest = finestOf(later);
    if (finest === Number.POSITIVE_INFINITY)
      return rollRun(process, accruerOf(process, period, exposures, payoffs), run, layout, step, later);
    if (finest === 0 && isQuiet(process, run))
      return rollQuietRun(process, accruerOf(process, period, exposures, payoffs), run, steps, later);
    // A kink needs two transitions, and two with no discounting between them are the one that was fitted.
    if (steps === 1) [exposures, payoffs] = [exposures.toSpliced(1, 0, 0), payoffs.toSpliced(1, 0, 0)];
    const fine = gridOf(process, refinement, run, exposures.length - 1, finest);
    const move = fine.spacing === step.spacing && steps > 1 ? step : transition(fine);
    return rollRun(process, accruerOf(process, period, exposures, payoffs), run, fine, move, later);
  }

  const rollBack: FittedLattice["rollBack"] = (later, from, to, payments = [], atDefault = undefined) => {
    if (later === WORTHLESS && payments.length === 0 && !atDefault) return later;
    const [first, last] = [periodsUntil(to), periodsUntil(from)];
    const amounts = new Array<number>(last - first + 1).fill(0);
    for (const { time, amount } of payments) amounts[time > to ? periodsUntil(time) - first : 0] += amount;
    let value = later;
    for (let i = last - 1; i >= first; i--) value = rollOne(periods[i], value, amounts[i + 1 - first], atDefault);
    const { at } = value;
    return amounts[0] === 0 ? value : { ...value, at: (state: number): number => at(state) + amounts[0] };
  };

  return { rollBack, valueToday: (later, time) => meanToday(process, rollBack(later, time, 0)) };
}

/** The lattice of any process, for a claim on these dates. */
export function latticeOn(process: LognormalProcess, refinement: Refinement, dates: readonly number[]): Lattice {
  return process.curve ? fittedLattice(process, refinement, dates) : lattice(process, refinement);
}

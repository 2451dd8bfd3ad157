import { type Lattice, type LognormalProcess, type StateValue, WORTHLESS } from "@x/conditioning";
import { crossings } from "@x/conditioning/internal";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { type CashflowOption, signOf, type WeightedOption } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { type ForwardMatch, optionLimit, type StateFunction } from "./forward-matching.js";
import type { LognormalRate } from "./model.js";

/** An option's value at its expiry, given the value there of its cash flows less its strike. */
export type Settlement = (option: CashflowOption, exercise: StateFunction) => Omit<StateValue, "kinks">;

/** The value of an option's cash flows at its expiry, less its strike. */
export function exerciseValueOf({ rollBack }: Lattice, { cashflows, expiry, strike }: CashflowOption): StateFunction {
  const { at } = rollBack(WORTHLESS, cashflows[cashflows.length - 1].time, expiry, cashflows);
  return (state: number): number => at(state) - strike;
}

const intrinsic: Settlement = (option, exercise) => {
  const sign = signOf(option);
  return { at: (state: number): number => Math.max(sign * exercise(state), 0), grain: Number.POSITIVE_INFINITY };
};

/** A strip on one lattice, in one pass from its last expiry to its first. */
export function stripValue(
  process: LognormalProcess,
  grid: Lattice,
  strip: readonly WeightedOption[],
  settle: Settlement,
  match: ForwardMatch,
): number {
  const latestFirst = strip.toSorted((x, y) => y.option.expiry - x.option.expiry);
  let held = WORTHLESS;
  let time = latestFirst[0].option.expiry;
  for (const { weight, option } of latestFirst) {
    const later = grid.rollBack(held, time, option.expiry);
    const exercise = match(exerciseValueOf(grid, option), option.expiry);
    const monotone = option.cashflows.every(({ amount }) => amount >= 0);
    const { at, grain } = settle(option, exercise);
    time = option.expiry;
    held = {
      at: (state: number): number => later.at(state) + weight * at(state),
      kinks: [...later.kinks, ...crossings(process, time, exercise, monotone)],
      grain: Math.min(later.grain, grain),
    };
  }
  return grid.valueToday(held, time);
}

/** Every expiry and payment date of a strip. */
export function stripDates(strip: readonly WeightedOption[]): number[] {
  return strip.flatMap(({ option }) => [option.expiry, ...option.cashflows.map(({ time }) => time)]);
}

/** Extrapolation can take a worthless option a hair below 0. */
export function floorAtZeroIfLong(strip: readonly WeightedOption[], price: number): number {
  return strip.every(({ weight }) => weight >= 0) ? Math.max(price, 0) : price;
}

/**
 * The true price of a list of European options on cash flows, such as a swaption or a cap, by backward induction.
 * @example
 * const option = cashflowOption({ right: "call", expiry: 1, strike: 0.85, cashflows: [{ time: 5, amount: 1 }] });
 * lognormalOptions(lognormalRate({ rate: 0.04, volatility: 0.25 }), [{ weight: 1, option }]).price
 */
export function lognormalOptions(
  { process }: LognormalRate,
  strip: readonly WeightedOption[],
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation {
  const { value, error } = optionLimit(process, stripDates(strip), tolerance, (grid, match) =>
    stripValue(process, grid, strip, intrinsic, match),
  );
  return { price: floorAtZeroIfLong(strip, value), error };
}

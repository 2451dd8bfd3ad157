import { type Lattice, type LognormalProcess, type StateValue, stateVariance, WORTHLESS } from "@x/conditioning";
import { findRoot } from "@x/solvers";
import type { BermudanOption } from "../bermudan/option.js";
import { type CashflowOption, DEFAULT_TOLERANCE, signOf, type Valuation, type WeightedOption } from "../cashflows.js";
import type { LognormalRate } from "./model.js";
import { optionLimit, type Pin, type StateFunction } from "./pinning.js";

/** An option's value at its expiry, given the value there of its cash flows less its strike. */
export type Settlement = (option: CashflowOption, gap: StateFunction) => Omit<StateValue, "kinks">;

/** Standard deviations of the state within which an exercise boundary matters. */
const BOUNDARY_REACH: number = 7;
const MOST_BRACKETS: number = 400;

/** The states at `time` in which f changes sign. A function that is `monotone` in sign needs no search for brackets. */
function crossings(process: LognormalProcess, time: number, f: StateFunction, monotone: boolean): number[] {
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

/** The value of an option's cash flows at its expiry, less its strike. */
export function gapOf({ rollBack }: Lattice, { cashflows, expiry, strike }: CashflowOption): StateFunction {
  const { at } = rollBack(WORTHLESS, cashflows[cashflows.length - 1].time, expiry, cashflows);
  return (state: number): number => at(state) - strike;
}

const intrinsic: Settlement = (option, gap) => {
  const sign = signOf(option);
  return { at: (state: number): number => Math.max(sign * gap(state), 0), grain: Number.POSITIVE_INFINITY };
};

/** A strip on one lattice, in one pass from its last expiry to its first. */
export function stripValue(
  process: LognormalProcess,
  grid: Lattice,
  strip: readonly WeightedOption[],
  settle: Settlement,
  pin: Pin,
): number {
  const latestFirst = strip.toSorted((x, y) => y.option.expiry - x.option.expiry);
  let held = WORTHLESS;
  let time = latestFirst[0].option.expiry;
  for (const { weight, option } of latestFirst) {
    const later = grid.rollBack(held, time, option.expiry);
    const gap = pin(gapOf(grid, option), option.expiry);
    const monotone = option.cashflows.every(({ amount }) => amount >= 0);
    const { at, grain } = settle(option, gap);
    time = option.expiry;
    held = {
      at: (state: number): number => later.at(state) + weight * at(state),
      kinks: [...later.kinks, ...crossings(process, time, gap, monotone)],
      grain: Math.min(later.grain, grain),
    };
  }
  return grid.valueToday(held, time);
}

/** Extrapolation can take a worthless option a hair below 0. */
export function heldLong(strip: readonly WeightedOption[], price: number): number {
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
  const { value, error } = optionLimit(process, tolerance, (grid, pin) =>
    stripValue(process, grid, strip, intrinsic, pin),
  );
  return { price: heldLong(strip, value), error };
}

/** On one exercise date: what exercise pays, and what it gains over waiting. */
export interface Decision {
  readonly payoff: StateFunction;
  readonly gain: StateFunction;
}

/** Backward induction over the exercise dates. It returns the option's value on the first, and each date's decision. */
export function induct(
  process: LognormalProcess,
  { rollBack }: Lattice,
  { right, exercises, cashflows }: BermudanOption,
  pin: Pin,
): { readonly held: StateValue; readonly decisions: Decision[] } {
  const sign = right === "call" ? 1 : -1;
  const decisions = new Array<Decision>(exercises.length);
  let [underlying, held] = [WORTHLESS, WORTHLESS];
  let time = Math.max(cashflows.at(-1)?.time ?? 0, exercises[exercises.length - 1].time);
  for (let i = exercises.length - 1; i >= 0; i--) {
    const { time: date, strike } = exercises[i];
    const between = cashflows.filter((flow) => flow.time > date && flow.time <= time);
    underlying = rollBack(underlying, time, date, between);
    const [bond, waiting] = [underlying, rollBack(held, time, date)];
    const payoff = pin((state: number): number => sign * (bond.at(state) - strike), date);
    const gain = (state: number): number => payoff(state) - waiting.at(state);
    decisions[i] = { payoff, gain };
    held = {
      at: (state: number): number => Math.max(payoff(state), waiting.at(state)),
      kinks: [...waiting.kinks, ...crossings(process, date, gain, false)],
      grain: waiting.grain,
    };
    time = date;
  }
  return { held, decisions };
}

/** The true price of a Bermudan option on cash flows. Its exercise dates need not be payment dates. */
export function lognormalBermudan(
  { process }: LognormalRate,
  option: BermudanOption,
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation {
  const { value, error } = optionLimit(process, tolerance, (grid, pin) =>
    grid.valueToday(induct(process, grid, option, pin).held, option.exercises[0].time),
  );
  return { price: Math.max(value, 0), error };
}

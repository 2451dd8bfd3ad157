import { addCashflows, type Cashflow, type Discounting, presentValue, ROUNDING } from "./cashflow-option.js";
import type { Valuation } from "./valuation.js";

/**
 * The right, on any one of several rising dates, to buy (call) or sell (put) the cash flows after that date. The cash
 * flows are in date order, and the last comes after the last exercise.
 */
export interface BermudanOption {
  readonly right: "call" | "put";
  readonly exercises: readonly { readonly time: number; readonly strike: number }[];
  readonly cashflows: readonly Cashflow[];
}

/** One date on which an option can end, with an underlying of its own. */
export interface Exercise {
  readonly time: number;
  /** What the holder then receives, in date order and none before `time`. A strike is among them, as a negative amount. */
  readonly cashflows: readonly Cashflow[];
  /** If given, the writer may also end the option, by handing over the cash flows and this amount at once (Kifer, 2000). */
  readonly penalty?: number;
  /** Whether the writer alone may end it on this date. */
  readonly writerOnly?: boolean;
}

/** An option with rising exercise dates in its general form, which lags, notice and amortisation need. */
export interface ExerciseSchedule {
  readonly exercises: readonly Exercise[];
}

export function exercisesOf(option: BermudanOption | ExerciseSchedule): readonly Exercise[] {
  if (!("right" in option)) return option.exercises;
  const sign = option.right === "call" ? 1 : -1;
  const received = option.cashflows.map(({ time, amount }) => ({ time, amount: sign * amount }));
  return option.exercises.map(({ time, strike }) => ({
    time,
    cashflows: [{ time, amount: -sign * strike }, ...received.filter((flow) => flow.time > time)],
  }));
}

/** Whether the writer has a right too, so that the option may be worth less than nothing. */
export function isTwoSided(exercises: readonly Exercise[]): boolean {
  return exercises.some(({ penalty }) => penalty !== undefined);
}

/** A right to swap the option for some cash flows: the holder's (1), who wants the more, or the writer's (−1). */
export interface ExerciseRight {
  readonly sign: 1 | -1;
  readonly cashflows: readonly Cashflow[];
}

export function rightsOn({ time, cashflows, penalty, writerOnly }: Exercise): ExerciseRight[] {
  const rights: ExerciseRight[] = writerOnly ? [] : [{ sign: 1, cashflows }];
  if (penalty !== undefined) rights.push({ sign: -1, cashflows: addCashflows(cashflows, [{ time, amount: penalty }]) });
  return rights;
}

/** What exercise on one date pays and exercise on the next does not. The two share their tails, so it is short. */
export function forgoneByWaiting(exercises: readonly Exercise[], date: number): Cashflow[] {
  return addCashflows(exercises[date].cashflows, exercises[date + 1]?.cashflows ?? [], -1);
}

/** Every time at which something may be paid or decided, rising. */
export function paymentTimes(exercises: readonly Exercise[]): number[] {
  const times = new Set<number>();
  for (const { time, cashflows } of exercises) {
    times.add(time);
    for (const flow of cashflows) times.add(flow.time);
  }
  return [...times].sort((a, b) => a - b);
}

/** The curve's factors at the option's times, each found once. */
export function knownDiscounts(curve: Discounting, exercises: readonly Exercise[]): Discounting {
  const factors = new Map(paymentTimes(exercises).map((time) => [time, curve.discount(time)]));
  return { discount: (time: number): number => factors.get(time) as number };
}

/** The rounding error of a value made of the option's payments. */
export function roundingOf(curve: Discounting, exercises: readonly Exercise[]): number {
  const sizes = exercises[0].cashflows.map(({ time, amount }) => ({ time, amount: Math.abs(amount) }));
  return ROUNDING * exercises.length * presentValue(curve, sizes);
}

/** The value of dates on which nothing is random yet, given the value of `waiting` beyond them. */
export function certainValue(curve: Discounting, exercises: readonly Exercise[], waiting: number = 0): number {
  return exercises.reduceRight((value, exercise) => {
    let chosen = value;
    for (const { sign, cashflows } of rightsOn(exercise))
      chosen += sign * Math.max(sign * (presentValue(curve, cashflows) - value), 0);
    return chosen;
  }, waiting);
}

/**
 * Values an option from `valueRandom` of the dates from the first on which rates are random. On a date before that,
 * such as today, the choice is between two known values.
 */
export function withCertainDates(
  curve: Discounting,
  exercises: readonly Exercise[],
  isRandom: (time: number) => boolean,
  valueRandom: (random: readonly Exercise[], known: Discounting) => Valuation,
): Valuation {
  const known = knownDiscounts(curve, exercises);
  const first = exercises.findIndex(({ time }) => isRandom(time));
  const rounding = roundingOf(known, exercises);
  if (first < 0) return { price: certainValue(known, exercises), error: rounding };
  const random = exercises.slice(first);
  const valuation = valueRandom(random, known);
  // No choice of date is worth less than the best one fixed today.
  const waiting = isTwoSided(random) ? valuation.price : Math.max(valuation.price, certainValue(known, random));
  return {
    ...valuation,
    price: certainValue(known, exercises.slice(0, first), waiting),
    error: valuation.error + rounding,
  };
}

import { type Cashflow, type Discounting, presentValue, ROUNDING, type Valuation } from "../cashflows.js";

/**
 * The right, on any one of several rising dates, to buy (call) or sell (put) the cash flows after that date. The cash
 * flows are in date order, and the last comes after the last exercise.
 */
export interface BermudanOption {
  readonly right: "call" | "put";
  readonly exercises: readonly { readonly time: number; readonly strike: number }[];
  readonly cashflows: readonly Cashflow[];
}

/** What the holder receives by exercising on a date: the strike first, then each later payment. */
export function exerciseFlows({ right, exercises, cashflows }: BermudanOption, date: number): Cashflow[] {
  const sign = right === "call" ? 1 : -1;
  const { time, strike } = exercises[date];
  const later = cashflows.filter((flow) => flow.time > time);
  return [{ time, amount: -sign * strike }, ...later.map((flow) => ({ time: flow.time, amount: sign * flow.amount }))];
}

/** Every time at which something may be paid, rising. */
export function paymentTimes({ exercises, cashflows }: BermudanOption): number[] {
  const times = new Set([...exercises, ...cashflows].map(({ time }) => time));
  return [...times].filter((time) => time >= exercises[0].time).sort((a, b) => a - b);
}

/** The rounding error of a value made of the option's payments. */
export function roundingOf(curve: Discounting, option: BermudanOption): number {
  const sizes = exerciseFlows(option, 0).map(({ time, amount }) => ({ time, amount: Math.abs(amount) }));
  return ROUNDING * option.exercises.length * presentValue(curve, sizes);
}

/** The option's value when nothing is random: that of its best date. */
export function bestForwardValue(curve: Discounting, option: BermudanOption): Valuation {
  const discounts = new Map(paymentTimes(option).map((time) => [time, curve.discount(time)]));
  const known: Discounting = { discount: (time: number): number => discounts.get(time) as number };
  const values = option.exercises.map((_, date) => presentValue(known, exerciseFlows(option, date)));
  return { price: Math.max(0, ...values), error: roundingOf(known, option) };
}

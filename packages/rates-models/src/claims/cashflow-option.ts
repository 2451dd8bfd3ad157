import { ArgumentError, requireNumber } from "@x/solvers";
import { type Shape, shapeOf } from "../math/exponential-sum.js";
import type { Sensitivities, Valuation } from "./valuation.js";

export interface Cashflow {
  /** Years from today. */
  readonly time: number;
  readonly amount: number;
}

/** The right to buy (call) or sell (put) the cash flows for `strike` at `expiry`. They are in date order, after expiry. */
export interface CashflowOption {
  readonly right: "call" | "put";
  readonly expiry: number;
  readonly strike: number;
  readonly cashflows: readonly Cashflow[];
}

/** A holding of an option; a cap is a list of them. */
export interface WeightedOption {
  readonly weight: number;
  readonly option: CashflowOption;
}

/** Anything that prices a payment: a curve or a model. */
export interface Discounting {
  /** Today's price of 1 paid at t. */
  discount(t: number): number;
}

/**
 * The relative rounding error of a sum of discounted payments. It allows a few roundings each for an exponent, its
 * exponential and the sum.
 */
export const ROUNDING: number = 8 * Number.EPSILON;

/**
 * Checks an option, sorts its payments and joins those of one date. The pricing methods trust what it returns.
 * @example cashflowOption({ right: "call", expiry: 1, strike: 0.85, cashflows: [{ time: 5, amount: 1 }] })
 */
export function cashflowOption({ right, expiry, strike, cashflows }: CashflowOption): CashflowOption {
  if (right !== "call" && right !== "put") throw new ArgumentError("right", `must be call or put, got ${right}`);
  requireNumber("expiry", expiry, 0);
  requireNumber("strike", strike);
  if (cashflows.length === 0) throw new ArgumentError("cashflows", "must hold at least one payment");
  cashflows.forEach(({ time, amount }, i) => {
    requireNumber(`cashflows[${i}].amount`, amount);
    if (!(Number.isFinite(time) && time > expiry))
      throw new ArgumentError(`cashflows[${i}].time`, `must come after the expiry, ${expiry}, got ${time}`);
  });
  const joined: Cashflow[] = [];
  for (const { time, amount } of cashflows.toSorted((a, b) => a.time - b.time)) {
    const earlier = joined.at(-1)?.time === time ? joined.pop() : undefined;
    joined.push({ time, amount: amount + (earlier?.amount ?? 0) });
  }
  return { right, expiry, strike, cashflows: joined };
}

/** 1 for a call and −1 for a put. */
export function signOf(option: CashflowOption): number {
  return option.right === "call" ? 1 : -1;
}

export function presentValue(curve: Discounting, cashflows: readonly Cashflow[]): number {
  let sum = 0;
  for (const { time, amount } of cashflows) sum += amount * curve.discount(time);
  return sum;
}

/** first + weight·second, for lists in date order. Amounts of one date are joined, and left out where they cancel. */
export function addCashflows(first: readonly Cashflow[], second: readonly Cashflow[], weight: number = 1): Cashflow[] {
  const sum: Cashflow[] = [];
  for (let i = 0, j = 0; i < first.length || j < second.length; ) {
    const isFirst = j === second.length || (i < first.length && first[i].time <= second[j].time);
    const { time } = isFirst ? first[i] : second[j];
    let amount = 0;
    while (i < first.length && first[i].time === time) amount += first[i++].amount;
    while (j < second.length && second[j].time === time) amount += weight * second[j++].amount;
    if (amount !== 0) sum.push({ time, amount });
  }
  return sum;
}

/** What the option is worth when nothing is random, or when exercise is certain either way. */
export function intrinsicValue(curve: Discounting, option: CashflowOption): Valuation {
  const underlying = presentValue(curve, option.cashflows);
  const strike = option.strike * curve.discount(option.expiry);
  return {
    price: Math.max(signOf(option) * (underlying - strike), 0),
    error: ROUNDING * (Math.abs(underlying) + Math.abs(strike)),
  };
}

/** How the payments less the strike behave as rates fall: `rising` and `falling` mean that one rate decides exercise. */
export function payoffShape({ expiry, strike, cashflows }: CashflowOption): Shape {
  const [weights, rates] = [cashflows.map(({ amount }) => amount), cashflows.map(({ time }) => time - expiry)];
  return shapeOf({ weights, rates, offsets: [], strike });
}

/** Whether exercise is decided by one rate, as `affineFourier` needs. It is when the strike and amounts change sign once. */
export function hasOneExerciseRate(option: CashflowOption): boolean {
  return payoffShape(option) !== "mixed";
}

/** The sensitivities of an option whose exercise is decided today, one way or the other. */
export function certainSensitivities({ cashflows }: CashflowOption, isExercised: boolean): Sensitivities {
  return { probabilities: [new Array<number>(cashflows.length + 1).fill(Number(isExercised))], error: 0 };
}

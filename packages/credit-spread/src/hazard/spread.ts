import { timeRule } from "@x/conditioning";
import { findRoot } from "@x/solvers";
import { type DefaultableBond, maturityOf } from "./bond.js";
import type { LognormalHazard } from "./model.js";
import { logDiscount } from "./risk-free.js";

const COUPON_NODES: number = 64;

/**
 * The constant spread over the risk-free curve at which the promised payments are worth `price`, continuously
 * compounded. There is none if a payment is negative, or if the bond matures today or is worthless.
 */
export function creditSpreadOf(
  { riskFree }: LognormalHazard,
  bond: DefaultableBond,
  price: number,
): number | undefined {
  return spreadOver((time) => logDiscount(riskFree, time), bond, price);
}

/** The same over any curve, given by the logarithms of its discount factors. */
export function spreadOver(
  logDiscountAt: (time: number) => number,
  bond: DefaultableBond,
  price: number,
): number | undefined {
  const { cashflows, continuousCoupon = 0 } = bond;
  const maturity = maturityOf(bond);
  const { times, weights } = timeRule(0, maturity, COUPON_NODES);
  const coupons =
    continuousCoupon === 0 ? [] : times.map((time, i) => ({ time, amount: continuousCoupon * weights[i] }));
  const promised = [...coupons, ...cashflows].filter(({ amount }) => amount !== 0);
  if (!(price > 0 && promised.length > 0) || promised.some(({ time, amount }) => amount < 0 || time === 0))
    return undefined;
  const logValues = promised.map(({ time, amount }) => Math.log(amount / price) + logDiscountAt(time));
  const excess = (spread: number): number =>
    Math.log(promised.reduce((sum, { time }, i) => sum + Math.exp(logValues[i] - spread * time), 0));
  // The spread lies between those that would do if everything were paid on the first date, or on the last.
  const [soon, late] = [excess(0) / Math.min(...promised.map(({ time }) => time)), excess(0) / maturity];
  if (!Number.isFinite(soon)) return undefined;
  const clipped = (spread: number): number => Math.max(-1e3, Math.min(1e3, excess(spread)));
  return clipped(soon) * clipped(late) < 0 ? findRoot(clipped, late, soon) : late;
}

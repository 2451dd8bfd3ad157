// A bond's yields at a market price. A yield y discounts by (1 + y/f)^(−f t), with t in the bond's own day count.
import type { Cashflow } from "@x/rates-models";
import { findRootNear } from "@x/solvers";
import { decayIntegral } from "@x/special-fns";
import type { BondDay, Coupons } from "./coupons.js";
import type { RedemptionDay } from "./redemption.js";

/** The yield of payments worth `price`, whose times are in that day count; undefined if there is none. */
function yieldOf(payments: readonly Cashflow[], price: number, frequency: number): number | undefined {
  if (!(price > 0 && payments.some(({ time, amount }) => time > 0 && amount > 0))) return undefined;
  // In the continuous rate the value has no pole to step over.
  const excess = (rate: number): number => valueAt(payments, rate) - price;
  if (!(excess(-MOST_RATE) > 0 && excess(MOST_RATE) < 0)) return undefined;
  return frequency * Math.expm1(findRootNear(excess, 0, 0.05, 1e-15) / frequency);
}

/** Continuous rates are sought within this of 0, which a call next week at a far price can still need. */
const MOST_RATE: number = 600;

function valueAt(payments: readonly Cashflow[], rate: number): number {
  return payments.reduce((sum, { time, amount }) => sum + amount * Math.exp(Math.min(-rate * time, 600)), 0);
}

/** `yield` to maturity, and `yieldToWorst`: the least of that and the yields to each call after settlement. */
export function bondYields(
  { cashflows, points, on }: Coupons,
  calls: readonly RedemptionDay[],
  settlement: BondDay,
  cleanPrice: number,
  frequency: number,
): Record<string, number> {
  const price = cleanPrice + settlement.accrued;
  const later = cashflows.flatMap(({ time, amount }, i) =>
    time > settlement.time ? [{ paid: time, time: on(points[i], true).earned - settlement.earned, amount }] : [],
  );
  const toMaturity = yieldOf(later, price, frequency);
  if (toMaturity === undefined) return {};
  let worst = toMaturity;
  for (const call of calls) {
    if (!(call.time > settlement.time)) continue;
    const redemption = { time: call.earned - settlement.earned, amount: call.price + call.accrued };
    const payments = [...later.filter(({ paid }) => paid <= call.time), redemption];
    // Only a call that is worth less than the price at the worst yield so far has a lower one.
    if (valueAt(payments, frequency * Math.log1p(worst / frequency)) < price)
      worst = yieldOf(payments, price, frequency) ?? worst;
  }
  return { yield: toMaturity, yieldToWorst: worst };
}

/** The continuously compounded yield of a bond with a continuous coupon. */
export function continuousYields(maturity: number, coupon: number, price: number): Record<string, number> {
  if (!(maturity > 0)) return {};
  const excess = (rate: number): number => coupon * decayIntegral(rate, maturity) + Math.exp(-rate * maturity) - price;
  const rate = findRootNear(excess, 0, 0.05, 1e-15);
  return { yield: rate, yieldToWorst: rate };
}

// Floating coupons as fixed cash flows. With P the discount curve and Q the projection curve, a period from s to e that
// is paid at p grows 1 to R = Q(s)/Q(e). With G = P(p) R, every model prices its coupon as
//   G/P(s) at s,   −G/P(e) at e,   R − 1 at p.
// This holds the basis between the curves fixed, and leaves out only the convexity of the payment's delay.

import type { Exposure } from "@x/curves/internal";
import type { Cashflow } from "@x/rates-models";
import { addCashflows } from "@x/rates-models/internal";
import { discountFactors, tradeDiscounts } from "../engine/discounts.js";
import type { Market } from "../engine/market.js";
import type { FloatingLeg, Leg } from "./legs.js";

/** A floating leg in one market. */
export interface ProjectedLeg {
  readonly leg: FloatingLeg;
  /** P at each payment. */
  readonly discounts: readonly number[];
  /** P at each bound of a period; today's, for one that is past. */
  readonly atBounds: readonly number[];
  /** R for each period. */
  readonly growths: readonly number[];
  /** Whether G = P(s) in every period that has not begun, so that a period's end cancels the next one's start. */
  readonly plain: boolean;
}

/** A leg `isEntered` unless it is still the underlying of an option. */
export function projectLeg(leg: FloatingLeg, market: Market, isEntered: boolean): ProjectedLeg {
  const { bounds, payments, fixings, overnight, unlagged } = leg;
  const { projection, clock } = market;
  const times = bounds[0] < 0 ? bounds.map((time) => Math.max(time, 0)) : bounds;
  const atBounds = tradeDiscounts(market, times);
  const projected = projection ? tradeDiscounts({ ...market, curve: projection }, times) : atBounds;
  const growths = new Array<number>(payments.length);
  for (let i = 0; i < growths.length; i++) growths[i] = projected[i] / projected[i + 1];
  // As time passes, a term rate that is set today stays as it is.
  if (clock.elapsed > 0 && isEntered && !overnight && bounds[0] === 0) {
    const [, atEnd] = discountFactors({ ...market, curve: projection ?? market.curve }, [0, bounds[1]]);
    growths[0] = 1 / atEnd;
  }
  for (let i = 0; i < fixings.length; i++) {
    const { rate, earned, pace } = fixings[i];
    growths[i] = (1 + rate * (earned + pace * clock.elapsed)) / (pace > 0 ? projected[i + 1] : 1);
  }
  const discounts = unlagged ? atBounds.slice(1) : tradeDiscounts(market, payments);
  return { leg, discounts, atBounds, growths, plain: unlagged && !projection };
}

/** Whether nothing about a period's rate is random any more. */
export function isFixed({ overnight, fixingTimes, bounds }: FloatingLeg, period: number): boolean {
  return (overnight ? bounds[period + 1] : fixingTimes[period]) <= 0;
}

/** What a period pays on a notional of 1. */
export function couponOf({ leg, growths }: ProjectedLeg, period: number): number {
  return growths[period] - 1 + leg.spread * leg.accruals[period];
}

/** The value of a leg's periods from `first` on, at a rate of 1. */
export function annuityOf({ accruals, notionals }: Leg, discounts: readonly number[], first: number = 0): number {
  let sum = 0;
  for (let i = first; i < accruals.length; i++) sum += (notionals ? notionals[i] : 1) * accruals[i] * discounts[i];
  return sum;
}

export function floatingValue(projected: ProjectedLeg, first: number = 0): number {
  const { leg, discounts } = projected;
  let sum = 0;
  for (let i = first; i < discounts.length; i++)
    sum += (leg.notionals ? leg.notionals[i] : 1) * couponOf(projected, i) * discounts[i];
  return sum;
}

/** `weight` times the coupons of the periods from `first` until `last`, as cash flows in date order. */
export function floatingFlows(projected: ProjectedLeg, weight: number, first: number, last: number): Cashflow[] {
  const { leg, discounts, atBounds, growths, plain } = projected;
  const { bounds, payments, accruals, notionals, spread, unlagged, fixings } = leg;
  if (first >= last) return [];
  if (plain && !notionals && spread === 0 && first >= fixings.length)
    return [
      { time: bounds[first], amount: weight },
      { time: bounds[last], amount: -weight },
    ];
  const [onBounds, onPayments]: Cashflow[][] = [[], []];
  for (let i = first; i < last; i++) {
    const size = weight * (notionals ? notionals[i] : 1);
    const value = discounts[i] * growths[i];
    if (i < fixings.length) onPayments.push({ time: payments[i], amount: size * couponOf(projected, i) });
    else {
      onBounds.push({ time: bounds[i], amount: plain ? size : (size * value) / atBounds[i] });
      onBounds.push({ time: bounds[i + 1], amount: unlagged ? -size : (-size * value) / atBounds[i + 1] });
      onPayments.push({ time: payments[i], amount: size * (unlagged ? spread * accruals[i] : couponOf(projected, i)) });
    }
  }
  return addCashflows(onBounds, onPayments);
}

/** `rate` times the interest of the periods from `first` on. */
export function fixedFlows({ payments, accruals, notionals }: Leg, rate: number, first: number): Cashflow[] {
  const flows = new Array<Cashflow>(payments.length - first);
  for (let i = first; i < payments.length; i++)
    flows[i - first] = { time: payments[i], amount: rate * accruals[i] * (notionals ? notionals[i] : 1) };
  return flows;
}

/** Each takes a derivative by the logarithm of a factor of its curve: P, or Q. */
export interface CurveExposures {
  readonly discount: Exposure;
  readonly project: Exposure;
}

/** Passes on a derivative by ln R. What is fixed does not move, and a rate that is running only does from today. */
export function exposeGrowth(
  { bounds, fixings }: FloatingLeg,
  period: number,
  amount: number,
  { project }: CurveExposures,
): void {
  if (fixings[period]?.pace === 0) return;
  project(Math.max(bounds[period], 0), amount);
  project(bounds[period + 1], -amount);
}

/** The exposures of `weight` times the value of one period's coupon, on a notional of 1. */
export function exposeCoupon(projected: ProjectedLeg, period: number, weight: number, risk: CurveExposures): void {
  const { leg, discounts, growths } = projected;
  risk.discount(leg.payments[period], weight * couponOf(projected, period) * discounts[period]);
  exposeGrowth(leg, period, weight * growths[period] * discounts[period], risk);
}

/** What the curves do to the amounts of `floatingFlows`, given the chance that the payment at each time changes hands. */
export function exposeAmounts(
  { leg, discounts, growths, plain }: ProjectedLeg,
  weight: number,
  { first, last }: { readonly first: number; readonly last: number },
  chanceAt: (time: number) => number,
  risk: CurveExposures,
): void {
  const { bounds, payments, notionals, unlagged, fixings } = leg;
  for (let i = first; i < last; i++) {
    const value = weight * (notionals?.[i] ?? 1) * discounts[i] * growths[i];
    if (value === 0 || (plain && i >= fixings.length)) continue;
    const open = i >= fixings.length;
    const atStart = open ? value * chanceAt(bounds[i]) : 0;
    const atEnd = open && !unlagged ? -value * chanceAt(bounds[i + 1]) : 0;
    const atPayment = open && unlagged ? 0 : value * chanceAt(payments[i]);
    risk.discount(Math.max(bounds[i], 0), -atStart);
    risk.discount(Math.max(bounds[i + 1], 0), -atEnd);
    risk.discount(payments[i], atStart + atEnd);
    exposeGrowth(leg, i, atStart + atEnd + atPayment, risk);
  }
}

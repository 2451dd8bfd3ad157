// The swaps that a right of exercise enters, as the market quotes volatilities for them: by expiry, tenor and strike.

import type { Cashflow, CashflowOption } from "@x/rates-models";
import type { OptionStrip } from "./claims.js";
import { type CurveExposures, exposeAmounts } from "./floating-coupons.js";
import { exposeSwap, forwardOf, type ProjectedSwap, type SwapLegs, swapFlows, type Tail } from "./swaps.js";
import { NO_WARNINGS, type QuotedSwap, type SwapSlopes } from "./trade.js";

/** A day of exercise, and the periods that it enters. */
export interface Entry extends Tail {
  readonly time: number;
}

/** The fixed coupons and the principal, if the floating leg is worth just 1 at the exercise less 1 at their end. */
function asBond({ legs: { fixed }, floating }: ProjectedSwap, entry: Entry, rate: number): Cashflow[] | undefined {
  const { bounds, notionals, spread, fixings } = floating.leg;
  const { payments, accruals } = fixed;
  const isPlain = floating.plain && !notionals && spread === 0 && fixings.length === 0 && rate > 0;
  const count = payments.length - entry.fixed;
  if (
    !(isPlain && bounds[entry.floating] === entry.time && bounds[bounds.length - 1] === payments[payments.length - 1])
  )
    return undefined;
  const flows = new Array<Cashflow>(count);
  for (let i = 0; i < count; i++) {
    const accrual = accruals[entry.fixed + i];
    if (!(accrual > 0)) return undefined;
    flows[i] = { time: payments[entry.fixed + i], amount: rate * accrual + (i === count - 1 ? 1 : 0) };
  }
  return flows;
}

/** The option to pay (1) or receive (−1) a rate. */
export function europeanOn(swap: ProjectedSwap, entry: Entry, sign: number, rate: number): OptionStrip {
  // A payer swaption is a put, and a receiver a call, on what the receiver gets. What falls due at once is the strike.
  const bond = asBond(swap, entry, rate);
  const cashflows = bond ?? swapFlows(swap, entry, -1, rate);
  const strike = bond ? 1 : cashflows[0]?.time === entry.time ? -(cashflows.shift() as Cashflow).amount : 0;
  const option: CashflowOption = { right: sign > 0 ? "put" : "call", expiry: entry.time, strike, cashflows };
  return { kind: cashflows.length > 1 ? "coupon-options" : "zero-options", options: [{ weight: 1, option }] };
}

/** Months a year of 365 days, leap years allowed for. */
const MONTHS_A_YEAR: number = (12 * 365) / 365.25;
/** Rolling both ends, and months of unequal length, take a tenor this far from its whole number of months. */
const ROLLING_SLACK: number = 0.25;

/** The term that a span of time on the calendar stands for, in years. */
export function termOf(years: number): number {
  const months = MONTHS_A_YEAR * years;
  const whole = Math.round(months);
  return (whole > 0 && Math.abs(months - whole) < ROLLING_SLACK ? whole : months) / 12;
}

interface PlainTenor {
  readonly tenor: number;
  expose?(byTenor: number, risk: CurveExposures): void;
}

/** The plain swap has the largest notional that is still to come. Its annuity is linear within a period. */
function plainTenor({ legs, discounts }: ProjectedSwap, first: number, annuity: number, dated: boolean): PlainTenor {
  const { bounds, payments, accruals, notionals } = legs.fixed;
  const term = (end: number): number => (dated ? termOf(end - bounds[first]) : end - bounds[first]);
  const left = notionals?.slice(first);
  if (!left || left.every((notional) => notional === left[0])) return { tenor: term(bounds[accruals.length]) };
  const largest = Math.max(...left);
  const worth = (i: number): number => accruals[i] * discounts[i];
  let [last, rest] = [first, annuity / largest];
  while (last < accruals.length - 1 && rest >= worth(last)) rest -= worth(last++);
  const [share, length] = [rest / worth(last), term(bounds[last + 1]) - term(bounds[last])];
  return {
    tenor: term(bounds[last]) + share * length,
    expose(byTenor: number, risk: CurveExposures): void {
      for (const [k, notional] of left.entries()) {
        const i = first + k;
        const plain = i < last ? 1 : i === last ? share : 0;
        risk.discount(payments[i], ((byTenor * length) / worth(last)) * (notional / largest - plain) * worth(i));
      }
    },
  };
}

export function quotedSwap(swap: ProjectedSwap, entry: Entry, strike: number, dated: boolean): QuotedSwap {
  const { rate, annuity } = forwardOf(swap, entry);
  const plain = plainTenor(swap, entry.fixed, annuity, dated);
  const periods = { first: entry.floating, last: swap.legs.floating.accruals.length };
  return {
    expiry: entry.time,
    tenor: plain.tenor,
    annuity,
    forward: rate,
    strike,
    strikeMoves: false,
    european: (sign, fixedRate) => ({
      claim: europeanOn(swap, entry, sign, fixedRate),
      details: {},
      warnings: NO_WARNINGS,
      exposeAmounts: (chanceAt, risk) => exposeAmounts(swap.floating, sign, periods, (time) => chanceAt(0, time), risk),
    }),
    expose(slopes: SwapSlopes, risk: CurveExposures): void {
      exposeSwap(swap, entry, slopes.annuity, slopes.forward, risk);
      plain.expose?.(slopes.tenor, risk);
    },
  };
}

/** Whether anything is left to enter. */
export function hasAnnuity({ fixed }: SwapLegs, entry: Entry): boolean {
  return fixed.accruals.some((accrual, i) => i >= entry.fixed && accrual > 0 && fixed.notionals?.[i] !== 0);
}

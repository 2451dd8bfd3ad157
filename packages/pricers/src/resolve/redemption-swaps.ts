// A right to redeem a bond is quoted as a swaption on the bond's own coupon dates. With X the value of the payments that
// are left less the redemption price, and A that of their interest at a rate of 1, both discounted at the bond's spread,
// the strike is the forward rate plus X/A. At par that is the coupon, less about the spread.

import type { Cashflow, Discounting } from "@x/rates-models";
import { dot } from "@x/solvers/internal";
import type { Market } from "../engine/market.js";
import type { Coupons } from "./coupons.js";
import type { CurveExposures } from "./floating-coupons.js";
import { type FloatingLeg, firstFrom } from "./legs.js";
import { parRateAt } from "./par-rate.js";
import { quotedSwap } from "./quoted-swaps.js";
import type { RedemptionDay, Redemptions } from "./redemption.js";
import { projectSwap, type SwapLegs, WHOLE } from "./swaps.js";
import { SAME_TIME } from "./timeline.js";
import type { QuotedSwap, SwapSlopes } from "./trade.js";

/** The swap from a day to the maturity. `unit` are the bond's coupons at a rate of 1. */
function legsFrom(time: number, accrued: number, unit: readonly Cashflow[]): SwapLegs {
  const payments = unit.map((flow) => flow.time);
  const accruals = unit.map(({ amount }, i) => amount - (i === 0 ? accrued : 0) - (i === unit.length - 1 ? 1 : 0));
  const [bounds, maturity] = [[time, ...payments], payments[payments.length - 1]];
  const floating: FloatingLeg = {
    bounds: [time, maturity],
    payments: [maturity],
    accruals: [maturity - time],
    unlagged: true,
    overnight: false,
    spread: 0,
    fixingTimes: [time],
    fixings: [],
  };
  return { fixed: { bounds, payments, accruals, unlagged: true }, floating, size: 1, allBounds: bounds };
}

function swapOn(
  day: RedemptionDay,
  bond: Coupons,
  unit: readonly Cashflow[],
  spread: number,
  market: Market,
): QuotedSwap {
  const { time, price, accrued } = day;
  const first = firstFrom(
    bond.cashflows.map((flow) => flow.time),
    time + SAME_TIME,
  );
  const legs = legsFrom(time, day.accruedShare, unit.slice(first));
  const swap = projectSwap(legs, { ...market, projection: undefined }, false);
  const plain = quotedSwap(swap, { ...WHOLE, time }, 0, bond.day === 1);
  const { payments, accruals } = legs.fixed;
  const factors = payments.map((paid, i) => swap.discounts[i] * Math.exp(-spread * (paid - time)));
  const redeemed = (price + accrued) * swap.floating.atBounds[0];
  const annuity = dot(accruals, factors);
  const margin =
    factors.reduce((sum, factor, i) => sum + bond.cashflows[first + i].amount * factor, -redeemed) / annuity;
  return {
    ...plain,
    strike: plain.forward + margin,
    strikeMoves: true,
    expose(slopes: SwapSlopes, risk: CurveExposures): void {
      plain.expose({ ...slopes, forward: slopes.forward + slopes.strike }, risk);
      const weight = slopes.strike / annuity;
      risk.discount(time, -weight * redeemed);
      for (const [i, paid] of payments.entries())
        risk.discount(paid, weight * (bond.cashflows[first + i].amount - margin * accruals[i]) * factors[i]);
    },
  };
}

/** The coupon rate at which the rest of the bond would be worth par on a day, at given bond prices and without its spread. */
export function parRateOn(day: RedemptionDay, unit: readonly Cashflow[], market: Market, bonds: Discounting): number {
  const legs = legsFrom(
    day.time,
    day.accruedShare,
    unit.filter(({ time }) => time >= day.time + SAME_TIME),
  );
  return parRateAt(projectSwap(legs, { ...market, projection: undefined }, false), WHOLE, bonds);
}

/** `unit` are the payments of the same bond at a coupon rate of 1. A day that has both rights is quoted at the call's price. */
export function redemptionSwaps(
  { calls, puts }: Redemptions,
  bond: Coupons,
  unit: readonly Cashflow[],
  spread: number,
  market: Market,
): QuotedSwap[] {
  const days = new Map(
    [...puts, ...calls].filter((day) => day.time > 0 && !day.ordinary).map((day) => [day.time, day]),
  );
  return [...days.values()].sort((a, b) => a.time - b.time).map((day) => swapOn(day, bond, unit, spread, market));
}

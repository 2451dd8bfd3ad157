// What becomes of a trade between two days: what it pays, and the rates that are set.
import { discountFactors } from "../engine/discounts.js";
import type { Priced } from "../engine/priced.js";
import type { BondClaim } from "../resolve/claims.js";
import { SAME_TIME } from "../resolve/timeline.js";

/** What a trade pays, for a notional of 1, until a time and at it. On its last day a bond is still worth its principal. */
export function paidBy({ trade }: Priced, time: number): number {
  if (trade.running) return trade.running.paidBy(time + SAME_TIME);
  const claim = trade.host?.bond ?? trade.claim;
  if (claim?.kind === "default-swap") {
    // A coupon leaves the price once step-in reaches its date, and the last one after the maturity.
    const last = claim.periods.length - 1;
    const due = claim.periods.filter(({ to }, k) => to < time + (k < last ? SAME_TIME : -SAME_TIME));
    return -claim.sign * claim.coupon * due.reduce((sum, { fraction }) => sum + fraction, 0);
  }
  if (claim?.kind !== "zero-bond" && claim?.kind !== "coupon-bond") return 0;
  const { cashflows, maturity, continuousCoupon }: BondClaim = claim;
  const paid = cashflows.reduce((sum, flow) => sum + (flow.time < time + SAME_TIME ? flow.amount : 0), 0);
  return paid + continuousCoupon * Math.min(time, maturity) - (Math.abs(maturity - time) < SAME_TIME ? 1 : 0);
}

/** The `fixing` that the trade needs at a later time. A rate that is set meanwhile is taken to be today's forward rate. */
export function fixingsAt({ trade, market }: Priced, time: number): number[] {
  if (!trade.running) return [];
  const { leg, growths } = trade.running.floating;
  const { bounds, payments, accruals, fixingTimes, overnight } = leg;
  const projecting = { ...market, curve: market.projection ?? market.curve };
  return accruals.flatMap((accrual, i) => {
    if (payments[i] < time + SAME_TIME || fixingTimes[i] > time - SAME_TIME) return [];
    if (!overnight || bounds[i + 1] < time + SAME_TIME) return accrual > 0 ? (growths[i] - 1) / accrual : 0;
    const [then, atEnd] = discountFactors(projecting, [time, bounds[i + 1]]);
    return ((growths[i] * atEnd) / then - 1) / ((accrual * (time - bounds[i])) / (bounds[i + 1] - bounds[i]));
  });
}

import { discountFactors, type Market } from "../engine/market.js";
import type { Periods } from "./periods.js";

/** A floating leg over some periods, in today's market. */
export interface FloatingLeg {
  readonly times: readonly number[];
  readonly accruals: readonly number[];
  readonly discounts: readonly number[];
  /**
   * Each period's coupon is worth `basis` at its start less 1 at its end. With a projection curve that is its growth over
   * the discount curve's, held still (a deterministic basis). Undefined where it is 1 throughout.
   */
  readonly basis?: readonly number[];
  readonly annuity: number;
  readonly forwardRate: number;
}

/** What is known of a first period that started before today: 1 has grown to `growth` by today, or will by its end. */
export interface RunningPeriod {
  readonly growth: number;
  readonly until: "today" | "end";
}

export function floatingLeg(periods: Periods, market: Market, running?: RunningPeriod): FloatingLeg {
  const { accruals } = periods;
  const times = running ? periods.times.with(0, 0) : periods.times;
  const discounts = discountFactors(market, times);
  const projected = market.projection && discountFactors({ ...market, curve: market.projection }, times);
  let basis =
    projected && accruals.map((_, i) => ((projected[i] / projected[i + 1]) * discounts[i + 1]) / discounts[i]);
  if (running) {
    basis ??= accruals.map(() => 1);
    basis[0] = running.growth * (running.until === "end" ? discounts[1] : basis[0]);
  }
  let annuity = 0;
  let value = 0;
  for (let i = 0; i < accruals.length; i++) {
    annuity += accruals[i] * discounts[i + 1];
    value += (basis ? basis[i] : 1) * discounts[i] - discounts[i + 1];
  }
  return { times, accruals, discounts, basis, annuity, forwardRate: value / annuity };
}

// Discount factors in a market: its curve's, or else its model's own.
import { invalid, toPricingError } from "../request/errors.js";
import type { Market } from "./market.js";

function usable(factors: number[], times: readonly number[], part: "curve" | "model"): number[] {
  for (let i = 0; i < factors.length; i++)
    if (!(factors[i] > 1e-150 && factors[i] < 1e150))
      throw invalid(
        part,
        `gives a discount factor at ${times[i]} years that is too extreme to price with; are its rates decimals?`,
      );
  return factors;
}

/** The model's own discount factors, for rising times. */
export function modelDiscountFactors({ definition, model }: Market, times: readonly number[]): number[] {
  try {
    return usable(definition.discountFactors?.(model, times) ?? [], times, "model");
  } catch (error) {
    throw toPricingError(error, "model");
  }
}

/** Today's prices of 1 at rising times: the curve's, or else the model's own. */
export function discountFactors(market: Market, times: readonly number[]): number[] {
  const { curve } = market;
  if (!curve) return modelDiscountFactors(market, times);
  const factors = new Array<number>(times.length);
  for (let i = 0; i < times.length; i++) factors[i] = curve.discount(times[i]);
  return usable(factors, times, "curve");
}

/**
 * The factors at a trade's rising times, which count from the valuation date, once the market's clock has moved on. What
 * fell due on that date has earned interest since.
 */
export function tradeDiscounts(market: Market, times: readonly number[]): number[] {
  const { elapsed } = market.clock;
  if (elapsed === 0) return discountFactors(market, times);
  const factors = discountFactors(
    market,
    times.map((time) => Math.max(time - elapsed, 0)),
  );
  return factors.map((factor, i) => (times[i] > 0 ? factor : 1 / discountFactors(market, [elapsed])[0]));
}

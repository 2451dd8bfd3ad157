// The chance of exercise under the forward measure of a payment is the derivative of the price by that payment's value.
import type { CashflowOption } from "@x/rates-models";
import { addCashflows } from "@x/rates-models/internal";
import type { MethodSettings, NamedValuation } from "../models/definition.js";
import type { MethodType } from "../request/method.js";
import type { OptionStrip } from "../resolve/claims.js";
import { discountFactors } from "./discounts.js";
import { valueClaim } from "./dispatch.js";
import type { Market } from "./market.js";
import type { ExercisePricer } from "./par-yield.js";

/** Differences are taken over this share of the underlying's deviation. Of fourth order, they then miss by about 1e-9. */
const STEP_SHARE: number = 0.02;
/** A difference magnifies noise, so each price aims this much lower. */
const TIGHTENING: number = 1e-3;

function withAmount(option: CashflowOption, time: number, amount: number): CashflowOption {
  if (time === option.expiry) return { ...option, strike: option.strike - amount };
  return { ...option, cashflows: addCashflows(option.cashflows, [{ time, amount }]) };
}

export function optionClaim(option: CashflowOption): OptionStrip {
  return { kind: option.cashflows.length > 1 ? "coupon-options" : "zero-options", options: [{ weight: 1, option }] };
}

/** Prices options with one chance of exercise each. `scale` is how far the underlying moves; at 0 no chance is wanted. */
export function exercisePricer(
  market: Market,
  type: MethodType,
  given: MethodSettings,
  instrument: string,
): ExercisePricer {
  const settings = { ...given, tolerance: TIGHTENING * given.tolerance, priceOnly: true };
  return (option, time, scale) => {
    const priced = (amount: number): NamedValuation =>
      valueClaim(market, optionClaim(withAmount(option, time, amount)), type, settings, instrument);
    if (scale === 0) return { ...priced(0), probability: 0, probabilityError: 0 };
    const step = STEP_SHARE * scale;
    const [up, down, farUp, farDown] = [step, -step, 2 * step, -2 * step].map(priced);
    const slope =
      (8 * (up.valuation.price - down.valuation.price) - (farUp.valuation.price - farDown.valuation.price)) /
      (12 * step);
    const [discount] = discountFactors(market, [time]);
    const probability = ((option.right === "call" ? 1 : -1) * slope) / discount;
    return { ...up, probability, probabilityError: (3 * up.valuation.error) / (discount * scale) };
  };
}

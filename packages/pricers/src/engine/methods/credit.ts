// What is priced on a discount curve and a credit curve under every model.
import {
  bondOnCurves,
  type CreditMarket,
  defaultSwapValue,
  type ForwardSwap,
  forwardSwapOf,
  frontEndProtection,
  LEG_ROUNDING,
  spreadOver,
} from "@x/credit-spread/internal";
import type { ClaimMethods, MethodSettings, MethodTable, MethodValuation, Pricer } from "../../models/definition.js";
import type { NamedMethod } from "../../request/method.js";
import type { BondClaim, DefaultSwapClaim, DefaultSwapOptionClaim } from "../../resolve/claims.js";

const swapPricer: Pricer<CreditMarket, DefaultSwapClaim> = (market, swap) => {
  const { price, error, details } = defaultSwapValue(market, swap, swap.coupon);
  const amounts = { accruedInterest: swap.coupon * swap.accrued };
  return { price: swap.sign * price, error, details, amounts, method: "closed-form" };
};

const bondPricer: Pricer<CreditMarket, BondClaim> = (market, bond, { priceOnly }) => {
  const { price, error } = bondOnCurves(market, bond);
  if (priceOnly) return { price, error, method: "closed-form" };
  const details: Record<string, number> = { survivalProbability: market.credit.survival(bond.maturity) };
  const spread = spreadOver((time) => Math.log(market.curve.discount(time)), bond, price);
  if (spread !== undefined) details.creditSpread = spread;
  return { price, error, details, method: "closed-form" };
};

/** Swaps and bonds need only the curves. That holds under each of a model's `methods`, so that one can price a mixed book. */
export function curveMethods(methods: readonly string[]): ClaimMethods<CreditMarket> {
  const tableOf = <C>(pricer: Pricer<CreditMarket, C>): MethodTable<CreditMarket, C> => ({
    ...Object.fromEntries(methods.map((name) => [name, pricer])),
    "closed-form": pricer,
    auto: "closed-form",
  });
  return { "default-swap": tableOf(swapPricer), "zero-bond": tableOf(bondPricer), "coupon-bond": tableOf(bondPricer) };
}

/** Prices an option that a default before its expiry cancels, on a forward swap whose spread is positive. */
export type KnockOutPricer<Model> = (
  model: Model,
  option: DefaultSwapOptionClaim,
  forward: ForwardSwap,
  settings: MethodSettings,
) => MethodValuation;

const WITHOUT_A_MODEL: NamedMethod = "closed-form";

/** Adds the loss from an earlier default, where the option collects it. */
export function defaultSwapOption<Model extends CreditMarket>(
  pricer: KnockOutPricer<Model>,
): Pricer<Model, DefaultSwapOptionClaim> {
  return (model, option, settings) => {
    const forward = forwardSwapOf(model, option.periods);
    const { annuity, spread } = forward;
    // A name that cannot default, or cannot survive, leaves nothing to chance.
    const certain = { price: option.right === "put" ? annuity * option.strike : 0, error: 0, method: WITHOUT_A_MODEL };
    const valuation = spread > 0 ? pricer(model, option, forward, settings) : certain;
    const price = valuation.price + frontEndProtection(model, option);
    return { ...valuation, price, error: valuation.error + LEG_ROUNDING * (price + annuity * spread) };
  };
}

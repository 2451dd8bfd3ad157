// The value of a whole trade: its claim, the bond that holds it, and what the curves alone give.

import type { Valuation } from "@x/rates-models";
import { ROUNDING } from "@x/rates-models/internal";
import { modelParameters, withValue } from "../api/parameters.js";
import type { MethodSettings, MethodValuation, NamedValuation } from "../models/definition.js";
import type { MethodType } from "../request/method.js";
import type { BondClaim, Claim } from "../resolve/claims.js";
import type { Trade } from "../resolve/trade.js";
import { valueDaily } from "./daily-exercise.js";
import { methodsOf, noSuchMethod, valueClaim } from "./dispatch.js";
import { type Market, marketOf } from "./market.js";
import { discretePayments } from "./methods/bonds.js";
import { valueParYield } from "./par-yield.js";
import { exercisePricer } from "./probabilities.js";

const NOTHING: NamedValuation = { method: "closed-form", valuation: { price: 0, error: 0 } };
/** A sum over a leg gathers a few roundings from each period. */
const LEG_ROUNDING: number = 8 * ROUNDING;

/** A bond's spread as a rise of the rate that discounts it. */
function withSpread(market: Market, { spread = 0, ...bond }: BondClaim): [Market, BondClaim] {
  const { curve, definition } = market;
  if (definition.curve === "unused") return [withRateFieldsRaised(market, spread), bond];
  const factor = (t: number): number => Math.exp(-spread * t);
  if (!curve) {
    const cashflows = discretePayments(bond).map(({ time, amount }) => ({ time, amount: amount * factor(time) }));
    return [market, { ...bond, cashflows, continuousCoupon: 0 }];
  }
  const raised = { pillars: curve.pillars, discount: (t: number): number => curve.discount(t) * factor(t) };
  return [marketOf(market.spec, market.clock, { ...market, curve: raised }), bond];
}

/** The market after a rise of the model's own interest-rate fields. */
export function withRateFieldsRaised(market: Market, rise: number): Market {
  const paths = market.definition.rateFields?.(market.spec) ?? [];
  const fields = modelParameters(market.spec).filter(({ path }) => paths.includes(path));
  const spec = fields.reduce((moved, { path, value }) => withValue(moved, path, value + rise), market.spec);
  return marketOf(spec, market.clock, market);
}

/** `valueClaim`, also for the claims that are priced through others. */
export function valueAnyClaim(
  market: Market,
  claim: Claim,
  type: MethodType,
  settings: MethodSettings,
  instrument: string,
): NamedValuation {
  if (claim.kind === "par-yield") {
    if (!methodsOf(market.definition, claim.kind).includes(type))
      throw noSuchMethod(market.definition, claim.kind, type, instrument);
    return valueParYield(market, claim, settings.tolerance, exercisePricer(market, type, settings, instrument));
  }
  if (claim.kind === "bermudan")
    return valueDaily(market, claim, settings.tolerance, (fewer) =>
      valueClaim(market, fewer, type, settings, instrument),
    );
  if (claim.kind === "coupon-bond" && claim.spread)
    return valueClaim(...withSpread(market, claim), type, settings, instrument);
  return valueClaim(market, claim, type, settings, instrument);
}

/** `sign` times a valuation, plus a value that is known better. */
function added(valuation: MethodValuation, sign: number, known: Valuation): MethodValuation {
  const bound = (value?: number): number | undefined => (value === undefined ? value : known.price + sign * value);
  return {
    ...valuation,
    price: known.price + sign * valuation.price,
    error: known.error + valuation.error,
    lower: bound(sign > 0 ? valuation.lower : valuation.upper),
    upper: bound(sign > 0 ? valuation.upper : valuation.lower),
  };
}

/** If the claim is embedded in a bond, the method prices the option and `auto` the bond. */
export function valueTrade(
  market: Market,
  { claim, host, certain }: Trade,
  type: MethodType,
  settings: MethodSettings,
  instrument: string,
): NamedValuation {
  const named = claim ? valueAnyClaim(market, claim, type, settings, instrument) : NOTHING;
  const { method, valuation } = named;
  if (certain) {
    const error = certain.size * (LEG_ROUNDING + (market.curve ? 0 : (market.definition.discountError ?? 0)));
    return { method, valuation: added(valuation, 1, { price: certain.value, error }) };
  }
  if (!host) return named;
  const bond = valueAnyClaim(market, host.bond, "auto", settings, instrument).valuation;
  const amounts = { ...valuation.amounts, straightPrice: bond.price, optionPrice: valuation.price };
  return { method, valuation: { ...added(valuation, host.sign, bond), amounts } };
}

// From a claim and a method's name to the function that prices it.

import type { AnyDefinition, MethodSettings, MethodTable, MethodValuation, Pricer } from "../models/definition.js";
import { PricingError, restated } from "../request/errors.js";
import { METHOD_TYPES, type MethodType, type NamedMethod } from "../request/method.js";
import { type BondClaim, type Claim, type ClaimKind, mapPayments, timesOf } from "../resolve/claims.js";
import type { Trade } from "../resolve/trade.js";
import { discountFactors, type Market, modelDiscountFactors } from "./market.js";
import { discountedBond } from "./methods/bonds.js";

export interface NamedValuation {
  readonly method: NamedMethod;
  readonly valuation: MethodValuation;
}

function isBond(kind: ClaimKind): boolean {
  return kind === "zero-bond" || kind === "coupon-bond";
}

function tableOf(definition: AnyDefinition, kind: ClaimKind): MethodTable<unknown, Claim> | undefined {
  return definition.methods[kind] as MethodTable<unknown, Claim> | undefined;
}

/** The methods that price a kind of claim under a model, `auto` first; none if the model cannot price it. */
export function methodsOf(definition: AnyDefinition, kind: ClaimKind): MethodType[] {
  if (definition.curve === "required" && isBond(kind)) return ["auto", "closed-form"];
  const table = tableOf(definition, kind);
  return METHOD_TYPES.filter((type) => table?.[type] !== undefined);
}

/**
 * The deterministic shift: a model that makes its own curve reprices a given one when every amount paid at t is
 * multiplied by curve(t)/model(t).
 */
function shifted(market: Market, claim: Claim): Claim {
  const times = timesOf(claim);
  const [given, own] = [discountFactors(market, times), modelDiscountFactors(market, times)];
  const ratios = new Map(times.map((t, i) => [t, given[i] / own[i]]));
  return mapPayments(claim, { time: (t) => t, factor: (t) => ratios.get(t) as number });
}

/**
 * A default-free bond depends on the curve alone. Under a fitted model that holds whichever of its methods is named, so
 * that one method can price a mixed book; under a shifted one the named method runs, if it can.
 */
function pricedByCurve({ curve, definition }: Market, claim: Claim, type: MethodType): boolean {
  if (!curve || !isBond(claim.kind)) return false;
  if (definition.curve === "required")
    return type === "closed-form" || tableOf(definition, "zero-options")?.[type] !== undefined;
  return (
    type === "auto" ||
    ((claim as BondClaim).continuousCoupon !== 0 && tableOf(definition, claim.kind)?.[type] !== undefined)
  );
}

/** `instrument` is the name that a refusal gives the claim. */
export function valueClaim(
  market: Market,
  claim: Claim,
  type: MethodType,
  settings: MethodSettings,
  instrument: string,
): NamedValuation {
  const { definition, curve } = market;
  if (curve && pricedByCurve(market, claim, type)) {
    discountFactors(market, [(claim as BondClaim).maturity]);
    return { method: "closed-form", valuation: discountedBond(curve, claim as BondClaim) };
  }
  const table = tableOf(definition, claim.kind);
  const entry = table?.[type];
  if (!entry) {
    const methods = methodsOf(definition, claim.kind).join(", ");
    throw new PricingError(
      "unsupported",
      "method.type",
      `method.type ${type} does not price this ${instrument} under ${definition.type}; its methods are ${methods}`,
    );
  }
  const pricer = (typeof entry === "string" ? table[entry] : entry) as Pricer<unknown, Claim>;
  const priced = curve && definition.curve === "optional" ? shifted(market, claim) : claim;
  try {
    const valuation = pricer(market.model, priced, settings);
    return { method: valuation.method ?? ((typeof entry === "string" ? entry : type) as NamedMethod), valuation };
  } catch (error) {
    throw restated(error, type === "auto" ? "model" : "method");
  }
}

const WORTHLESS: NamedValuation = { method: "closed-form", valuation: { price: 0, error: 0 } };

/** The value of a trade's claim. If that is embedded in a bond, the method prices the option and `auto` the bond. */
export function valueTrade(
  market: Market,
  { claim, host }: Trade,
  type: MethodType,
  settings: MethodSettings,
  instrument: string,
): NamedValuation {
  if (!claim) return WORTHLESS;
  const named = valueClaim(market, claim, type, settings, instrument);
  if (!host) return named;
  const option = named.valuation;
  const bond = valueClaim(market, host.bond, "auto", settings, instrument).valuation;
  const bound = (value?: number): number | undefined => (value === undefined ? value : bond.price + host.sign * value);
  const valuation: MethodValuation = {
    ...option,
    price: bond.price + host.sign * option.price,
    error: bond.error + option.error,
    lower: bound(host.sign > 0 ? option.lower : option.upper),
    upper: bound(host.sign > 0 ? option.upper : option.lower),
    amounts: { ...option.amounts, straightPrice: bond.price, optionPrice: option.price },
  };
  return { method: named.method, valuation };
}

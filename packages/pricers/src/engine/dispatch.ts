// From a claim and a method's name to the function that prices it.

import type { AnyDefinition, MethodSettings, MethodTable, NamedValuation, Pricer } from "../models/definition.js";
import { PricingError, toPricingError } from "../request/errors.js";
import { METHOD_TYPES, type MethodType, type NamedMethod } from "../request/method.js";
import { type BondClaim, type Claim, type ClaimKind, mapPayments, timesOf } from "../resolve/claims.js";
import { withUnshiftedCumulants } from "./cumulants.js";
import { discountFactors, modelDiscountFactors } from "./discounts.js";
import { isShifted, type Market } from "./market.js";
import { discountedBond } from "./methods/bonds.js";

/** These put one zero bond in place of the payments, and so say nothing of the chance of exercise. */
const BY_ONE_BOND: readonly MethodType[] = ["stochastic-duration", "frobenius"];

function isBond(kind: ClaimKind): boolean {
  return kind === "zero-bond" || kind === "coupon-bond";
}

function tableOf(definition: AnyDefinition, kind: ClaimKind): MethodTable<unknown, Claim> | undefined {
  return definition.methods[kind] as MethodTable<unknown, Claim> | undefined;
}

/** The methods that price a kind of claim under a model, `auto` first; none if the model cannot price it. */
export function methodsOf(definition: AnyDefinition, kind: ClaimKind): MethodType[] {
  const hasCurve = definition.curve !== "unused" && !definition.defaultable;
  if (
    (kind === "swap" && hasCurve) ||
    (definition.curve === "required" && (isBond(kind) || (kind === "default-swap" && definition.readsCredit)))
  )
    return ["auto", "closed-form"];
  if (kind === "par-yield")
    return methodsOf(definition, "coupon-options").filter((type) => !BY_ONE_BOND.includes(type));
  const table = tableOf(definition, kind);
  return METHOD_TYPES.filter((type) => table?.[type] !== undefined);
}

/**
 * The deterministic shift: a model that makes its own curve reprices a given one when every amount paid at t is
 * multiplied by curve(t)/model(t).
 */
function withShift(market: Market, claim: Claim): Claim {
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
  if (!curve || !isBond(claim.kind) || definition.defaultable) return false;
  if (definition.curve === "required")
    return type === "closed-form" || type === "auto" || tableOf(definition, "zero-options")?.[type] !== undefined;
  return (
    type === "auto" ||
    ((claim as BondClaim).continuousCoupon !== 0 && tableOf(definition, claim.kind)?.[type] !== undefined)
  );
}

export function noSuchMethod(
  definition: AnyDefinition,
  kind: ClaimKind,
  type: MethodType,
  instrument: string,
): PricingError {
  const methods = methodsOf(definition, kind).join(", ");
  const message = `method.type ${type} does not price this ${instrument} under ${definition.type}; its methods are ${methods}`;
  return new PricingError("unsupported", "method.type", message);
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
  if (!entry) throw noSuchMethod(definition, claim.kind, type, instrument);
  const pricer = (typeof entry === "string" ? table[entry] : entry) as Pricer<unknown, Claim>;
  const priced = isShifted(market) ? withShift(market, claim) : claim;
  try {
    const found = pricer(market.model, priced, settings);
    const valuation = priced === claim ? found : withUnshiftedCumulants(market, claim, found);
    return { method: valuation.method ?? ((typeof entry === "string" ? entry : type) as NamedMethod), valuation };
  } catch (error) {
    throw toPricingError(error, type === "auto" ? "model" : "method");
  }
}

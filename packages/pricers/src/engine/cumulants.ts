// The cumulants that `edgeworth` reports, as `cumulant1`, `cumulant2`, … of its details.
import type { MethodValuation } from "../models/definition.js";
import type { Claim } from "../resolve/claims.js";
import { discountFactors, modelDiscountFactors } from "./discounts.js";
import type { Market } from "./market.js";

export function cumulantsIn(details: MethodValuation["details"] = {}): number[] {
  const cumulants: number[] = [];
  while (`cumulant${cumulants.length + 1}` in details) cumulants.push(details[`cumulant${cumulants.length + 1}`]);
  return cumulants;
}

/** The deterministic shift multiplies the payments' value at the expiry by curve/model there. This takes that out again. */
export function withUnshiftedCumulants(market: Market, claim: Claim, valuation: MethodValuation): MethodValuation {
  const cumulants = cumulantsIn(valuation.details);
  if (cumulants.length === 0 || !("options" in claim)) return valuation;
  const times = [claim.options[0].option.expiry];
  const ratio = modelDiscountFactors(market, times)[0] / discountFactors(market, times)[0];
  const scaled = cumulants.map((cumulant, i) => [`cumulant${i + 1}`, cumulant * ratio ** (i + 1)]);
  return { ...valuation, details: { ...valuation.details, ...Object.fromEntries(scaled) } };
}

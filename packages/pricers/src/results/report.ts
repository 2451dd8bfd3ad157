// From a claim's valuation, for a notional of 1, to the result that the user sees.

import { impliedVolatility } from "../analytics/implied-volatility.js";
import type { NamedValuation } from "../engine/dispatch.js";
import type { Market } from "../engine/market.js";
import { PricingError } from "../request/errors.js";
import type { PricingRequest } from "../request/request.js";
import type { Trade } from "../resolve/trade.js";
import type { PricingResult } from "./result.js";

/** A time value below the error, or below this if the error is larger, implies no volatility worth reporting. */
const IMPLIED_NOISE: number = 1e-10;

export function detailsOf(
  trade: Trade,
  { valuation }: NamedValuation,
  notional: number,
  implied: boolean = true,
): Record<string, number> {
  const { details, optionlets } = trade;
  if (valuation.details) Object.assign(details, valuation.details);
  for (const key in valuation.amounts) details[key] = notional * valuation.amounts[key];
  if (trade.accrued !== undefined) {
    details.accruedInterest = notional * trade.accrued;
    details.cleanPrice = notional * (valuation.price - trade.accrued);
  }
  if (!optionlets || !implied) return details;
  const noise = Math.min(valuation.error, IMPLIED_NOISE);
  const normal = impliedVolatility(optionlets, "normal", valuation.price, noise);
  const black = impliedVolatility(optionlets, "black", valuation.price, noise);
  if (normal !== undefined) details.normalVolatility = normal;
  if (black !== undefined) details.blackVolatility = black;
  return details;
}

export function warningsOf(
  request: PricingRequest,
  market: Market,
  trade: Trade,
  { method, valuation }: NamedValuation,
  tolerance: number,
): string[] {
  const warnings = valuation.warnings?.length ? [...trade.warnings, ...valuation.warnings] : trade.warnings.slice();
  if (market.definition.curve === "unused" && (request.curve || request.projectionCurve))
    warnings.push(`${market.spec.type} uses no curve, so the request's curve is ignored.`);
  if (valuation.error > tolerance && request.method?.type !== "monte-carlo" && !valuation.explainsError)
    warnings.push(
      `The error of ${method} here, ${valuation.error.toExponential(1)} per unit of notional, is above the tolerance of ${tolerance.toExponential(1)}.`,
    );
  return warnings;
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

export function resultOf(
  id: PricingRequest["id"],
  named: NamedValuation,
  notional: number,
  details: Record<string, number>,
  warnings: string[],
): Mutable<PricingResult> {
  const { method, valuation } = named;
  // Adding 0 turns the −0 of a worthless short position into 0.
  const price = notional * valuation.price + 0;
  const error = Math.abs(notional) * valuation.error;
  let total = price + error + (valuation.lower ?? 0) + (valuation.upper ?? 0);
  for (const key in details) total += 0 * details[key];
  if (!Number.isFinite(total))
    throw new PricingError(
      "numerical-failure",
      "model",
      `model: ${method} gives no finite price for these parameters, which lie beyond double precision`,
    );
  const result: Mutable<PricingResult> =
    id === undefined ? { price, method, error, details, warnings } : { id, price, method, error, details, warnings };
  const lower = notional < 0 ? valuation.upper : valuation.lower;
  const upper = notional < 0 ? valuation.lower : valuation.upper;
  if (lower !== undefined) result.lower = notional * lower;
  if (upper !== undefined) result.upper = notional * upper;
  if (valuation.lossDistribution)
    result.lossDistribution = valuation.lossDistribution.map((point) => ({ ...point, loss: notional * point.loss }));
  return result;
}

// From a claim's valuation, for a notional of 1, to the result that the user sees.

import { type DiscountCurve, rateIndex } from "@x/curves";
import { blackFromNormal, impliedVolatility, shifted, solveVolatility } from "../analytics/implied-volatility.js";
import type { Market } from "../engine/market.js";
import type { NamedValuation } from "../models/definition.js";
import { PricingError } from "../request/errors.js";
import { checkInstrument, type PricingRequest, type TradeRequest } from "../request/request.js";
import type { Trade } from "../resolve/trade.js";
import { lastTimeOf } from "../resolve/trades.js";
import type { PricingResult } from "./result.js";

/** A time value below the error, or below this if the error is larger, implies no volatility worth reporting. */
const IMPLIED_NOISE: number = 1e-10;

export function detailsOf(
  trade: Trade,
  { valuation }: NamedValuation,
  notional: number,
  market: Market,
  implied: boolean = true,
): Record<string, number> {
  const { details, optionlets } = trade;
  if (valuation.details) Object.assign(details, valuation.details);
  for (const key in valuation.amounts) details[key] = notional * valuation.amounts[key];
  if (!optionlets || !implied) return details;
  const noise = Math.min(valuation.error, IMPLIED_NOISE);
  const price = valuation.price - (trade.frontEndProtection ?? 0);
  const normal = impliedVolatility(optionlets, "normal", price, noise);
  const moved = shifted(optionlets, market.definition.shift?.(market.spec) ?? 0);
  const black = solveVolatility(moved, "black", price, noise, normal ? blackFromNormal(moved, normal) : 0);
  if (normal !== undefined) details.normalVolatility = normal;
  if (black !== undefined) details.blackVolatility = black;
  return details;
}

/** A curve is trusted for this many years past its last quote. */
const SAFE_EXTRAPOLATION: number = 1;

function addExtrapolation(path: string, { pillars }: DiscountCurve, horizon: number, warnings: string[]): void {
  const last = pillars[pillars.length - 1];
  if (horizon > last + SAFE_EXTRAPOLATION)
    warnings.push(
      `The trade runs for ${horizon.toFixed(1)} years, past the last quote of ${path} at ${last.toFixed(1)}; beyond that its last forward rate is continued.`,
    );
}

/** A trade on one index reads its rates from a curve of another. */
function addMismatch({ curve, projectionCurve, instrument }: TradeRequest, warnings: string[]): void {
  const source = projectionCurve ?? curve;
  const own = "index" in instrument ? rateIndex(instrument.index ?? "") : undefined;
  const quoted = own && source?.type === "quotes" ? rateIndex(source.index ?? "") : undefined;
  if (own && quoted && own !== quoted)
    warnings.push(`The trade's ${own.name} rates are read from a curve of ${quoted.name} quotes.`);
}

function addCreditWarnings(
  { instrument, creditCurve }: TradeRequest,
  { credit }: Market,
  trade: Trade,
  warnings: string[],
): void {
  const [horizon, last] = [lastTimeOf(trade), credit?.pillars.at(-1)];
  if (last === undefined)
    warnings.push(`A ${instrument.type} cannot default, so the request's creditCurve is ignored.`);
  else if (creditCurve?.type === "cds" && horizon > last + SAFE_EXTRAPOLATION)
    warnings.push(
      `The trade runs for ${horizon.toFixed(1)} years, past the last quote of creditCurve at ${last.toFixed(1)}; beyond that its last hazard rate is continued.`,
    );
}

export function warningsOf(
  request: TradeRequest,
  market: Market,
  trade: Trade,
  { method, valuation }: NamedValuation,
  tolerance: number,
): string[] {
  const warnings = trade.warnings.slice();
  if (market.warnings?.length) warnings.push(...market.warnings);
  checkInstrument(request.instrument, "instrument", warnings);
  const { curve, projection } = market;
  if (curve?.pillars.length) addExtrapolation("curve", curve, lastTimeOf(trade), warnings);
  if (projection?.pillars.length && trade.details.forwardRate !== undefined)
    addExtrapolation("projectionCurve", projection, lastTimeOf(trade), warnings);
  if (request.curve?.type === "quotes" || request.projectionCurve?.type === "quotes") addMismatch(request, warnings);
  if (request.creditCurve !== undefined) addCreditWarnings(request, market, trade, warnings);
  if (valuation.warnings?.length) warnings.push(...valuation.warnings);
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

import type { BatchExecutor } from "@x/montecarlo";
import type { MethodSettings } from "./definition.js";
import { type NamedValuation, valueTrade } from "./dispatch.js";
import { PricingError } from "./errors.js";
import { greeksOf } from "./greeks/greeks.js";
import { impliedVolatility } from "./implied.js";
import { clockOf } from "./instruments/clock.js";
import type { Trade } from "./instruments/trade.js";
import { tradeOf } from "./instruments/trades.js";
import { freshMarket, type Market, type MarketSource, sharedMarkets } from "./market.js";
import { type PricingRequest, validateEnvelope, validateInstrument, validateMethod } from "./request.js";
import type { PricingFailure, PricingResult } from "./result.js";
import type { MethodSpec } from "./schema/method.js";

const DEFAULT_TOLERANCE: number = 1e-8;
/** A time value below the error, or below this if the error is larger, implies no volatility worth reporting. */
const IMPLIED_NOISE: number = 1e-10;
const NO_SIMULATION_FIELDS: MethodSettings["simulation"] = {};

export function settingsOf(
  method: MethodSpec,
  { definition, spec }: Market,
  given: boolean,
  executor?: BatchExecutor,
): MethodSettings {
  const unit = definition.unit?.(spec) ?? 1;
  const tolerance = unit * (method.tolerance ?? DEFAULT_TOLERANCE);
  if (!given && !executor) return { tolerance, order: undefined, simulation: NO_SIMULATION_FIELDS };
  const { type, order, ...fields } = method;
  const stopAt = type === "monte-carlo" && method.tolerance !== undefined ? tolerance : undefined;
  return { tolerance, order, simulation: { ...fields, tolerance: stopAt, executor } };
}

export function detailsOf(trade: Trade, { valuation }: NamedValuation, notional: number): Record<string, number> {
  const { details, optionlets } = trade;
  if (valuation.details) Object.assign(details, valuation.details);
  for (const key in valuation.amounts) details[key] = notional * valuation.amounts[key];
  if (trade.accrued !== undefined) {
    details.accruedInterest = notional * trade.accrued;
    details.cleanPrice = notional * (valuation.price - trade.accrued);
  }
  if (!optionlets) return details;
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
  if (
    valuation.error > tolerance &&
    request.method?.type !== "monte-carlo" &&
    !warnings.some((warning) => warning.includes("tolerance"))
  )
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

function priceFrom(input: unknown, markets: MarketSource, executor?: BatchExecutor): PricingResult {
  const request = validateEnvelope(input);
  const market = markets(request);
  const instrument = validateInstrument(request.instrument, "instrument");
  const method = validateMethod(request.method);
  const clock = clockOf(request.valuationDate);
  const trade = tradeOf(instrument, market, clock);
  const settings = settingsOf(method, market, request.method !== undefined, executor);
  const named = valueTrade(market, trade, method.type, settings, instrument.type);
  const notional = (instrument.notional ?? 1) * (trade.size ?? 1);
  const warnings = warningsOf(request, market, trade, named, settings.tolerance);
  const result = resultOf(request.id, named, notional, detailsOf(trade, named, notional), warnings);
  if (request.greeks)
    result.greeks = greeksOf(
      { request, market, instrument, clock, trade, type: method.type, settings, named },
      warnings,
    );
  return result;
}

/**
 * Prices one request. It is synchronous and pure.
 * @throws PricingError with the `path` of the field at fault.
 * @example
 * price({
 *   curve: { type: "flat", rate: 0.04 },
 *   model: { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] },
 *   instrument: { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: 0.04 },
 * }).price // 0.0218277
 */
export function price(request: PricingRequest): PricingResult {
  return priceFrom(request, freshMarket);
}

/** `price`, with the batches of any simulation run by `executor`. The result is the same, bit for bit. */
export function priceWithExecutor(request: PricingRequest, executor: BatchExecutor): PricingResult {
  return priceFrom(request, freshMarket, executor);
}

/** The row that stands for a request whose pricing threw `error`. */
export function failureOf(request: unknown, error: unknown): PricingFailure {
  const id = (request as PricingRequest | null | undefined)?.id;
  const { code, message, path } =
    error instanceof PricingError
      ? error
      : new PricingError("numerical-failure", "", `pricing failed: ${error instanceof Error ? error.message : error}`);
  return typeof id === "string" || typeof id === "number"
    ? { id, failure: { code, message, path } }
    : { failure: { code, message, path } };
}

/**
 * Prices each request, in order, with a `failure` row in place of any that cannot be priced. Requests with the same
 * curve and model share them.
 */
export function priceAll(requests: readonly unknown[]): (PricingResult | PricingFailure)[] {
  const markets = sharedMarkets();
  return requests.map((request) => {
    try {
      return priceFrom(request, markets);
    } catch (error) {
      return failureOf(request, error);
    }
  });
}

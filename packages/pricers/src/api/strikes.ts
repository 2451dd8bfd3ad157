import type { CashflowOption } from "@x/rates-models";
import { discountFactors } from "../engine/discounts.js";
import { freshMarket, type Market } from "../engine/market.js";
import { valueLegs } from "../engine/methods/frft.js";
import { sumValuations } from "../engine/methods/strips.js";
import { settingsOf } from "../engine/settings.js";
import type { MethodValuation } from "../models/definition.js";
import { MODELS } from "../models/table.js";
import { invalid, PricingError, toPricingError } from "../request/errors.js";
import { shown } from "../request/explain.js";
import type { InstrumentSpec } from "../request/instrument.js";
import { LIMITS } from "../request/limits.js";
import { type TradeRequest, validateEnvelope, validateInstrument, validateMethod } from "../request/request.js";
import type { AssetOption, OptionStrip } from "../resolve/claims.js";
import type { Trade } from "../resolve/trade.js";
import { tradeOf } from "../resolve/trades.js";
import { detailsOf, resultOf, warningsOf } from "../results/report.js";
import type { PricingResult } from "../results/result.js";

/** `count` strikes from `from` to `to`, each the same multiple of the one before. */
export interface StrikeLadder {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

export interface StrikeResult extends PricingResult {
  readonly strike: number;
}

const STRUCK: readonly string[] = [
  "zero-bond-option",
  "coupon-bond-option",
  "cap",
  "floor",
  "european-option",
  "spread-option",
];

function strikesOf(given: readonly number[] | StrikeLadder): readonly number[] {
  if (Array.isArray(given)) {
    if (given.length === 0 || given.length > LIMITS.strikes)
      throw invalid("strikes", `must hold from 1 to ${LIMITS.strikes} strikes, got ${given.length}`);
    const bad = given.findIndex((strike) => !Number.isFinite(strike));
    if (bad >= 0) throw invalid(`strikes[${bad}]`, `must be a finite number, got ${shown(given[bad])}`);
    return given;
  }
  if (typeof given !== "object" || given === null)
    throw invalid("strikes", `must be a list of numbers, or { from, to, count }, got ${shown(given)}`);
  const { from, to, count } = given as StrikeLadder;
  for (const [field, end] of Object.entries({ from, to }))
    if (!(Number.isFinite(end) && end > 0))
      throw invalid(`strikes.${field}`, `must be a positive number, got ${shown(end)}`);
  if (!(Number.isInteger(count) && count >= 2 && count <= LIMITS.strikes))
    throw invalid("strikes.count", `must be a whole number from 2 to ${LIMITS.strikes}, got ${shown(count)}`);
  return Array.from({ length: count }, (_, m) => (m === count - 1 ? to : from * (to / from) ** (m / (count - 1))));
}

function unsupported(path: string, reason: string): PricingError {
  return new PricingError("unsupported", path, `${path} ${reason}; priceAll prices any strikes one by one`);
}

/** The options of a trade, each of which needs a transform of its own. */
function optionsOf({ claim }: Trade): readonly (CashflowOption | AssetOption)[] {
  if (!claim) return [];
  if (claim.kind === "optionlets") throw unsupported("model", "is a quoted volatility, and has no transform");
  if (claim.kind === "zero-options") return (claim as OptionStrip).options.map(({ option }) => option);
  if (claim.kind === "spot-option" || claim.kind === "spread-option") return [claim];
  throw unsupported(
    "instrument",
    "has no strip of strikes unless it is European, on one payment or on term rates that have no spot lag",
  );
}

/** Values one option at each strike. A shifted model's forward and discount factor are the curve's. */
function valueAcross(
  market: Market,
  options: readonly (CashflowOption | AssetOption)[],
  tolerance: number,
): MethodValuation[] {
  const [first] = options;
  const transform = market.definition.transform?.(market.model, first);
  if (!transform) {
    const others = MODELS.filter((definition) => definition.transform).map(({ type }) => type);
    throw unsupported("model", `has no transform for this option (models that can have one: ${others.join(", ")})`);
  }
  const [discount, last] =
    "cashflows" in first ? discountFactors(market, [first.expiry, first.cashflows[0].time]) : [transform.discount];
  const legs = options.map((option) => ({
    right: option.right,
    strike: option.strike,
    forward: "cashflows" in option ? (option.cashflows[0].amount * last) / discount : transform.forward,
  }));
  return valueLegs(transform.logMoment, discount, legs, tolerance);
}

/**
 * Prices the request's option, cap or floor at many strikes, from one sampling of the model's transform. The
 * instrument's own `strike` is replaced. A ladder on a single option takes one fractional FFT (`frft`); any other
 * strikes share the samples and are summed one by one (`fourier`). Nothing is interpolated.
 * @throws PricingError, `unsupported` if the model has no transform for the instrument.
 * @example
 * priceStrikes({
 *   curve: { type: "flat", rate: 0.04 },
 *   model: { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] },
 *   instrument: { type: "zero-bond-option", right: "call", expiry: 1, maturity: 5, strike: "atm" },
 * }, { from: 0.75, to: 0.95, count: 512 })
 */
export function priceStrikes(request: TradeRequest, strikes: readonly number[] | StrikeLadder): StrikeResult[] {
  validateEnvelope(request);
  const market = freshMarket(request);
  const instrument = validateInstrument(request.instrument, "instrument");
  const method = validateMethod(request.method);
  if (!STRUCK.includes(instrument.type))
    throw unsupported("instrument.type", `${instrument.type} has no strip of strikes, as ${STRUCK.join(", ")} have`);
  if (!["auto", "frft", "fourier"].includes(method.type))
    throw unsupported("method.type", `${method.type} does not price a strip of strikes, as frft does`);
  if (request.greeks) throw unsupported("greeks", "are not given for a strip of strikes");
  const { tolerance } = settingsOf(method, market, true);
  const all = strikesOf(strikes);
  const tradeAt = (strike: number): Trade => tradeOf({ ...instrument, strike } as InstrumentSpec, market);
  const periods = optionsOf(tradeAt(all[0])).length;
  if (periods * all.length > 10 * LIMITS.strikes)
    throw invalid(
      "strikes",
      `times the ${periods} periods may be at most ${10 * LIMITS.strikes}, got ${all.length} strikes`,
    );
  const trades = all.map(tradeAt);
  const options = trades.map(optionsOf);
  let columns: MethodValuation[][];
  try {
    columns = options[0].map((_, j) =>
      valueAcross(
        market,
        options.map((row) => row[j]),
        tolerance / periods,
      ),
    );
  } catch (error) {
    throw toPricingError(error, "model");
  }
  const notional = (instrument.notional ?? 1) * (trades[0].size ?? 1);
  return trades.map((trade, m) => {
    const held = trade.claim && "options" in trade.claim ? trade.claim.options : undefined;
    const parts = columns.map((column, j) => ({ weight: held?.[j].weight ?? 1, valuation: column[m] }));
    if (trade.certain)
      parts.push({ weight: 1, valuation: { price: trade.certain.value, error: 0, method: "closed-form" } });
    const valuation = parts.length === 1 && parts[0].weight === 1 ? parts[0].valuation : sumValuations(parts);
    const named = { method: valuation.method ?? "closed-form", valuation };
    const warnings = warningsOf(request, market, trade, named, tolerance);
    return Object.assign(resultOf(request.id, named, notional, detailsOf(trade, named, notional, market), warnings), {
      strike: all[m],
    });
  });
}

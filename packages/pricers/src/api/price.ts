import type { Day } from "@x/curves";
import type { BatchExecutor } from "@x/montecarlo";
import { freshMarket, type MarketSource, sharedMarkets } from "../engine/market.js";
import type { Priced } from "../engine/priced.js";
import { exerciseProbabilities } from "../engine/probabilities.js";
import { settingsOf } from "../engine/settings.js";
import { valueTrade } from "../engine/value-trade.js";
import { givesTruePrice, greeksOf } from "../greeks/greeks.js";
import { PricingError } from "../request/errors.js";
import {
  type PricingRequest,
  type TradeRequest,
  validateEnvelope,
  validateInstrument,
  validateMethod,
} from "../request/request.js";
import { contractOf, tradeIn } from "../resolve/trades.js";
import { addBondFigures } from "../results/bond-figures.js";
import { addExerciseFigures } from "../results/exercise-figures.js";
import { detailsOf, resultOf, warningsOf } from "../results/report.js";
import type { PricingFailure, PricingResult } from "../results/result.js";
import { fitDetails, fitToQuotes, marketForQuotes } from "../volatilities/fit.js";
import { freshSurface, type SurfaceSource, sharedSurfaces } from "../volatilities/surface.js";

function addProbabilities(priced: Priced, { details }: PricingResult, warnings: string[]): void {
  const found = exerciseProbabilities(priced);
  if (found) Object.assign(details, { exerciseProbabilities: found });
  else
    warnings.push(
      "probabilities are given only for one European option on cash flows, under a model of interest rates, and for early exercise under any of those but lognormal-rate.",
    );
}

/** Where the curves, models and volatilities of requests come from. */
export interface Sources {
  readonly markets: MarketSource;
  readonly surfaces: SurfaceSource;
}

export const FRESH: Sources = { markets: freshMarket, surfaces: freshSurface };

export function sharedSources(): Sources {
  return { markets: sharedMarkets(), surfaces: sharedSurfaces() };
}

/** The earlier day on which a trade's terms were set, and what `atm` stood for on it. */
export interface Ageing {
  readonly tradeDate: Day;
  readonly atm?: number;
}

/** `decisions` asks the method how any early exercise is used. */
export function valueRequest(
  input: unknown,
  { markets, surfaces }: Sources,
  executor?: BatchExecutor,
  { decisions = false, ageing }: { readonly decisions?: boolean; readonly ageing?: Ageing } = {},
): Priced {
  const request = validateEnvelope(input);
  const given = markets(request);
  const instrument = validateInstrument(request.instrument, "instrument");
  const method = validateMethod(request.method);
  const surface = request.volatilities === undefined ? undefined : surfaces(request.volatilities, given);
  const unfitted = surface ? marketForQuotes(given, instrument, surface) : given;
  const contract = contractOf(
    instrument,
    ageing ? { ...unfitted, clock: { ...unfitted.clock, tradeDate: ageing.tradeDate } } : unfitted,
  );
  const trade = tradeIn(contract, unfitted, ageing);
  const plain = settingsOf(method, unfitted, request.method !== undefined, executor, trade.claim?.kind);
  const fit = surface && fitToQuotes(unfitted, instrument, trade, surface, plain);
  const market = fit ? fit.market : unfitted;
  const wantsSlopes = request.probabilities || (request.greeks && givesTruePrice(method.type));
  const sloped = wantsSlopes ? { ...plain, sensitivities: true } : plain;
  const wantsDecisions = trade.claim?.kind === "bermudan" && (decisions || request.probabilities);
  const settings = wantsDecisions ? { ...sloped, decisions: true } : sloped;
  const named = valueTrade(market, trade, method.type, settings, instrument.type);
  return { request, market, instrument, contract, trade, type: method.type, settings, named, fit };
}

export function resultFor(priced: Priced, implied?: boolean): PricingResult {
  const { request, market, instrument, trade, settings, named, fit } = priced;
  const notional = (instrument.notional ?? 1) * (trade.size ?? 1);
  const warnings = warningsOf(request, market, trade, named, settings.tolerance);
  const details = detailsOf(trade, named, notional, market, implied);
  if (trade.settlement) addBondFigures(priced, trade.settlement, notional, details, warnings);
  const result = resultOf(request.id, named, notional, details, warnings);
  if (fit) warnings.push(...fit.warnings);
  if (fit?.spans) Object.assign(details, { fit: fitDetails(fit.spans) });
  if (settings.decisions && trade.claim?.kind === "bermudan")
    addExerciseFigures(priced, trade.claim, notional, details, warnings);
  if (request.probabilities && !result.details.exerciseProbabilities) addProbabilities(priced, result, warnings);
  if (request.greeks) result.greeks = greeksOf(priced, warnings);
  if (request.greeks && market.credit && request.creditCurve?.name) result.creditName = request.creditCurve.name;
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
export function price(request: TradeRequest): PricingResult {
  return resultFor(valueRequest(request, FRESH, undefined, { decisions: true }));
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
 * `priceAll`, one request at a time, for a book that is not held whole. The requests must not change while it is in use.
 * An `executor` runs the batches of any simulation, with the same result bit for bit.
 * `impliedVolatilities: false` leaves those and the figures of early exercise out of `details`, and saves their time.
 */
export function bookPricer(
  options: { readonly impliedVolatilities?: boolean } = {},
): (request: unknown, executor?: BatchExecutor) => PricingResult | PricingFailure {
  const sources = sharedSources();
  return (request, executor) => {
    try {
      return resultFor(
        valueRequest(request, sources, executor, { decisions: options.impliedVolatilities !== false }),
        options.impliedVolatilities,
      );
    } catch (error) {
      return failureOf(request, error);
    }
  };
}

/**
 * Prices each request, in order, with a `failure` row in place of any that cannot be priced. Requests with the same
 * curve and model share them.
 */
export function priceAll(requests: readonly unknown[]): (PricingResult | PricingFailure)[] {
  const priceOne = bookPricer();
  return requests.map((request) => priceOne(request));
}

// Gives each trade the curves and the volatilities of its own index.
import { rateIndex } from "@x/curves";
import type { Volatilities } from "@x/pricers";
import { instrumentFields } from "./book/fields.js";
import type { Trade } from "./book/trade.js";
import { type CreditTrade, DEFAULT_SWAPS, discountingIndex, onCreditCurves, typeOf } from "./credit/credit-request.js";
import type { Market } from "./market.js";

type Fields = Record<string, unknown>;

/** A trade on a market, with the index whose curves it took. */
export interface MarketTrade extends Trade {
  readonly index?: string;
}

const NO_CURVES: readonly never[] = [];
const NO_QUOTES: Volatilities = { quotes: [] };

/**
 * An instrument on its index, and that index. One that names none takes `index`. A bond has no floating rate, so the
 * index of its row only picks its curve.
 */
function indexed(given: unknown, index: string | undefined): [instrument: unknown, index?: string] {
  if (typeof given !== "object" || given === null) return [given, index];
  const { index: own, type } = given as Fields;
  const floats = instrumentFields().get(String(type))?.has("index");
  if (own === undefined) return [floats && index ? { ...given, index } : given, index];
  const named = typeof own === "string" ? rateIndex(own)?.name : undefined;
  if (floats || !named) return [given, named ?? index];
  const { index: _, ...rest } = given as Fields;
  return [rest, named];
}

/**
 * A trade whose request has the parts that it lacks from the market of its `index`, or else of the given one. It fails if
 * the market has no such index. With no market, only the index is filled in. A request with its own curve keeps its terms.
 * Its `name` picks its credit curve, whose currency then picks the index.
 * @example priceAll(trades.map((trade) => onMarket(trade, market).request))
 */
export function onMarket(given: CreditTrade, market: Omit<Market, "notes"> | undefined, usual?: string): MarketTrade {
  const bearsCredit = market && (given.name !== undefined || DEFAULT_SWAPS.includes(typeOf(given)));
  const trade = bearsCredit ? onCreditCurves(given, market.creditCurves ?? NO_CURVES) : given;
  const index = market ? discountingIndex(trade, usual) : usual;
  const { request, id, line } = trade;
  if (!request || request.curve !== undefined) return trade;
  const [instrument, named] = indexed(request.instrument, index && (rateIndex(index)?.name ?? index));
  if (!market) return instrument === request.instrument ? trade : { ...trade, request: { ...request, instrument } };
  const name = named ?? market.defaultIndex ?? "";
  const parts = Object.hasOwn(market.indices, name) ? market.indices[name] : undefined;
  const names = Object.keys(market.indices);
  if (!parts) {
    const reason = `the market has no swaps on ${name || "any index"}${names.length > 0 ? `, only on ${names.join(", ")}` : ""}`;
    const message = `index: ${(Object.hasOwn(market.failures, name) && market.failures[name]) || reason}`;
    return { id, line, failure: { code: "invalid-request", path: "instrument.index", message } };
  }
  const assumed =
    named || names.length === 1
      ? []
      : [`The trade names no index, so it is priced on ${name}; an index of its own, or --index, picks another.`];
  return {
    id,
    line,
    index: name,
    request: { volatilities: NO_QUOTES, ...parts, ...request, instrument },
    warnings: assumed.length > 0 ? [...(trade.warnings ?? []), ...assumed] : trade.warnings,
  };
}

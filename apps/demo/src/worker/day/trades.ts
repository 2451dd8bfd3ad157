import { type MarketTrade, type NamedCreditCurve, onCreditCurves, onMarket, type Trade } from "@x/market-data";
import type { DayTrade, Rates } from "./day.js";

/** A trade with the curves and the volatilities that it lacks, as the command line gives them. */
export function completed(
  trade: Trade,
  { index, parts, market }: Rates,
  creditCurves: readonly NamedCreditCurve[],
): MarketTrade {
  if (market) return onMarket(trade, { ...market, creditCurves }, index);
  const named = creditCurves.length > 0 ? onCreditCurves(trade, creditCurves) : trade;
  return named.request && !named.request.curve ? { ...named, request: { ...parts, ...named.request } } : named;
}

/** The shared parts are taken out again, for a job is known by the JSON of its input. */
export function placed(given: Trade, rates: Rates, creditCurves: readonly NamedCreditCurve[]): DayTrade {
  const trade = completed(given, rates, creditCurves);
  if (!trade.request || given.request?.curve) return { ...trade, isShown: false };
  const isOwn = ([field]: [string, unknown]): boolean =>
    field === "creditCurve" || Object.hasOwn(given.request ?? {}, field);
  const request = Object.fromEntries(Object.entries(trade.request).filter(isOwn));
  return { ...trade, request, isShown: trade.index === rates.index };
}

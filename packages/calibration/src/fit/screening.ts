// From the quotes of a request to those that a search can use.
import type { ModelSpec } from "@x/pricers";
import { FittingError, someOf } from "../fitting-error.js";
import { settledQuotes } from "./conventions.js";
import { normalVolatilityOf, placeOf } from "./places.js";
import { arbitrageWarnings, gapWarnings } from "./quote-faults.js";
import {
  deviationsOf,
  FURTHEST_DEVIATIONS,
  type Named,
  type Pricing,
  priceQuotes,
  type Quote,
  requestOf,
  type SettledQuote,
  type Terms,
} from "./quotes.js";
import { type QuoteSelection, withinStrikes, withinTerms } from "./selection.js";

/** What a calibration has to say besides its fit. */
export interface Messages {
  readonly notes: string[];
  readonly warnings: string[];
}

function named(quote: SettledQuote, model: ModelSpec, pricing: Pricing): Named {
  const option = pricing.repricer.rateOption(requestOf(quote, model, pricing));
  const place = placeOf(quote, pricing.valuationDate);
  return {
    ...quote,
    id: quote.id as string,
    weight: quote.weight ?? 1,
    option,
    normal: option && normalVolatilityOf(quote, option),
    place: { ...place, strikeOffset: place.strikeOffset ?? option?.distance },
  };
}

/**
 * Refuses the quotes that no parameters could price, and gives the forward of each of the others. A rate option has shown
 * that its terms are valid, so one of each type is enough to try the method.
 */
function forwardsOf(quotes: readonly Named[], model: ModelSpec, pricing: Pricing): (number | undefined)[] {
  const tried = new Set<string | undefined>();
  return quotes.map((quote) => {
    const { type } = (quote.instrument ?? {}) as Terms;
    if (quote.option && tried.has(type)) return quote.option.forward;
    tried.add(type);
    const [row] = priceQuotes([quote], model, pricing);
    if (!("failure" in row)) return row.details.forwardRate ?? row.details.forwardSpread;
    const { code, path, message } = row.failure;
    if (code === "numerical-failure") return quote.option?.forward;
    const isShared = /^(model|curve|projectionCurve|creditCurve)\b/.test(path);
    throw new FittingError(isShared ? message : `quote ${quote.id}: ${message}`);
  });
}

/** An option on a default swap lies on its smile by its distance from the forward spread. */
function onSpread(quote: Named, forward: number | undefined): Named {
  const { type, strike } = quote.instrument as Terms;
  if (type !== "cds-option" || typeof strike !== "number" || forward === undefined) return quote;
  return { ...quote, place: { ...quote.place, strikeOffset: strike - forward } };
}

function hasExpired({ option, place, instrument }: Named): boolean {
  if (option) return option.optionlets.length === 0;
  const { expiry, exercise } = instrument as Terms;
  return expiry !== undefined && exercise !== "bermudan" && (place.expiry as number) <= 0;
}

/** The selected quotes. Those that say nothing of the model stay among them, with no weight. */
export function screened(
  given: readonly Quote[],
  model: ModelSpec,
  pricing: Pricing & QuoteSelection,
  { notes, warnings }: Messages,
): Named[] {
  const numbered = given.map((quote, i) => ({ ...quote, id: quote.id ?? String(i + 1) }));
  const all = settledQuotes(withinTerms(numbered, pricing, notes), pricing).map((one) => named(one, model, pricing));
  const forwards = new Map(forwardsOf(all, model, pricing).map((forward, i) => [all[i], forward]));
  const [expired, remote]: string[][] = [[], []];
  const weighed = (quote: Named): Named => {
    if (quote.weight === 0) return quote;
    if (hasExpired(quote)) expired.push(quote.id);
    else if (deviationsOf(quote, forwards.get(quote), pricing) > FURTHEST_DEVIATIONS) remote.push(quote.id);
    else return quote;
    return { ...quote, weight: 0 };
  };
  const quotes = withinStrikes(all, pricing, notes).map((quote) => onSpread(weighed(quote), forwards.get(quote)));
  if (expired.length > 0)
    warnings.push(`Left out, for they expire today or have expired, and have no time value: ${someOf(expired)}.`);
  if (remote.length > 0)
    warnings.push(
      `Left out, for they lie over ${FURTHEST_DEVIATIONS} deviations from the money and have no time value: ${someOf(remote)}.`,
    );
  const used = quotes.filter(({ weight }) => weight > 0);
  if (used.length === 0) throw new FittingError("no quote has both a weight and a time value");
  warnings.push(...arbitrageWarnings(used), ...gapWarnings(all));
  return quotes;
}

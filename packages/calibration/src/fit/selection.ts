// Which of the quotes are fitted.
import { FittingError } from "../fitting-error.js";
import { placeOf, smilesOf } from "./places.js";
import type { Named, Quote, QuotePlace } from "./quotes.js";

/** The least and the greatest value, both included. Either may be infinite. */
type Range = readonly [number, number];

/** Narrows the quotes. Those that it leaves out are not in the result. */
export interface QuoteSelection {
  /** In years. A cap counts by its maturity. */
  readonly expiries?: Range;
  /** Those of swaptions, in years. */
  readonly tenors?: Range;
  /** Distances from the forward rate, as decimals. A quote at the money always stays. */
  readonly strikes?: Range;
  /** Leaves out strikes more than this many at-the-money deviations from the forward rate. */
  readonly deviations?: number;
}

/** A term is within a range in spite of its rounding, and so is a strike that was written with few digits. */
const TIME_SLACK: number = 1e-9;
const STRIKE_SLACK: number = 1e-6;

export function checkSelection({ expiries, tenors, strikes, deviations }: QuoteSelection): void {
  for (const [name, range] of Object.entries({ expiries, tenors, strikes }))
    if (range !== undefined && !(Array.isArray(range) && range.length === 2 && range[0] <= range[1]))
      throw new FittingError(`${name} must be two numbers, the lesser first, got ${String(range)}`);
  if (deviations !== undefined && !(deviations >= 0))
    throw new FittingError(`deviations must be a number of at least 0, got ${deviations}`);
}

function isWithin(value: number | undefined, range: Range | undefined, slack: number): boolean {
  return value === undefined || !range || (value >= range[0] - slack && value <= range[1] + slack);
}

function hasStrike({ strikeOffset }: QuotePlace, { strikes }: QuoteSelection): boolean {
  return isWithin(strikeOffset, [0, 0], STRIKE_SLACK) || isWithin(strikeOffset, strikes, STRIKE_SLACK);
}

function kept<Item>(items: readonly Item[], keeps: (item: Item) => boolean, why: string, notes: string[]): Item[] {
  const rest = items.filter(keeps);
  if (rest.length === 0) throw new FittingError(`no quote is left: all ${items.length} lie ${why}`);
  const count = items.length - rest.length;
  if (count > 0) notes.push(`Left out ${count} ${count === 1 ? "quote that lies" : "quotes that lie"} ${why}.`);
  return rest;
}

/** The quotes whose own terms are within the expiries and tenors. */
export function withinTerms<Item extends Quote>(
  quotes: readonly Item[],
  { expiries, tenors, valuationDate }: QuoteSelection & { readonly valuationDate?: string },
  notes: string[],
): readonly Item[] {
  if (!expiries && !tenors) return quotes;
  const isKept = (quote: Item): boolean => {
    const { expiry, tenor } = placeOf(quote, valuationDate);
    return isWithin(expiry, expiries, TIME_SLACK) && isWithin(tenor, tenors, TIME_SLACK);
  };
  const names = [expiries && "expiries", tenors && "tenors"].filter(Boolean).join(" or ");
  return kept(quotes, isKept, `outside the ${names} asked for`, notes);
}

/** For each quote of a smile, the deviation of the one nearest the money. */
function centralDeviations(quotes: readonly Named[]): Map<Named, number> {
  const found = new Map<Named, number>();
  const distanceOf = ({ place }: Named): number => Math.abs(place.strikeOffset ?? 0);
  for (const smile of smilesOf(quotes)) {
    const [central] = smile.filter(({ normal }) => normal).sort((a, b) => distanceOf(a) - distanceOf(b));
    const deviation = (central?.normal ?? 0) * Math.sqrt(central?.option?.optionlets.at(-1)?.expiry ?? 0);
    if (central) for (const quote of smile) found.set(quote, deviation);
  }
  return found;
}

/** The quotes whose strikes are near enough to the forward rate. */
export function withinStrikes(given: readonly Named[], selection: QuoteSelection, notes: string[]): readonly Named[] {
  const { strikes, deviations } = selection;
  if (!strikes && deviations === undefined) return given;
  const lost = given.find(({ place, option }) => !option && place.strikeOffset === undefined);
  if (lost)
    throw new FittingError(
      `quote ${lost.id}: ${strikes ? "strikes" : "deviations"} can narrow only European swaptions, caps and floors on a given curve`,
    );
  const quotes = kept(given, ({ place }) => hasStrike(place, selection), "outside the strikes asked for", notes);
  if (deviations === undefined) return quotes;
  const central = centralDeviations(given);
  const isNear = (quote: Named): boolean =>
    Math.abs(quote.place.strikeOffset ?? 0) <=
    STRIKE_SLACK + deviations * (central.get(quote) ?? Number.POSITIVE_INFINITY);
  return kept(quotes, isNear, `over ${deviations} deviations from the money`, notes);
}

// A day's move of a volatility quote is its change, which is added to today's value of the same quote.
import type { Volatilities, VolatilityQuote } from "@x/pricers";

/** The change of each quote, under its key. */
export type VolatilityMove = Readonly<Record<string, number>>;

function keyOf({ id, instrument, measure, strikeOffset }: VolatilityQuote): string {
  const { index = "", type } = instrument as { readonly index?: string; readonly type?: string };
  return `${index} ${type} ${measure[0]} ${id ?? JSON.stringify([instrument, strikeOffset])}`;
}

/** The changes of the quotes that both days have. A price has no move of its own, for it follows the curve. */
export function volatilityMove(earlier: readonly Volatilities[], later: readonly Volatilities[]): VolatilityMove {
  const before = new Map(earlier.flatMap(({ quotes }) => quotes.map((quote) => [keyOf(quote), quote.value])));
  const changes = later
    .flatMap(({ quotes }) => quotes.filter(({ measure }) => measure !== "price"))
    .map((quote): [string, number] => [keyOf(quote), quote.value - (before.get(keyOf(quote)) ?? quote.value)]);
  return Object.fromEntries(changes.filter(([, change]) => change !== 0));
}

/** A move from a day of higher volatilities leaves a quote at least this share of its value. */
const LEAST_SHARE: number = 0.1;

export function movedVolatilities(volatilities: Volatilities, move: VolatilityMove): Volatilities {
  const quotes = volatilities.quotes.map((quote) => {
    const change = move[keyOf(quote)];
    return change ? { ...quote, value: Math.max(quote.value + change, LEAST_SHARE * quote.value) } : quote;
  });
  return { ...volatilities, quotes };
}

// Sorts the deposits, FRAs, futures and swaps of an ORE file by the floating rate that they are on.
import {
  type CurveQuote,
  dayOf,
  formatDate,
  parseDate,
  type RateIndex,
  type RateIndexName,
  rateIndex,
  splitTerm,
} from "@x/curves";
import type { OreDay, OreQuote } from "./ore.js";

export const OVERNIGHT: string = "1D";

/** The currencies that are read, each with its overnight index. */
export const OVERNIGHT_INDICES: ReadonlyMap<string, RateIndexName> = new Map([
  ["USD", "SOFR"],
  ["EUR", "ESTR"],
  ["GBP", "SONIA"],
  ["JPY", "TONA"],
]);

/** A quote of a curve, and the lines of the file that it is made of. */
export interface RateQuote {
  readonly quote: CurveQuote;
  readonly sources: readonly OreQuote[];
  /** The key's business days from today to the start, of a deposit or a swap. */
  readonly lag?: number;
}

/** The quotes on one floating rate. */
export interface RateFamily {
  readonly currency: string;
  /** The floating rate's own term, such as `1D` or `6M`. */
  readonly term: string;
  /** What the keys call the index, if they name it. */
  readonly named?: string;
  readonly quotes: RateQuote[];
}

export function isTerm(text: string | undefined): boolean {
  return text !== undefined && splitTerm(text) !== undefined;
}

/** The floating rate's term, as keys write it. */
export function termOfIndex({ overnight, floatFrequency }: RateIndex): string {
  return overnight ? OVERNIGHT : `${12 / floatFrequency}M`;
}

/** Takes the index out of the parts of a key that follow its currency. One that Tenor knows gets its usual name. */
export function withoutIndex(parts: readonly string[], termAt?: number): { named?: string; rest: readonly string[] } {
  if (parts.length === 0 || isTerm(parts[0])) return { rest: parts };
  const [name, ...rest] = parts;
  const index = rateIndex(name) ?? (termAt === undefined ? undefined : rateIndex(name + rest[termAt]));
  return { named: index?.name ?? name, rest };
}

function thirdWednesday(year: number, month: number): number {
  const first = dayOf(year + Math.floor((month - 1) / 12), ((month + 11) % 12) + 1, 1);
  const wednesday = dayOf(2025, 1, 1);
  return first + ((((wednesday - first) % 7) + 7) % 7) + 14;
}

/** A quarterly contract that has not begun. The month of an overnight future is that of its end, and else of its start. */
function futureOf({ key: [kind, , , month, , term], value: price, date }: OreQuote): CurveQuote | undefined {
  const [, year, named] = /^(20\d\d)-?(03|06|09|12)$/.exec(month ?? "") ?? [];
  if (!year || term !== "3M") return undefined;
  const first = Number(named) - (kind === "OI_FUTURE" ? 3 : 0);
  const [start, end] = [first, first + 3].map((one) => thirdWednesday(Number(year), one));
  return start < (parseDate(date) as number)
    ? undefined
    : { type: "future", start: formatDate(start), end: formatDate(end), price };
}

function lagOf(text: string): number | undefined {
  return /^\d\d?D$/.test(text) ? Number.parseInt(text, 10) : undefined;
}

type Placed = Pick<RateFamily, "named" | "term"> & Pick<RateQuote, "quote" | "lag">;

function placed(source: OreQuote): Placed | undefined {
  const [kind, type, currency, ...parts] = source.key;
  if (kind === "OI_FUTURE" || kind === "MM_FUTURE") {
    const quote = type === "PRICE" ? futureOf(source) : undefined;
    const named = kind === "OI_FUTURE" ? OVERNIGHT_INDICES.get(currency) : currency === "EUR" && "EURIBOR-3M";
    return quote && named ? { quote, named, term: kind === "OI_FUTURE" ? OVERNIGHT : "3M" } : undefined;
  }
  if (type !== "RATE" || !["IR_SWAP", "MM", "FRA"].includes(kind)) return undefined;
  const { named, rest } = withoutIndex(parts, 1);
  const [start = "", term, length = ""] = rest;
  if (!isTerm(term)) return undefined;
  const [rate, lag] = [source.value, lagOf(start)];
  if (kind === "FRA") return { named, term, quote: { type: "fra", start: start.toLowerCase(), rate } };
  // A deposit of a day runs from today. One from tomorrow, like a swap that starts later, is not among the curve's quotes.
  if (lag === undefined || (kind === "MM" && term === OVERNIGHT && lag > 0)) return undefined;
  const quote: CurveQuote =
    kind === "MM"
      ? { type: "deposit", term: term.toLowerCase(), rate }
      : { type: "swap", term: length.toLowerCase(), rate };
  return { named, term, quote, lag };
}

/** `BASIS_SWAP/BASIS_SPREAD/3M/6M/EUR/TERM` is the 6-month swap rate less the 3-month one. */
function fromBasis(day: OreDay, families: readonly RateFamily[]): (RateQuote & Pick<RateFamily, "named">)[] {
  const swapsOn = (term: string): Map<string, RateQuote & Pick<RateFamily, "named">> =>
    new Map(
      families
        .filter((family) => family.currency === "EUR" && family.term === term)
        .flatMap(({ quotes, named }) =>
          quotes.flatMap((one) => (one.quote.type === "swap" ? [[one.quote.term, { ...one, named }] as const] : [])),
        ),
    );
  const [shorter, own] = [swapsOn("3M"), swapsOn("6M")];
  return day.quotes.flatMap((basis) => {
    if (basis.key[0] !== "BASIS_SWAP" || basis.key.slice(1, -1).join("/") !== "BASIS_SPREAD/3M/6M/EUR") return [];
    const term = (basis.key.at(-1) as string).toLowerCase();
    const swap = own.has(term) ? undefined : shorter.get(term);
    if (swap?.quote.type !== "swap") return [];
    const quote = { ...swap.quote, rate: Number((swap.quote.rate + basis.value).toPrecision(15)) };
    return { quote, lag: swap.lag, sources: [...swap.sources, basis], named: swap.named && "EURIBOR-6M" };
  });
}

/** A day's rates in the currencies that are read, in the order of the file. */
export function rateFamilies(day: OreDay): RateFamily[] {
  const families = new Map<string, RateFamily>();
  const add = (currency: string, named: string | undefined, term: string, quote: RateQuote): void => {
    const key = `${currency}/${named}/${term}`;
    if (!families.get(key)?.quotes.push(quote)) families.set(key, { currency, named, term, quotes: [quote] });
  };
  for (const source of day.quotes) {
    const found = OVERNIGHT_INDICES.has(source.key[2]) ? placed(source) : undefined;
    if (found) add(source.key[2], found.named, found.term, { quote: found.quote, lag: found.lag, sources: [source] });
  }
  for (const { named, ...quote } of fromBasis(day, [...families.values()])) add("EUR", named, "6M", quote);
  return [...families.values()];
}

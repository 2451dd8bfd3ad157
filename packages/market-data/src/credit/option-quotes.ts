// An ORE file's options on credit indices: `INDEX_CDS_OPTION/RATE_LNVOL/INDEX[/TERM]/EXPIRY[/STRIKE]`. Each is taken as
// an option on a single name that has the index's curve.
import { parseDate, parseTerm } from "@x/curves";
import { listed } from "../columns/roles.js";
import { FileError, quoted } from "../file.js";
import { toDecimal } from "../numbers.js";
import { type OreDay, type OreQuote, repeatedNotes } from "../ore.js";
import type { Quote, QuoteOptions, QuoteReading } from "../quotes/quote.js";
import { LEAST_BASIS_POINTS } from "./figures.js";
import { plainName } from "./names.js";

interface Entry {
  readonly source: OreQuote;
  readonly index: string;
  readonly term: string;
  readonly expiry: string;
  readonly strike?: number;
}

const USUAL_TERM: string = "5y";
/** Strikes that are spreads come within this factor of the index's own. */
const NEAR: number = 1.5;
const KIND: RegExp = /(^|-)(index-)?cds-options?$/;

function entryOf(file: string, source: OreQuote): Entry {
  const [index, ...parts] = source.key.slice(2).map((part, i) => (i === 0 ? part : part.toLowerCase()));
  const last = parts.at(-1) ?? "";
  const hasStrike = parts.length > 1 && (last === "atm" || /^[\d.]+$/.test(last));
  const times = hasStrike ? parts.slice(0, -1) : parts;
  const [term, expiry = ""] = times.length > 1 ? times : [USUAL_TERM, times[0]];
  const day = expiry.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  const strike = hasStrike && last !== "atm" ? Number(last) : undefined;
  if (
    times.length > 2 ||
    (parseDate(day) ?? parseTerm(day)) === undefined ||
    parseTerm(term) === undefined ||
    Number.isNaN(strike)
  )
    throw new FileError(
      file,
      `${quoted(source.key.join("/"))} is not INDEX_CDS_OPTION/RATE_LNVOL/INDEX/TERM/EXPIRY/STRIKE`,
      source.line,
    );
  return { source, index, term, expiry: day, strike };
}

function isOption({ key }: OreQuote): boolean {
  return key[0] === "INDEX_CDS_OPTION" && key[1] === "RATE_LNVOL" && key.length > 3;
}

/** The names of a day's sets of such quotes. */
export function creditOptionSets({ quotes }: OreDay): string[] {
  return [...new Set(quotes.filter(isOption).map(({ key }) => `${key[2]}-cds-option`))];
}

/** Whether strikes are in basis points. A high-yield index is struck at prices, which lie far from its spread. */
function areBasisPoints(file: string, { quotes }: OreDay, entries: readonly Entry[]): boolean {
  const strikes = entries.flatMap(({ strike }) => strike ?? []).sort((a, b) => a - b);
  const [low, high, { index, term }] = [strikes[0], strikes[strikes.length - 1], entries[0]];
  if (!(high >= LEAST_BASIS_POINTS)) return false;
  const own = quotes.find(({ key }) => key[0] === "CDS" && key[2] === index && key.includes(term.toUpperCase()));
  const spread = own && 1e4 * own.value;
  if (spread === undefined ? high > 2 : low <= NEAR * spread && spread <= NEAR * high) return true;
  throw new FileError(
    file,
    `the strikes of ${index}, ${low} to ${high}, look like prices, and only strikes that are spreads are read`,
  );
}

/**
 * The quotes that `quoteSet` names: an index, with its term where it has several, or `cds-option` where there is one index.
 * Undefined if it names none of these.
 */
export function creditOptionQuotes(file: string, day: OreDay, options: QuoteOptions): QuoteReading | undefined {
  const { quoteSet = "" } = options;
  const wanted = quoteSet.toLowerCase().replace(KIND, "");
  const named = day.quotes.filter((quote) => {
    const index = quote.key[2]?.toLowerCase();
    return isOption(quote) && (wanted === "" ? quoteSet !== "" : wanted === index || wanted.startsWith(`${index}-`));
  });
  const all = named.map((source) => entryOf(file, source));
  const entries = all.filter(({ index, term }) =>
    ["", index.toLowerCase(), `${index.toLowerCase()}-${term}`].includes(wanted),
  );
  if (entries.length === 0) return undefined;
  const sets = [...new Set(entries.map(({ index, term }) => `${index}-${term.toUpperCase()}`))];
  if (sets.length > 1) throw new FileError(file, `it has options on ${listed(sets)}; pick one with FILE#NAME`);
  const units = areBasisPoints(file, day, entries) ? "bp" : "decimal";
  const timeOf = (expiry: string): number =>
    parseTerm(expiry) ?? ((parseDate(expiry) ?? 0) - (parseDate(day.date) ?? 0)) / 365;
  const sorted = entries.toSorted((a, b) => timeOf(a.expiry) - timeOf(b.expiry) || (a.strike ?? 0) - (b.strike ?? 0));
  const quotes = sorted.map(({ source, term, expiry, strike }): Quote => {
    const spread = strike === undefined ? "atm" : toDecimal(strike, units);
    return {
      id: `${expiry}@${spread === "atm" ? spread : `${Number((1e4 * spread).toFixed(4))}bp`}`,
      instrument: { type: "cds-option", side: "payer", expiry, maturity: term, strike: spread },
      measure: "blackVolatility",
      value: source.value,
      creditName: entries[0].index,
    };
  });
  const used = new Set(sorted.map(({ source }) => source));
  return {
    quotes,
    quoteSet: sets[0],
    curveName: day.quotes.find(({ key }) => key[0] === "CDS" && key[2] === entries[0].index)?.key[4],
    date: day.date,
    notes: [
      ...repeatedNotes(file, { ...day, repeated: day.repeated.filter((quote) => used.has(quote)) }, used),
      `${file}: read ${sorted.length} ORE quotes of options on ${sets[0]} for ${day.date}, Black volatilities as decimals at strikes in ${units === "bp" ? "basis points" : "decimals"}, as options on a single name`,
    ],
  };
}

/** How far from a whole number of steps a strike may lie, for rounding. */
const SLACK: number = 1e-6;

/**
 * The options on default swaps that are asked for: on the name `quoteSet` of a book, and within `strikes`, which for these
 * are spreads and not distances from the forward. Other quotes stay.
 */
export function chosenCreditQuotes(file: string, reading: QuoteReading, options: QuoteOptions): QuoteReading {
  const { quoteSet, strikes: [least, most] = [0, Infinity], strikeStep } = options;
  if (!reading.quotes.some(({ instrument }) => instrument.type === "cds-option")) return reading;
  const isOnStep = (strike: number): boolean => {
    const steps = strikeStep ? (strike - Math.max(least, 0)) / strikeStep : 0;
    return Math.abs(steps - Math.round(steps)) < SLACK;
  };
  const wanted = quoteSet && !reading.quoteSet && !KIND.test(quoteSet) ? plainName(quoteSet) : undefined;
  const named = reading.quotes.filter(({ creditName }) => !wanted || !creditName || plainName(creditName) === wanted);
  if (named.length === 0) throw new FileError(file, `it has no options on ${quoted(quoteSet ?? "")}`);
  const quotes = named.filter(({ instrument: { type, strike } }) => {
    if (type !== "cds-option" || typeof strike !== "number") return true;
    return strike >= least * (1 - SLACK) && strike <= most * (1 + SLACK) && isOnStep(strike);
  });
  if (quotes.length === 0)
    throw new FileError(
      file,
      "no option lies within --strikes, which for default swaps are spreads, as in --strikes 40bp:100bp",
    );
  const count = reading.quotes.length - quotes.length;
  const note = `${file}: kept ${quotes.length} quotes, and left out ${count} at other strikes${wanted ? " or on other names" : ""}`;
  return count === 0 ? reading : { ...reading, quotes, notes: [...reading.notes, note] };
}

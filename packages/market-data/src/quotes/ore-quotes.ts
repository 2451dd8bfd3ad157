// The swaption and cap volatilities of an ORE file.
import { parseTerm, type RateIndex, rateIndex } from "@x/curves";
import { creditOptionQuotes, creditOptionSets } from "../credit/option-quotes.js";
import { FileError, quoted } from "../file.js";
import { type OreDay, type OreQuote, oreDay, repeatedNotes, usedText } from "../ore.js";
import { curveNamed, curvesOn, defaultCurve, PLAIN_SWAPS } from "../ore-curves.js";
import { OVERNIGHT, OVERNIGHT_INDICES, termOfIndex, withoutIndex } from "../ore-rates.js";
import { atTheMoney, indexNamed, type Quote, type QuoteOptions, type QuoteReading } from "./quote.js";

type Product = "swaption" | "cap";

/** A quote, with the parts of its key that follow the currency and the index. */
interface Entry {
  readonly source: OreQuote;
  readonly parts: readonly string[];
}

/** The quotes of one product, in one measure, on one index or on none. */
export interface QuoteSet {
  readonly name: string;
  readonly currency: string;
  readonly named?: string;
  readonly product: Product;
  readonly measure: "normal" | "black";
  readonly entries: Entry[];
}

/** A day's sets, the likeliest first: swaptions, normal volatilities, and those that name no index. */
export function quoteSets({ quotes }: OreDay): QuoteSet[] {
  const sets = new Map<string, QuoteSet>();
  for (const source of quotes) {
    const [kind, type, currency] = source.key;
    const measure = type === "RATE_NVOL" ? "normal" : type === "RATE_LNVOL" ? "black" : undefined;
    const product = kind === "CAPFLOOR" ? "cap" : kind === "SWAPTION" ? "swaption" : undefined;
    if (!measure || !product || !OVERNIGHT_INDICES.has(currency)) continue;
    const { named, rest: parts } = withoutIndex(source.key.slice(3), product === "cap" ? 1 : undefined);
    if (!(product === "cap" ? parts[2] : parts[2] === "ATM" || parts[2] === "SMILE")) continue;
    const name = `${rateIndex(named ?? "") ? named : [currency, named].filter(Boolean).join("-")}-${product}-${measure}`;
    if (!sets.get(name)?.entries.push({ source, parts }))
      sets.set(name, { name, currency, named, product, measure, entries: [{ source, parts }] });
  }
  const rank = ({ product, measure, named }: QuoteSet): number =>
    4 * Number(product === "swaption") + 2 * Number(measure === "normal") + Number(!named);
  return [...sets.values()].sort((a, b) => rank(b) - rank(a) || b.name.localeCompare(a.name));
}

/** The set of a product that serves an index: its own, or else one of its currency that names none. */
export function setFor(sets: readonly QuoteSet[], index: RateIndex, product: Product): QuoteSet | undefined {
  const own = sets.filter((set) => set.product === product && set.currency === index.currency);
  const isOwn = ({ named = "" }: QuoteSet): boolean => named !== "" && index.name.startsWith(named);
  return own.find(isOwn) ?? own.find(({ named }) => !named);
}

function years(term: string): number {
  return parseTerm(term) ?? Number.NaN;
}

function swaptionOf({ parts }: Entry, set: QuoteSet, index: RateIndex | undefined, frequency?: number): Partial<Quote> {
  const plain = frequency ?? (index ? undefined : (PLAIN_SWAPS[set.currency]?.frequency ?? 1));
  const { id, instrument } = atTheMoney(parts[0].toLowerCase(), parts[1].toLowerCase(), plain, index?.name);
  const strikeOffset = parts[2] === "SMILE" ? Number(parts[3] || Number.NaN) : 0;
  if (!(years(parts[0]) >= 0 && years(parts[1]) > 0 && Number.isFinite(strikeOffset))) return {};
  if (strikeOffset === 0) return { id, instrument };
  return {
    id: `${id}${strikeOffset > 0 ? "+" : ""}${Number((1e4 * strikeOffset).toFixed(4))}bp`,
    instrument,
    strikeOffset,
  };
}

/** A cap on a term rate leaves out its first period, whose rate is known. One on an overnight rate is quarterly, from spot. */
function capOf({ parts }: Entry, index: RateIndex | undefined): Partial<Quote> {
  const [maturity, period] = [parts[0].toLowerCase(), parts[1].toLowerCase()];
  const [figure, isAtm] = [Number(parts[4] || Number.NaN), parts[2] === "1"];
  if (!(years(period) > 0 && years(maturity) > 0) || !(isAtm || Number.isFinite(figure))) return {};
  const strikeOffset = !isAtm && parts[3] === "1" ? figure : undefined;
  const strike = isAtm || strikeOffset !== undefined ? "atm" : figure;
  const periods =
    parts[1] === OVERNIGHT
      ? { index: index?.overnight ? index.name : "overnight", start: "0d", maturity, frequency: 4 }
      : { ...(index && { index: index.name }), start: period, maturity, frequency: 1 / years(period) };
  return {
    id: `${maturity}@${strike}${strikeOffset ? `${strikeOffset > 0 ? "+" : ""}${strikeOffset}` : ""}`,
    instrument: { type: "cap", ...periods, strike },
    ...(strikeOffset && { strikeOffset }),
  };
}

const FORMS: Readonly<Record<Product, string>> = {
  swaption: "SWAPTION/TYPE/CURRENCY/EXPIRY/TENOR/ATM or …/Smile/DISTANCE",
  cap: "CAPFLOOR/TYPE/CURRENCY/TERM/INDEX TERM/ATM/RELATIVE/STRIKE",
};

/** A set's quotes as options on an index, each with its line. Of caps on several floating rates, the index takes its own. */
export function quotesOfSet(
  file: string,
  set: QuoteSet,
  index: RateIndex | undefined,
  { frequency, strikes }: Pick<QuoteOptions, "frequency" | "strikes">,
): Map<OreQuote, Quote> {
  const periods = set.product === "cap" && index ? set.entries.map(({ parts }) => parts[1]) : [];
  const period = periods.find((one) => one === termOfIndex(index as RateIndex)) ?? periods[0];
  const measure = set.measure === "normal" ? "normalVolatility" : "blackVolatility";
  const [least, most] = strikes ?? [0, 0];
  const found = set.entries.flatMap((entry) => {
    const { source, parts } = entry;
    if (period && parts[1] !== period) return [];
    const terms = set.product === "cap" ? capOf(entry, index) : swaptionOf(entry, set, index, frequency);
    if (!terms.instrument)
      throw new FileError(file, `${quoted(source.key.join("/"))} is not ${FORMS[set.product]}`, source.line);
    const offset = set.product === "swaption" ? terms.strikeOffset : undefined;
    if (offset !== undefined && !(offset >= least - 1e-12 && offset <= most + 1e-12)) return [];
    const quote = { ...terms, measure, value: source.value } as Quote;
    const strike = set.product === "cap" ? Number(parts[4]) : (offset ?? 0);
    return { source, quote, isAtm: parts[2] === "ATM", order: [years(parts[0]), years(parts[1]), strike] };
  });
  // A smile may repeat the quote at the money.
  const atm = new Set(found.filter(({ isAtm }) => isAtm).map(({ quote }) => quote.id));
  return new Map(
    found
      .filter(({ quote, isAtm }) => isAtm || !atm.has(quote.id))
      .sort(({ order: a }, { order: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2])
      .map(({ source, quote }) => [source, quote]),
  );
}

const KINDS: RegExp = /^(swap(t(ions?)?)?|caps?|norm(al)?|black|)$/;

/** The set that a name such as `USD-swaption-normal` or `ESTR-cap` picks, and the index that the name or the flag gives. */
function setNamed(sets: readonly QuoteSet[], { quoteSet = "", index: flag }: QuoteOptions): [QuoteSet?, RateIndex?] {
  const words = quoteSet.toLowerCase().split("-");
  const owner = words.filter((word) => !KINDS.test(word)).join("-");
  const kinds = words.filter((word) => KINDS.test(word)).map((word) => word.replace(/s$/, ""));
  const fitting = sets.filter(({ product, measure }) => kinds.every((word) => `${product} ${measure}`.includes(word)));
  const index = rateIndex(owner) ?? indexNamed(flag);
  const own = fitting.filter(
    ({ name, currency }) =>
      rateIndex(owner) || currency.toLowerCase().includes(owner) || name.toLowerCase().startsWith(`${owner}-`),
  );
  return [index ? (setFor(own, index, "swaption") ?? setFor(own, index, "cap")) : own[0], index];
}

/** One set of the volatilities in an ORE file. */
export function fromOre(name: string, all: readonly OreQuote[], options: QuoteOptions): QuoteReading {
  const day = oreDay(name, all, options.date);
  const credit = creditOptionQuotes(name, day, options);
  if (credit) return credit;
  const sets = quoteSets(day);
  const names = [...sets.map((set) => set.name), ...creditOptionSets(day)].join(", ");
  const [set, asked] = setNamed(sets, options);
  if (!set) {
    const wanted = [options.quoteSet, asked && `for ${asked.name}`].filter(Boolean).join(" ");
    throw new FileError(
      name,
      names ? `it has no quotes ${wanted}, only ${names}` : `it has no volatilities for ${day.date}`,
    );
  }
  const curves = curvesOn(day);
  const usual = defaultCurve(curves, set.currency);
  const index = asked ?? rateIndex(set.named ?? "") ?? (options.index === "default" ? usual?.index : undefined);
  const own = index && curveNamed(curves, index.name);
  const quotes = quotesOfSet(name, set, index, options);
  const smile = set.entries.filter(({ source, parts }) => parts[2] === "SMILE" && !quotes.has(source)).length;
  const used = new Set(quotes.keys());
  const others = options.quoteSet ? "" : ` (FILE#NAME picks among ${names})`;
  const conventions = index && !set.named ? `, as options on ${index.name}` : "";
  return {
    quotes: [...quotes.values()],
    quoteSet: set.name,
    date: day.date,
    curveName: (own?.isOvernight ? own : usual)?.name,
    ...(own && !own.isOvernight && { projectionCurveName: own.name }),
    notes: [
      ...repeatedNotes(name, day, used),
      ...(smile > 0 && !options.strikes
        ? [`${name}: left out ${smile} quotes of the smile; --strikes=-200bp:200bp adds them`]
        : []),
      `${name}: read ${quotes.size} ORE quotes ${set.name} for ${day.date}, decimals${conventions}${others}; ${usedText(day, used)}`,
    ],
  };
}

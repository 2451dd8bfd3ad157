// The curves of an ORE file: their names, and the quotes that each is bootstrapped from.
import {
  addBusinessDays,
  buildCurve,
  type Calendar,
  type CurveSpec,
  type Day,
  formatDate,
  parseDate,
  parseTerm,
  type QuotesCurveSpec,
  RATE_INDICES,
  type RateIndex,
  rateIndex,
  type SwapConventions,
  splitTerm,
} from "@x/curves";
import { pillarOf, quoteSwaps, spotDate } from "@x/curves/internal";
import type { CurveOptions, CurveSource } from "./curve-source.js";
import { CellError, FileError } from "./file.js";
import { type OreDay, type OreQuote, oreDays, repeatedNotes, usedText } from "./ore.js";
import { OVERNIGHT, type RateFamily, type RateQuote, rateFamilies, termOfIndex } from "./ore-rates.js";

/** One curve that a day's quotes give. */
export interface OreCurve {
  readonly name: string;
  readonly currency: string;
  readonly isOvernight: boolean;
  /** Undefined for a rate that is none of Tenor's indices. */
  readonly index?: RateIndex;
  /** Whether its swaps' keys name no index. */
  readonly isUnnamed: boolean;
  readonly conventions: SwapConventions;
  readonly quotes: readonly RateQuote[];
}

/** Swaps on a rate that is none of Tenor's indices. Against an overnight rate they pay yearly on ACT/360. */
export const PLAIN_SWAPS: Readonly<Record<string, SwapConventions | undefined>> = {
  EUR: { calendar: "TARGET", frequency: 1, dayCount: "30/360" },
  USD: { calendar: "US", frequency: 2, dayCount: "30/360" },
};
const MOST_QUOTES: number = 200;
/** In years: a month. */
const SHORTEST_GAP: number = 1 / 12;

function isSwap({ quote }: RateQuote): boolean {
  return quote.type === "swap";
}

/** A key counts a swap's days in business days. */
function businessDaysOf({ quote }: RateQuote): number | undefined {
  return quote.type === "swap" && /^[1-9]\d{0,2}d$/.test(quote.term) ? Number.parseInt(quote.term, 10) : undefined;
}

/** Swaps on different indices never share a curve, so those that name none count only where no others do. */
function curveOfIndex(index: RateIndex, families: readonly RateFamily[]): OreCurve[] {
  const own = families.filter(({ currency, term }) => currency === index.currency && term === termOfIndex(index));
  const [named, unnamed] = [index.name, undefined].map((name) =>
    (own.find((one) => one.named === name)?.quotes ?? []).filter((one) => businessDaysOf(one) === undefined),
  );
  const isUnnamed = !named.some(isSwap);
  // Beside swaps of their own, deposits that name no index are of another overnight rate.
  const areOthers = index.overnight && unnamed.some(isSwap);
  const quotes = isUnnamed
    ? [...unnamed, ...named]
    : [...named, ...unnamed.filter((one) => !isSwap(one) && !areOthers)];
  if (!quotes.some(isSwap)) return [];
  const { name, currency, overnight: isOvernight } = index;
  return [{ name, currency, isOvernight, index, isUnnamed, conventions: { index: name }, quotes }];
}

/** A swap of some business days is one period between two dates, as a future is. */
function betweenDates(one: RateQuote, today: Day, calendar: Calendar | undefined): RateQuote {
  const { quote, lag = 0, sources } = one;
  const days = businessDaysOf(one);
  if (days === undefined || quote.type !== "swap") return one;
  const start = spotDate(today, lag, calendar);
  const end = addBusinessDays(start, days, calendar);
  return {
    quote: { type: "future", start: formatDate(start), end: formatDate(end), price: 100 - 100 * quote.rate },
    sources,
  };
}

function plainCurve({ currency, term, named, quotes: all }: RateFamily, today: Day): OreCurve[] {
  const [plain, isOvernight] = [PLAIN_SWAPS[currency], term === OVERNIGHT];
  const swap = all.findLast((one) => isSwap(one) && businessDaysOf(one) === undefined);
  const floatFrequency = isOvernight ? 1 : 12 / (splitTerm(term)?.months ?? 0);
  if (!plain || !swap || !Number.isInteger(floatFrequency) || rateIndex(named ?? "")) return [];
  const conventions: SwapConventions = {
    ...plain,
    ...(isOvernight && { frequency: 1, dayCount: "ACT/360" }),
    spotLag: swap.lag,
    floatFrequency,
    floatDayCount: "ACT/360",
  };
  const quotes = all
    .filter((one) => isSwap(one) || !isOvernight)
    .map((one) => betweenDates(one, today, plain.calendar))
    .filter(({ lag }) => (lag ?? swap.lag) === swap.lag);
  const name = [currency, named, named && isOvernight ? "" : term].filter(Boolean).join("-");
  return [{ name, currency, isOvernight, isUnnamed: !named, conventions, quotes }];
}

/** Every curve of a day. Quotes that name no index may stand twice: under an index, and under a name such as `EUR-6M`. */
export function curvesOn(day: OreDay): OreCurve[] {
  const families = rateFamilies(day);
  const indexed = RATE_INDICES.flatMap((name) => curveOfIndex(rateIndex(name) as RateIndex, families));
  return [...indexed, ...families.flatMap((family) => plainCurve(family, parseDate(day.date) as Day))];
}

function reachOf({ quotes }: OreCurve): number {
  return quotes.reduce(
    (most, { quote }) => Math.max(most, quote.type === "swap" ? (parseTerm(quote.term) ?? 0) : 0),
    0,
  );
}

/** A currency's overnight curve that reaches furthest. Swaps that name no index are not taken for an index unasked. */
export function defaultCurve(curves: readonly OreCurve[], currency: string): OreCurve | undefined {
  const isAssumed = (curve: OreCurve): number => Number(curve.index !== undefined && curve.isUnnamed);
  return curves
    .filter((curve) => curve.currency === currency && curve.isOvernight)
    .sort((a, b) => reachOf(b) - reachOf(a) || isAssumed(a) - isAssumed(b))[0];
}

/** The curve that a name stands for. Without one it is the default of the first currency with overnight swaps. */
export function curveNamed(curves: readonly OreCurve[], wanted: string | undefined): OreCurve | undefined {
  if (!wanted) {
    const plain = curves.filter(({ index }) => !index);
    const first =
      plain.find((one) => one.isOvernight) ?? curves.find((one) => one.isOvernight) ?? plain[0] ?? curves[0];
    return first && (defaultCurve(curves, first.currency) ?? first);
  }
  const name = rateIndex(wanted)?.name ?? wanted.toUpperCase();
  const [, currency = "", term = "OIS"] = /^([A-Z]{3})(?:-(OIS|\d+[DM]))?$/.exec(name) ?? [];
  return (
    curves.find((curve) => curve.name === name) ??
    (term === "OIS" || term === OVERNIGHT
      ? defaultCurve(curves, currency)
      : curves.find(({ index }) => index?.currency === currency && termOfIndex(index) === term))
  );
}

/** The names to offer: each set of swaps once, and by its index where its currency's default curve has one. */
export function curveNames(curves: readonly OreCurve[]): string[] {
  const swapsOf = (curve: OreCurve): RateQuote | undefined => curve.quotes.findLast(isSwap);
  const hasTwin = (curve: OreCurve): boolean =>
    curves.some((other) => other !== curve && swapsOf(other) === swapsOf(curve));
  return curves
    .filter((curve) => !hasTwin(curve) || !curve.index === !defaultCurve(curves, curve.currency)?.index)
    .map(({ name }) => name);
}

/**
 * The quotes to bootstrap, by rising end. Futures count up to the first swap, where there are no FRAs, and an
 * overnight deposit counts unless swaps of weeks tell the same. Of two quotes that
 * end together the earlier in the file stands.
 */
export function chosenQuotes({ name, index, conventions, quotes }: OreCurve, date: string): RateQuote[] {
  if (quotes.length > MOST_QUOTES)
    throw new CellError(`${name} has ${quotes.length} quotes, and the limit is ${MOST_QUOTES}`);
  const spec: QuotesCurveSpec = { type: "quotes", ...conventions, quotes: quotes.map(({ quote }) => quote) };
  const dated = quoteSwaps(spec, parseDate(date) as number).map((swap, i) => ({
    ...quotes[i],
    end: swap.bounds[swap.bounds.length - 1],
    pillar: pillarOf(swap),
  }));
  const firstSwap = Math.min(...dated.filter(isSwap).map(({ end }) => end));
  const hasFras = index !== undefined && quotes.some(({ quote }) => quote.type === "fra");
  const kept: typeof dated = [];
  for (const one of dated) {
    if (one.quote.type === "future" && (hasFras || one.end >= firstSwap)) continue;
    if (one.quote.type === "deposit" && index?.overnight && firstSwap < SHORTEST_GAP) continue;
    if (kept.every((other) => one.end > other.pillar || other.end > one.pillar)) kept.push(one);
  }
  return kept.sort((a, b) => a.pillar - b.pillar);
}

/** A curve as a request takes it, and the lines of the file that it comes from. */
export interface OreCurveSpec {
  readonly curve: CurveSpec;
  /** For a term rate's curve of quotes, the overnight curve that its swaps are discounted on. */
  readonly discountCurve?: CurveSpec;
  readonly sources: readonly OreQuote[];
}

/** An index gives a curve of `quotes`. Any other rate gives discount factors, bootstrapped on the overnight curve. */
export function specOf(curve: OreCurve, curves: readonly OreCurve[], valuationDate: string): OreCurveSpec {
  const overnight = curve.isOvernight ? undefined : defaultCurve(curves, curve.currency);
  const funding = overnight && specOf(overnight, curves, valuationDate);
  const chosen = chosenQuotes(curve, valuationDate);
  const sources = [...chosen.flatMap((one) => one.sources), ...(funding?.sources ?? [])];
  const spec: CurveSpec = { type: "quotes", ...curve.conventions, quotes: chosen.map(({ quote }) => quote) };
  if (curve.index) return { curve: spec, discountCurve: funding?.curve, sources };
  const discountCurve = funding && buildCurve(funding.curve, { valuationDate });
  const { pillars: times, discount } = buildCurve(spec, { valuationDate, discountCurve });
  return { curve: { type: "discount", times: [...times], factors: times.map((time) => discount(time)) }, sources };
}

/** How a note names a curve. */
export function curveText({ name, index, isUnnamed, currency }: OreCurve): string {
  return index && isUnnamed ? `${name} (the ${currency} ${termOfIndex(index)} swaps, which name no index)` : name;
}

/** One curve of an ORE file, on each of its days. */
export function oreCurves(file: string, all: readonly OreQuote[], options: CurveOptions): CurveSource {
  const days = oreDays(all);
  const known = new Map<string | undefined, OreCurve[]>();
  const curvesOf = (date: string | undefined): OreCurve[] => {
    const day = days.get(date ?? "");
    if (!known.has(date)) known.set(date, day ? curvesOn(day) : []);
    return known.get(date) as OreCurve[];
  };
  const wanted = options.curveName ?? options.index;
  const dates = [...days.keys()];
  const latest = [...dates, options.date].findLast((date) => curveNamed(curvesOf(date), wanted));
  const names = curveNames(curvesOf(latest ?? dates.findLast((date) => curvesOf(date).length > 0))).join(", ");
  const chosen = curveNamed(curvesOf(latest), wanted);
  if (!chosen)
    throw new FileError(
      file,
      names
        ? `it has no curve ${wanted?.toUpperCase()}, only ${names}`
        : "it has no swap quotes in USD, EUR, GBP or JPY",
    );
  const built = (date: string | undefined): OreCurveSpec | undefined => {
    const curve = curvesOf(date).find(({ name }) => name === chosen.name);
    return curve && specOf(curve, curvesOf(date), date as string);
  };
  const result = chosen.index ? `the curve of ${curveText(chosen)}` : `${chosen.name} discount factors`;
  return {
    description: `ORE quotes, decimals, bootstrapped to ${result}${wanted || !names.includes(",") ? "" : ` (FILE#NAME picks among ${names})`}`,
    dates,
    curveOn: (date) => built(date)?.curve,
    discountCurveOn: (date) => built(date)?.discountCurve,
    accountOn(date: string): { notes: string[]; ending: string } {
      const [day, used] = [days.get(date) as OreDay, new Set(built(date)?.sources)];
      return { notes: repeatedNotes(file, day, used), ending: usedText(day, used) };
    },
  };
}

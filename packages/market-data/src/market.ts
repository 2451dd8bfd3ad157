// A day's curves and volatilities from one ORE file, for each index that it has swaps on.
import { type CurveSpec, type Interpolation, type RateIndex, rateIndex } from "@x/curves";
import type { Volatilities } from "@x/pricers";
import type { NamedCreditCurve } from "./credit/names.js";
import { oreCredit } from "./credit/ore-credit.js";
import { creditNotes } from "./credit/read.js";
import { checkedCurve } from "./curve/plausible.js";
import { atLine, type DataFile, FileError, KindError, type ReadOptions } from "./file.js";
import { type OreDay, type OreQuote, oreDay, oreDays, oreQuotes, repeatedNotes, usedText } from "./ore.js";
import { curveNamed, curvesOn, curveText, type OreCurve, specOf } from "./ore-curves.js";
import { OVERNIGHT_INDICES } from "./ore-rates.js";
import { type QuoteSet, quoteSets, quotesOfSet, setFor } from "./quotes/ore-quotes.js";
import { readContent } from "./table.js";

/** The parts of a request for a trade on one index. */
export interface IndexMarket {
  readonly valuationDate: string;
  readonly curve: CurveSpec;
  readonly projectionCurve?: CurveSpec;
  readonly volatilities?: Volatilities;
}

/** A day's market, as plain data. */
export interface Market {
  readonly date: string;
  /** By the names of `RATE_INDICES`. */
  readonly indices: Readonly<Record<string, IndexMarket | undefined>>;
  /** Why an index that the file has swaps on is not among them. */
  readonly failures: Readonly<Record<string, string | undefined>>;
  /** The credit curves, if the file has any. A trade's `name` picks its own. */
  readonly creditCurves?: readonly NamedCreditCurve[];
  /** The index of a trade that names none. */
  readonly defaultIndex?: string;
  readonly notes: readonly string[];
}

export interface MarketOptions extends ReadOptions {
  /** The day, as `YYYY-MM-DD`; the file's latest by default. */
  readonly date?: string;
  readonly interpolation?: Interpolation;
  /** The decay of the Gaussian factor that prices early exercise where there is no model (0.03). */
  readonly meanReversion?: number;
}

/** Every day of a market file. */
export interface MarketHistory {
  /** In rising order. */
  readonly dates: readonly string[];
  marketOn(date: string): Market | undefined;
}

const WHOLE_SMILE: readonly [number, number] = [-Infinity, Infinity];

interface IndexReading {
  readonly market: IndexMarket;
  readonly sources: readonly OreQuote[];
  readonly text: string;
}

function indexMarket(
  file: string,
  [own, curves, sets]: readonly [OreCurve, readonly OreCurve[], readonly QuoteSet[]],
  valuationDate: string,
  { interpolation, meanReversion }: MarketOptions,
): IndexReading {
  const index = own.index as RateIndex;
  const found = checkedCurve(file, valuationDate, interpolation, () => specOf(own, curves, valuationDate));
  const served = (["swaption", "cap"] as const).flatMap((product) => setFor(sets, index, product) ?? []);
  const quotes = new Map(served.flatMap((set) => [...quotesOfSet(file, set, index, { strikes: WHOLE_SMILE })]));
  const { curve, discountCurve, sources } = found;
  const volatilities = { quotes: [...quotes.values()], ...(meanReversion !== undefined && { meanReversion }) };
  return {
    market: {
      valuationDate,
      ...(discountCurve ? { curve: discountCurve, projectionCurve: curve } : { curve }),
      ...(quotes.size > 0 && { volatilities }),
    },
    sources: [...sources, ...quotes.keys()],
    text: `${curveText(own)} with ${served.map(({ name }) => name).join(" and ") || "no volatilities"}`,
  };
}

function marketOf(file: string, day: OreDay, options: MarketOptions): Market {
  const [curves, sets] = [curvesOn(day), quoteSets(day)];
  const [readings, failures] = [new Map<string, IndexReading>(), new Map<string, string>()];
  for (const curve of curves.filter(({ index }) => index))
    try {
      readings.set(curve.name, indexMarket(file, [curve, curves, sets], day.date, options));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      failures.set(curve.name, error.message);
    }
  const credit = atLine(file, undefined, () => oreCredit(file, day));
  const used = new Set([...readings.values(), credit].flatMap(({ sources }) => sources));
  const usual = OVERNIGHT_INDICES.get(curveNamed(curves, undefined)?.currency ?? "") ?? "";
  const names = [...readings.keys(), ...failures.keys()];
  const texts = [...readings.values()].map(({ text }) => text).join("; ") || "no index";
  return {
    date: day.date,
    indices: Object.fromEntries([...readings].map(([name, { market }]) => [name, market])),
    failures: Object.fromEntries(failures),
    ...(credit.curves.length > 0 && { creditCurves: credit.curves }),
    defaultIndex: names.includes(usual) ? usual : (names.find((name) => rateIndex(name)?.overnight) ?? names[0]),
    notes: [
      ...repeatedNotes(file, day, used),
      ...[...failures].map(([name, message]) => `${message}, so trades on ${name} fail`),
      `${file}: read as ORE quotes, decimals, for ${day.date}: ${texts}${credit.curves.length > 0 ? `; ${credit.curves.length} credit curves` : ""}`,
      ...creditNotes(file, credit.curves),
      `${file}: ${usedText(day, used)}`,
    ],
  };
}

async function opened(file: DataFile, options: ReadOptions, notes: string[]): Promise<OreQuote[]> {
  const { table } = await readContent(file, options, notes);
  const all = table ? oreQuotes(table) : [];
  if (all.length > 0) return all;
  throw new KindError(
    file.name,
    "a market is an ORE file, with a date, a key and a value on each line; give tables with --curve and --volatilities",
  );
}

/**
 * Reads the curves and the volatilities of one day from an ORE file.
 * @example price({ ...(await readMarket(file)).indices.SOFR, instrument })
 */
export async function readMarket(file: DataFile, options: MarketOptions = {}): Promise<Market> {
  const notes: string[] = [];
  const market = marketOf(file.name, oreDay(file.name, await opened(file, options, notes), options.date), options);
  return { ...market, notes: [...notes, ...market.notes] };
}

/** Reads all the days of an ORE file. Each day's market is built when it is asked for. */
export async function readMarketHistory(file: DataFile, options: MarketOptions = {}): Promise<MarketHistory> {
  const days = oreDays(await opened(file, options, []));
  return {
    dates: [...days.keys()],
    marketOn: (date) => (days.has(date) ? marketOf(file.name, days.get(date) as OreDay, options) : undefined),
  };
}

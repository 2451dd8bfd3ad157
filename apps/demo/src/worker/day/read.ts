// Puts a day together from files. An ORE file is its base, and each table replaces one part, as on the command line.
import { RATE_INDICES, rateIndex } from "@x/curves";
import {
  type DataFile,
  type IndexMarket,
  type Quote,
  type QuoteReading,
  readCreditCurves,
  readCurve,
  readQuotes,
  readTrades,
  type Trade,
} from "@x/market-data";
import type { VolatilityQuote } from "@x/pricers";
import { counted } from "../../words.js";
import { curveOptions, type FileInput, type FileOptions } from "../files.js";
import type { Day, Rates, Source } from "./day.js";
import { creditOptionsIn, Reports, type SortedFile, sortFiles } from "./sort-files.js";
import { placed } from "./trades.js";

interface Reader {
  readonly options: FileOptions;
  readonly ore?: SortedFile;
  /** Undefined if there is no file of that kind, or if it fails. */
  read<Value extends object>(
    kind: SortedFile["kind"],
    how: (data: DataFile) => Promise<Value>,
  ): Promise<(Value & { readonly file: string }) | undefined>;
}

interface RatesReading {
  readonly rates: Rates;
  readonly indices: readonly string[];
  readonly sources: Day["sources"];
}

function sourceOf(file: string | undefined, count: number, noun: string): Source | undefined {
  return count > 0 ? { file, size: counted(count, noun) } : undefined;
}

function curveSize({ curve, projectionCurve: own = curve }: Rates["parts"]): string {
  if (own?.type === "quotes") return counted(own.quotes.length, "quote");
  return own && "times" in own ? counted(own.times.length, "pillar") : "a formula";
}

async function ratesOf({ options, ore, read }: Reader, sample: Day | undefined): Promise<RatesReading> {
  const offered = Object.keys(ore?.market?.indices ?? {});
  const own = offered.length > 0 ? ore?.market : undefined;
  const asked = own && !offered.includes(options.index ?? "") ? undefined : options.index;
  const table = await read("curve", (data) =>
    readCurve([data], { ...curveOptions(options), index: asked, date: own?.date ?? options.date }),
  );
  // Made-up volatilities never go with one's own curve.
  const isSample = !own && !table;
  const base = isSample ? sample?.rates.market : own;
  const stated = table?.curve.type === "quotes" ? rateIndex(table.curve.index ?? "")?.name : undefined;
  const usual = [own?.defaultIndex, ...offered].find((name) => offered.includes(name ?? ""));
  const index = isSample ? sample?.rates.index : (stated ?? asked ?? usual);
  const { volatilities, ...given } = base?.indices[index ?? ""] ?? ({} as Partial<IndexMarket>);
  const curves: Rates["parts"] = table
    ? {
        valuationDate: table.date ?? own?.date,
        ...(table.discountCurve
          ? { curve: table.discountCurve, projectionCurve: table.curve }
          : { curve: table.curve }),
      }
    : given;
  const quotesIn = (data: DataFile): Promise<QuoteReading> =>
    readQuotes(data, { ...options, index, date: curves.valuationDate, strikes: [-Infinity, Infinity] });
  const tables = { swaptions: await read("swaptions", quotesIn), caps: await read("caps", quotesIn) };
  const kept = isSample && (tables.swaptions || tables.caps) ? [] : (volatilities?.quotes ?? []);
  const isSwaption = ({ instrument }: VolatilityQuote): boolean => instrument.type === "swaption";
  const swaptions = tables.swaptions?.quotes ?? kept.filter(isSwaption);
  const caps = tables.caps?.quotes ?? kept.filter((quote) => !isSwaption(quote));
  const parts = { ...curves, volatilities: { quotes: [...swaptions, ...caps] } };
  const indices = { ...base?.indices, [index ?? ""]: parts as IndexMarket };
  const market = { date: curves.valuationDate ?? "", failures: base?.failures ?? {}, defaultIndex: index, indices };
  const file = own && ore?.data.name;
  return {
    rates: { index, parts, ...(index && { market }) },
    indices: own && !stated ? offered : isSample || (stated && !asked) ? [index ?? ""] : RATE_INDICES,
    sources: {
      curve: { file: table?.file ?? file, size: curveSize(curves) },
      swaptions: sourceOf(tables.swaptions?.file ?? file, swaptions.length, "quote"),
      caps: sourceOf(tables.caps?.file ?? file, caps.length, "quote"),
    },
  };
}

function withoutVolatilities({ index, parts, market }: Rates): Rates {
  const indices = Object.entries(market?.indices ?? {}).map(([name, own]) => [
    name,
    { ...own, volatilities: undefined },
  ]);
  return {
    index,
    parts: { ...parts, volatilities: undefined },
    market: market && { ...market, indices: Object.fromEntries(indices) },
  };
}

async function creditOf(
  { options, ore, read }: Reader,
  rates: Rates,
  sample: Day | undefined,
): Promise<Day["credit"] & Pick<Day, "sources">> {
  const date = rates.parts.valuationDate;
  const table = await read("credit", async (data) => {
    const reading = await readCreditCurves(data, options);
    const isStale = date && reading.date && reading.date !== date;
    const notes = isStale ? [`its quotes are of ${reading.date}, and are used on ${date}`] : [];
    return { ...reading, notes: [...reading.notes, ...notes] };
  });
  const curves = table?.curves ?? ore?.market?.creditCurves;
  const quoted =
    (await read("creditOptions", (data) => readQuotes(data, options))) ??
    (curves && (await read("market", (data) => creditOptionsIn(data, options))));
  const quotes: readonly Quote[] = quoted?.quotes ?? (curves ? [] : (sample?.credit.options ?? []));
  const parts = { ...rates.parts, valuationDate: date ?? table?.date };
  return {
    rates: curves || !sample ? withoutVolatilities({ ...rates, parts }) : sample.credit.rates,
    curves: curves ?? sample?.credit.curves ?? [],
    options: quotes,
    sources: {
      creditCurves: curves
        ? sourceOf(table?.file ?? ore?.data.name, curves.length, "name")
        : sample?.sources.creditCurves,
      creditOptions: sourceOf(quoted?.file, quotes.length, "quote"),
    },
  };
}

/** The sample's book follows the index that is shown. */
function onIndex(trades: readonly Trade[], index: string | undefined): readonly Trade[] {
  return trades.map(({ id, request }) => ({
    id,
    request: { ...request, instrument: { ...(request?.instrument as object), ...(index && { index }) } },
  }));
}

/** The parts that no file gives are those of the sample. */
export async function readDay({ files, options, sample }: FileInput & { readonly sample?: Day }): Promise<Day> {
  const reports = new Reports(files);
  const sorted = await sortFiles(files, options, reports);
  const ore = sorted.get("market");
  if (ore?.market) reports.note(ore.data.name, ore.market.notes);
  const reader: Reader = {
    options,
    ore,
    async read(kind, how) {
      const data = sorted.get(kind)?.data;
      return data && reports.attempt(data.name, async () => ({ ...(await how(data)), file: data.name }));
    },
  };
  const { rates, indices, sources } = await ratesOf(reader, sample);
  const { sources: creditSources, ...credit } = await creditOf(reader, rates, sample);
  const book = await reader.read("book", (data) => readTrades(data, options));
  const trades = book?.trades ?? onIndex(sample?.trades ?? [], rates.index);
  // No trade of one's own takes a made-up credit curve.
  const creditCurves = creditSources.creditCurves?.file ? credit.curves : [];
  return {
    rates,
    trades: trades.map((trade) => placed(trade, rates, creditCurves)),
    credit,
    indices,
    sources: { ...sources, book: { file: book?.file, size: counted(trades.length, "trade") }, ...creditSources },
    reports: [...reports.byName.values()],
  };
}

/** The day of some files, which then stands for the sample. */
export async function sampleOf(files: readonly File[]): Promise<Day> {
  const day = await readDay({ files, options: {} });
  const failure = day.reports.find((report) => report.failure)?.failure;
  if (failure) throw new Error(failure);
  const sources = Object.entries(day.sources).map(([part, source]) => [part, source && { size: source.size }]);
  return { ...day, sources: Object.fromEntries(sources), reports: [] };
}

// `--volatilities` and `--market`.
import { rateIndex } from "@x/curves";
import {
  type DataFile,
  FileError,
  type Market,
  type QuoteOptions,
  type QuoteReading,
  readMarket,
  readQuoteHistory,
  readQuotes,
} from "@x/market-data";
import type { Volatilities } from "@x/pricers";
import { sawColumns } from "./columns.js";
import { loadOnce, splitPart } from "./files.js";
import type { PricingFlags } from "./options.js";
import { note } from "./terminal.js";

type Day = Pick<QuoteOptions, "index" | "date">;

interface QuoteSource {
  readonly file: DataFile;
  readonly options: QuoteOptions;
  readonly reading: QuoteReading;
}

/** What the arguments of `--volatilities` hold. An ORE file that is given with no name serves swaptions and caps. */
async function sourcesOf(flags: PricingFlags, day: Day): Promise<QuoteSource[]> {
  const sources: QuoteSource[] = [];
  const add = async (file: DataFile, quoteSet: string | undefined): Promise<QuoteReading> => {
    const units = flags.volatilityUnits ?? flags.units;
    const options: QuoteOptions = { ...flags, ...day, units, quoteSet, strikes: [-Infinity, Infinity] };
    const reading = await readQuotes(file, options);
    sources.push({ file, options, reading });
    return reading;
  };
  for (const { path, part } of (flags.volatilities ?? []).map(splitPart)) {
    const file = await loadOnce(path);
    const { quoteSet } = await add(file, part);
    if (part || !quoteSet?.includes("-swaption-")) continue;
    const currency = rateIndex(quoteSet.split("-swaption-")[0])?.currency ?? quoteSet.slice(0, 3);
    await add(file, `${currency}-cap`).catch((error) => {
      if (!(error instanceof FileError && error.message.includes("it has no quotes"))) throw error;
    });
  }
  return sources;
}

/** The quotes of `--volatilities` on a day, as options on `index`. */
export async function loadVolatilities(flags: PricingFlags, day: Day): Promise<Volatilities> {
  const readings = (await sourcesOf(flags, day)).map(({ reading }) => reading);
  note(...new Set(readings.flatMap(({ notes }) => notes)));
  for (const { columns } of readings) sawColumns(columns);
  const { meanReversion } = flags;
  return { quotes: readings.flatMap(({ quotes }) => quotes), ...(meanReversion !== undefined && { meanReversion }) };
}

/** The same quotes on any day that their files have. */
export async function loadVolatilityHistory(
  flags: PricingFlags,
  day: Day,
): Promise<(date: string) => Volatilities | undefined> {
  const sources = await sourcesOf(flags, day);
  const histories = await Promise.all(sources.map(({ file, options }) => readQuoteHistory(file, options)));
  return (date) =>
    histories.length > 0 ? { quotes: histories.flatMap(({ quotesOn }) => quotesOn(date) ?? []) } : undefined;
}

export async function loadMarket(path: string, flags: PricingFlags): Promise<Omit<Market, "notes">> {
  const file = await loadOnce(path);
  const { notes, ...market } = await readMarket(file, flags);
  note(...notes);
  const names = Object.keys(market.indices);
  if (names.length === 0) throw new FileError(file.name, "it gives no curve of SOFR, ESTR, SONIA, TONA or EURIBOR");
  if (flags.index && !names.includes(flags.index))
    throw new FileError(file.name, `it gives no curve for --index ${flags.index}, only for ${names.join(", ")}`);
  return market;
}

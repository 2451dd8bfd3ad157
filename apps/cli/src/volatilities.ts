// `--volatilities` and `--market`.
import { FileError, type Market, type Quote, type QuoteOptions, readMarket, readQuotes } from "@x/market-data";
import type { Volatilities } from "@x/pricers";
import { sawColumns } from "./columns.js";
import { loadOnce, splitPart } from "./files.js";
import type { PricingFlags } from "./options.js";
import { note } from "./terminal.js";

/** The quotes of one argument. An ORE file that is given with no name serves swaptions and caps. */
async function quotesIn(argument: string, options: QuoteOptions, say: typeof note): Promise<readonly Quote[]> {
  const { path, part } = splitPart(argument);
  const file = await loadOnce(path);
  const { quotes, quoteSet, notes, columns } = await readQuotes(file, { ...options, quoteSet: part });
  say(...notes);
  sawColumns(columns);
  if (part || !quoteSet?.includes("-swaption-")) return quotes;
  try {
    const caps = await readQuotes(file, { ...options, quoteSet: quoteSet.replace(/-swaption-.*/, "-cap") });
    say(...caps.notes.slice(-1));
    return [...quotes, ...caps.quotes];
  } catch (error) {
    if (error instanceof FileError && error.message.includes("it has no quotes")) return quotes;
    throw error;
  }
}

/** The quotes of `--volatilities` on a day, as options on `index`. */
export async function loadVolatilities(
  flags: PricingFlags,
  { index, date }: Pick<QuoteOptions, "index" | "date">,
  say: typeof note = note,
): Promise<Volatilities> {
  const units = flags.volatilityUnits ?? flags.units;
  const options: QuoteOptions = { ...flags, units, index, date, strikes: [-Infinity, Infinity] };
  const quotes: Quote[][] = [];
  for (const argument of flags.volatilities ?? []) quotes.push([...(await quotesIn(argument, options, say))]);
  const { meanReversion } = flags;
  return { quotes: quotes.flat(), ...(meanReversion !== undefined && { meanReversion }) };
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

import type { Account } from "../columns/roles.js";
import { chosenCreditQuotes } from "../credit/option-quotes.js";
import { type DataFile, FileError, KindError } from "../file.js";
import { oreQuotes } from "../ore.js";
import { type Content, readContent } from "../table.js";
import { bookQuotes } from "./book-quotes.js";
import { fromOre } from "./ore-quotes.js";
import type { QuoteOptions, QuoteReading } from "./quote.js";
import { tableQuotes } from "./table-quotes.js";

/** The quotes of a file that has been opened. */
export function quotesOf(name: string, { table }: Content, options: QuoteOptions, account: Account): QuoteReading {
  if (!table) throw new KindError(name, "quotes must be a table, not JSON");
  const ore = oreQuotes(table);
  const reading: QuoteReading =
    ore.length > 0
      ? fromOre(name, ore, options)
      : {
          quotes: bookQuotes(table, options, account) ?? tableQuotes(table, options, account),
          columns: account.columns,
          notes: [],
        };
  if (reading.quotes.length === 0) throw new FileError(name, "the file holds no quotes");
  return chosenCreditQuotes(name, { ...reading, notes: [...account.notes, ...reading.notes] }, options);
}

/** Reads option quotes: a book with a price or a volatility, a list, matrix or cube of volatilities, or an ORE file. */
export async function readQuotes(file: DataFile, options: QuoteOptions = {}): Promise<QuoteReading> {
  const notes: string[] = [];
  return quotesOf(file.name, await readContent(file, options, notes), options, { notes });
}

import type { Row } from "../csv.js";
import { parseDateCell } from "../dates.js";
import { CellError, type DataFile, FileError } from "../file.js";
import { oreQuotes } from "../ore.js";
import { readContent, type Table } from "../table.js";
import type { Quote, QuoteOptions } from "./quote.js";
import { quotesOf } from "./read.js";

/** Every day of a file of option quotes. */
export interface QuoteHistory {
  /** Undefined for a day that the file lacks. A file without dates gives its one set for any day. */
  quotesOn(date: string): readonly Quote[] | undefined;
}

/** The rows of each day, and under `undefined` those of none, such as the headings. */
function rowsByDay({ rows, dateOrder }: Table, column: number): Map<string | undefined, Row[]> {
  const days = new Map<string | undefined, Row[]>();
  const dayOf = ({ cells }: Row): string | undefined => {
    try {
      return parseDateCell(cells[column] ?? "", { dateOrder, centuryFrom: 1950 });
    } catch (error) {
      if (error instanceof CellError) return undefined;
      throw error;
    }
  };
  for (const row of rows) {
    const day = dayOf(row);
    if (!days.get(day)?.push(row)) days.set(day, [row]);
  }
  return days;
}

/** Reads a file of option quotes that may hold many days. It throws `FileError` as `readQuotes` does. */
export async function readQuoteHistory(file: DataFile, options: QuoteOptions = {}): Promise<QuoteHistory> {
  const content = await readContent(file, options, []);
  const { columns, quoteSet = options.quoteSet } = quotesOf(file.name, content, options, { notes: [] });
  const table = content.table as Table;
  const column = oreQuotes(table).length > 0 ? 1 : columns?.find(({ role }) => role === "date")?.column;
  // Each day is read from its own rows, so that a history takes time in proportion to its length.
  const days = column === undefined ? undefined : rowsByDay(table, column - 1);
  const undated = days?.get(undefined) ?? [];
  const isSplit = days && undated.every(({ line }) => line < (table.rows[undated.length]?.line ?? 0));
  return {
    quotesOn(date: string): readonly Quote[] | undefined {
      if (isSplit && !days.has(date)) return undefined;
      const own = isSplit ? { table: { ...table, rows: [...undated, ...(days.get(date) as Row[])] } } : content;
      try {
        return quotesOf(file.name, own, { ...options, quoteSet, date }, { notes: [] }).quotes;
      } catch (error) {
        if (error instanceof FileError && /no (quotes|volatilities)/.test(error.message)) return undefined;
        throw error;
      }
    },
  };
}

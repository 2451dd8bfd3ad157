import { tradeConverter } from "./book/converter.js";
import { bookLayout, bookRows } from "./book/layout.js";
import { type Trade, unreadable } from "./book/trade.js";
import type { Account } from "./columns/roles.js";
import { withLineFeeds } from "./csv.js";
import { checkLines } from "./decode.js";
import { type ColumnReading, type DataFile, FileError, type ReadOptions } from "./file.js";
import { checkValues, isRecord, parseJson } from "./json.js";
import { FILE_LIMITS } from "./limits.js";
import { type Content, readContent } from "./table.js";

/** The trades of a file, in order, and what its reader has to say. */
export interface Book {
  readonly trades: readonly Trade[];
  /** Whether they are the rows of a table, which name no model. */
  readonly isTable: boolean;
  readonly notes: readonly string[];
  readonly columns?: readonly ColumnReading[];
}

function tradeOf(value: unknown, line?: number): Trade {
  if (!isRecord(value))
    return { line, failure: { code: "unreadable", message: "a request must be a JSON object", path: "" } };
  return {
    id: typeof value.id === "string" || typeof value.id === "number" ? value.id : undefined,
    line,
    request: value,
  };
}

/** Whether text is JSON Lines: most of its lines, and at least two, look like whole objects. */
export function isJsonLines(name: string, text: string): boolean {
  if (!text.trimStart().startsWith("{")) return false;
  checkLines(name, text);
  const filled = text.split(/[\r\n]/).filter((line) => line.trim() !== "");
  const wholeObjects = filled.filter((line) => line.startsWith("{") && line.trimEnd().endsWith("}"));
  return filled.length >= 2 && wholeObjects.length * 2 >= filled.length;
}

/** The trade on one line of JSON Lines. */
export function lineTrade(text: string, line: number): Trade {
  try {
    return tradeOf(parseJson("", text, line), line);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return unreadable(undefined, line, "", error.message.replace(`, line ${line}, `, ""));
  }
}

export function jsonTrades(name: string, text: string): Trade[] {
  checkValues(name, text);
  if (isJsonLines(name, text))
    return withLineFeeds(text)
      .split("\n")
      .flatMap((line, i) => (line.trim() === "" ? [] : [lineTrade(line, i + 1)]));
  const value = parseJson(name, text);
  if (Array.isArray(value) && value.length > FILE_LIMITS.lines)
    throw new FileError(
      name,
      `the file is over the limit of ${FILE_LIMITS.lines.toLocaleString("en-US")} requests; write one a line, as JSON Lines`,
    );
  return (Array.isArray(value) ? value : [value]).map((one) => tradeOf(one));
}

/** The trades of a file that has been opened. */
export function bookOf(name: string, { table, json }: Content, options: ReadOptions, account: Account): Book {
  const { notes } = account;
  if (!table) return { trades: jsonTrades(name, json), isTable: false, notes };
  const layout = bookLayout(table, options, account);
  const trades = bookRows(table, layout, notes).map(tradeConverter(layout));
  if (trades.length === 0) notes.push(`${name}: the book has no trades`);
  return { trades, isTable: true, notes, columns: account.columns };
}

/**
 * Reads requests (JSON, JSON Lines) or a book of trades (CSV, xlsx). A bad row fails alone.
 * @throws FileError when the whole file is unusable.
 */
export async function readTrades(file: DataFile, options: ReadOptions = {}): Promise<Book> {
  const notes: string[] = [];
  return bookOf(file.name, await readContent(file, options, notes), options, { notes });
}

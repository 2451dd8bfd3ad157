import {
  type BookStream,
  type DataStream,
  FileError,
  passedOverNote,
  readTrades,
  streamTrades,
  type Trade,
} from "@x/market-data";
import { checkColumnsUsed, sawColumns } from "../columns.js";
import { loadFile } from "../files.js";
import type { PricingFlags } from "../options.js";
import { note } from "../terminal.js";

/** A book is the last file that a command reads. */
function checkCall(
  name: string,
  { isTable, columns }: Pick<BookStream, "isTable" | "columns">,
  flags: PricingFlags,
): void {
  sawColumns(columns);
  checkColumnsUsed(flags);
  if (isTable && flags.model === undefined)
    throw new FileError(name, "a book names no model; give one with --model FILE (`tenor models` lists them)");
}

/** All the trades of a file. */
export async function readWhole(path: string, flags: PricingFlags): Promise<readonly Trade[]> {
  const file = await loadFile(path);
  const book = await readTrades(file, flags);
  note(...book.notes);
  checkCall(file.name, book, flags);
  return book.trades;
}

/** The trades of a file of any length, some at a time. */
export async function readPieces(file: DataStream, flags: PricingFlags): Promise<BookStream> {
  const book = await streamTrades(file, flags, note);
  checkCall(file.name, book, flags);
  return book;
}

/** Counts the lines that pieces pass over, for one note at the end. */
export function passedOverTally(name: string): { count(lines: readonly number[]): void; finish(): void } {
  let [total, first] = [0, 0];
  return {
    count(lines: readonly number[]): void {
      if (total === 0) first = lines[0];
      total += lines.length;
    },
    finish: () => (total > 0 ? note(passedOverNote(name, total, first)) : undefined),
  };
}

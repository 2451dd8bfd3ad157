import {
  type BookPiece,
  type BookStream,
  type DataStream,
  FileError,
  openPiece,
  passedOverNote,
  type ReadOptions,
  readTrades,
  streamLines,
  streamTrades,
  type Trade,
} from "@x/market-data";
import { priceAll } from "@x/pricers";
import { checkColumnsUsed, sawColumns } from "../columns.js";
import { loadFile } from "../files.js";
import { isJsonLines, type PricingFlags } from "../options.js";
import { note } from "../terminal.js";

/** How many of a book's first trades tell whether it can do without a model. */
const PROBED: number = 100;

/** A book is the last file that a command reads. `first` gives its first trades. */
function checkCall(
  name: string,
  { isTable, columns }: Pick<BookStream, "isTable" | "columns">,
  flags: PricingFlags,
  first: () => readonly (Trade | undefined)[],
): void {
  sawColumns(columns);
  checkColumnsUsed(flags);
  if (!isTable || (flags.model ?? flags.market ?? flags.volatilities ?? flags.creditCurve) !== undefined) return;
  const probes = first().flatMap((trade) =>
    trade?.request ? { ...trade.request, valuationDate: "2000-01-03", curve: { type: "flat", rate: 0 } } : [],
  );
  if (flags.curve && priceAll(probes).some((row) => !("failure" in row && row.failure.path === "model"))) return;
  throw new FileError(
    name,
    "a book names no model; give one with --model FILE (`tenor models` lists them), or quotes with --market or --volatilities",
  );
}

function bookOptions(flags: PricingFlags): ReadOptions {
  return { ...flags, creditNames: (flags.market ?? flags.creditCurve) !== undefined };
}

/** All the trades of a file. */
export async function readWhole(path: string, flags: PricingFlags): Promise<readonly Trade[]> {
  const file = await loadFile(path);
  const book = await readTrades(file, bookOptions(flags));
  note(...book.notes);
  checkCall(file.name, book, flags, () => book.trades.slice(0, PROBED));
  return book.trades;
}

/** The trades of a file of any length, some at a time. */
export async function readPieces(file: DataStream, flags: PricingFlags, isPipe: boolean = false): Promise<BookStream> {
  const book = await (isPipe && isJsonLines(flags) ? streamLines : streamTrades)(file, bookOptions(flags), note);
  if (flags.model !== undefined || !book.isTable) {
    checkCall(file.name, book, flags, () => []);
    return book;
  }
  async function* all(): AsyncGenerator<BookPiece> {
    yield* book.pieces;
  }
  const rest = all();
  const first = await rest.next();
  checkCall(file.name, book, flags, () => {
    const open = first.done ? undefined : openPiece(first.value);
    return Array.from({ length: Math.min(open?.count ?? 0, PROBED) }, (_, record) => open?.trade(record));
  });
  async function* pieces(): AsyncGenerator<BookPiece> {
    if (first.done) return;
    yield first.value;
    yield* rest;
  }
  return { ...book, pieces: pieces() };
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

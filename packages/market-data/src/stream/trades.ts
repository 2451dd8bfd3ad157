// A book of any length, in pieces. Its start settles its layout, just as it does for a file that is read whole.
import { bookLayout } from "../book/layout.js";
import type { Trade } from "../book/trade.js";
import type { Account } from "../columns/roles.js";
import { detectDelimiter, recordEnd } from "../csv.js";
import { bareEnd, bareStart, checkSignature, isFenced } from "../decode.js";
import { type ColumnReading, FileError, type ReadOptions } from "../file.js";
import { checkValues } from "../json.js";
import { FILE_LIMITS, overLimit } from "../limits.js";
import { isJson, parseTable, SAMPLE_ROWS, type Table, UNIT_ROWS } from "../table.js";
import { isJsonLines, jsonTrades, readTrades } from "../trades.js";
import { isWorkbook } from "../workbook.js";
import { type BookPiece, openRows, type TableForm } from "./piece.js";
import { blocksOf, joined, textOf } from "./text.js";

/** A file's bytes as they come, and the name that messages call it by. */
export interface DataStream {
  readonly name: string;
  readonly bytes: AsyncIterable<Uint8Array>;
}

export interface BookStream {
  /** Whether the trades are the rows of a table, which name no model. */
  readonly isTable: boolean;
  /** In order. It throws `FileError` if the file turns out unusable further down. */
  readonly pieces: AsyncIterable<BookPiece> | Iterable<BookPiece>;
  readonly columns?: readonly ColumnReading[];
}

interface Stretch {
  readonly text: string;
  readonly firstLine: number;
  readonly bytes: number;
}

/** The text that has been read and not yet handed on. */
interface Remainder {
  text: string;
  hasEnded: boolean;
  /** Reads on until the text is `length` long, or the file ends. */
  fill(length: number): Promise<void>;
  /** Cuts off the records that make up at least `length`. Without a delimiter, each line is a record. */
  take(length: number, delimiter?: string): Promise<Stretch>;
}

const PIECE_LENGTH: number = 2 ** 16;
const PIECE_TRADES: number = 1000;

function* tradePieces(
  trades: readonly Trade[],
  bytes: number,
  passedOver: readonly number[] = [],
): Generator<BookPiece> {
  for (let at = 0; at === 0 || at < trades.length; at += PIECE_TRADES) {
    const some = trades.slice(at, at + PIECE_TRADES);
    yield { trades: some, bytes: (bytes * some.length) / (trades.length || 1), passedOver: at === 0 ? passedOver : [] };
  }
}

function lineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

function remainderOf(name: string, stretches: ReturnType<typeof textOf>): Remainder {
  let [line, bytes] = [1, 0];
  let fenced: boolean | undefined;
  const rest: Remainder = {
    text: "",
    hasEnded: false,
    async fill(length: number): Promise<void> {
      while (!rest.hasEnded && rest.text.length < length) {
        if (rest.text.length > FILE_LIMITS.bytes) throw new FileError(name, overLimit("bytes"));
        const { done, value } = await stretches.next();
        rest.hasEnded = done === true;
        if (done) rest.text = bareEnd(rest.text, fenced === true);
        else {
          rest.text += fenced === undefined ? bareStart(name, value.text) : value.text;
          fenced ??= isFenced(value.text);
          bytes += value.bytes;
        }
      }
    },
    async take(length: number, delimiter?: string): Promise<Stretch> {
      let end: number | undefined;
      for (let wanted = 2 * length; end === undefined; wanted = 2 * rest.text.length) {
        await rest.fill(wanted);
        const feed = rest.text.indexOf("\n", length);
        if (feed >= 0) end = delimiter ? recordEnd(rest.text, feed, delimiter) : feed + 1;
        // The file's last line stays until the end is known, for `bareEnd`.
        if (!rest.hasEnded && end !== undefined && rest.text.length - end < 20) end = undefined;
        if (rest.hasEnded) end ??= rest.text.length;
      }
      const taken = { text: rest.text.slice(0, end), firstLine: line, bytes: (bytes * end) / (rest.text.length || 1) };
      rest.text = rest.text.slice(end);
      line += lineFeeds(taken.text);
      bytes -= taken.bytes;
      return taken;
    },
  };
  return rest;
}

async function* textPieces(name: string, rest: Remainder, form?: TableForm): AsyncGenerator<BookPiece> {
  while (rest.text !== "" || !rest.hasEnded) {
    const piece = await rest.take(PIECE_LENGTH, form?.delimiter);
    if (!form) checkValues(name, piece.text);
    else if (piece.text.length > FILE_LIMITS.cells)
      throw new FileError(name, "a row is too long to be a trade", piece.firstLine);
    yield { ...piece, form };
  }
}

async function jsonStream(name: string, rest: Remainder): Promise<BookStream> {
  // Two long lines tell JSON Lines from one long value.
  while (!rest.hasEnded && rest.text.trimStart().startsWith("{") && lineFeeds(rest.text.trim()) < 1)
    await rest.fill(2 * rest.text.length);
  if (isJsonLines(name, rest.text)) return { isTable: false, pieces: textPieces(name, rest) };
  await rest.fill(Number.POSITIVE_INFINITY);
  return { isTable: false, pieces: tradePieces(jsonTrades(name, rest.text), rest.text.length) };
}

async function tableStream(
  name: string,
  rest: Remainder,
  options: ReadOptions,
  onNote: (note: string) => void,
): Promise<BookStream> {
  const delimiter = detectDelimiter(rest.text);
  const start: Stretch[] = [];
  let [text, lines] = ["", 0];
  let table: Table | undefined;
  const hasMore = (): boolean => rest.text !== "" || !rest.hasEnded;
  for (let wanted = SAMPLE_ROWS + 1; !table || (table.rows.length < SAMPLE_ROWS && hasMore()); wanted *= 2) {
    while ((lines < wanted || text.length < PIECE_LENGTH) && hasMore()) {
      const more = await rest.take(start.length === 0 ? PIECE_LENGTH / 16 : PIECE_LENGTH / 4, delimiter);
      start.push(more);
      [text, lines] = [text + more.text, lines + lineFeeds(more.text)];
      if (text.length > FILE_LIMITS.bytes) throw new FileError(name, overLimit("bytes"));
    }
    table = parseTable(name, text, options);
  }
  const account: Account = { notes: [] };
  const form = { layout: bookLayout(table, options, account), delimiter, width: table.width };
  for (const note of account.notes) onNote(note);
  // Only the rows that may be titles, the header or units are read here. The others go on as text.
  const lastOfHead = table.rows[Math.max(form.layout.headerIndex, UNIT_ROWS)]?.line ?? Number.POSITIVE_INFINITY;
  const body = start.filter(({ firstLine }) => firstLine > lastOfHead);
  const rows = table.rows.slice(form.layout.headerIndex + 1).filter(({ line }) => !(line >= body[0]?.firstLine));
  const head = openRows(rows.length, (record) => rows[record], form);
  const trades = rows.flatMap((_, record) => head.trade(record) ?? []);
  if (trades.length === 0 && body.length === 0 && !hasMore()) onNote(`${name}: the book has no trades`);
  const headBytes = start.slice(0, start.length - body.length).reduce((sum, { bytes }) => sum + bytes, 0);
  async function* pieces(): AsyncGenerator<BookPiece> {
    yield* tradePieces(trades, headBytes, head.passedOver);
    for (const stretch of body.splice(0)) yield { ...stretch, form };
    yield* textPieces(name, rest, form);
  }
  return { isTable: true, pieces: pieces(), columns: account.columns };
}

/**
 * `readTrades` for a file of any length. CSV and JSON Lines are read as their pieces are asked for, in bounded memory;
 * a workbook or a JSON list is read whole. `onNote` hears what was assumed.
 * @throws FileError when the whole file is unusable.
 */
export async function streamTrades(
  { name, bytes }: DataStream,
  options: ReadOptions,
  onNote: (note: string) => void,
): Promise<BookStream> {
  const blocks = blocksOf(name, bytes);
  const start: Uint8Array[] = [];
  let [size, hasEnded] = [0, false];
  while (!hasEnded && (start.length < 2 || isWorkbook(start[0]))) {
    const { done, value } = await blocks.next();
    hasEnded = done === true;
    if (!done) size += start[start.push(value) - 1].length;
    if (size > FILE_LIMITS.bytes) throw new FileError(name, overLimit("bytes"));
  }
  if (hasEnded) {
    const { trades, isTable, notes, columns } = await readTrades({ name, bytes: joined(start) }, options);
    for (const note of notes) onNote(note);
    return { isTable, pieces: tradePieces(trades, size), columns };
  }
  checkSignature({ name, bytes: start[0] });
  async function* all(): AsyncGenerator<Uint8Array> {
    yield* start.splice(0);
    yield* blocks;
  }
  const rest = remainderOf(name, textOf(name, all(), options.encoding, onNote));
  await rest.fill(2 * PIECE_LENGTH);
  return isJson(name, rest.text) ? jsonStream(name, rest) : tableStream(name, rest, options, onNote);
}

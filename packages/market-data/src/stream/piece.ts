import { type BookLayout, isFiller, type Trade, tradeConverter } from "../book.js";
import type { Row } from "../csv.js";
import { isComment, rowsOf } from "../table.js";
import { lineTrade } from "../trades.js";

/** How to read the text of a table below its start. */
export interface TableForm {
  readonly layout: BookLayout;
  readonly delimiter: string;
  readonly width: number;
}

/** Consecutive rows of a book, as plain data: trades, or text that whichever thread prices it can also read. */
export type BookPiece = {
  /** About how many of the file's bytes it stands for. */
  readonly bytes: number;
} & (
  | { readonly trades: readonly Trade[]; readonly passedOver: readonly number[] }
  | { readonly text: string; readonly firstLine: number; readonly form?: TableForm }
);

export interface OpenPiece {
  readonly count: number;
  /** It never throws: a bad row fails alone. */
  trade(index: number): Trade;
  /** The lines that hold totals or a repeated header, and so no trade. */
  readonly passedOver: readonly number[];
}

let last: { readonly key: string; readonly convert: (row: Row) => Trade } | undefined;

/** A converter remembers the cells that it has read, so one is kept from piece to piece. */
function converterFor(layout: BookLayout): (row: Row) => Trade {
  const key = JSON.stringify(layout);
  if (last?.key !== key) last = { key, convert: tradeConverter(layout) };
  return last.convert;
}

export function openRows(all: readonly Row[], { layout, width }: TableForm): OpenPiece {
  const [rows, passedOver]: [Row[], number[]] = [[], []];
  for (const row of all) {
    if (isComment(row, width)) continue;
    if (isFiller(row, layout)) passedOver.push(row.line);
    else rows.push(row);
  }
  const convert = converterFor(layout);
  return { count: rows.length, trade: (index) => convert(rows[index]), passedOver };
}

/** The trades of a piece. Each is read only when it is asked for. */
export function openPiece(piece: BookPiece): OpenPiece {
  if ("trades" in piece)
    return { count: piece.trades.length, trade: (index) => piece.trades[index], passedOver: piece.passedOver };
  const { text, firstLine, form } = piece;
  if (form) return openRows(rowsOf(text, form.delimiter, firstLine), form);
  const lines = text.split("\n");
  const filled = lines.flatMap((line, i) => (line.trim() === "" ? [] : i));
  return {
    count: filled.length,
    trade: (index) => lineTrade(lines[filled[index]], firstLine + filled[index]),
    passedOver: [],
  };
}

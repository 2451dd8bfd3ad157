import { tradeConverter } from "../book/converter.js";
import { type BookLayout, isFiller } from "../book/layout.js";
import type { Trade } from "../book/trade.js";
import { plainCells, type Row, trimAll } from "../csv.js";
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
  /** Its records, of which some may hold no trade. */
  readonly count: number;
  /** Undefined for a blank, a comment, a total or a repeated header. It never throws: a bad row fails alone. */
  trade(record: number): Trade | undefined;
  /** The lines of the totals and repeated headers among the records that have been read. */
  readonly passedOver: readonly number[];
}

let last: { readonly key: string; readonly convert: (row: Row) => Trade } | undefined;

/** A converter remembers the cells that it has read, so one is kept from piece to piece. */
function converterFor(layout: BookLayout): (row: Row) => Trade {
  const key = JSON.stringify(layout);
  if (last?.key !== key) last = { key, convert: tradeConverter(layout) };
  return last.convert;
}

export function openRows(
  count: number,
  rowAt: (record: number) => Row | undefined,
  { layout, width }: TableForm,
): OpenPiece {
  const passedOver: number[] = [];
  const convert = converterFor(layout);
  const trade = (record: number): Trade | undefined => {
    const row = rowAt(record);
    if (!row || isComment(row, width)) return undefined;
    if (!isFiller(row, layout)) return convert(row);
    passedOver.push(row.line);
    return undefined;
  };
  return { count, trade, passedOver };
}

/** The trades of a piece. Each is read only when it is asked for, and so is garbage before it has to be moved. */
export function openPiece(piece: BookPiece): OpenPiece {
  if ("trades" in piece) {
    const { trades, passedOver: all } = piece;
    const passedOver: number[] = [];
    const trade = (record: number): Trade | undefined => {
      if (record === 0) passedOver.push(...all);
      return trades[record];
    };
    return { count: Math.max(trades.length, 1), trade, passedOver };
  }
  const { text, firstLine, form } = piece;
  if (form && (form.delimiter[0] === " " || text.includes('"'))) {
    const rows = rowsOf(text, form.delimiter, firstLine);
    return openRows(rows.length, (record) => rows[record], form);
  }
  const lines = text.split("\n");
  if (!form) {
    const trade = (i: number): Trade | undefined =>
      lines[i].trim() === "" ? undefined : lineTrade(lines[i], firstLine + i);
    return { count: lines.length, trade, passedOver: [] };
  }
  const rowAt = (i: number): Row | undefined => {
    const cells = plainCells(lines[i], form.delimiter);
    return trimAll(cells) ? { line: firstLine + i, cells } : undefined;
  };
  return openRows(lines.length, rowAt, form);
}

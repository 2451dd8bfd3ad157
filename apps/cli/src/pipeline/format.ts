// Priced parts as text. Nothing here may depend on where one part ends and the next begins.
import { greekColumns, resultHeader, resultLine, workbookOf } from "@x/market-data";
import { isJsonLines, isWorkbook, type PricingFlags } from "../options.js";
import { note } from "../terminal.js";
import type { PricedRow } from "./price.js";
import { resultTable } from "./result-table.js";
import type { BookChunk, PricedPart } from "./task.js";
import { resultSheets } from "./workbook.js";

type Parts = AsyncIterable<PricedPart>;

/** Columns and their widths depend on the rows, so this many are seen before any is printed. */
const PAGE_ROWS: number = 10_000;

/** At least one page, though it be empty. */
async function* pages(parts: Parts): AsyncGenerator<readonly PricedRow[]> {
  let page: PricedRow[] = [];
  for await (const { rows } of parts)
    for (const row of rows) {
      if (page.length === PAGE_ROWS) {
        yield page;
        page = [];
      }
      page.push(row);
    }
  yield page;
}

async function* asJson(parts: Parts): AsyncGenerator<string> {
  let opening = "[\n";
  for await (const { text } of parts) {
    if (text === "") continue;
    yield opening + text;
    opening = ",\n";
  }
  yield opening === "[\n" ? "[]\n" : "\n]\n";
}

async function* asLines(parts: Parts): AsyncGenerator<string> {
  for await (const { text } of parts) yield text;
}

async function* asPlainCsv(parts: Parts): AsyncGenerator<string> {
  let header = resultHeader();
  for await (const { text } of parts) {
    yield header + text;
    header = "";
  }
  yield header;
}

async function* asCsvWithGreeks(parts: Parts): AsyncGenerator<string> {
  let greeks: string[] | undefined;
  const late = new Set<string>();
  for await (const rows of pages(parts)) {
    const found = greekColumns(rows);
    if (!greeks) yield resultHeader(found);
    greeks ??= found;
    for (const name of found) if (!greeks.includes(name)) late.add(name);
    yield rows.map((row) => resultLine(row, greeks)).join("");
  }
  if (late.size > 0)
    note(`the first ${PAGE_ROWS} rows set the columns, so only --format json has ${[...late].join(", ")}`);
}

async function* asTable(parts: Parts, isBook: boolean): AsyncGenerator<string> {
  let before = 0;
  for await (const rows of pages(parts)) {
    yield (before > 0 ? "\n" : "") + resultTable(rows, before, isBook);
    before += rows.length;
  }
}

/** A workbook is built whole in memory. */
const MOST_WORKBOOK_ROWS: number = 250_000;

async function* asWorkbook(parts: Parts): AsyncGenerator<Uint8Array> {
  const rows: PricedRow[] = [];
  for await (const part of parts)
    for (const row of part.rows)
      if (rows.push(row) > MOST_WORKBOOK_ROWS)
        throw new Error(`a workbook takes at most ${MOST_WORKBOOK_ROWS} trades; write CSV instead`);
  yield await workbookOf(resultSheets(rows));
}

export interface Printer {
  /** What the workers make of their rows. */
  readonly print: BookChunk["print"];
  text(parts: Parts): AsyncIterable<string | Uint8Array>;
}

export function printerOf(flags: PricingFlags, isBook: boolean): Printer {
  const { format, greeks } = flags;
  if (isWorkbook(flags)) return { print: "rows", text: asWorkbook };
  if (isJsonLines(flags)) return { print: "jsonl", text: asLines };
  if (format === "json") return { print: "json", text: asJson };
  if (format === "table") return { print: "rows", text: (parts) => asTable(parts, isBook) };
  return greeks || !isBook ? { print: "rows", text: asCsvWithGreeks } : { print: "csv", text: asPlainCsv };
}

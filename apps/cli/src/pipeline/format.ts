// Results as text, some rows at a time.
import { greekColumns, resultHeader, resultLine } from "@x/market-data";
import type { Format } from "../options.js";
import { note } from "../terminal.js";
import type { PricedRow } from "./price.js";
import { resultTable } from "./result-table.js";

type Chunks = AsyncIterable<readonly PricedRow[]>;

/** Columns and their widths depend on the rows, so this many are seen before any is printed. */
const PAGE_ROWS: number = 10_000;

/** At least one page, though it be empty. */
async function* pages(chunks: Chunks): AsyncGenerator<readonly PricedRow[]> {
  let page: PricedRow[] = [];
  for await (const rows of chunks) {
    if (page.length >= PAGE_ROWS) {
      yield page;
      page = [];
    }
    for (const row of rows) page.push(row);
  }
  yield page;
}

async function* asJson(chunks: Chunks): AsyncGenerator<string> {
  let opening = "[\n";
  for await (const rows of chunks) {
    if (rows.length === 0) continue;
    yield opening + rows.map((row) => JSON.stringify(row)).join(",\n");
    opening = ",\n";
  }
  yield opening === "[\n" ? "[]\n" : "\n]\n";
}

async function* asCsv(chunks: Chunks): AsyncGenerator<string> {
  let greeks: string[] | undefined;
  const late = new Set<string>();
  for await (const rows of pages(chunks)) {
    const found = greekColumns(rows);
    if (!greeks) yield resultHeader(found);
    greeks ??= found;
    for (const name of found) if (!greeks.includes(name)) late.add(name);
    yield rows.map((row) => resultLine(row, greeks)).join("");
  }
  if (late.size > 0)
    note(`the first ${PAGE_ROWS} rows set the columns, so only --format json has ${[...late].join(", ")}`);
}

async function* asTable(chunks: Chunks): AsyncGenerator<string> {
  let before = 0;
  for await (const rows of pages(chunks)) {
    yield (before > 0 ? "\n" : "") + resultTable(rows, before);
    before += rows.length;
  }
}

export function formatChunks(chunks: Chunks, format: Format): AsyncIterable<string> {
  return { json: asJson, csv: asCsv, table: asTable }[format](chunks);
}

import { readFileSync } from "node:fs";

/** A row of a source's table, as text, so that its digits stay as printed. An empty cell is "". */
export type Printed = Readonly<Record<string, string>>;

/** The rows of `printed/NAME.tsv`, whose first line credits the source; with `table`, only that table's. */
export function printedRows(name: string, table?: string): Printed[] {
  const text = readFileSync(new URL(`../printed/${name}.tsv`, import.meta.url), "utf8");
  const [headings, ...lines] = text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
  return lines
    .map((cells) => Object.fromEntries(headings.map((heading, k) => [heading, cells[k] === "-" ? "" : cells[k]])))
    .filter((row) => table === undefined || row.table === table);
}

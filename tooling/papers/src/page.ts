// A page of docs/papers is written by hand, but for its tables and figures.
import { readFileSync } from "node:fs";
import path from "node:path";
import type { Surface } from "../../../apps/cli/src/grid/plot.js";

export interface Table {
  readonly headings: readonly string[];
  /** Each row is computed when asked for, so that a test can take a few. */
  readonly rows: readonly (() => readonly string[])[];
}

export interface Page {
  /** The file, without `.md`. */
  readonly name: string;
  /** Each stands between `<!-- table NAME -->` and `<!-- end -->`. */
  readonly tables: Readonly<Record<string, Table>>;
  /** Each is drawn to `figures/NAME.svg`. */
  readonly figures: Readonly<Record<string, () => Surface>>;
}

export const FOLDER: string = path.resolve(import.meta.dirname, "../../../docs/papers");
const MARKED: RegExp = /^<!-- table (\S+) -->\n(.*?)^<!-- end -->$/gms;

export function tableOf<Item>(
  headings: readonly string[],
  items: readonly Item[],
  row: (item: Item) => readonly string[],
): Table {
  return { headings, rows: items.map((item) => () => row(item)) };
}

export function textOf({ name }: Page): string {
  return readFileSync(path.join(FOLDER, `${name}.md`), "utf8");
}

/** The cells of each table on a page, by its name. The first row is the headings. */
export function tablesIn(text: string): Map<string, string[][]> {
  const cellsOf = (line: string): string[] =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim());
  return new Map(
    [...text.matchAll(MARKED)].map(([, name, body]) => [name, body.trim().split("\n").toSpliced(1, 1).map(cellsOf)]),
  );
}

/** The page's text with every table computed afresh. */
export function rebuilt(page: Page): string {
  return textOf(page).replace(MARKED, (_, name: string) => {
    const table = page.tables[name];
    if (!table) throw new Error(`${page.name}.md marks a table "${name}" that nothing computes`);
    const rows = [table.headings, table.headings.map(() => "--:"), ...table.rows.map((row) => row())];
    return `<!-- table ${name} -->\n\n${rows.map((cells) => `| ${cells.join(" | ")} |\n`).join("")}\n<!-- end -->`;
  });
}

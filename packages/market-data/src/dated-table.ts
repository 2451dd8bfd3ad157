import type { Row } from "./csv.js";
import { looksLikeDate, parseDateCell, serialDate } from "./dates.js";
import { atLine, type DateOrder, FileError, quoted } from "./file.js";
import { headingKey, isTotal, type Table, textOf } from "./table.js";

/** A table with a date on each row. */
export interface DatedTable {
  readonly table: Table;
  /** Everything above the data, the headings included. */
  readonly preamble: string;
  readonly headings: readonly string[];
  readonly dateColumn: number;
  readonly rows: readonly (Row & { readonly date: string })[];
}

const DATE_HEADING: RegExp = /^(|observation|asof|curve|valuation|trade)date$|^(asof|datum|day|基準日)$/;
const TREASURY_HEADING: RegExp = /^[\d.,]+[ _]?(mo|month|yr)$/i;

/** Whether headings are spelled as the US Treasury spells its par yields. */
export function hasTreasuryHeadings(headings: readonly string[]): boolean {
  return headings.filter((heading) => TREASURY_HEADING.test(heading.replace(/ \(%\)$/, ""))).length > 1;
}

function locate({ rows }: Table): { first: number; dateColumn: number } {
  for (const [i, { cells }] of rows.slice(0, 50).entries()) {
    const dateColumn = cells.findIndex((cell) => DATE_HEADING.test(headingKey(cell)));
    const below = rows[i + 1]?.cells[dateColumn];
    if (below && (looksLikeDate(below) || serialDate(below))) return { first: i + 1, dateColumn };
  }
  return { first: rows.findIndex(({ cells }) => cells.length > 1 && looksLikeDate(cells[0])), dateColumn: 0 };
}

/** The dated rows of a table, or undefined if it has no column of dates. Notes below the data are passed over. */
export function datedTable(table: Table): DatedTable | undefined {
  const { first, dateColumn } = locate(table);
  if (first < 0) return undefined;
  const preamble = textOf(table.rows.slice(0, first));
  // The Bundesbank puts its series key first, and lines of metadata between it and the data.
  const keyRow = table.rows.slice(0, first).find(({ cells }) => cells.some((cell) => /^BBSIS\./i.test(cell)));
  const headings = (keyRow ?? table.rows[first - 1])?.cells ?? table.rows[first].cells.map((_, i) => `column ${i + 1}`);
  const isTreasury = hasTreasuryHeadings(headings) && table.rows[first].cells[dateColumn].includes("/");
  const dateOrder: DateOrder | undefined =
    table.dateOrder ?? (isTreasury || /bank discount/i.test(preamble) ? "mdy" : undefined);
  const rows = table.rows.slice(first).flatMap((row) => {
    const cell = row.cells[dateColumn] ?? "";
    const date =
      atLine(table.name, row.line, () => parseDateCell(cell, { dateOrder, centuryFrom: 1950 })) ?? serialDate(cell);
    if (date && row.cells.slice(headings.length).some((extra) => extra !== ""))
      throw new FileError(
        table.name,
        `the row has ${row.cells.length} cells, and the header ${headings.length}`,
        row.line,
      );
    if (date) return [{ ...row, date }];
    if (
      cell === headings[dateColumn] ||
      isTotal(row) ||
      !row.cells.some((other, i) => i !== dateColumn && /^-?[\d.,]+%?$/.test(other))
    )
      return [];
    throw new FileError(table.name, `${quoted(cell)} is not a date`, row.line);
  });
  return { table, preamble, headings, dateColumn, rows };
}

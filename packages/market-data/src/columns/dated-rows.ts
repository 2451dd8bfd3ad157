// The day that each row of a history belongs to.
import type { Row } from "../csv.js";
import { centuryOf, type DateStyle, parseDateCell, parsePeriod, serialDate } from "../dates.js";
import { atLine, CellError, type DateOrder, quoted } from "../file.js";
import type { Column, HeadedTable } from "./header.js";
import type { RoleRule } from "./roles.js";
import { remembering, type Statement } from "./statement.js";

export type DatedRow = Row & { readonly date: string };

const TREASURY_HEADING: RegExp = /^[\d.,]+[ _]?(mo|month|yr)$/i;

/** Whether headings are spelled as the US Treasury spells its par yields. */
export function hasTreasuryHeadings(columns: readonly Column[]): boolean {
  return columns.filter(({ heading }) => TREASURY_HEADING.test(heading.replace(/ \(%\)$/, ""))).length > 1;
}

/** Whether the cells are a spreadsheet's day numbers. */
export function holdsDayNumbers({ sample }: Column): boolean {
  return sample.length > 0 && sample.every(serialDate);
}

/** Whether the cells are dates that look like numbers: day numbers, or months as `202503`. */
export function holdsNumberedDates(column: Column): boolean {
  return (
    holdsDayNumbers(column) ||
    (column.sample.length > 0 && column.sample.every((cell) => /^(19|20)\d\d(0[1-9]|1[0-2])$/.test(cell)))
  );
}

/** The rules that find a column of dates, whatever its heading. */
export const DATE_RULES: readonly RoleRule<"date">[] = [
  { role: "date", cells: ["date"] },
  {
    role: "date",
    cells: ["number"],
    when: ({ head, terms }: Statement, column: Column) =>
      (head === "date" ||
        head === "asOf" ||
        (column.index === 0 && terms.length === 0 && (!head || head === "yearFraction"))) &&
      holdsNumberedDates(column),
  },
];

/** Where every date has a 1 in the same place over several years, they are the firsts of months, and not days of January. */
function monthlyOrder(cells: readonly string[]): DateOrder | undefined {
  if (!/^\d\d?[-/]/.test(cells[0] ?? "") || new Set(cells.slice(0, 400).map((cell) => cell.slice(-2))).size < 2)
    return undefined;
  const isFirst = (pattern: RegExp): boolean => cells.every((cell) => pattern.test(cell));
  return isFirst(/^\d\d?[-/]0?1[-/]/) ? "mdy" : isFirst(/^0?1[-/]/) ? "dmy" : undefined;
}

/** Reads the dates of a history's cells or headings. A month or a quarter is its first day. */
export function historyDates(cells: readonly string[], dateOrder: DateOrder | undefined): (cell: string) => string {
  const style: DateStyle = { dateOrder: dateOrder ?? monthlyOrder(cells), centuryFrom: centuryOf(cells) };
  return remembering((cell) => {
    const date = parseDateCell(cell, style) ?? serialDate(cell) ?? parsePeriod(cell, style);
    if (!date) throw new CellError(`${quoted(cell)} is not a date`);
    return date;
  });
}

/**
 * The rows with their dates. A row whose date is empty continues the one above, where `continues` says that a day has
 * several rows.
 */
export function datedRows(
  { table, columns, rows }: Pick<HeadedTable, "table" | "columns" | "rows">,
  index: number,
  continues: boolean = false,
): DatedRow[] {
  const cells = rows.map((row) => row.cells[index] ?? "");
  const isTreasury =
    cells[0]?.includes("/") &&
    (hasTreasuryHeadings(columns) || columns.some(({ heading }) => /bank discount/i.test(heading)));
  const dateOf = historyDates(cells, table.dateOrder ?? (isTreasury ? "mdy" : undefined));
  let last = "";
  return rows.map((row, i) => {
    last = cells[i] || (continues ? last : "");
    return { line: row.line, cells: row.cells, date: atLine(table.name, row.line, () => dateOf(last)) };
  });
}

/** A table whose year, month and day are in columns of their own, with the whole date in that of the year. */
export function withJoinedDate(headed: HeadedTable, mayBeYearly: boolean): HeadedTable {
  const find = (heading: RegExp): Column | undefined => headed.columns.find((column) => heading.test(column.heading));
  const [year, month, quarter, day] = [
    /^(year|yr|jahr|date)$/i,
    /^(month|mon|mo|monat)$/i,
    /^(quarter|qtr)$/i,
    /^(day|tag)$/i,
  ].map(find);
  if (
    !year?.sample.every((cell) => /^(18|19|20)\d\d$/.test(cell)) ||
    headed.columns.some(({ cells }) => cells === "date")
  )
    return headed;
  if (!(month || quarter || mayBeYearly)) return headed;
  const dateOf = (cells: readonly string[]): string => {
    const [y, m = "1", q, d = "1"] = [year, month, quarter, day].map((column) => column && (cells[column.index] ?? ""));
    return q !== undefined && !month
      ? `${y}Q${q.replace(/^q/i, "")}`
      : /^\d/.test(m)
        ? `${y}-${m}-${d}`
        : `${d} ${m} ${y}`;
  };
  const isPart = (column: Column): boolean => [month, quarter, day].includes(column);
  return {
    ...headed,
    rows: headed.rows.map((row) => ({
      ...row,
      cells: row.cells.with(Math.min(year.index, row.cells.length - 1), dateOf(row.cells)),
    })),
    columns: headed.columns.map((column) =>
      column === year
        ? { ...column, labels: ["date"], cells: "date" }
        : isPart(column)
          ? { ...column, labels: [""], cells: "empty", sample: [] }
          : column,
    ),
  };
}

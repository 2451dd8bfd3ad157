// The maturity of each row of a long table, from the best of the columns that give one.
import { parseDate } from "@x/curves";
import { kindOf } from "../columns/body.js";
import { flagFor } from "../columns/choices.js";
import { holdsDayNumbers } from "../columns/dated-rows.js";
import { nameOf } from "../columns/header.js";
import { having, type Use } from "../columns/roles.js";
import { remembering, statementOf, titleTimeUnit } from "../columns/statement.js";
import { hiddenTermOf, inYears, requireYears, yearsOf } from "../columns/terms.js";
import type { Row } from "../csv.js";
import type { CurveOptions } from "../curve-source.js";
import { parseDateCell, serialDate } from "../dates.js";
import { atLine, CellError, quoted, type TermUnit } from "../file.js";
import { parseDecimal, parseQuantity } from "../numbers.js";
import { ACT_360 } from "./conventions.js";
import { type CurveColumn, type CurveTable, TIME_NAMES } from "./roles.js";

/** A row, with the day of its curve where the table has a column for that. */
export type CurveRow = Row & { readonly date?: string };

export interface Pillars {
  timeOf(row: CurveRow): number;
  readonly uses: readonly (readonly [index: number, use: Use])[];
  /** The column, as a note names it. */
  readonly source: string;
  /** The day of the curve, where it was taken from the file. */
  readonly day?: string;
  readonly notes: readonly string[];
}

const DATE_IN_TITLE: RegExp =
  /\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?[- ]?[a-z]{3,9}[- ,]{0,2}\d{2,4}|[a-z]{3,9} \d\d?(?:st|nd|rd|th)?,? \d{4}|\b20\d{6}\b/gi;
const FILLERS: RegExp = /^(t|n|to|in|of|the|time|point|points|remaining|residual|bond|bonds|num|number|value)$/;
/** A curve may be dated at settlement, this many days after the day that it is for. */
const LONGEST_SETTLEMENT: number = 7;

export function holdsDates(column: CurveColumn): boolean {
  return column.cells === "date" || (!column.said.timeUnit && holdsDayNumbers(column));
}

function daysBetween(from: string, to: string): number {
  return (parseDate(to) ?? Number.NaN) - (parseDate(from) ?? Number.NaN);
}

/** Whether a column of dates has another date for each maturity, and so does not give the day of the curve. */
export function followsMaturity(dates: CurveColumn, maturities: readonly CurveColumn[], rows: readonly Row[]): boolean {
  const count = (columns: readonly CurveColumn[]): number =>
    new Set(rows.map(({ cells }) => columns.map(({ index }) => cells[index]).join(" "))).size;
  const pairs = count([dates, ...maturities]);
  return pairs > 1 && Math.min(count([dates]), count(maturities)) > 0.75 * pairs;
}

function pillarDate(cell: string, { table }: Pick<CurveTable, "table">): string | undefined {
  return parseDateCell(cell, { dateOrder: table.dateOrder, centuryFrom: 1990 });
}

/** The day that a title gives, and whether it calls that the curve's day. */
export function titleDay(table: Pick<CurveTable, "table" | "titles">): { day: string; isStated: boolean } | undefined {
  const found = table.titles
    .flatMap((line) =>
      (line.slice(0, 300).match(DATE_IN_TITLE) ?? []).map((text) => ({ text, names: statementOf(line).names })),
    )
    .filter(({ text }) => kindOf(text) === "date");
  const stated = found.find(({ names }) => names.includes("asOf"));
  const one = stated ?? (found.length === 1 ? found[0] : undefined);
  try {
    const day = one && pillarDate(one.text, table);
    return day ? { day, isStated: one === stated } : undefined;
  } catch (error) {
    if (error instanceof CellError) return undefined;
    throw error;
  }
}

/** The day that dated pillars count from. `start` is the date whose discount factor is 1, if the first is. */
function dayOfCurve(
  table: CurveTable,
  start: string | undefined,
  asked: string | undefined,
): { day?: string; origin?: string } {
  const title = titleDay(table);
  const own = title?.isStated ? title.day : start;
  const lead = own && asked ? daysBetween(asked, own) : 0;
  if (lead < 0 || lead > LONGEST_SETTLEMENT) throw new CellError(`no curve for ${asked}; the nearest date is ${own}`);
  if (asked) return { day: asked };
  return {
    day: own ?? title?.day,
    origin: own && own === start ? "the date whose factor is 1" : "the date in its title",
  };
}

interface Reader {
  readonly column: CurveColumn;
  readonly unit: TermUnit | "dates" | "terms";
  /** Whether it holds numbers of which nothing states the unit. */
  readonly isBare: boolean;
  timeOf(row: CurveRow): number;
}

function readerOf(column: CurveColumn, table: CurveTable, day: string | undefined, options: CurveOptions): Reader {
  const { said, index } = column;
  const unitColumn = having(table, "unit").find(({ sample }) => sample.some((cell) => statementOf(cell).timeUnit));
  const isYears = said.head === "yearFraction" && !/^times?$/i.test(column.heading);
  const stated =
    said.timeUnit ?? options.termUnit ?? titleTimeUnit(table.title, TIME_NAMES) ?? (isYears ? "years" : undefined);
  const ownUnit = remembering((cell) => statementOf(cell).timeUnit);
  const isDates = holdsDates(column);
  const plain = remembering((cell): { date?: string; years?: number } => {
    const date = pillarDate(cell, table) ?? (isDates ? serialDate(cell) : undefined);
    const term = date || kindOf(cell) === "number" ? undefined : hiddenTermOf(cell);
    return { date, years: term ? yearsOf(term) : /^(spot|today)$/i.test(cell) ? 0 : undefined };
  });
  const timeOf = (row: CurveRow): number => {
    const cell = row.cells[index] ?? "";
    const { date, years } = plain(cell);
    if (years !== undefined) return years;
    const today = row.date ?? day;
    if (date && !today) throw new CellError("maturities that are dates need the day of the curve; give it with --date");
    if (date) return inYears(daysBetween(today as string, date), "days");
    const unitCell = said.timeUnit ? undefined : unitColumn && (row.cells[unitColumn.index] ?? "");
    const unit = unitCell === undefined ? (stated ?? "years") : ownUnit(unitCell);
    if (!unit) throw new CellError(`${quoted(unitCell ?? "")} is not a unit of time`);
    const count = (unit === "days" ? parseQuantity : parseDecimal)(cell, table.table.decimalMark);
    if (!count || count.units)
      throw new CellError(`${quoted(cell)} is not a maturity: write years, a term such as 6m, or a date`);
    return inYears(count.value, unit) / (said.dayCount && unit === "years" ? ACT_360 : 1);
  };
  const isNumbers = column.cells === "number" && !isDates && !(unitColumn && !said.timeUnit);
  return {
    column,
    unit: isDates ? "dates" : isNumbers ? (stated ?? "years") : "terms",
    isBare: isNumbers && !stated,
    timeOf,
  };
}

/** Whether two columns give the same maturities, but for holidays, settlement and day counts. */
function agree(one: Reader, other: Reader, rows: readonly CurveRow[]): boolean {
  try {
    return rows.slice(0, 200).every((row) => {
      const time = one.timeOf(row);
      return !hiddenTermOf(row.cells[other.column.index] ?? "") && other.column.cells !== "number"
        ? true
        : Math.abs(time - other.timeOf(row)) <= 0.04 + 0.03 * time;
    });
  } catch (error) {
    if (error instanceof CellError) return false;
    throw error;
  }
}

/**
 * Picks among the columns of maturities. A label such as `1Y` is the least exact, so a year fraction, a count of days or
 * a date beats it, provided that they agree with it. `startRow` is the row whose discount factor is 1, if the first is.
 */
export function pillarsOf(
  table: CurveTable,
  columns: readonly CurveColumn[],
  rows: readonly CurveRow[],
  { isDiscount, startRow }: { readonly isDiscount: boolean; readonly startRow?: Row },
  options: CurveOptions,
): Pillars {
  const dated = columns.find(holdsDates);
  const isHistory = rows[0]?.date !== undefined;
  const startCell = dated && startRow?.cells[dated.index];
  const start = startCell ? (pillarDate(startCell, table) ?? serialDate(startCell)) : undefined;
  const needsDay =
    !isHistory && columns.some((column) => column === dated || column.sample.some((cell) => kindOf(cell) === "date"));
  let found: ReturnType<typeof dayOfCurve> = {};
  try {
    if (needsDay) found = dayOfCurve(table, start, options.date);
  } catch (error) {
    // With terms beside its dates, a curve can be moved to another day.
    if (!(error instanceof CellError) || columns.every(holdsDates)) throw error;
  }
  const rankOf = ({ column, unit, isBare }: Reader): number => {
    if (column.choice) return 0;
    if (unit === "dates")
      return isHistory || found.day ? (isDiscount ? 1 : 3) + (column.role === "maturity" ? 0 : 0.5) : 9;
    return isBare ? 7 : unit === "days" ? 2 : unit === "years" ? 2.5 : column.cells === "text" ? 6 : 5;
  };
  const readers = columns
    .map((column) => readerOf(column, table, found.day, options))
    .sort((a, b) => rankOf(a) - rankOf(b));
  const label = readers.find((reader) => rankOf(reader) === 5);
  const chosen = readers.find(
    (reader) => !label || reader === label || reader.column.choice || agree(reader, label, rows),
  ) as Reader;
  const { column, unit, isBare } = chosen;
  // An unknown word in the heading may be its unit.
  if (isBare && column.said.rest.some((word) => !FILLERS.test(word)))
    throw new CellError(
      `the unit of ${nameOf(column)} is not known; say ${flagFor(column, "maturity:years")}, :months or :days`,
    );
  if (isBare)
    requireYears(
      rows.map((row) => atLine(table.table.name, row.line, () => chosen.timeOf(row))),
      `${flagFor(column, "maturity:days")}, :months or :years`,
    );
  const isDayUsed =
    found.day && found.origin && (unit === "dates" || column.sample.some((cell) => kindOf(cell) === "date"));
  const unitColumn = unit === "terms" && column.cells !== "text" ? having(table, "unit")[0] : undefined;
  const notes = [
    ...(chosen === readers[0]
      ? []
      : [
          `${nameOf(readers[0].column)} does not agree with ${nameOf(column)}${found.day ? ` on ${found.day}` : ""}, so it was not used`,
        ]),
    ...(isDayUsed ? [`took the curve's day from ${found.origin}; --date gives it`] : []),
  ];
  return {
    timeOf: chosen.timeOf,
    uses: [
      [column.index, { role: "maturity", unit }],
      ...(unitColumn ? [[unitColumn.index, { role: "unit" }] as const] : []),
    ],
    source: `${nameOf(column)}${unit === "terms" || unit === "dates" ? "" : ` in ${unit}`}`,
    day: isDayUsed ? found.day : undefined,
    notes,
  };
}

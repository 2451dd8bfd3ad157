import { parseDate, parseTerm } from "@x/curves";
import type { Row } from "./csv.js";
import { type CurveOptions, type CurveSource, curveThrough, type Point, type TableType } from "./curve-source.js";
import { datedTable } from "./dated-table.js";
import { parseDateCell } from "./dates.js";
import { atLine, CellError, FileError, quoted } from "./file.js";
import { inferUnits, isMissing, parseQuantity, requireQuantity, statedUnits, toDecimal } from "./numbers.js";
import { headingKey, isTotal, LONGEST_HEADING, type Table, textOf } from "./table.js";

/** One figure of a table, whatever its shape. */
interface Entry {
  readonly line: number;
  readonly date?: string;
  readonly maturity: string;
  readonly value: string;
}

/** A table's figures, and the words that may say what they are: their own heading first, then the titles. */
interface Shape {
  readonly entries: readonly Entry[];
  readonly labels: readonly string[];
  readonly maturityHeading?: string;
}

const MOST_FIGURES: number = 600_000;
const MATURITY_HEADING: RegExp =
  /^(maturity|maturities|tenor|term|time|t|pillar|years?|months|days)(in)?(years?|months|days|date)?$/;
const TYPE_WORDS: RegExp =
  /zero|spot|par(?![a-z])|paryield|discount|factors?|(?<![a-z])df(?![a-z])|rates?|yields?|\(.*\)|[%_]/gi;

function typeOf(label: string): TableType | undefined {
  if (/zero|spot/i.test(label)) return "zero";
  if (/(?<![a-z])par(?![a-z])|par(yield|rate)/i.test(label)) return "par";
  return /discount(?![ _]?rate)|(?<![a-z])df(?![a-z])/i.test(label) ? "discount" : undefined;
}

function longShape(table: Table, wanted: TableType | undefined): Shape | undefined {
  for (const [i, { cells }] of table.rows.slice(0, 50).entries()) {
    const maturity = cells.findIndex((cell) => MATURITY_HEADING.test(headingKey(cell)));
    const value = [
      cells.findIndex((cell) => wanted && typeOf(cell) === wanted),
      cells.findIndex(typeOf),
      cells.findIndex((cell) => /^(rate|yield|value)s?$/.test(headingKey(cell))),
    ].find((index) => index >= 0);
    if (maturity < 0 || value === undefined) continue;
    const hasDates = cells.some((cell, k) => k !== maturity && /^(asof|curve|valuation)?date$/.test(headingKey(cell)));
    const rows = (hasDates && datedTable(table)?.rows) || table.rows.slice(i + 1);
    const entries = rows
      .filter((row) => !isTotal(row))
      .map((row): Entry => {
        if (row.cells.slice(cells.length).some((extra) => extra !== ""))
          throw new FileError(
            table.name,
            `the row has ${row.cells.length} cells, and the header ${cells.length}`,
            row.line,
          );
        return { ...row, maturity: row.cells[maturity] ?? "", value: row.cells[value] ?? "" };
      });
    return {
      entries: entries.filter((entry) => entry.value !== cells[value]),
      labels: [cells[value], textOf(table.rows.slice(0, i))],
      maturityHeading: cells[maturity],
    };
  }
  return undefined;
}

function wideShape(table: Table, wanted: TableType | undefined): Shape | undefined {
  const termOf = (heading: string): string => heading.slice(0, LONGEST_HEADING).replace(TYPE_WORDS, "").trim();
  const isMaturity = (heading: string): boolean => /^[\d.,]+$/.test(termOf(heading)) || !!parseTerm(termOf(heading));
  const at = table.rows.slice(0, 50).findIndex(({ cells }) => cells.filter(isMaturity).length > 1);
  if (at < 0) return undefined;
  const headings = table.rows[at].cells;
  const dated = datedTable(table)?.rows.filter(({ line }) => line > table.rows[at].line);
  const below = table.rows.slice(at + 1);
  const rows = dated?.length ? dated : [below.find(({ cells }) => typeOf(cells[0]) === wanted) ?? below[0]];
  if (!rows[0] || (!dated?.length && below.length > 1 && !typeOf(rows[0].cells[0]))) return undefined;
  const columns = headings.flatMap((heading, i) => (isMaturity(heading) ? [{ i, maturity: termOf(heading) }] : []));
  if (rows.length * columns.length > MOST_FIGURES)
    throw new FileError(
      table.name,
      `a table of curves may hold at most ${MOST_FIGURES.toLocaleString("en-US")} figures; split it`,
    );
  const entries = rows.flatMap(({ line, date, cells }: Row & { date?: string }) =>
    columns.map(({ i, maturity }): Entry => ({ line, date, maturity, value: cells[i] ?? "" })),
  );
  const words = rows[0].cells.filter((cell) => !/\d/.test(cell)).join(" ");
  return { entries, labels: [words, textOf(table.rows.slice(0, at + 1))], maturityHeading: headings[0] };
}

function yearsOf(cell: string, heading: string, table: Table, today: string | undefined): number {
  const date = parseDateCell(cell, { dateOrder: table.dateOrder, centuryFrom: 1990 });
  if (date && !today) throw new CellError("maturities that are dates need the day of the curve; give it with --date");
  if (date) return ((parseDate(date) ?? Number.NaN) - (parseDate(today ?? "") ?? Number.NaN)) / 365;
  if (cell.length > 40) throw new CellError(`${quoted(cell)} is not a maturity`);
  const term = /^o\/?n$/i.test(cell) ? 1 / 365 : parseTerm(cell.replace(",", "."));
  if (term !== undefined) return term;
  const count = parseQuantity(cell, table.decimalMark);
  if (!count) throw new CellError(`${quoted(cell)} is not a maturity: write years, a term such as 6m, or a date`);
  return count.value / (/months/i.test(heading) ? 12 : /days/i.test(heading) ? 365 : 1);
}

function statedFrequency(label: string): number | undefined {
  return /semi/i.test(label) ? 2 : /quarterly/i.test(label) ? 4 : /annual(?!i[sz]ed)/i.test(label) ? 1 : undefined;
}

/** The curves of any table of maturity against zero rate, par yield or discount factor, long or wide. */
export function plainCurves(table: Table, options: CurveOptions): CurveSource {
  const shape = longShape(table, options.curveType) ?? wideShape(table, options.curveType);
  if (!shape)
    throw new FileError(
      table.name,
      'this is not a curve: expected "maturity" against "zero rate", "par yield" or "discount factor"',
    );
  const type = options.curveType ?? shape.labels.map(typeOf).find(Boolean);
  if (!type)
    throw new FileError(
      table.name,
      "the table does not say what its figures are; give --curve-type zero, par or discount",
    );
  const entries = shape.entries
    .filter(({ value }) => !isMissing(value))
    .map(({ line, date, maturity, value }) =>
      atLine(table.name, line, () => ({
        date,
        time: yearsOf(maturity, shape.maturityHeading ?? "", table, date ?? options.date),
        ...requireQuantity(value, table.decimalMark),
      })),
    );
  const labelled = shape.labels.map(statedUnits).find(Boolean);
  // A spreadsheet holds a cell that shows 4.25% as 0.0425, whatever its heading says.
  const isDoubtful =
    labelled === "percent" &&
    entries.length > 0 &&
    entries.every(({ value, units }) => !units && Math.abs(value) < 0.2);
  if (isDoubtful && type !== "discount" && !options.units)
    throw new FileError(
      table.name,
      "the heading says percent, but every rate is under 0.2; settle it with --units percent or decimal",
    );
  const stated =
    type === "discount" ? (labelled ?? "decimal") : isDoubtful ? options.units : (labelled ?? options.units);
  const { units, note } = stated
    ? { units: stated, note: stated === labelled ? stated : `${stated} as told` }
    : atLine(table.name, undefined, () => inferUnits(entries));
  const frequency = shape.labels.map(statedFrequency).find(Boolean);
  const pointsByDate = new Map<string | undefined, Point[]>(entries.map(({ date }) => [date, []]));
  for (const entry of entries) {
    const value = toDecimal(entry.value, entry.units ?? units);
    pointsByDate
      .get(entry.date)
      ?.push([entry.time, type === "zero" && frequency ? frequency * Math.log1p(value / frequency) : value]);
  }
  const descriptions = {
    zero: `zero rates, ${note}, ${frequency ? `compounded ${frequency} times a year` : "continuously compounded"}`,
    par: `par yields, ${note}, ${frequency ?? 2} coupons a year`,
    discount: "discount factors",
  };
  return {
    description: `a table of ${descriptions[type]}`,
    dates: [...pointsByDate.keys()].filter((date) => date !== undefined),
    curveOn: (date) => curveThrough(type, pointsByDate.get(date) ?? [], frequency),
  };
}

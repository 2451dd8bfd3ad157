import { parseTerm } from "@x/curves";
import { type DatedTable, datedTable } from "./dated-table.js";
import { atLine, type DataFile, FileError, quoted, type ReadOptions, type Units } from "./file.js";
import { inferUnits, isMissing, parseQuantity, requireQuantity, statedUnits, toDecimal } from "./numbers.js";
import { isPublished } from "./publishers.js";
import { headingKey, readContent } from "./table.js";

export interface SeriesOptions extends ReadOptions {
  /** The heading of the series, where the file has several. */
  readonly column?: string;
}

/** A history of one rate or spread in decimals, oldest first, without the days that have no value. */
export interface Series {
  readonly name: string;
  readonly dates: readonly string[];
  readonly values: readonly number[];
  readonly notes: readonly string[];
}

/** Series that the Federal Reserve publishes in percent without saying so in the file. */
const PERCENT_SERIES: RegExp = /^(dtb\d\w*|tb\dms|dgs\d+(mo)?|dff|effr|fedfunds|sofr|gzspread|ebp)$/;

function pickColumn({ table, headings, rows, dateColumn }: DatedTable, wanted: string | undefined): number {
  const numeric = [...headings.keys()].filter(
    (i) => i !== dateColumn && rows.some(({ cells }) => parseQuantity(cells[i] ?? "", "point")),
  );
  const isWanted = (heading: string): boolean =>
    wanted === undefined
      ? headingKey(heading) === "gzspread"
      : headingKey(heading) === headingKey(wanted) ||
        (parseTerm(heading.replace("年", "y")) ?? -1) === parseTerm(wanted);
  const column =
    numeric.find((i) => isWanted(headings[i])) ??
    (wanted === undefined && numeric.length === 1 ? numeric[0] : undefined);
  if (column !== undefined) return column;
  if (numeric.length === 0) throw new FileError(table.name, "no column holds numbers");
  const choices =
    numeric
      .slice(0, 16)
      .map((i) => quoted(headings[i]))
      .join(", ") + (numeric.length > 16 ? ", …" : "");
  throw new FileError(
    table.name,
    `${wanted === undefined ? "it has several series" : `it has no series ${quoted(wanted)}`}; pick one with --column: ${choices}`,
  );
}

/** Reads one column of a table with a date on each row. */
export async function readSeries(file: DataFile, options: SeriesOptions = {}): Promise<Series> {
  const notes: string[] = [];
  const { table } = await readContent(file, options, notes);
  const dated = table && datedTable(table);
  if (!dated) throw new FileError(file.name, "this is not a series: expected a column of dates and a column of values");
  const column = pickColumn(dated, options.column);
  const name = dated.headings[column];
  const all = dated.rows
    .filter(({ cells }) => !isMissing(cells[column] ?? ""))
    .map(({ date, line, cells }) => ({
      date,
      line,
      ...atLine(file.name, line, () => requireQuantity(cells[column], table.decimalMark)),
    }))
    .sort((a, b) => (a.date < b.date ? -1 : Number(a.date > b.date)));
  const clash = all.find(({ date, value }, i) => date === all[i - 1]?.date && value !== all[i - 1].value);
  if (clash) throw new FileError(file.name, `${clash.date} has two different values`, clash.line);
  const points = all.filter(({ date }, i) => date !== all[i - 1]?.date);
  const customary: Units | undefined =
    PERCENT_SERIES.test(headingKey(name)) || isPublished(dated) ? "percent" : undefined;
  const stated = options.units ?? statedUnits(name) ?? customary;
  const { units, note } = stated
    ? { units: stated, note: stated }
    : atLine(file.name, undefined, () => inferUnits(points));
  const filledIn = /^d(gs|tb)\d/i.test(name)
    ? points.filter(({ value }) => Math.abs(value * 100 - Math.round(value * 100)) > 1e-6)
    : [];
  if (units === "percent" && filledIn.length > 0)
    notes.push(
      `${file.name}: ${filledIn.length} values, the first on ${filledIn[0].date}, have more digits than are published and may be filled in`,
    );
  notes.push(
    `${file.name}: read ${quoted(name)} in ${note}, ${points.length} values from ${points[0].date} to ${points[points.length - 1].date}`,
  );
  return {
    name,
    dates: points.map(({ date }) => date),
    values: points.map((point) => toDecimal(point.value, point.units ?? units)),
    notes,
  };
}

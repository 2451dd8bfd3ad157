import { parseTerm } from "@x/curves";
import type { Row } from "./csv.js";
import { parseDateCell, serialDate } from "./dates.js";
import { CellError, FileError, quoted, type ReadOptions, type Units } from "./file.js";
import { isMissing, parseQuantity, requireQuantity, statedUnits, toDecimal } from "./numbers.js";
import { headingKey, type Table } from "./table.js";

/** A row of a book or a request of a JSON file: what it asks for, not yet validated, or why it cannot be read. */
export interface Trade {
  readonly id?: string;
  readonly line?: number;
  readonly request?: Record<string, unknown>;
  readonly failure?: { readonly code: string; readonly message: string; readonly path: string };
  readonly warnings?: readonly string[];
}

/** What the header of a book says. It is plain data, so it can be sent to another thread. */
export interface BookLayout extends Pick<Table, "decimalMark" | "dateOrder"> {
  /** The position of the header among the table's rows. */
  readonly headerIndex: number;
  readonly headings: readonly string[];
  readonly columns: readonly { readonly index: number; readonly field: string; readonly units?: Units }[];
  /** The headings that name no field. */
  readonly ignored: readonly string[];
}

type CellReader = (cell: string, layout: BookLayout, units: Units | undefined) => unknown;

// biome-ignore format: a table
const FREQUENCIES: ReadonlyMap<string, number | string> = new Map<string, number | string>([
  ["annual", 1], ["annually", 1], ["semiannual", 2], ["semiannually", 2], ["quarterly", 4], ["monthly", 12], ["continuous", "continuous"],
]);
const RATE_STRIKES: ReadonlySet<unknown> = new Set(["cap", "floor", "spread-option"]);
/** From here a bare rate is more likely a percentage than a decimal, though it is a possible decimal. */
const SUSPECT_RATE: number = 0.25;
const MOST_REMEMBERED: number = 4096;

function readWord(cell: string): string {
  return cell.toLowerCase().replace(/[\s_]+/g, "-");
}

function readNumber(cell: string, { decimalMark }: BookLayout): number {
  const { value, units } = requireQuantity(cell, decimalMark);
  return toDecimal(value, units ?? "decimal");
}

function readRate(cell: string, { decimalMark }: BookLayout, columnUnits: Units | undefined): number | string {
  if (cell.toLowerCase() === "atm") return "atm";
  const { value, units = columnUnits } = requireQuantity(cell, decimalMark);
  if (!units && Math.abs(value) >= 1)
    throw new CellError(
      `${quoted(cell)} is ambiguous as a rate: write ${value}% or ${toDecimal(value, "percent")}, or pass --units`,
    );
  return toDecimal(value, units ?? "decimal");
}

function readTime(cell: string, { decimalMark, dateOrder }: BookLayout): number | string {
  const date = parseDateCell(cell, { dateOrder, centuryFrom: 1990 }) ?? serialDate(cell);
  if (date) return date;
  const term = cell.replace(",", ".").toLowerCase();
  if (parseTerm(term) !== undefined) return term;
  const years = parseQuantity(cell, decimalMark ?? (cell.includes(",") ? "comma" : "point"));
  if (!years || years.units) throw new CellError(`${quoted(cell)} is not years, a term such as 6m, or a date`);
  return years.value;
}

function readFrequency(cell: string, layout: BookLayout): number | string {
  const term = parseTerm(cell);
  return FREQUENCIES.get(headingKey(cell)) ?? (term ? 1 / term : readNumber(cell, layout));
}

function readSwitch(cell: string): boolean {
  if (!/^(true|yes|y|1|false|no|n|0)$/i.test(cell)) throw new CellError(`${quoted(cell)} is neither true nor false`);
  return /^[ty1]/i.test(cell);
}

function readCashflows(cell: string, layout: BookLayout): unknown {
  return cell.split(/[\s;|]+/).map((pair) => {
    const [time, amount] = pair.split(":");
    if (!amount) throw new CellError(`${quoted(pair)} is not time:amount, as in "4y:0.05 5y:1.05"`);
    return { time: readTime(time, layout), amount: readNumber(amount, layout) };
  });
}

const READERS: Readonly<Record<string, CellReader>> = {
  type: readWord,
  side: readWord,
  right: readWord,
  exercise: readWord,
  stub: readWord,
  businessDayRule: readWord,
  expiry: readTime,
  tenor: readTime,
  start: readTime,
  maturity: readTime,
  fixedRate: readRate,
  couponRate: readRate,
  capStrike: readRate,
  floorStrike: readRate,
  strike: readRate,
  notional: readNumber,
  recovery: readNumber,
  frequency: readFrequency,
  cashflows: readCashflows,
  endOfMonth: readSwitch,
  dayCount: (cell) =>
    cell
      .toUpperCase()
      .replace(/\s/g, "")
      .replaceAll("ACTUAL", "ACT")
      .replace(/365(FIXED)?$/, "365F"),
  calendar: (cell) => cell.toUpperCase(),
};

/** Finds a book's header below any title rows. `known` holds further headings that the caller will read itself. */
export function bookLayout(table: Table, options: ReadOptions = {}, known: readonly string[] = []): BookLayout {
  const fields = new Map(["id", ...Object.keys(READERS), ...known].map((field) => [field.toLowerCase(), field]));
  const headerIndex = table.rows.findIndex(({ cells }) => {
    const keys = cells.map(headingKey);
    return keys.includes("type") && keys.filter((key) => fields.has(key)).length > 1;
  });
  if (headerIndex < 0)
    throw new FileError(table.name, 'this is not a book: no row has the heading "type" and a field such as "maturity"');
  const { line, cells: headings } = table.rows[headerIndex];
  const columns = headings.flatMap((heading, index) => {
    const field = fields.get(headingKey(heading));
    return field ? [{ index, field, units: statedUnits(heading) ?? options.units }] : [];
  });
  const repeated = columns.find(({ field }, i) => columns.findIndex((other) => other.field === field) < i);
  if (repeated) throw new FileError(table.name, `two columns are headed "${repeated.field}"`, line);
  const ignored = headings.filter((heading) => heading !== "" && !fields.has(headingKey(heading)));
  return { headerIndex, headings, columns, ignored, decimalMark: table.decimalMark, dateOrder: table.dateOrder };
}

/** A trade that could not be read. */
export function unreadable(id: string | undefined, line: number, path: string, message: string): Trade {
  return { id, line, failure: { code: "unreadable", message, path } };
}

/** Books repeat their types, terms and strikes, so each column remembers what it has read. */
function remembering(read: (cell: string) => unknown): (cell: string) => unknown {
  const seen = new Map<string, unknown>();
  return (cell: string): unknown => {
    let value = seen.get(cell);
    if (value !== undefined) return value;
    value = isMissing(cell) ? undefined : read(cell);
    if (seen.size < MOST_REMEMBERED) seen.set(cell, value);
    return value;
  };
}

/** The function that turns each row below the header into a trade. It never throws: a bad row fails alone. */
export function tradeConverter(layout: BookLayout): (row: Row) => Trade {
  const indexOf = (name: string): number => layout.columns.find(({ field }) => field === name)?.index ?? -1;
  const [idIndex, width] = [indexOf("id"), layout.headings.length];
  const columns = layout.columns
    .filter(({ field }) => field in READERS)
    .sort((a, b) => Number(b.field === "type") - Number(a.field === "type"))
    .map(({ index, field, units }) => ({
      index,
      field,
      isBareRate: READERS[field] === readRate && !units,
      read: remembering((cell) => READERS[field](cell, layout, units)),
    }));
  return ({ line, cells, unclosed }: Row): Trade => {
    const id = (idIndex >= 0 && cells[idIndex]) || `line ${line}`;
    if (unclosed) return unreadable(id, line, "", "a quotation mark is never closed");
    if (cells.length > width && cells.slice(width).some((cell) => cell !== ""))
      return unreadable(
        id,
        line,
        "",
        `the row has ${cells.length} cells, and the header ${width}; quote any cell with a comma`,
      );
    const instrument: Record<string, unknown> = {};
    let warnings: string[] | undefined;
    for (const { index, field, read, isBareRate } of columns) {
      const cell = cells[index];
      if (!cell) continue;
      try {
        const isPrice = field === "strike" && !RATE_STRIKES.has(instrument.type) && !/^atm$/i.test(cell);
        const value = isPrice && !isMissing(cell) ? readNumber(cell, layout) : read(cell);
        if (value !== undefined) instrument[field] = value;
        if (isBareRate && !isPrice && Math.abs(value as number) >= SUSPECT_RATE && !/[%ps]$/i.test(cell))
          warnings = [...(warnings ?? []), `${field} ${cell} was read as a decimal; write ${cell}% for percent.`];
      } catch (error) {
        if (!(error instanceof CellError)) throw error;
        return unreadable(id, line, `instrument.${field}`, `${field} ${error.message}`);
      }
    }
    return { id, line, request: { id, instrument }, warnings };
  };
}

/** The rows below a book's header, less any repeat of the header where two files were joined. */
export function bookRows(table: Table, { headerIndex, headings }: BookLayout): Row[] {
  return table.rows.slice(headerIndex + 1).filter(({ cells }) => headings.some((heading, i) => cells[i] !== heading));
}

/** The note that names a book's extra columns, if it has any. */
export function ignoredNotes(name: string, { ignored }: BookLayout): string[] {
  return ignored.length > 0
    ? [`${name}: ignored the column${ignored.length > 1 ? "s" : ""} ${ignored.map(quoted).join(", ")}`]
    : [];
}

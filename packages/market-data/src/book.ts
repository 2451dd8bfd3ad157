import type { Row } from "./csv.js";
import { instrumentFields, isRate, keywordOf, type Reading, readField } from "./fields.js";
import { CellError, FileError, quoted, type ReadOptions, type Units } from "./file.js";
import { isMissing, statedUnits } from "./numbers.js";
import { headingKey, isTotal, type Table } from "./table.js";

/** A row of a book or a request of a JSON file: what it asks for, not yet validated, or why it cannot be read. */
export interface Trade {
  readonly id?: string | number;
  readonly line?: number;
  readonly request?: Record<string, unknown>;
  readonly failure?: { readonly code: string; readonly message: string; readonly path: string };
  readonly warnings?: readonly string[];
}

/** What the header of a book says. It is plain data, so it can be sent to another thread. */
export interface BookLayout extends Pick<Table, "decimalMark" | "dateOrder"> {
  /** The position of the header among the table's rows. */
  readonly headerIndex: number;
  /** The unit of rates whose cell and heading state none. */
  readonly units?: Units;
  readonly headings: readonly string[];
  readonly columns: readonly { readonly index: number; readonly field: string; readonly units?: Units }[];
  /** The headings that name no field. */
  readonly ignored: readonly string[];
}

const MOST_REMEMBERED: number = 4096;
const HEADER_ROWS: number = 200;

/** Finds a book's header below any title rows. `known` holds further headings that the caller will read itself. */
export function bookLayout(table: Table, options: ReadOptions = {}, known: readonly string[] = []): BookLayout {
  const names = [...instrumentFields().values()].flatMap((own) => [...own.keys()]);
  const fields = new Map(["id", ...names, ...known].map((field) => [field.toLowerCase(), field]));
  const headerIndex = table.rows.slice(0, HEADER_ROWS).findIndex(({ cells }) => {
    const keys = cells.map(headingKey);
    return keys.includes("type") && keys.filter((key) => fields.has(key)).length > 1;
  });
  if (headerIndex < 0)
    throw new FileError(table.name, 'this is not a book: no row has the heading "type" and a field such as "maturity"');
  const { line, cells: headings } = table.rows[headerIndex];
  const columns = headings.flatMap((heading, index) => {
    const field = fields.get(headingKey(heading));
    return field ? [{ index, field, units: statedUnits(heading) }] : [];
  });
  const repeated = columns.find(({ field }, i) => columns.findIndex((other) => other.field === field) < i);
  if (repeated) throw new FileError(table.name, `two columns are headed "${repeated.field}"`, line);
  const ignored = headings.filter((heading) => heading !== "" && !fields.has(headingKey(heading)));
  return {
    headerIndex,
    headings,
    columns,
    ignored,
    units: options.units,
    decimalMark: table.decimalMark,
    dateOrder: table.dateOrder,
  };
}

/** A trade that could not be read. */
export function unreadable(id: string | undefined, line: number, path: string, message: string): Trade {
  return { id, line, failure: { code: "unreadable", message, path } };
}

/** Books repeat their types, terms and strikes, so each column remembers what it has read. */
function remembering<Value>(read: (cell: string) => Value): (cell: string) => Value {
  const seen = new Map<string, Value>();
  return (cell: string): Value => {
    const known = seen.get(cell);
    if (known !== undefined) return known;
    const value = read(cell);
    if (seen.size < MOST_REMEMBERED) seen.set(cell, value);
    return value;
  };
}

interface ColumnReader {
  readonly index: number;
  readonly field: string;
  read(cell: string): Reading;
}

/** The readers for one type of instrument. A cell of a field that the type lacks is passed on, for pricing to refuse. */
function readersFor(type: string, layout: BookLayout): ColumnReader[] {
  const all = [...instrumentFields().values()];
  const own = instrumentFields().get(type);
  return layout.columns
    .filter(({ field }) => field !== "type" && all.some((fields) => fields.has(field)))
    .map(({ index, field, units }): ColumnReader => {
      const schema = own?.get(field);
      if (!schema) return { index, field, read: (cell) => ({ value: isMissing(cell) ? undefined : cell }) };
      const { decimalMark, dateOrder } = layout;
      const spelling = { decimalMark, dateOrder, units: units ?? (isRate(schema) ? layout.units : undefined) };
      return { index, field, read: remembering((cell) => readField(cell, field, schema, spelling)) };
    });
}

/** The function that turns each row below the header into a trade. It never throws: a bad row fails alone. */
export function tradeConverter(layout: BookLayout): (row: Row) => Trade {
  const indexOf = (name: string): number => layout.columns.find(({ field }) => field === name)?.index ?? -1;
  const [idIndex, typeIndex, notionalIndex] = ["id", "type", "notional"].map(indexOf);
  const width = layout.headings.length;
  const types = [...instrumentFields().keys()];
  const readers = new Map(types.map((type) => [type, readersFor(type, layout)]));
  const typeOf = remembering((cell) => (keywordOf(cell, types) as string | undefined) ?? cell);
  return ({ line, cells, unclosed }: Row): Trade => {
    const id = cells[idIndex] || `line ${line}`;
    if (unclosed) return unreadable(id, line, "", "a quotation mark is never closed");
    if (cells.length > width && cells.slice(width).some((cell) => cell !== ""))
      return unreadable(
        id,
        line,
        "",
        `the row has ${cells.length} cells, and the header ${width}; quote any cell with a comma`,
      );
    const type = typeOf(cells[typeIndex] ?? "");
    const instrument: Record<string, unknown> = type ? { type } : {};
    let warnings =
      cells.length <= notionalIndex ? ["The row ends before its notional, which was taken as 1."] : undefined;
    for (const { index, field, read } of readers.get(type) ?? []) {
      if (!cells[index]) continue;
      try {
        const { value, warning } = read(cells[index]);
        if (value !== undefined) instrument[field] = value;
        if (warning) warnings = [...(warnings ?? []), `${field} ${warning}`];
      } catch (error) {
        if (!(error instanceof CellError)) throw error;
        return unreadable(id, line, `instrument.${field}`, `${field} ${error.message}`);
      }
    }
    return { id, line, request: { id, instrument }, warnings };
  };
}

/** Whether a row below the header is no trade: a total with no type, or the header again where two files were joined. */
export function isFiller(row: Row, { headings, columns }: BookLayout): boolean {
  if (row.cells[0] === headings[0] && headings.every((heading, i) => row.cells[i] === heading)) return true;
  if (!isTotal(row)) return false;
  const type = row.cells[columns.find(({ field }) => field === "type")?.index ?? -1];
  return !type || isTotal({ line: row.line, cells: [type] });
}

/** The note on the rows of a book that were totals or repeated headers. */
export function passedOverNote(name: string, count: number, firstLine: number): string {
  return `${name}: passed over ${count} of its rows as totals or headers, the first on line ${firstLine}`;
}

/** The rows of a book that are trades. `notes` says where any other was passed over. */
export function bookRows(table: Table, layout: BookLayout, notes: string[]): Row[] {
  const below = table.rows.slice(layout.headerIndex + 1);
  const rows = below.filter((row) => !isFiller(row, layout));
  const first = below.find((row, i) => row !== rows[i]);
  if (first) notes.push(passedOverNote(table.name, below.length - rows.length, first.line));
  return rows;
}

/** The note that names a book's extra columns, if it has any. */
export function ignoredNotes(name: string, { ignored }: Pick<BookLayout, "ignored">): string[] {
  return ignored.length > 0
    ? [
        `${name}: ignored the column${ignored.length > 1 ? "s" : ""} ${ignored.slice(0, 30).map(quoted).join(", ")}${ignored.length > 30 ? ", …" : ""}`,
      ]
    : [];
}

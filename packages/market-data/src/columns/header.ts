// Where a table's titles, headings and figures are. A row of figures is never a heading.

import type { Row } from "../csv.js";
import { FileError, quoted } from "../file.js";
import { isError, isMissing } from "../numbers.js";
import { headingKey, type Table } from "../table.js";
import {
  type Body,
  bodyOf,
  type CellKind,
  isKey,
  isLadder,
  isSummary,
  kindOf,
  LEFT_COLUMNS,
  namesAxis,
  TOP_ROWS,
} from "./body.js";
import { statementOf } from "./statement.js";
import { pairOf, termOf } from "./terms.js";

export interface Column {
  readonly index: number;
  /** Its cell in the main row of headings, which may be empty. */
  readonly heading: string;
  /** The heading, then what other rows of the header say of this column. */
  readonly labels: readonly string[];
  /** What most of its cells are. */
  readonly cells: CellKind;
  /** Some of its cells that hold a value. */
  readonly sample: readonly string[];
}

export interface HeadedTable {
  readonly table: Table;
  /** The lines above the header. */
  readonly titles: readonly string[];
  /** The lines of text among and below the figures. */
  readonly remarks: readonly string[];
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** The lines of totals, averages and repeated headers. */
  readonly passedOver: readonly number[];
}

const MOST_HEADER_ROWS: number = 24;
const MOST_TITLES: number = 50;
const MOST_COLUMNS: number = 16_384;
const MOST_HEADINGS: number = 50_000;
const SAMPLE_CELLS: number = 60;
/** A statistical office's key, such as `BBSIS.D.I.ZST.B0.EUR`. */
const SERIES_KEY: RegExp = /^[A-Z]\w{1,9}(\.\w{1,12}){5,20}$/;

/** How much a row looks like the main one of a header. Maturities count for more than other names. */
function merit({ cells }: Row): number {
  const some = cells.slice(0, LEFT_COLUMNS);
  const numbers = some.filter((cell) => kindOf(cell) === "number").length;
  const own = some.map((cell): number => {
    if (kindOf(cell) === "date") return 0;
    if (SERIES_KEY.test(cell)) return 2;
    const { terms, head } = statementOf(cell);
    return terms.length === 1 || pairOf(cell) ? (termOf(cell) || /\s/.test(cell) ? 3 : 2) : head ? 1 : 0;
  });
  const named = own.reduce((sum, one) => sum + one, 0);
  if (numbers === 0) return named;
  // Numbers are maturities or strikes only if they rise. Others are facts of each series, such as its multiplier.
  if (!isLadder(some)) return some.some((cell) => termOf(cell) || /^atm/i.test(cell)) ? named : -1;
  return cells[0] === "" || namesAxis(cells[0]) || statementOf(cells[0]).head === "date"
    ? named + 2.5 * numbers
    : numbers > 2
      ? 0.5
      : -1;
}

/** The rows above the body that reach over its figures. The rest are titles. */
function headerRows(above: readonly Row[], { figures, key }: Body): { header: Row[]; groups: Row[] } {
  const [header, groups]: Row[][] = [[], []];
  for (let i = above.length - 1; i >= 0 && header.length + groups.length < MOST_HEADER_ROWS; i--) {
    const { cells, line } = above[i];
    if (cells[0].startsWith("#") && header.length > 0 && !isError(cells[0])) continue;
    const filled = cells.filter((cell) => cell !== "").length;
    const reach = figures.filter((k) => cells[k]).length / figures.length;
    const isAdjacent = above[i + 1]?.line === line + 1;
    const isShort = header.length === 0 && filled > 1 && cells.length === figures.at(-1);
    if (reach > 0.6 || isShort || (header.length === 0 && filled > 1 && cells[key] && reach > 0)) {
      // Beside a narrow table, lines such as "Curve, USD" reach as far as headings do.
      if (figures.length > 1 || header.length === 0 || isAdjacent || filled > 2) header.unshift(above[i]);
    } else if (
      header.length > 0 &&
      isAdjacent &&
      (cells[0] === "" ? reach > 0 || figures.length > 2 : filled > 1 && cells.findLastIndex(Boolean) > 1)
    )
      groups.unshift(above[i]);
  }
  return { header, groups };
}

/** A heading over several columns stands in the first of them. */
function spread(cells: readonly string[], width: number): string[] {
  const filled: string[] = [];
  for (let i = 0; i < width; i++) filled.push(cells[i] || (i > 0 ? filled[i - 1] : ""));
  return filled;
}

function commonKind(sample: readonly string[]): CellKind {
  const kinds = sample.map(kindOf);
  const count = (kind: CellKind): number => kinds.filter((own) => own === kind).length;
  if (kinds.length === 0) return "empty";
  if (2 * count("text") >= kinds.length + Number(count("number") > 0)) return "text";
  return count("pair") > 0 ? "pair" : count("term") > 0 ? "term" : count("date") > count("number") ? "date" : "number";
}

/** Some cells of a column, from all over it. */
export function sampleOf(rows: readonly Row[], index: number, most: number = SAMPLE_CELLS): string[] {
  const sample: string[] = [];
  for (let i = 0; i < rows.length; i++) {
    const cell = rows[i].cells[index] ?? "";
    if (isMissing(cell) || isError(cell)) continue;
    sample.push(cell);
    i += Math.floor(rows.length / most);
  }
  return sample;
}

function lineOf({ cells }: Row): string {
  return cells.slice(0, LEFT_COLUMNS).filter(Boolean).join(" ");
}

function sortedBody(
  table: Table,
  { first, key }: Body,
  header: readonly Row[],
): Pick<HeadedTable, "rows" | "remarks" | "passedOver"> {
  const [rows, remarks, passedOver]: [Row[], string[], number[]] = [[], [], []];
  const headers = new Set(header.map(({ cells }) => cells.map(headingKey).join()));
  const corners = new Set(header.map(({ cells }) => cells[key]));
  let stranger: Row | undefined;
  for (const row of table.rows.slice(first)) {
    const { cells, line } = row;
    const isRepeat = corners.has(cells[key]) && headers.has(cells.map(headingKey).join());
    const hasFigures = (): boolean =>
      cells.filter(Boolean).length > 1 && cells.some((cell) => kindOf(cell) === "number");
    if (isRepeat || isSummary(row)) passedOver.push(line);
    else if (/^\d[\d.,/-]*$/.test(cells[key] ?? "") || isKey(kindOf(cells[key])) || hasFigures()) {
      if (stranger)
        throw new FileError(
          table.name,
          `a second table starts at ${quoted(lineOf(stranger))}; give each its own file`,
          stranger.line,
        );
      if (row.unclosed) throw new FileError(table.name, "a quotation mark is never closed", line);
      rows.push(row);
    } else {
      if (cells.filter((cell) => kindOf(cell) !== "empty").length > 1) stranger ??= row;
      if (remarks.length < MOST_TITLES) remarks.push(lineOf(row));
    }
  }
  return { rows, remarks, passedOver };
}

function widthOf(table: Table, rows: readonly Row[], header: readonly Row[]): number {
  const filledWidth = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;
  const width = (header.length > 0 ? header : rows.slice(0, 1)).reduce(
    (most, { cells }) => Math.max(most, cells.length),
    0,
  );
  if (width > MOST_COLUMNS)
    throw new FileError(
      table.name,
      `the file is over the limit of ${MOST_COLUMNS.toLocaleString("en-US")} columns; split it`,
    );
  const long = rows.find((row) => row.cells.length > width && filledWidth(row) > width);
  if (long)
    throw new FileError(table.name, `the row has ${long.cells.length} cells, and the header ${width}`, long.line);
  // Where blanks part the cells, an empty cell or a heading of two words moves all that follow it.
  const short =
    table.delimiter === " " || table.delimiter === "  " ? rows.find(({ cells }) => cells.length < width) : undefined;
  if (short)
    throw new FileError(
      table.name,
      `the row has ${short.cells.length} cells, and the header ${width}; part the cells with commas or tabs`,
      short.line,
    );
  return width;
}

/** R and many a text file leave out the heading above the dates or terms. */
function withCorner(row: Row, below: Row): Row {
  const lacksCorner =
    row.cells.length === below.cells.length - 1 &&
    below.cells.at(-1) !== "" &&
    /date|term/.test(kindOf(below.cells[0])) &&
    row.cells.every((cell) => /number|term/.test(kindOf(cell)) || statementOf(cell).terms.length > 0);
  return lacksCorner ? { ...row, cells: ["", ...row.cells] } : row;
}

/** A table's titles, columns and rows of figures, or undefined if it has no figures. */
export function headedTable(table: Table): HeadedTable | undefined {
  const body = bodyOf(table.rows.slice(0, TOP_ROWS));
  if (!body) return undefined;
  const above = table.rows.slice(0, body.first);
  const found = headerRows(above, body);
  const header = found.header.map((row) => withCorner(row, table.rows[body.first]));
  const merits = header.length > 1 ? header.map(merit) : [0];
  const main: Row | undefined = header[merits.lastIndexOf(Math.max(...merits))];
  const { rows, remarks, passedOver } = sortedBody(table, body, found.header);
  const width = widthOf(table, rows, header);
  if (width * (header.length + found.groups.length) > MOST_HEADINGS)
    throw new FileError(table.name, `the header is over the limit of ${MOST_HEADINGS.toLocaleString("en-US")} cells`);
  const facts = header.filter(
    ({ line, cells }) =>
      line > (main?.line ?? 0) &&
      !/shift/i.test(cells[0]) &&
      cells.some((cell) => /^-?\d+[.,]\d/.test(cell) && kindOf(cell) === "number"),
  );
  const groups = found.groups.map(({ cells }) => spread(cells, width));
  const others = header.filter((row) => row !== main).reverse();
  const columns = Array.from({ length: width }, (_, index): Column => {
    const heading = main?.cells[index] ?? "";
    const sample = sampleOf(rows, index);
    // The first cell of a further row names that row, as "Units" does, and says nothing of the first column.
    const further = others.flatMap(({ cells }) =>
      index === 0 || !cells[index]
        ? []
        : /shift|compound/i.test(cells[0])
          ? `${cells[0]} ${cells[index]}`
          : cells[index],
    );
    const labels = [heading, ...further, ...groups.map((cells) => cells[index]).filter(Boolean)];
    return { index, heading, labels, cells: commonKind(sample), sample };
  });
  const isTitle = (row: Row): boolean =>
    row.line !== main?.line &&
    (row.cells.filter(Boolean).length <= 2 || ![...found.header, ...found.groups].includes(row));
  return {
    table,
    titles: above.filter(isTitle).slice(0, MOST_TITLES).map(lineOf),
    remarks,
    columns,
    rows,
    passedOver: [...facts.map(({ line }) => line), ...passedOver],
  };
}

/** What a message calls a column. */
export function nameOf({ heading, index }: Pick<Column, "heading" | "index">): string {
  return heading === "" ? `column ${index + 1}` : quoted(heading);
}

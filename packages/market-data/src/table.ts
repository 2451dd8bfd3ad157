import { detectDelimiter, type Row, splitRows } from "./csv.js";
import { orderOf } from "./dates.js";
import { checkLines, checkSize, decodeText } from "./decode.js";
import {
  atLine,
  CellError,
  type DataFile,
  type DateOrder,
  type DecimalMark,
  FileError,
  type ReadOptions,
} from "./file.js";
import { FILE_LIMITS, occursOver, overLimit } from "./limits.js";
import { markOf } from "./numbers.js";
import { isWorkbook, workbookRows } from "./workbook.js";

/** A file's rows, with the spelling of numbers and dates that its cells prove or the options state. */
export interface Table {
  readonly name: string;
  readonly rows: readonly Row[];
  /** The most cells that one of the first rows has. */
  readonly width: number;
  /** Undefined for a workbook. Two blanks stand for a run of two or more. */
  readonly delimiter?: string;
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
}

/** What a file holds: a table, or the text of JSON. */
export type Content =
  { readonly table: Table; readonly json?: undefined } | { readonly json: string; readonly table?: undefined };

export const LONGEST_HEADING: number = 200;
/** The rows that settle how a table is spelled. */
export const SAMPLE_ROWS: number = 2000;

/** What nearly all of the cells that prove anything prove. Columns that are spelled in two ways settle nothing. */
function vote<T>(rows: readonly Row[], proofOf: (cell: string) => T | undefined): T | undefined {
  const votes = new Map<T, number>();
  let count = 0;
  for (let i = 0; i < Math.min(rows.length, SAMPLE_ROWS) && count < 50; i++)
    for (const cell of rows[i].cells) {
      const proof = cell.length < 3 ? undefined : proofOf(cell);
      if (proof === undefined) continue;
      votes.set(proof, (votes.get(proof) ?? 0) + 1);
      count++;
    }
  return [...votes].find(([, own]) => own >= CLEAR_MAJORITY * count)?.[0];
}

/** A row of units is looked for among this many. */
export const UNIT_ROWS: number = 50;
const CLEAR_MAJORITY: number = 0.8;
const TOTAL: RegExp = /^((grand |sub)?totals?|sum|summe|合計):?$/i;
const UNIT_CELL: RegExp =
  /^[([]?(in )?(|:?-+:?|%( ?p\.?a\.?)?|bps?|per ?cent|pct|decimal|years?|yrs|months|weeks|days|([A-Z]{3} ?)?(mm|mn|[mb]illions|thousands))[)\]]?$/i;

function widthOf(rows: readonly Row[]): number {
  return rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
}

/** Whether a row of a table that is `width` cells wide is a remark, and not a row whose first cell starts with "# ". */
export function isComment({ cells }: Row, width: number): boolean {
  return cells[0].startsWith("# ") && (cells.length < width || cells.slice(1).every((cell) => cell === ""));
}

/** Whether a row holds only the units of the headings above it, or only dashes. Below a title, "years, %" is itself the header. */
function isUnitRow({ cells }: Row, above: Row): boolean {
  const isCurrency = (cell: string): boolean => /^(USD|EUR|GBP|JPY|CHF|[$€£¥])$/.test(cell);
  return (
    cells.every(
      (cell, i) => (UNIT_CELL.test(cell) || isCurrency(cell)) && (i === 0 || !/[^-:]/.test(cell) || above.cells[i]),
    ) &&
    (cells[0] === "" || cells.some((cell) => cell !== "" && !isCurrency(cell)))
  );
}

/** Drops the comments below the first lines and rows of dashes, and joins a row of units to the headings above it. */
function tidied(all: readonly Row[], width: number): Row[] {
  const rows: Row[] = [];
  let hasBegun = false;
  for (const row of all) {
    const [{ cells }, above] = [row, rows.at(-1)];
    if (above && rows.length < UNIT_ROWS && isUnitRow(row, above)) {
      const headings = above.cells.map((heading, i) =>
        /[^-:]/.test(cells[i] ?? "") ? `${heading} (${cells[i].replace(/[()[\]]/g, "")})` : heading,
      );
      rows[rows.length - 1] = { ...above, cells: headings };
    } else if (!(hasBegun && isComment(row, width))) rows.push(row);
    hasBegun ||= !isComment(row, width);
  }
  if (rows.length * widthOf(all) > FILE_LIMITS.cells) throw new CellError(overLimit("cells"));
  return rows;
}

/** Whether a row is a spreadsheet's sum of those above it. */
export function isTotal({ cells }: Row): boolean {
  return TOTAL.test(cells[0] || (cells.find((cell) => cell !== "") ?? ""));
}

function tableOf(name: string, all: Row[], usualMark: DecimalMark | undefined, options: ReadOptions): Table {
  const width = widthOf(all.slice(0, SAMPLE_ROWS));
  const rows = atLine(name, undefined, () => tidied(all, width));
  return {
    name,
    width,
    rows,
    decimalMark: options.decimalMark ?? vote(rows, markOf) ?? usualMark,
    dateOrder: options.dateOrder ?? vote(rows, orderOf),
  };
}

/** The records of some text. Where blanks are the delimiter, a run of them is one. */
export function rowsOf(text: string, delimiter: string, firstLine?: number): Row[] {
  if (delimiter[0] !== " ") return splitRows(text, delimiter, firstLine);
  const parted = text
    .replace(/[ \t]+/g, (run) => (delimiter === "  " && run !== " " ? "\t" : " "))
    .replace(/^[ \t]|[ \t]$/gm, "");
  return splitRows(parted, delimiter === " " ? " " : "\t", firstLine);
}

export function isJson(name: string, text: string): boolean {
  return /^\s*([{[]|\/[/*])/.test(text) || /\.(json|jsonl|ndjson)$/i.test(name);
}

/** The table in delimited text. The start of a long file is enough to learn its layout from. */
export function parseTable(name: string, text: string, options: ReadOptions = {}): Table & { delimiter: string } {
  checkLines(name, text);
  const delimiter = detectDelimiter(text);
  if (occursOver(text, delimiter[0], FILE_LIMITS.cells)) throw new FileError(name, overLimit("cells"));
  const rows = rowsOf(text, delimiter);
  return {
    ...tableOf(name, rows, delimiter === "," || delimiter[0] === " " ? "point" : undefined, options),
    delimiter,
  };
}

/** Opens a file of any supported kind. */
export async function readContent(file: DataFile, options: ReadOptions, notes: string[]): Promise<Content> {
  checkSize(file);
  if (isWorkbook(file.bytes))
    return { table: tableOf(file.name, await workbookRows(file, options.sheet, notes), undefined, options) };
  const text = await decodeText(file, options.encoding, notes);
  return isJson(file.name, text) ? { json: text } : { table: parseTable(file.name, text, options) };
}

/** A heading without case, spaces, punctuation or unit: "Fixed Rate (%)" is `fixedrate`. */
export function headingKey(heading: string): string {
  return heading
    .slice(0, LONGEST_HEADING)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\(.*\)|\[.*\]|[ _](in[ _])?(bps?|pct|percent)$/g, "")
    .replace(/[^\p{L}\d]/gu, "");
}

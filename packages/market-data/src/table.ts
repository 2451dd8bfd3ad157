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
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
}

/** What a file holds: a table, or the text of JSON. */
export type Content =
  { readonly table: Table; readonly json?: undefined } | { readonly json: string; readonly table?: undefined };

export const LONGEST_HEADING: number = 200;
const SAMPLE_ROWS: number = 2000;

/** What most of the cells that prove anything prove. */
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
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}

const UNIT_CELL: RegExp = /^[([]?(|-+|%|bps?|percent|pct|decimal|years?|months|days)[)\]]?$/i;

/** Drops comments and rows of dashes, and joins a row of units to the headings above it. */
function tidied(all: readonly Row[]): Row[] {
  const widest = all.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const rows: Row[] = [];
  for (const row of all) {
    const [{ cells }, above] = [row, rows.at(-1)];
    const isComment =
      cells[0].startsWith("# ") && (cells.length < widest || cells.slice(1).every((cell) => cell === ""));
    if (above && rows.length < 50 && cells.every((cell) => UNIT_CELL.test(cell))) {
      const headings = above.cells.map((heading, i) =>
        /[^-]/.test(cells[i] ?? "") ? `${heading} (${cells[i].replace(/[()[\]]/g, "")})` : heading,
      );
      rows[rows.length - 1] = { ...above, cells: headings };
    } else if (!(isComment && above)) rows.push(row);
  }
  if (rows.length * widest > FILE_LIMITS.cells) throw new CellError(overLimit("cells"));
  return rows;
}

/** Whether a row is a spreadsheet's sum of those above it. */
export function isTotal({ cells }: Row): boolean {
  return /^((grand |sub)?totals?|sum|summe|合計):?$/i.test(cells.find((cell) => cell !== "") ?? "");
}

function tableOf(name: string, all: Row[], usualMark: DecimalMark | undefined, options: ReadOptions): Table {
  const rows = atLine(name, undefined, () => tidied(all));
  return {
    name,
    rows,
    decimalMark: options.decimalMark ?? vote(rows, markOf) ?? usualMark,
    dateOrder: options.dateOrder ?? vote(rows, orderOf),
  };
}

/** The table in delimited text. The start of a long file is enough to learn its layout from. */
export function parseTable(name: string, text: string, options: ReadOptions = {}): Table & { delimiter: string } {
  checkLines(name, text);
  const delimiter = detectDelimiter(text);
  if (occursOver(text, delimiter, FILE_LIMITS.cells)) throw new FileError(name, overLimit("cells"));
  const rows = splitRows(delimiter === " " ? text.replace(/[ \t]+/g, " ").replace(/^ /gm, "") : text, delimiter);
  return { ...tableOf(name, rows, delimiter === "," || delimiter === " " ? "point" : undefined, options), delimiter };
}

/** Opens a file of any supported kind. */
export async function readContent(file: DataFile, options: ReadOptions, notes: string[]): Promise<Content> {
  checkSize(file);
  if (isWorkbook(file.bytes))
    return { table: tableOf(file.name, await workbookRows(file, options.sheet, notes), undefined, options) };
  const text = await decodeText(file, options.encoding, notes);
  return /^\s*([{[]|\/[/*])/.test(text) || /\.(json|jsonl|ndjson)$/i.test(file.name)
    ? { json: text }
    : { table: parseTable(file.name, text, options) };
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

/** All the text of some rows, in which to look for what a title states. */
export function textOf(rows: readonly Row[]): string {
  return rows
    .slice(0, 50)
    .flatMap(({ cells }) => cells)
    .join(" ");
}

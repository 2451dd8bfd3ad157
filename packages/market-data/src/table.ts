import { detectDelimiter, type Row, splitRows } from "./csv.js";
import { orderOf } from "./dates.js";
import { checkSize, decodeText } from "./decode.js";
import type { DataFile, DateOrder, DecimalMark, ReadOptions } from "./file.js";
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

function tableOf(name: string, all: Row[], usualMark: DecimalMark | undefined, options: ReadOptions): Table {
  const rows = all.filter(({ cells }, i) => !/^#(\s|$)/.test(cells[0]) || i === 0);
  return {
    name,
    rows,
    decimalMark: options.decimalMark ?? vote(rows, markOf) ?? usualMark,
    dateOrder: options.dateOrder ?? vote(rows, orderOf),
  };
}

/** The table in delimited text. The start of a long file is enough to learn its layout from. */
export function parseTable(name: string, text: string, options: ReadOptions = {}): Table & { delimiter: string } {
  const delimiter = detectDelimiter(text);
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
    .toLowerCase()
    .replace(/\(.*\)|\[.*\]|[ _](in[ _])?(bps?|pct|percent)$/g, "")
    .replace(/[^\p{L}\d]/gu, "");
}

/** All the text of some rows, in which to look for what a title states. */
export function textOf(rows: readonly Row[]): string {
  return rows.flatMap(({ cells }) => cells).join(" ");
}

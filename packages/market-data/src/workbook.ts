import type { Row } from "./csv.js";
import { type DataFile, FileError, MOST_BYTES, quoted } from "./file.js";

const DIRECTORY_ENTRY: number = 0x02014b50;

/** Whether bytes start as a zip archive, which an xlsx workbook is. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

function declaredSize(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let size = 0;
  for (let at = bytes.indexOf(0x50); at >= 0 && at + 46 <= bytes.length; at = bytes.indexOf(0x50, at + 1))
    if (view.getUint32(at, true) === DIRECTORY_ENTRY && bytes[at + 7] === 0) size += view.getUint32(at + 24, true);
  return size;
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "#DATE" : cell.toISOString().slice(0, 10);
  // An exponent keeps a number such as 1.234 from being taken for a grouped 1234.
  if (typeof cell === "number" && /^-?[1-9]\d{0,2}\.\d{3}$/.test(String(cell))) return `${cell}e0`;
  return String(cell ?? "").trim();
}

/** The rows of one sheet of a workbook, as text. */
export async function workbookRows(file: DataFile, wanted: string | undefined, notes: string[]): Promise<Row[]> {
  if (declaredSize(file.bytes) > MOST_BYTES)
    throw new FileError(file.name, `the workbook unpacks to more than ${MOST_BYTES / 2 ** 20} MiB; save it as CSV`);
  const { default: readWorkbook } = await import("read-excel-file/universal");
  const all = await readWorkbook(new Uint8Array(file.bytes).buffer).catch((): never => {
    throw new FileError(file.name, "this archive is not an xlsx workbook, or it is damaged");
  });
  const sheets = all.filter(({ data }) => data.length > 0);
  const names = sheets.map(({ sheet }) => quoted(sheet)).join(", ");
  const chosen = wanted
    ? sheets.find(({ sheet }) => sheet.toLowerCase() === wanted.toLowerCase())
    : (sheets.find(({ data }) => data.length > 1 && data[0].length > 1) ?? sheets[0]);
  if (!chosen)
    throw new FileError(file.name, names ? `no sheet ${quoted(wanted ?? "")} among ${names}` : "the workbook is empty");
  if (!wanted && sheets.length > 1)
    notes.push(`${file.name}: read sheet ${quoted(chosen.sheet)} of ${names}; --sheet picks another`);
  return chosen.data
    .map((cells, i): Row => ({ line: i + 1, cells: cells.map(cellText) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ""));
}

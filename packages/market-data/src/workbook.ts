import type { Row } from "./csv.js";
import { type DataFile, FileError, quoted } from "./file.js";
import { FILE_LIMITS, overLimit } from "./limits.js";

/** Whether bytes start as a zip archive, which an xlsx workbook is. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

/** The smallest block from A1 that holds all of a sheet. Its reader fills in every gap. */
function extentOf(xml: string): { rows: number; cells: number } {
  let [rows, columns] = [0, 0];
  for (const [, letters, digits] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)/g)) {
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
    );
  }
  return { rows, cells: rows * columns };
}

/** Refuses a small archive that would unpack to a large one, or a sheet with a cell in a far corner. */
async function checkArchive({ name, bytes }: DataFile): Promise<void> {
  const { unzipSync } = await import("fflate");
  let size = 0;
  const parts = unzipSync(bytes, {
    filter(part): boolean {
      size += part.originalSize;
      if (size > FILE_LIMITS.bytes)
        throw new FileError(
          name,
          `the workbook unpacks to more than ${FILE_LIMITS.bytes / 2 ** 20} MiB; save it as CSV`,
        );
      return part.name.endsWith(".xml");
    },
  });
  let cells = 0;
  for (const part of Object.values(parts)) {
    const xml = new TextDecoder().decode(part);
    const extent = xml.includes("sheetData") ? extentOf(xml) : { rows: 0, cells: 0 };
    cells += extent.cells;
    if (extent.rows > FILE_LIMITS.lines || cells > FILE_LIMITS.cells)
      throw new FileError(
        name,
        `${overLimit(cells > FILE_LIMITS.cells ? "cells" : "lines")}, or clear any stray cell far from the table`,
      );
  }
}

async function sheetsOf(file: DataFile): Promise<{ sheet: string; data: unknown[][] }[]> {
  try {
    await checkArchive(file);
    const { default: readWorkbook } = await import("read-excel-file/universal");
    return await readWorkbook(new Uint8Array(file.bytes).buffer);
  } catch (error) {
    if (error instanceof FileError) throw error;
    throw new FileError(file.name, "this archive is not an xlsx workbook, or it is damaged");
  }
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "#DATE" : cell.toISOString().slice(0, 10);
  // An exponent keeps a number such as 1.234 from being taken for a grouped 1234.
  if (typeof cell === "number" && /^-?[1-9]\d{0,2}\.\d{3}$/.test(String(cell))) return `${cell}e0`;
  return String(cell ?? "").trim();
}

/** The rows of one sheet of a workbook, as text. */
export async function workbookRows(file: DataFile, wanted: string | undefined, notes: string[]): Promise<Row[]> {
  const sheets = (await sheetsOf(file)).filter(({ data }) => data.length > 0);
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

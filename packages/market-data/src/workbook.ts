import type { Row } from "./csv.js";
import { type DataFile, FileError, quoted } from "./file.js";
import { FILE_LIMITS, overLimit } from "./limits.js";
import { mendedSheet, percentStyles } from "./workbook-cells.js";

/** Whether bytes start as a zip archive, which an xlsx workbook is. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

/** The workbook with its sheets mended. It refuses a small archive that would unpack to a large one, or a value in a far corner. */
async function mendedArchive({ name, bytes }: DataFile): Promise<Uint8Array> {
  const { unzipSync, zipSync } = await import("fflate");
  let size = 0;
  const parts = unzipSync(bytes, {
    filter(part): boolean {
      size += part.originalSize;
      if (size > FILE_LIMITS.bytes)
        throw new FileError(
          name,
          `the workbook unpacks to more than ${FILE_LIMITS.bytes / 2 ** 20} MiB; save it as CSV`,
        );
      return /\.(xml|rels)$/.test(part.name);
    },
  });
  const textOf = (part: Uint8Array | undefined): string => new TextDecoder().decode(part);
  const percents = percentStyles(textOf(Object.entries(parts).find(([path]) => path.endsWith("styles.xml"))?.[1]));
  let cells = 0;
  for (const [path, part] of Object.entries(parts)) {
    const xml = textOf(part);
    if (!/<(\w+:)?sheetData[\s/>]/.test(xml)) continue;
    const extent = mendedSheet(xml, percents);
    parts[path] = new TextEncoder().encode(extent.xml);
    cells += extent.rows * extent.columns;
    if (extent.rows > FILE_LIMITS.lines || cells > FILE_LIMITS.cells)
      throw new FileError(
        name,
        `${overLimit(cells > FILE_LIMITS.cells ? "cells" : "lines")}, or clear any stray cell far from the table`,
      );
  }
  return zipSync(parts, { level: 0 });
}

async function sheetsOf(file: DataFile): Promise<{ sheet: string; data: unknown[][] }[]> {
  try {
    const archive = await mendedArchive(file);
    const { default: readWorkbook } = await import("read-excel-file/universal");
    return await readWorkbook(new Uint8Array(archive).buffer);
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

import type { CsvCell } from "./csv-output.js";
import { FileError } from "./file.js";

/** One sheet of a workbook. Its first row holds the headings. */
export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly CsvCell[])[];
}

/** Excel's own limits are a million rows and 16,384 columns, but a workbook is built whole in memory. */
const [MOST_CELLS, MOST_COLUMNS, LONGEST_TEXT]: readonly number[] = [2_000_000, 16_384, 32_767];
const [NARROWEST, WIDEST]: readonly number[] = [12, 48];

/** XML cannot hold a control character, so Excel spells it `_x0007_`; and text that looks like that needs the same. */
function spelled(text: string): string {
  return text
    .slice(0, LONGEST_TEXT)
    .replace(/_(?=x[\da-f]{4}_)|[^\P{Cc}\n\t]|\p{Cs}|\p{Noncharacter_Code_Point}/giu, (one) =>
      one
        .split("")
        .map((unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`)
        .join(""),
    );
}

/**
 * The bytes of an xlsx workbook. Numbers are stored as numbers, and text as text, which a spreadsheet never runs as a formula.
 * @throws FileError if the sheets have more than two million cells in all.
 */
export async function workbookOf(sheets: readonly Sheet[]): Promise<Uint8Array> {
  const cells = sheets.reduce((sum, { rows }) => rows.reduce((count, row) => count + row.length, sum), 0);
  if (cells > MOST_CELLS || sheets.some(({ rows }) => rows[0]?.length > MOST_COLUMNS))
    throw new FileError(
      "the workbook",
      `it would have ${cells} cells, and the limit is ${MOST_CELLS}; write CSV instead`,
    );
  const { default: writeXlsxFile } = await import("write-excel-file/universal");
  const widthOf = ({ rows }: Sheet, k: number): number =>
    rows
      .slice(0, 100)
      .reduce(
        (most, { [k]: cell }) => Math.max(most, typeof cell === "string" ? Math.min(cell.length + 2, WIDEST) : 0),
        NARROWEST,
      );
  const blob = await writeXlsxFile(
    sheets.map((sheet) => ({
      sheet: sheet.name,
      stickyRowsCount: 1,
      columns: (sheet.rows[0] ?? []).map((_, k) => ({ width: widthOf(sheet, k) })),
      data: sheet.rows.map((row, i) =>
        row.map((cell) =>
          typeof cell !== "string" || cell === ""
            ? cell === ""
              ? undefined
              : cell
            : { type: String, value: spelled(cell), format: "@", ...(i === 0 && { fontWeight: "bold" as const }) },
        ),
      ),
    })),
  ).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}

import { parseDateCell } from "./dates.js";
import { atLine, FileError, quoted } from "./file.js";
import { requireQuantity } from "./numbers.js";
import type { Table } from "./table.js";

/** One line of an Open Source Risk Engine market file. */
export interface OreQuote {
  readonly line: number;
  readonly date: string;
  /** The parts of a key such as `IR_SWAP/RATE/EUR/2D/6M/10Y`. */
  readonly key: readonly string[];
  readonly value: number;
}

const KEY: RegExp = /^[A-Z_]+\/[A-Z_]+\/\S+$/i;

/** The quotes of an ORE file; none if the table is something else. */
export function oreQuotes({ name, rows }: Table): OreQuote[] {
  if (!rows.slice(0, 50).some(({ cells }) => KEY.test(cells[1] ?? ""))) return [];
  return rows
    .filter(({ cells }) => KEY.test(cells[1] ?? "") && !cells[0].startsWith("#"))
    .map(({ line, cells: [day, key, value = ""] }) =>
      atLine(name, line, (): OreQuote => {
        const date = parseDateCell(day, { centuryFrom: 1950 });
        if (!date) throw new FileError(name, `${quoted(day)} is not a date`, line);
        return { line, date, key: key.toUpperCase().split("/"), value: requireQuantity(value, "point").value };
      }),
    );
}

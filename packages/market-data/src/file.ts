/** A file's bytes, and the name that messages call it by. Its kind is told from its content. */
export interface DataFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export type Units = "percent" | "bp" | "decimal";
export type DateOrder = "dmy" | "mdy";
export type TermUnit = "days" | "weeks" | "months" | "years";
export type DecimalMark = "point" | "comma";

/** What settles a file that can be read in two ways. Each is a flag of the command line: `dateOrder` is `--date-order`. */
export interface ReadOptions {
  /** The unit of rates that carry none. */
  readonly units?: Units;
  readonly dateOrder?: DateOrder;
  readonly decimalMark?: DecimalMark;
  /** A label that `TextDecoder` knows, such as `windows-1252`. */
  readonly encoding?: string;
  /** The sheet of a workbook; the first with content by default. */
  readonly sheet?: string;
  /** What columns hold, where their headings do not settle it: `Size=notional:millions,Desk=ignore`. */
  readonly columns?: string;
  /** The unit of a curve's maturities, or of a table's expiries and tenors, where they are bare numbers. */
  readonly termUnit?: TermUnit;
  /** Reads a book's column "name" as each trade's credit curve even if it holds no default swaps. It is no flag. */
  readonly creditNames?: boolean;
}

/** What became of one column of a table. */
export interface ColumnReading {
  /** Its place, counted from 1. */
  readonly column: number;
  readonly heading: string;
  /** What it gave, such as `notional` or `discount`; undefined if it was ignored. */
  readonly role?: string;
  /** How its cells were taken, such as `percent` or `millions`. */
  readonly unit?: string;
  /** The entry of the `columns` option that settled it. */
  readonly choice?: string;
}

/** A file that cannot be used. The message is one line: the file, the place in it, and the cause. */
export class FileError extends Error {
  override readonly name: string = "FileError";

  constructor(file: string, reason: string, line?: number) {
    super(`${file}${line === undefined ? "" : `, line ${line}`}: ${reason}`);
  }
}

/** A file that holds another kind of thing than its reader reads. */
export class KindError extends FileError {}

/** A cell that cannot be read. Whoever catches it knows the file and the line. */
export class CellError extends Error {}

/** Runs a reader of cells, and gives its errors their place. */
export function atLine<T>(file: string, line: number | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof CellError ? new FileError(file, error.message, line) : error;
  }
}

/** A cell as a message shows it: quoted, on one line, and short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

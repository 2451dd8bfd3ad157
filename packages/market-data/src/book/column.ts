// A column of a book, and the cells that show what it holds.
import { type Choice, flagFor } from "../columns/choices.js";
import { nameOf, sampleOf } from "../columns/header.js";
import type { Row } from "../csv.js";
import { CellError } from "../file.js";
import type { Table } from "../table.js";
import type { Heading } from "./headings.js";

export interface BookColumn extends Partial<Heading> {
  readonly index: number;
  readonly heading: string;
  readonly choice?: Choice;
  /** Whether it is for the caller to read, who may have several of one role. */
  readonly isExtra?: boolean;
}

/** The rows that show what a book's columns hold. */
export interface Sample extends Pick<Table, "decimalMark" | "dateOrder"> {
  readonly rows: readonly Row[];
}

const MOST_CELLS: number = 200;
/** Whether most cells are of some kind is judged on this many. */
export const JUDGED_CELLS: number = 12;

export function cellsOf({ rows }: Sample, { index }: BookColumn): string[] {
  return [...new Set(sampleOf(rows, index, MOST_CELLS))];
}

export function mostly(cells: readonly string[], test: (cell: string) => unknown): boolean {
  const some = cells.filter((_, i) => i % Math.ceil(cells.length / JUDGED_CELLS) === 0);
  return 2 * some.filter(test).length > some.length;
}

export function without({ index, heading, choice }: BookColumn): BookColumn {
  return { index, heading, choice };
}

export function unsettled(column: BookColumn, field: string, why: string): CellError {
  return new CellError(`the column ${nameOf(column)} ${why}; say ${flagFor(column, field)}, or =ignore`);
}

// Where a table's figures start.
import type { Row } from "../csv.js";
import { looksLikeDate, looksLikePeriod } from "../dates.js";
import { isError, isMissing, parseDecimal } from "../numbers.js";
import { isTotal } from "../table.js";
import { statementOf } from "./statement.js";
import { pairOf, termOf } from "./terms.js";

export type CellKind = "empty" | "number" | "date" | "term" | "pair" | "text";

/** The header and the first figures are looked for in this corner of a table. */
export const [TOP_ROWS, LEFT_COLUMNS]: readonly number[] = [300, 32];
const SUMMARY: RegExp =
  /^(average|avg|mean|median|min(imum)?|max(imum)?|st(andard|d)? ?dev\w*|count|high|low|(atm )?strikes?)\.?:?$/i;
/** Rows of numbers that stand in the header of a statistical release or of an insurer's curves. */
const FACTS: RegExp = /^(llp|ufr|alpha|cra|va|convergence|dezimalstellen|scale|(number of )?obs\w*):?$/i;
export function kindOf(cell: string = ""): CellKind {
  if (isMissing(cell) || isError(cell)) return "empty";
  if (/^-?\d{0,7}(\.\d+)?$/.test(cell)) return "number";
  if (looksLikeDate(cell) || looksLikePeriod(cell)) return "date";
  if (parseDecimal(cell, undefined)) return "number";
  return termOf(cell) ? "term" : pairOf(cell) ? "pair" : "text";
}

export function isKey(kind: CellKind | undefined): boolean {
  return kind !== undefined && kind !== "empty" && kind !== "text";
}

export function isSummary(row: Row): boolean {
  return isTotal(row) || (SUMMARY.test(row.cells[0]) && !row.cells.slice(1).some((cell) => kindOf(cell) === "term"));
}

/** Whether cells are rising numbers, as maturities and strikes are. */
export function isLadder(cells: readonly string[]): boolean {
  const numbers = cells.flatMap((cell) =>
    kindOf(cell) === "number" ? (parseDecimal(cell, undefined)?.value ?? []) : [],
  );
  return numbers.length > 1 && numbers.every((value, i) => i === 0 || value > numbers[i - 1]);
}

export function namesAxis(corner: string): boolean {
  const { head, timeUnit, terms } = statementOf(corner);
  return (
    terms.length === 0 &&
    (head ? /^(maturity|yearFraction|tenor|swapTenor|expiry|strike|offset)$/.test(head) : timeUnit !== undefined)
  );
}

/** Whether a row of numbers heads the rows below it: it follows a corner such as "years", or it lists calendar years. */
function headsFigures({ cells }: Row, hasHeadingsAbove: boolean): boolean {
  if (!isLadder(cells) || isKey(kindOf(cells[0]))) return false;
  if (cells.filter((cell) => /^(19|20)\d\d$/.test(cell)).length > 2) return true;
  return namesAxis(cells[0]) || (cells[0] === "" && !hasHeadingsAbove);
}

export interface Body {
  readonly first: number;
  /** The column of dates or terms by which a row of figures is known. */
  readonly key: number;
  /** The other columns that hold numbers. */
  readonly figures: readonly number[];
}

/** The lower rows show what a row of figures looks like, and the body starts at the first that looks so. */
export function bodyOf(rows: readonly Row[]): Body | undefined {
  const kinds = rows.map(({ cells }) => cells.slice(0, LEFT_COLUMNS).map(kindOf));
  const count = (i: number, test: (kind: CellKind) => boolean): number => kinds[i].filter(test).length;
  const figured = [...rows.keys()].filter(
    (i) => kinds[i].includes("number") && count(i, (kind) => kind !== "empty") > 1 && !isSummary(rows[i]),
  );
  const lower = figured.slice(Math.floor(figured.length / 2));
  const share = (test: (i: number) => boolean): number => lower.filter(test).length / lower.length;
  const places = [...Array(LEFT_COLUMNS).keys()];
  const key = places.find((k) => share((i) => isKey(kinds[i][k])) > 0.5);
  if (key === undefined) return undefined;
  const isDated = share((i) => kinds[i][key] === "date") > 0.5;
  const isLabelled = share((i) => count(i, isKey) > 1) <= 0.5;
  const figures = places.filter((k) => (k !== key || isLabelled) && lower.some((i) => kinds[i][k] === "number"));
  const hasKey = (i: number): boolean => isKey(kinds[i][key]) && (!isDated || kinds[i][key] !== "number");
  const covers = (i: number): boolean => figures.every((k) => (kinds[i][k] ?? "empty") !== "empty");
  const isHeading = (i: number): boolean => !kinds[i].includes("number") && covers(i) && kinds[i][0] !== "empty";
  let first = figured.find((i) => {
    if (!hasKey(i) || (!isLabelled && count(i, isKey) < 2)) return false;
    if (i === figured.at(-1)) return true;
    if (
      rows[i].cells.some(
        (cell, k) => kinds[i][k] === "text" && lower.every((below) => isKey(kinds[below][k])) && namesAxis(cell),
      )
    )
      return false;
    // Above the headings of a table of two columns, "Shift, 3%" looks like one of its rows.
    if (
      isLabelled &&
      !lower.includes(i) &&
      lower.length > 0 &&
      kinds.some((_, k) => k > i && k < lower[0] && isHeading(k))
    )
      return false;
    return !headsFigures(rows[i], i > 0 && covers(i - 1));
  });
  if (first === undefined) return undefined;
  // The first rows may have a date or a term and no figure that can be read. They are rows all the same.
  const lacksFigures = (i: number): boolean =>
    figures.every(
      (k) =>
        (kinds[i][k] ?? "empty") === "empty" ||
        (kinds[i][k] === "text" && statementOf(rows[i].cells[k]).terms.length === 0),
    );
  // So are rows of figures whose date or term cannot be read, which are refused in their turn.
  const lacksKey = (i: number): boolean => {
    const cell = rows[i].cells[key] ?? "";
    const { head = "rate", timeUnit } = statementOf(cell);
    const isHeader =
      cell === "" ? isLadder(rows[i].cells) : FACTS.test(cell) || timeUnit || !/^(rate|zero|swap)$/.test(head);
    return !isHeader && !isKey(kinds[i][key]) && figures.some((k) => kinds[i][k] === "number");
  };
  const headed = kinds.findIndex((_, i) => covers(i) && (!kinds[i].includes("number") || headsFigures(rows[i], false)));
  const isRow = (i: number): boolean =>
    i > headed && rows[i].cells.length > 1 && ((hasKey(i) && lacksFigures(i)) || (headed >= 0 && lacksKey(i)));
  while (!isLabelled && isRow(first - 1)) first--;
  return { first, key, figures: figures.length > 0 ? figures : [key] };
}

// The column of a book that says whose default each trade bears on.
import { type BookColumn, cellsOf, type Sample } from "../book/column.js";
import { typeIn } from "../book/words.js";
import type { ReadOptions } from "../file.js";
import { headingKey } from "../table.js";
import { DEFAULT_SWAPS } from "./credit-request.js";

/** A counterparty is who the trade is with, and never its name. */
const HEADINGS: readonly RegExp[] = [
  /^name$/,
  /^(ref(erence)?)?(entity|credit)(name)?$|^(issuer|obligor)(name)?$|^creditcurve$/,
  /^ticker$|^red(code)?$/,
];

/** A book with default swaps has its names under any of the usual headings. Another has them only if asked, under "name". */
export function withCreditNames(
  columns: readonly BookColumn[],
  sample: Sample,
  type: string | undefined,
  { creditNames }: ReadOptions,
): readonly BookColumn[] {
  if (columns.some(({ field }) => field === "name")) return columns;
  const types = columns.find(({ field }) => field === "type");
  const hasSwaps = (types ? cellsOf(sample, types).map(typeIn) : [type]).some((one) => DEFAULT_SWAPS.includes(one));
  const [found] = HEADINGS.slice(0, hasSwaps ? HEADINGS.length : creditNames ? 1 : 0).flatMap((pattern) =>
    columns.filter(({ field, choice, heading }) => !field && !choice && pattern.test(headingKey(heading))),
  );
  if (!found) return columns;
  return columns.with(columns.indexOf(found), {
    ...found,
    field: "name",
    isAlias: !HEADINGS[0].test(headingKey(found.heading)),
  });
}

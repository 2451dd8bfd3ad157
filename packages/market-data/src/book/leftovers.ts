// A column that looks like a field and cannot be settled stops the file.

import { flagFor, IGNORE } from "../columns/choices.js";
import { nameOf } from "../columns/header.js";
import { statementOf } from "../columns/statement.js";
import { CellError } from "../file.js";
import { headingKey } from "../table.js";
import { type BookColumn, cellsOf, mostly, type Sample, unsettled } from "./column.js";
import { fieldIn, fits, schemasOf } from "./fields.js";
import { resembledFields } from "./headings.js";
import { meaningsOf, typeIn, WORD_ROLES } from "./words.js";

/** Stops at an unknown column that may hold a field which some trade of the book could use and has no column for. */
function checkUnknown(column: BookColumn, all: readonly BookColumn[], types: readonly string[], sample: Sample): void {
  const cells = cellsOf(sample, column);
  if (cells.length === 0) return;
  const supplied = all.flatMap(({ field }) => (field === "structure" ? ["expiry", "tenor"] : field ? [field] : []));
  const isOpen = (field: string): boolean =>
    types.some(
      (type) => fieldIn(type, field) && !supplied.some((name) => fieldIn(type, name) === fieldIn(type, field)),
    );
  // One letter, such as a rating of B, says too little.
  const said = cells.every((cell) => cell.length > 2)
    ? cells.map((cell) => meaningsOf(cell)?.[0].at(-1)?.[0])
    : [undefined];
  const worded = said.every((field) => field === said[0]) ? said[0] : undefined;
  if (
    /^(is)?(call|put+)able$/.test(headingKey(column.heading)) &&
    cells.some((cell) => /^(y|yes|true|1)$/i.test(cell)) &&
    !supplied.some((name) => /^(call|put)(From|Schedule)$/.test(name)) &&
    types.some((type) => fieldIn(type, "callFrom"))
  )
    throw new CellError(
      `the column ${nameOf(column)} marks bonds that can be redeemed early, and no column says when; add callFrom or putFrom, or say ${flagFor(column, IGNORE)}`,
    );
  const hasSigns = all.some(
    (other) =>
      WORD_ROLES.includes(other.field ?? "") &&
      cellsOf(sample, other).some(
        (cell) =>
          other.field === "direction" ||
          meaningsOf(cell)
            ?.flat()
            .some(([field]) => field === "sign"),
      ),
  );
  if (
    worded === "sign" &&
    !hasSigns &&
    statementOf(column.heading).head !== "maturity" &&
    !/bucket|horizon|view|rating/i.test(column.heading)
  )
    throw unsettled(column, "direction", "may say whether a trade is bought or sold");
  const field = [...(worded && worded !== "type" ? [worded] : []), ...resembledFields(column.heading)].find(
    (one) =>
      one !== "type" &&
      schemasOf(one).length > 0 &&
      isOpen(one) &&
      mostly(cells, (cell) => one === worded || fits(cell, one, sample)),
  );
  if (field) throw unsettled(column, field, `may be the ${field}`);
}

/** Stops at the first column that is left over and looks like a field. `type` is that of a book with no column of types. */
export function checkLeftovers(columns: readonly BookColumn[], sample: Sample, type: string | undefined): void {
  const leftovers = columns.filter(({ field, choice }) => !field && !choice);
  const typeColumn = columns.find(({ field }) => field === "type");
  const types =
    leftovers.length > 0 && typeColumn
      ? cellsOf(sample, typeColumn).flatMap((cell) => typeIn(cell) ?? [])
      : [type ?? ""];
  for (const column of leftovers) checkUnknown(column, columns, types, sample);
}

// Gives each column of a book its field, or stops at one that looks like a field and cannot be settled.
import { type Choice, chosenColumns, flagFor, IGNORE } from "../columns/choices.js";
import { nameOf, sampleOf } from "../columns/header.js";
import { statementOf, traitOf } from "../columns/statement.js";
import { pairOf } from "../columns/terms.js";
import type { Row } from "../csv.js";
import { CellError, type ReadOptions } from "../file.js";
import { headingKey, type Table } from "../table.js";
import { fieldIn, fits, isAmount, isSwitch, isTime, schemasOf } from "./fields.js";
import { fieldNamed, type Heading, headingOf, OWN_ROLES, resembledFields, unitsFor } from "./headings.js";
import { STAND_INS, SWITCHES } from "./vocabulary.js";
import { meaningsOf, typeIn, WORD_ROLES } from "./words.js";

/** Further columns that the caller will read itself, such as a quote's volatility. */
export interface Extras {
  readonly roles: readonly string[];
  roleOf(heading: string): string | undefined;
}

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

const MOST_RIVALS: number = 8;
const MOST_CELLS: number = 200;
/** Whether most cells are of some kind is judged on this many. */
const JUDGED_CELLS: number = 12;

function cellsOf({ rows }: Sample, { index }: BookColumn): string[] {
  return [...new Set(sampleOf(rows, index, MOST_CELLS))];
}

function mostly(cells: readonly string[], test: (cell: string) => unknown): boolean {
  const some = cells.filter((_, i) => i % Math.ceil(cells.length / JUDGED_CELLS) === 0);
 return 2 * some.filter(test).length > some.length;
}

function without({ index, heading, choice }: BookColumn): BookColumn {
  return { index, heading, choice };
}

function unsettled(column: BookColumn, field: string, why: string): CellError {
  return new CellError(`the column ${nameOf(column)} ${why}; say ${flagFor(column, field)}, or =ignore`);
}

/** The fields of the columns that the user, their headings or the caller name. */
export function namedColumns(headings: readonly string[], options: ReadOptions, extras?: Extras): BookColumn[] {
  const roleOf = (text: string): string | undefined =>
    [...(extras?.roles ?? []), ...OWN_ROLES].find((role) => role.toLowerCase() === headingKey(text)) ??
    fieldNamed(text);
  const choices = chosenColumns(
    headings.map((heading, index) => ({ index, labels: [heading] })),
    options,
    roleOf,
  );
  return headings.map((heading, index): BookColumn => {
    const choice = choices.get(index);
    if (choice?.role === IGNORE) return { index, heading, choice };
    if (choice) return { index, heading, choice, field: choice.role, ...unitsFor(choice.role, choice.unit ?? heading) };
    const extra = heading === "" ? undefined : extras?.roleOf(heading);
    return { index, heading, ...(extra ? { field: extra, isExtra: true } : heading !== "" && headingOf(heading)) };
  });
}

/** The column of types is the one whose cells name the most. "Type" may well hold payer or receiver. */
function withType(columns: readonly BookColumn[], sample: Sample): BookColumn[] {
  const stated = columns.filter(({ field }) => field === "type");
  const own = stated.find(({ choice }) => choice) ?? stated.find(({ isAlias }) => !isAlias);
  const namesTypes = (column: BookColumn): boolean => cellsOf(sample, column).some(typeIn);
  const unknown = columns.filter(
    ({ field, choice, isAlias }) => !choice && (!field || (isAlias && WORD_ROLES.includes(field))),
  );
  const chosen =
    own && (own.choice || namesTypes(own))
      ? own
      : (stated.find(namesTypes) ?? unknown.find((column) => mostly(cellsOf(sample, column), typeIn)));
  const saysMore = (column: BookColumn): boolean =>
    mostly(cellsOf(sample, column), (cell) => meaningsOf(cell)?.some(([[field]]) => field !== "type"));
  const kept = chosen ?? stated.find((column) => !saysMore(column));
  return columns.map((column) => {
    if (column === kept) return { ...column, field: "type" };
    return column.field !== "type"
      ? column
      : saysMore(column)
        ? { ...column, field: "side", isAlias: true }
        : without(column);
  });
}

/** Checks a column that has another word for its field against its cells. */
function confirmed(column: BookColumn, all: readonly BookColumn[], sample: Sample): BookColumn {
  const { field = "", isAlias } = column;
  if (column.isExtra)
    return field !== "offset" || cellsOf(sample, column).some((cell) => /\d/.test(cell)) ? column : without(column);
  if (!isAlias) {
    const isRelative =
      /strike|rate/i.test(field) &&
      !column.choice &&
      /\(/.test(column.heading) &&
      /atm|offset|relative|spread|moneyness/i.test(column.heading);
    if (
      isAmount(field) &&
      !column.choice &&
      !column.scale &&
      /[([][^)\]]*(\d\d|lakh|crore)/i.test(column.heading) &&
      !/(19|20)\d\d/.test(column.heading)
    )
      throw unsettled(column, `${field}:thousands`, "has a unit that is not known");
    if (isRelative) throw unsettled(column, field, "may be a distance from the forward rate, which a book cannot hold");
    return column;
  }
  const cells = cellsOf(sample, column);
  const rivals = all.filter((other) => other.field === field && other !== column);
  if (cells.length === 0) return without(column);
  if (field === "type") return column;
  if (field === "id")
    return rivals.some((other) => !other.isAlias || other.index < column.index) ? without(column) : column;
  if (field === "structure") return mostly(cells, pairOf) ? column : without(column);
  const areSigns = cells.every((cell) => /^[-+]?1(\.0*)?$/.test(cell));
  if (field === "quantity" || WORD_ROLES.includes(field)) {
    if (mostly(cells, meaningsOf)) return field === "quantity" ? { ...column, field: "direction" } : column;
    // Under "Direction", 1 may mean a payer as well as a purchase.
    if (areSigns && (field === "quantity" || (field === "direction" && all.some((other) => other.field === "side"))))
      return { ...column, field: "direction" };
    const notional = all.find((other) => other.field === "notional");
    const isCopy = notional && sample.rows.every((row) => row.cells[notional.index] === row.cells[column.index]);
    if (field === "quantity" && !isCopy && mostly(cells, (cell) => fits(cell, "notional", sample)))
      throw unsettled(
        column,
        notional ? "quantity" : "notional",
        notional ? "may multiply the notional" : "may be the notional",
      );
    if (/buy|sell|long|short|^b\W?s$|pay/i.test(column.heading) && !rivals.some((other) => !other.isAlias))
      throw unsettled(
        column,
        field,
        `holds words that are not known, such as ${JSON.stringify(cells.find((cell) => !meaningsOf(cell))?.slice(0, 40))}`,
      );
    return without(column);
  }
  if (rivals.some((other) => !other.isAlias)) return without(column);
  const meant = [field, ...(STAND_INS[field] ?? [])];
  if (!cells.slice(0, JUDGED_CELLS).some((cell) => meant.some((one) => fits(cell, one, sample)))) {
    if (resembledFields(column.heading).length === 0) return without(column);
    throw unsettled(column, field, `is headed as the field ${field}, but its cells are not`);
  }
  const clashes = (other: BookColumn): boolean =>
    mostly(cellsOf(sample, other), (cell) => fits(cell, field, sample)) &&
    sample.rows.some(
      ({ cells: row }) => row[other.index] && row[column.index] && row[other.index] !== row[column.index],
    );
  const rival = rivals[MOST_RIVALS] ?? rivals.find(clashes);
  if (rival) throw unsettled(column, field, `and the column ${nameOf(rival)} may each be the ${field}`);
  return column;
}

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

/** A column with an unknown heading whose cells say what it is: labels such as `1y5y`, or yes and no under "Is long". */
function byCells(column: BookColumn, all: readonly BookColumn[], sample: Sample): BookColumn {
  const cells = cellsOf(sample, column);
  const key = headingKey(column.heading).replace(/^is|flag$/g, "");
  if (Object.hasOwn(SWITCHES, key) && cells.length > 0 && cells.every(isSwitch))
    return {
      ...column,
      field: /^[ab][em]/.test(key) ? "exercise" : "direction",
      isAlias: true,
      switches: SWITCHES[key],
    };
  const lacksExpiry = !all.some(({ field }) => field === "expiry" || field === "structure");
  return lacksExpiry && mostly(cells, pairOf) ? { ...column, field: "structure", isAlias: true } : column;
}

/** A column of units serves the field that its heading names, or else the column on its left. */
function withUnitColumns(all: readonly BookColumn[], sample: Sample): BookColumn[] {
  const columns = [...all];
  for (const column of all.filter(
    ({ field, choice, heading }) => !field && !choice && /units?$|scale$/i.test(heading),
  )) {
    const named = headingOf(column.heading.replace(/units?$|scale$/i, ""))?.field;
    const owner = named ? all.find(({ field }) => field === named) : all[column.index - 1];
    const trait = isAmount(owner?.field ?? "")
      ? "scale"
      : schemasOf(owner?.field ?? "").some(isTime)
        ? "timeUnit"
        : undefined;
    if (!owner || !trait || !mostly(cellsOf(sample, column), (cell) => traitOf(trait, cell.toLowerCase()))) continue;
    columns[owner.index] = { ...owner, unitIndex: column.index };
    columns[column.index] = { ...column, field: "unit", isAlias: true };
  }
  return columns;
}

/** Settles the named columns against their cells. */
export function settledColumns(named: readonly BookColumn[], sample: Sample): BookColumn[] {
  const repeated = named.find(
    ({ field, isAlias, choice }, i) =>
      field &&
      !isAlias &&
      named
        .slice(0, i)
        .some(
          (other) =>
            other.field === field &&
            !other.isAlias &&
            !other.choice === !choice &&
            (!other.isExtra || other.heading === named[i].heading),
        ),
  );
  if (repeated)
    throw new CellError(
      `two columns are headed "${repeated.field}"; say ${flagFor({ ...repeated, heading: "" }, IGNORE)}, or that of the other`,
    );
  const isReplaced = ({ field, choice }: BookColumn): boolean =>
    !choice &&
    !WORD_ROLES.slice(1).includes(field ?? "") &&
    named.some((other) => other.choice && other.field === field);
  const typed = withType(
    named.map((column) => (isReplaced(column) ? without(column) : column)),
    sample,
  );
  const columns = typed.map((column) => (column.field ? confirmed(column, typed, sample) : column));
  return withUnitColumns(
    columns.map((column) => (column.field || column.choice ? column : byCells(column, columns, sample))),
    sample,
  );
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

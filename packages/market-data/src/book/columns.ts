// Gives each column of a book its field, or stops at one that looks like a field and cannot be settled.

import { kindOf } from "../columns/body.js";
import { chosenColumns, flagFor, IGNORE } from "../columns/choices.js";
import { nameOf } from "../columns/header.js";
import { traitOf } from "../columns/statement.js";
import { pairOf } from "../columns/terms.js";
import { CellError, type ReadOptions } from "../file.js";
import { headingKey } from "../table.js";
import { type BookColumn, cellsOf, JUDGED_CELLS, mostly, type Sample, unsettled, without } from "./column.js";
import { fits, isAmount, isSwitch, isTime, schemasOf } from "./fields.js";
import { fieldNamed, headingOf, OWN_ROLES, resembledFields, unitsFor } from "./headings.js";
import { HOMONYMS, STAND_INS, SWITCHES } from "./vocabulary.js";
import { meaningsOf, typeIn, WORD_ROLES } from "./words.js";

/** Further columns that the caller will read itself, such as a quote's volatility. */
export interface Extras {
  readonly roles: readonly string[];
  roleOf(heading: string): string | undefined;
}

const MOST_RIVALS: number = 8;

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
    const isOther = (cell: string): boolean =>
      !fits(cell, field, sample) &&
      (/number|date/.test(kindOf(cell)) || schemasOf(field).every(({ properties }) => properties));
    if (HOMONYMS.includes(field) && !column.choice && mostly(cellsOf(sample, column), isOther)) return without(column);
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

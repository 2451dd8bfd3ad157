// Turns the rows of a book into trades. This runs once a row, so all that a layout settles is done beforehand.
import { remembering } from "../columns/statement.js";
import { pairOf } from "../columns/terms.js";
import type { Row } from "../csv.js";
import { CellError, quoted } from "../file.js";
import { isError, isMissing, requireQuantity } from "../numbers.js";
import {
  cellReader,
  fieldIn,
  instrumentFields,
  isRate,
  keywordOf,
  keywordsOf,
  type Reading,
  readSwitch,
  schemasOf,
} from "./fields.js";
import type { BookLayout } from "./layout.js";
import { type Trade, unreadable } from "./trade.js";
import { factsOf, typeIn, WORD_ROLES } from "./words.js";

type LayoutColumn = BookLayout["columns"][number];
type Instrument = Record<string, unknown>;

/** A cell may also give other fields than its column's, and the `sign` or the `quantity` of the position. */
interface CellReading extends Reading {
  readonly facts?: readonly (readonly [field: string, value: unknown])[];
}

interface ColumnReader {
  readonly index: number;
  readonly field: string;
  readonly unitIndex?: number;
  read(cell: string): CellReading;
}

const NONE: CellReading = { value: undefined };

function wordReader({ switches, ...column }: LayoutColumn, type: string): ColumnReader["read"] {
  if (switches) return (cell) => wordReader(column, type)(switches[readSwitch(cell) ? 0 : 1]);
  const { field } = column;
  const keywords = keywordsOf(instrumentFields().get(type)?.get(field));
  return (cell) => {
    if (keywords.includes(cell)) return field === "type" ? NONE : { value: cell };
    if (isError(cell)) throw new CellError(`${quoted(cell)} is a spreadsheet's error`);
    const facts = isMissing(cell) ? [] : factsOf(cell, field, type);
    if (facts || field === "type") return { value: undefined, facts };
    if (field === "direction") throw new CellError(`${quoted(cell)} is neither bought nor sold`);
    return { value: undefined, facts: [[field, keywordOf(cell, keywords) ?? cell]] };
  };
}

function readStructure(cell: string): CellReading {
  const [expiry, tenor] = pairOf(cell) ?? [];
  if (!expiry && !isMissing(cell)) throw new CellError(`${quoted(cell)} is not an expiry and a tenor, such as 1y5y`);
  return { value: undefined, facts: expiry ? Object.entries({ expiry, tenor }) : [] };
}

/** The field that a column gives to a type of instrument: its own, or one that the market calls by the same name. */
function fieldFor({ field }: LayoutColumn, type: string, { columns }: BookLayout): string | undefined {
  const own = instrumentFields().get(type);
  const lacks = (name: string): boolean => !columns.some((column) => column.field === name);
  // A bond's tenor ends at its maturity only if it starts today. A swaption's maturity is the end of its swap.
  const ends =
    field === "tenor" && lacks("start") && !own?.has("expiry") ? ["maturity"] : field === "maturity" ? ["tenor"] : [];
  return fieldIn(type, field) ?? ends.find((one) => own?.has(one));
}

function fieldReader(column: LayoutColumn, type: string, layout: BookLayout): ColumnReader["read"] {
  const field = fieldFor(column, type, layout);
  const schema = field && instrumentFields().get(type)?.get(field);
  // The cell of a field that the type lacks is passed on, for pricing to refuse.
  if (!schema && !column.isAlias) return (cell) => ({ value: isMissing(cell) ? undefined : cell });
  const unused = {
    value: undefined,
    warning: `is not a field of a ${type}, so ${quoted(layout.headings[column.index])} was not used.`,
  };
  if (!schema) return (cell) => (isMissing(cell) ? NONE : unused);
  const { decimalMark, dateOrder } = layout;
  const spelling = {
    ...column,
    decimalMark,
    dateOrder,
    units: column.units ?? (isRate(schema) ? layout.units : undefined),
  };
  const read = cellReader(field, schema, spelling);
  if (field === column.field && !column.isAlias) return read;
  const startsLater = layout.columns.some(
    (other) =>
      /^(expiry|start|structure)$/.test(other.field) && fieldIn(type, other.field.replace("structure", "expiry")),
  );
  const own = layout.columns.find((other) => other.field === field && !other.isAlias);
  return (cell) => {
    if (column.isAlias && own) return NONE;
    const { value, warning } = read(cell);
    if (
      field === "tenor" &&
      column.field === "maturity" &&
      startsLater &&
      value !== undefined &&
      !/^\d{4}-/.test(String(value))
    )
      throw new CellError(
        `${quoted(cell)} may count from today or from the start; give a ${type} a tenor, or the date of its end`,
      );
    return { value: undefined, warning, facts: value === undefined ? [] : [[field, value]] };
  };
}

function readersFor(type: string, layout: BookLayout): ColumnReader[] {
  const readerOf = (column: LayoutColumn): ColumnReader["read"] | undefined => {
    const { field } = column;
    if (WORD_ROLES.includes(field)) return wordReader(column, type);
    if (field === "structure") return readStructure;
    if (field === "quantity")
      return (cell) => ({ value: undefined, facts: [[field, requireQuantity(cell, layout.decimalMark).value]] });
    return schemasOf(field).length > 0 ? fieldReader(column, type, layout) : undefined;
  };
  return layout.columns.flatMap((column) => {
    const read = readerOf(column);
    return read
      ? { index: column.index, field: column.field, unitIndex: column.unitIndex, read: remembering(read) }
      : [];
  });
}

function withUnit(cell: string, unit: string | undefined): string {
  return unit && /^[^a-z]*\d$/i.test(cell) ? `${cell} ${unit}` : cell;
}

function disagreement(field: string, one: unknown, other: unknown): CellError {
  return new CellError(
    field === "sign" ? "says both bought and sold" : `gives ${field} as ${other}, and another cell as ${one}`,
  );
}

/** A sale is a negative notional. A purchase of a negative notional could be either. */
function applyPosition(instrument: Instrument, { sign = "1", quantity = 1 }: Instrument, hasSign: boolean): void {
  const signed = (notional: unknown): number => {
    const size = (notional as number) * (quantity as number);
    if (hasSign && sign === "1" && size < 0) throw new CellError("is negative, and the trade is marked as bought");
    return sign === "-1" ? -Math.abs(size) : size;
  };
  instrument.notional = signed(instrument.notional ?? 1);
  if (Array.isArray(instrument.notionals))
    instrument.notionals = instrument.notionals.map((step: Instrument) => ({
      ...step,
      notional: signed(step.notional),
    }));
}

/** The function that turns each row below the header into a trade. It never throws: a bad row fails alone. */
export function tradeConverter(layout: BookLayout): (row: Row) => Trade {
  const indexOf = (name: string): number => layout.columns.find(({ field }) => field === name)?.index ?? -1;
  const [idIndex, typeIndex, notionalIndex, nameIndex] = ["id", "type", "notional", "name"].map(indexOf);
  const width = layout.headings.length;
  const types = [...instrumentFields().keys()];
  const kindOf = remembering((cell) => {
    const type = layout.type ?? (keywordOf(cell, types) as string | undefined) ?? typeIn(cell) ?? cell;
    return { type, readers: types.includes(type) ? readersFor(type, layout) : [] };
  });
  return ({ line, cells, unclosed }: Row): Trade => {
    const id = cells[idIndex] || `line ${line}`;
    if (unclosed) return unreadable(id, line, "", "a quotation mark is never closed");
    if (cells.length > width && cells.slice(width).some((cell) => cell !== ""))
      return unreadable(
        id,
        line,
        "",
        `the row has ${cells.length} cells, and the header ${width}; quote any cell with a comma`,
      );
    const { type, readers } = kindOf(cells[typeIndex] ?? "");
    const instrument: Instrument = type ? { type } : {};
    let warnings =
      cells.length <= notionalIndex ? ["The row ends before its notional, which was taken as 1."] : undefined;
    let position: Instrument | undefined;
    let field = "";
    try {
      for (const reader of readers) {
        if (!cells[reader.index]) continue;
        field = reader.field;
        const { value, warning, facts } = reader.read(
          reader.unitIndex === undefined ? cells[reader.index] : withUnit(cells[reader.index], cells[reader.unitIndex]),
        );
        if (value !== undefined) {
          if (instrument[field] !== undefined && instrument[field] !== value)
            throw disagreement(field, instrument[field], value);
          instrument[field] = value;
        }
        if (warning) warnings = [...(warnings ?? []), `${field} ${warning}`];
        if (facts === undefined) continue;
        for (const [name, fact] of facts) {
          if (name === "sign" || name === "quantity") position ??= {};
          const target = position && (name === "sign" || name === "quantity") ? position : instrument;
          if ((target[name] ?? fact) !== fact) throw disagreement(name, target[name], fact);
          target[name] = fact;
        }
      }
      field = "notional";
      if (position) applyPosition(instrument, position, "sign" in position);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      return unreadable(id, line, `instrument.${field}`, `${field} ${error.message}`);
    }
    const trade = { id, line, request: { id, instrument }, warnings };
    return nameIndex < 0 || /^[-–—]?$/.test(cells[nameIndex] ?? "") ? trade : { ...trade, name: cells[nameIndex] };
  };
}

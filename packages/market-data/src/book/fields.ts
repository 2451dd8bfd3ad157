// How each field of an instrument is typed in a cell. The instruments' schemas say which fields there are.
import { instrumentJsonSchemas, type JsonSchema, LIMITS } from "@x/pricers";
import { wordsOf } from "../columns/phrases.js";
import { traitOf } from "../columns/statement.js";
import { frequencyOf, inYears, termOf } from "../columns/terms.js";
import type { Traits } from "../columns/vocabulary.js";
import { parseDateCell, serialDate } from "../dates.js";
import { CellError, quoted } from "../file.js";
import {
  isError,
  isMissing,
  parseDecimal,
  parseQuantity,
  requireDecimal,
  requireQuantity,
  splitAmount,
  toDecimal,
} from "../numbers.js";
import type { Table } from "../table.js";
import { SPELLINGS, STAND_INS } from "./vocabulary.js";

/** How a column spells its cells. */
export interface Spelling
  extends Pick<Table, "decimalMark" | "dateOrder">,
    Pick<Traits, "units" | "timeUnit" | "scale"> {}

/** A cell's value, undefined if it is a placeholder. A warning continues a sentence that starts with the field's name. */
export interface Reading {
  readonly value: unknown;
  readonly warning?: string;
}

export type CellReader = (cell: string) => Reading;
type Fields = ReadonlyMap<string, JsonSchema>;

const POWERS: Readonly<Record<NonNullable<Traits["scale"]>, number>> = { thousands: 3, millions: 6, billions: 9 };
/** A field whose usual values stay below this is a rate, and a bare figure below it is more likely a decimal than a percentage. */
export const LARGEST_RATE: number = 0.2;
/** A bare rate of this or more is likelier in basis points than in percent. */
const LEAST_BASIS_POINTS: number = 25;
/** Most cells that are not remembered are plain figures, which can be no word and no mark. */
const FIGURE: RegExp = /^-?\d[\d.]{0,30}%?$/;
const SEVERAL: RegExp = /[;|]|\S\s+[-\d.]/;
const LONGEST_CELL: number = 100;

let schemas: readonly JsonSchema[] | undefined;
let known: ReadonlyMap<string, Fields> | undefined;

function catalogue(): readonly JsonSchema[] {
  schemas ??= instrumentJsonSchemas();
  return schemas;
}

/** The fields of each type of instrument. */
export function instrumentFields(): ReadonlyMap<string, Fields> {
  known ??= new Map(
    catalogue().map(({ properties = {} }) => [String(properties.type.const), new Map(Object.entries(properties))]),
  );
  return known;
}

/** The fields that a type of instrument cannot do without. */
export function requiredFields(type: string): readonly string[] {
  return catalogue().find(({ properties }) => properties?.type.const === type)?.required ?? [];
}

/** A field's schema in each type of instrument that has it. */
export function schemasOf(field: string): JsonSchema[] {
  return [...instrumentFields().values()].map((fields) => fields.get(field)).filter((schema) => schema !== undefined);
}

/** The words that a field may be. */
export function keywordsOf(schema: JsonSchema | undefined): string[] {
  return (schema?.anyOf ?? [schema])
    .flatMap((form) => form?.enum ?? form?.const ?? form?.examples ?? [])
    .filter((word) => typeof word === "string");
}

/** Whether a field holds years, a term or a date. */
export function isTime({ anyOf = [] }: JsonSchema): boolean {
  return anyOf.some((form) => form.type === "string" && form.const === undefined && !form.enum);
}

/** Whether a field holds money, and so may be in millions. */
export function isAmount(field: string): boolean {
  return /^notionals?$|^amount$/.test(field);
}

function keywordKey(word: string): string {
  return word
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "")
    .replaceAll("actual", "act")
    .replace(/365(fixed)?$/, "365f");
}

/** The word that a cell spells, whatever its case and punctuation. */
export function keywordOf(cell: string, words: readonly unknown[]): unknown {
  const key = words.length > 0 && keywordKey(cell.slice(0, LONGEST_CELL));
  const spells = (word: string): boolean =>
    Object.hasOwn(SPELLINGS, word) && SPELLINGS[word].replaceAll(" ", "").split(",").includes(wordsOf(cell).join(""));
  return (
    words.find((word) => typeof word === "string" && keywordKey(word) === key) ??
    words.find((word) => spells(String(word)))
  );
}

function readNumber(cell: string, { decimalMark, units: column }: Spelling): number {
  const { value, units } = requireQuantity(cell, decimalMark);
  return toDecimal(value, units ?? column ?? "decimal");
}

/** An amount, in the column's thousands or millions unless it has its own: `10MM`, `1.5bn`, `USD 250k`. */
function readAmount(cell: string, spelling: Spelling): Reading {
  if (!spelling.scale && FIGURE.test(cell)) return { value: readNumber(cell, spelling) };
  const { figure, word } = splitAmount(cell);
  const own = word && traitOf("scale", word);
  const isCurrency = word?.length === 3 && cell.includes(word.toUpperCase());
  if ((word && !own && !isCurrency) || (figure !== cell && !parseDecimal(figure, spelling.decimalMark)))
    throw new CellError(`${quoted(cell)} is not a number`);
  const [scale, value] = [own || spelling.scale, readNumber(figure, spelling)];
  if (!scale) return { value };
  const scaled = Number((value * 10 ** POWERS[scale]).toPrecision(15));
  return word === "m"
    ? { value: scaled, warning: `${cell} was read as millions; write MM for millions, or k for thousands.` }
    : { value: scaled };
}

function readRate(cell: string, spelling: Spelling): Reading {
  const { value: figure, units: own } = requireDecimal(cell, spelling.decimalMark, spelling.units);
  const [units, size] = [own ?? spelling.units, Math.abs(figure)];
  if (!units && size >= 1)
    throw new CellError(
      size >= LEAST_BASIS_POINTS
        ? `${quoted(cell)} is ambiguous as a rate: write ${figure}bp or ${toDecimal(figure, "bp")}, or pass --units`
        : `${quoted(cell)} is ambiguous as a rate: write ${figure}% or ${toDecimal(figure, "percent")}, or pass --units`,
    );
  const value = toDecimal(figure, units ?? "decimal");
  if (!units && size > LARGEST_RATE)
    return { value, warning: `${cell} was read as a decimal; write ${cell}% for percent.` };
  const isTiny = !own && units && units !== "decimal" && size > 0 && size < LARGEST_RATE;
  return isTiny ? { value, warning: `${cell} was read in ${units}, as ${value}.` } : { value };
}

function readTime(cell: string, { decimalMark, dateOrder, timeUnit }: Spelling): number | string {
  const date =
    parseDateCell(cell, { dateOrder, centuryFrom: 1990 }) ?? (timeUnit === "days" ? undefined : serialDate(cell));
  if (date) return date;
  const term = termOf(cell.normalize("NFKC"));
  if (term) return term;
  const count = (timeUnit === "days" ? parseQuantity : parseDecimal)(cell, decimalMark);
  if (!count || count.units) throw new CellError(`${quoted(cell)} is not years, a term such as 6m, or a date`);
  if (!timeUnit || timeUnit === "years") return count.value;
  return Number.isInteger(count.value) && count.value > 0
    ? `${count.value}${timeUnit[0]}`
    : inYears(count.value, timeUnit);
}

function readFrequency(cell: string, spelling: Spelling): number {
  const count = parseDecimal(cell, spelling.decimalMark)?.value;
  if (count !== undefined) return spelling.timeUnit ? 1 / inYears(count, spelling.timeUnit) : count;
  return frequencyOf(cell) ?? readNumber(cell, spelling);
}

/** Whether a cell says yes or no. */
export function isSwitch(cell: string): boolean {
  return /^(true|yes|y|1|false|no|n|0)$/i.test(cell);
}

export function readSwitch(cell: string): boolean {
  if (!isSwitch(cell)) throw new CellError(`${quoted(cell)} is neither true nor false`);
  return /^[ty1]/i.test(cell);
}

/** A list of small objects, each as its fields joined by colons: "4y:0.05 5y:1.05". */
function readList(cell: string, item: JsonSchema, spelling: Spelling): unknown[] {
  const fields = Object.entries(item.properties ?? {});
  const entries = cell.split(/[\s;|]+/, LIMITS.cashflows + 2).filter(Boolean);
  if (fields.length === 0) return entries.map(cellReader("", item, spelling)).map(({ value }) => value);
  const readers = fields.map(([name, schema]) => cellReader(name, schema, spelling));
  return entries.map((entry) => {
    const parts = entry.split(":", fields.length + 1);
    if (parts.length !== fields.length || parts.includes(""))
      throw new CellError(`${quoted(entry)} is not ${fields.map(([name]) => name).join(":")}, as in "4y:0.05 5y:1.05"`);
    return Object.fromEntries(fields.map(([name], i) => [name, readers[i](parts[i]).value]));
  });
}

/** Whether a field holds an interest rate or a spread, and so takes the file's unit. */
export function isRate({ typical }: JsonSchema): boolean {
  return typical !== undefined && typical[1] < LARGEST_RATE;
}

function valueReader(name: string, schema: JsonSchema, spelling: Spelling): CellReader {
  const { items } = schema;
  if (items) return (cell) => ({ value: readList(cell, items, spelling) });
  if (schema.type === "string") return (value) => ({ value });
  if (schema.type === "boolean") return (cell) => ({ value: readSwitch(cell) });
  if (isTime(schema)) return (cell) => ({ value: readTime(cell, spelling) });
  if (/frequency$/i.test(name)) return (cell) => ({ value: readFrequency(cell, spelling) });
  if (isAmount(name)) return (cell) => readAmount(cell, spelling);
  return isRate(schema) ? (cell) => readRate(cell, spelling) : (cell) => ({ value: readNumber(cell, spelling) });
}

/** Reads cells by their field's schema. A word that is not known is passed on, for pricing to refuse with the nearest one. */
export function cellReader(name: string, schema: JsonSchema, spelling: Spelling): CellReader {
  const [read, words] = [valueReader(name, schema, spelling), keywordsOf(schema)];
  // A field that may be one figure or several is a list only where its cell has several.
  const several = schema.anyOf?.find((form) => form.items)?.items;
  const takesFigures = !(schema.properties || schema.type === "string");
  return (cell) => {
    if (takesFigures && FIGURE.test(cell)) return read(cell);
    const word = words.includes(cell) ? cell : keywordOf(/^(atmf|at.the.money)$/i.test(cell) ? "atm" : cell, words);
    if (word !== undefined) return { value: word };
    if (isError(cell)) throw new CellError(`${quoted(cell)} is a spreadsheet's error`);
    // Only a dash is sure to mean "none" where a number goes: NaN is what a broken formula leaves.
    if (isMissing(cell) && (schema.type === "string" || /^[-–—]$/.test(cell))) return { value: undefined };
    if (several && SEVERAL.test(cell)) return { value: readList(cell, several, spelling) };
    if (schema.properties) throw new CellError(`${quoted(cell)} cannot be given in one cell`);
    if (cell.length > LONGEST_CELL && !schema.items) throw new CellError(`${quoted(cell)} is too long`);
    return read(cell);
  };
}

/** Whether a cell could be the value of a field, whatever its unit. */
export function fits(cell: string, field: string, { decimalMark = "point", dateOrder }: Spelling): boolean {
  return [...new Set(schemasOf(field))].some((schema) => {
    try {
      const { value } = cellReader(field, schema, { decimalMark, dateOrder, units: "decimal" })(cell);
      return schema.enum ? schema.enum.includes(value as string) : schema.type !== "string" || /[a-z]/i.test(cell);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      return error.message.includes("--date-order");
    }
  });
}

/** The field of a type of instrument that a column gives: its own, or a rate that the market calls by the same name. */
export function fieldIn(type: string, field: string): string | undefined {
  const own = instrumentFields().get(type);
  return own?.has(field)
    ? field
    : STAND_INS[field]?.find((other) => own?.has(other) && isRate(own.get(other) as JsonSchema));
}

// How each field of an instrument is typed in a cell. The instruments' schemas say which fields there are.
import { parseTerm } from "@x/curves";
import { instrumentJsonSchemas, type JsonSchema, LIMITS } from "@x/pricers";
import { parseDateCell, serialDate } from "./dates.js";
import { CellError, quoted, type Units } from "./file.js";
import { isMissing, parseQuantity, requireQuantity, toDecimal } from "./numbers.js";
import { headingKey, type Table } from "./table.js";

/** How a column spells its cells. */
export interface Spelling extends Pick<Table, "decimalMark" | "dateOrder"> {
  readonly units?: Units;
}

/** A cell's value, undefined if it is a placeholder. A warning continues a sentence that starts with the field's name. */
export interface Reading {
  readonly value: unknown;
  readonly warning?: string;
}

type Fields = ReadonlyMap<string, JsonSchema>;

// biome-ignore format: a table
const FREQUENCIES: ReadonlyMap<string, number> = new Map([
  ["annual", 1], ["annually", 1], ["semiannual", 2], ["semiannually", 2], ["quarterly", 4], ["monthly", 12],
]);
/** A field whose usual values stay below this is a rate, and a bare figure below it is more likely a decimal than a percentage. */
const LARGEST_RATE: number = 0.2;
const LONGEST_CELL: number = 100;

let known: ReadonlyMap<string, Fields> | undefined;

/** The fields of each type of instrument. */
export function instrumentFields(): ReadonlyMap<string, Fields> {
  known ??= new Map(
    instrumentJsonSchemas().map(({ properties = {} }) => [
      String(properties.type.const),
      new Map(Object.entries(properties)),
    ]),
  );
  return known;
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
  return words.find((word) => typeof word === "string" && keywordKey(word) === key);
}

function readNumber(cell: string, { decimalMark, units: column }: Spelling): number {
  const { value, units } = requireQuantity(cell, decimalMark);
  return toDecimal(value, units ?? column ?? "decimal");
}

function readRate(cell: string, spelling: Spelling): Reading {
  const { value: figure, units: own } = requireQuantity(cell, spelling.decimalMark);
  const [units, size] = [own ?? spelling.units, Math.abs(figure)];
  if (!units && size >= 1)
    throw new CellError(
      `${quoted(cell)} is ambiguous as a rate: write ${figure}% or ${toDecimal(figure, "percent")}, or pass --units`,
    );
  const value = toDecimal(figure, units ?? "decimal");
  if (!units && size > LARGEST_RATE)
    return { value, warning: `${cell} was read as a decimal; write ${cell}% for percent.` };
  const isTiny = !own && units && units !== "decimal" && size > 0 && size < LARGEST_RATE;
  return isTiny ? { value, warning: `${cell} was read in ${units}, as ${value}.` } : { value };
}

function readTime(cell: string, { decimalMark, dateOrder }: Spelling): number | string {
  const date = parseDateCell(cell, { dateOrder, centuryFrom: 1990 }) ?? serialDate(cell);
  if (date) return date;
  const term = cell.normalize("NFKC").replace(",", ".").toLowerCase();
  if (parseTerm(term) !== undefined) return term;
  const years = parseQuantity(cell, decimalMark ?? (cell.includes(",") ? "comma" : "point"));
  if (!years || years.units) throw new CellError(`${quoted(cell)} is not years, a term such as 6m, or a date`);
  return years.value;
}

function readFrequency(cell: string, spelling: Spelling): number {
  const term = parseTerm(cell);
  return FREQUENCIES.get(headingKey(cell)) ?? (term ? 1 / term : readNumber(cell, spelling));
}

function readSwitch(cell: string): boolean {
  if (!/^(true|yes|y|1|false|no|n|0)$/i.test(cell)) throw new CellError(`${quoted(cell)} is neither true nor false`);
  return /^[ty1]/i.test(cell);
}

/** A list of small objects, each as its fields joined by colons: "4y:0.05 5y:1.05". */
function readList(cell: string, item: JsonSchema, spelling: Spelling): unknown[] {
  const fields = Object.entries(item.properties ?? {});
  const entries = cell.split(/[\s;|]+/, LIMITS.cashflows + 2).filter(Boolean);
  return entries.map((entry) => {
    const parts = entry.split(":", fields.length + 1);
    if (parts.length !== fields.length || parts.includes(""))
      throw new CellError(`${quoted(entry)} is not ${fields.map(([name]) => name).join(":")}, as in "4y:0.05 5y:1.05"`);
    return Object.fromEntries(
      fields.map(([name, schema], i) => [name, readField(parts[i], name, schema, spelling).value]),
    );
  });
}

/** Whether a field holds an interest rate or a spread, and so takes the file's unit. */
export function isRate({ typical }: JsonSchema): boolean {
  return typical !== undefined && typical[1] < LARGEST_RATE;
}

/** Reads a cell by its field's schema. A word that is not known is passed on, for pricing to refuse with the nearest one. */
export function readField(cell: string, name: string, schema: JsonSchema, spelling: Spelling): Reading {
  const forms = schema.anyOf ?? [schema];
  const word = /^[\d.%-]*$/.test(cell)
    ? undefined
    : keywordOf(
        cell,
        forms.flatMap((form) => form.enum ?? form.const ?? []),
      );
  if (word !== undefined) return { value: word };
  // Only a dash is sure to mean "none" where a number goes: NaN and #N/A are what a broken formula leaves.
  if (isMissing(cell) && (schema.enum || /^[-–—]$/.test(cell))) return { value: undefined };
  if (schema.items) return { value: readList(cell, schema.items, spelling) };
  if (cell.length > LONGEST_CELL) throw new CellError(`${quoted(cell)} is too long`);
  if (schema.enum) return { value: cell };
  if (schema.type === "boolean") return { value: readSwitch(cell) };
  if (forms.some((form) => form.type === "string" && form.const === undefined))
    return { value: readTime(cell, spelling) };
  if (name === "frequency") return { value: readFrequency(cell, spelling) };
  return isRate(schema) ? readRate(cell, spelling) : { value: readNumber(cell, spelling) };
}

import { parseTerm } from "@x/curves";
import { CellError, type DecimalMark, quoted, type Units } from "./file.js";

/** A number as a cell spells it, with the unit that it carries, if any. */
export interface Quantity {
  readonly value: number;
  readonly units?: Units;
}

const PLAIN: RegExp = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const PLAIN_PERCENT: RegExp = /^-?\d+(\.\d+)?%$/;
const EITHER_MARK: RegExp = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_POINT: RegExp = /^[-+]?[1-9]\d{0,2}(,\d\d)*(,\d{3})+(\.\d*)?$/;
const WITH_COMMA: RegExp = /^[-+]?([1-9]\d{0,2}(\.\d{3})+(,\d*)?|\d*,\d+(e[-+]?\d+)?)$/i;
const UNIT_SUFFIX: RegExp = /\s?(%|bps?)$/i;
const MISSING: RegExp =
  /^([.\-–—:]+|#?n[./]?a\.?|#n\/a .*|<na>|n\.?[cd]\.?|nan|nat|null|none|no (value|data)|not available|(bank )?holiday|-9{3,4}(\.9+)?)$/i;
const ERROR: RegExp =
  /^#(n\/a|ref!|div\/0!|value!|name\?|num!|null!|spill!|calc!|no value!|date|error|####)|^err:\d+$/i;
const SCALED: RegExp = /^(?:[A-Z]{3} ?)?(.*?[\d.])\s?([a-z]{1,8}?)?\.?(?: [A-Z]{3})?(\))?$/i;

/** Whether a cell is empty or holds a publisher's mark for no value. */
export function isMissing(text: string): boolean {
  return text === "" || (!(text[0] >= "0" && text[0] <= "9") && text.length <= 40 && MISSING.test(text));
}

/** Whether a cell holds what a broken formula leaves. */
export function isError(text: string): boolean {
  return ERROR.test(text);
}

/** Drops what spreadsheets dress a number in: a currency sign, spaces between thousands, accountants' brackets. */
function undress(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/^'|[$€£¥]\s?|\s[$€£¥]$/g, "")
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "")
    .replace(/^[−–]/, "-")
    .replace(/^\((.*)\)$|^(.*\d)-$/, "-$1$2");
}

/** The decimal mark that a cell proves; "1,234" proves none. */
export function markOf(cell: string): DecimalMark | undefined {
  if (cell.length > 40 || /^[\w%-]*$/.test(cell)) return undefined;
  const text = undress(cell).replace(UNIT_SUFFIX, "");
  if (!/[.,]/.test(text) || EITHER_MARK.test(text) || /^\d+\.\d{3}e0$/.test(text)) return undefined;
  if (PLAIN.test(text) || WITH_POINT.test(text)) return "point";
  return WITH_COMMA.test(text) ? "comma" : undefined;
}

function digitsOf(text: string, mark: DecimalMark | undefined): number | undefined {
  const either = EITHER_MARK.test(text);
  if (either && !mark)
    throw new CellError(`${quoted(text)} may have decimals or thousands; say which with --decimal-mark point or comma`);
  if (either ? mark === "point" : PLAIN.test(text) || WITH_POINT.test(text)) return Number(text.replaceAll(",", ""));
  return WITH_COMMA.test(text) ? Number(text.replaceAll(".", "").replace(",", ".")) : undefined;
}

/** The number in a cell, or undefined if it holds none. `mark` settles only what can be read both ways. */
export function parseQuantity(cell: string, mark: DecimalMark | undefined): Quantity | undefined {
  if (cell.length > 40) return undefined;
  if (mark === "point" && PLAIN.test(cell)) return Number.isFinite(+cell) ? { value: +cell } : undefined;
  if (mark === "point" && PLAIN_PERCENT.test(cell)) return { value: +cell.slice(0, -1), units: "percent" };
  const text = undress(cell);
  const suffix = UNIT_SUFFIX.exec(text);
  const value = digitsOf(suffix ? text.slice(0, suffix.index) : text, mark);
  if (value === undefined || !Number.isFinite(value)) return undefined;
  return suffix ? { value, units: suffix[1] === "%" ? "percent" : "bp" } : { value };
}

/** As `parseQuantity`, for a cell that must hold a number. */
export function requireQuantity(cell: string, mark: DecimalMark | undefined): Quantity {
  const quantity = parseQuantity(cell, mark);
  if (!quantity) throw new CellError(`${quoted(cell)} is not a number`);
  return quantity;
}

/** As `parseQuantity`, for a rate, a factor or a number of years. These never reach a thousand, so "4.115" has decimals. */
export function parseDecimal(cell: string, mark: DecimalMark | undefined): Quantity | undefined {
  return parseQuantity(cell, mark ?? (cell.includes(",") ? "comma" : "point"));
}

/** As `parseDecimal`, for a cell that must hold a number. Only basis points can run into thousands. */
export function requireDecimal(cell: string, mark: DecimalMark | undefined, units?: Units): Quantity {
  const mayBeLarge = mark !== undefined || units === "bp" || /bps?$/i.test(cell);
  return (!mayBeLarge && parseDecimal(cell, mark)) || requireQuantity(cell, mark);
}

/** An amount of money as its figure, and the word after it: `USD 10.5MM` is `10.5` and `mm`. */
export function splitAmount(cell: string): { figure: string; word?: string } {
  const [, figure = cell, word, bracket = ""] = SCALED.exec(cell) ?? [];
  return { figure: figure + bracket, word: word?.toLowerCase() };
}

/** The decimal that a figure in some unit stands for. It moves the point, so 4.35% is the very number 0.0435. */
export function toDecimal(value: number, units: Units): number {
  if (units === "decimal") return value;
  const places = units === "percent" ? 2 : 4;
  const digits = Math.round(value * 1e8);
  return digits / 1e8 === value ? digits / 10 ** (8 + places) : value / 10 ** places;
}

/** The unit of bare interest rates, where their size leaves only one; the note says so. */
export function inferUnits(quantities: readonly Quantity[]): { units: Units; note: string } {
  const bare = quantities.filter(({ units }) => !units);
  if (bare.length === 0) return { units: "decimal", note: "units as each cell marks them" };
  const largest = bare.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  if (largest < 0.2) return { units: "decimal", note: "decimals, judging by their size (--units overrides)" };
  if (largest >= 1 && largest < 25)
    return { units: "percent", note: "percent, judging by their size (--units overrides)" };
  throw new CellError(`rates of up to ${largest} have no clear unit; give it with --units percent, bp or decimal`);
}

/**
 * A figure as a person types it, as a decimal or in years; undefined if it is none.
 * @example ["4.25%", "425bp", "18m", "0.5"].map(parseFigure) // [0.0425, 0.0425, 1.5, 0.5]
 */
export function parseFigure(text: string): number | undefined {
  const quantity = text.includes(",") ? undefined : parseQuantity(text.trim(), "point");
  return quantity ? toDecimal(quantity.value, quantity.units ?? "decimal") : parseTerm(text);
}

import { dayOf, formatDate, parseDate } from "@x/curves";
import { CellError, type DateOrder, quoted } from "./file.js";

/** In English, German, French and Spanish. */
const MONTH: RegExp =
  /^(?:(jan|ene)|(f[eé][bv])|(m[aä]r(?:$|ch|[sz])|mrz)|(a[pbv]r)|(ma[yi])|(jun|juin)|(jul|juil)|(aug|ago|ao[uû])|(sep)|(o[ck]t)|(nov)|(d[eéi][cz]))/i;
const ERA_STARTS: Readonly<Record<string, number>> = { S: 1925, H: 1988, R: 2018 };
const TIME_OF_DAY: RegExp = /[T ]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([AP]M|Z|UTC|[-+]\d\d:?\d\d)?$/i;
const YEAR_FIRST: RegExp = /^(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?$|^((?:19|20|21)\d\d)(\d\d)(\d\d)$/;
const YEAR_LAST: RegExp = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const ERA: RegExp = /^([SHR])(\d\d?)\.(\d\d?)\.(\d\d?)$/i;
const DAY_THEN_NAME: RegExp = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-zäéû]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)$/i;
const NAME_THEN_DAY: RegExp = /^([a-zäéû]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4}|\d\d)$/i;
const YEAR_THEN_NAME: RegExp = /^(\d{4})[-/ ]([a-zäéû]{3,9})[-/ ](\d\d?)$/i;
const PERIODS: readonly RegExp[] = [
  /^(?<name>[a-zäéû]{3,9})\.?[-/ ']{0,2}(?<year>(?:19|20)?\d\d)$/i,
  /^(?<year>(?:19|20)\d\d|[3-9]\d)[-/ ]?(?<name>[a-zäéû]{3,9})$/i,
  /^(?<year>(?:19|20)\d\d)(?:-?m|[/:-]|年)?(?<month>\d\d?)月?$/i,
  /^(?<month>\d\d?)[-/.](?<year>(?:19|20)\d\d)$/,
  /^(?<year>(?:19|20)\d\d)[-: ]?q(?<quarter>[1-4])$/i,
  /^q(?<quarter>[1-4])[-/ ]?(?<year>(?:19|20)\d\d)$/i,
];

/** How a file writes its dates. */
export interface DateStyle {
  readonly dateOrder?: DateOrder;
  /** The first of the hundred years that two digits can mean. */
  readonly centuryFrom: number;
}

function monthOf(name: string): number {
  return MONTH.exec(name)?.findLastIndex(Boolean) ?? 0;
}

function fullYear(digits: string, centuryFrom: number): number {
  return digits.length === 4 ? +digits : centuryFrom + ((+digits + 2000 - centuryFrom) % 100);
}

function partsOf(text: string, { dateOrder, centuryFrom }: DateStyle): number[] | undefined {
  const year = (digits: string): number => fullYear(digits, centuryFrom);
  let match = YEAR_FIRST.exec(text);
  if (match) return match.slice(1).filter(Boolean).map(Number);
  match = YEAR_LAST.exec(text);
  if (match) {
    const order = orderOf(text) ?? dateOrder ?? (match[2] === "." || +match[1] === +match[3] ? "dmy" : undefined);
    if (!order)
      throw new CellError(`${quoted(text)} may put the day or the month first; say which with --date-order dmy or mdy`);
    if (dateOrder && order !== dateOrder)
      throw new CellError(`${quoted(text)} is not in the file's date order, ${dateOrder}`);
    return order === "dmy" ? [year(match[4]), +match[3], +match[1]] : [year(match[4]), +match[1], +match[3]];
  }
  match = ERA.exec(text);
  if (match) return [ERA_STARTS[match[1].toUpperCase()] + +match[2], +match[3], +match[4]];
  match = DAY_THEN_NAME.exec(text);
  if (match && monthOf(match[2])) return [year(match[3]), monthOf(match[2]), +match[1]];
  match = NAME_THEN_DAY.exec(text);
  if (match && monthOf(match[1])) return [year(match[3]), monthOf(match[1]), +match[2]];
  match = YEAR_THEN_NAME.exec(text);
  if (match && monthOf(match[2])) return [+match[1], monthOf(match[2]), +match[3]];
  match = /^(\d{4})-(\d\d)$/.exec(text);
  return match ? [+match[1], +match[2], 1] : undefined;
}

function dateAlone(cell: string): string {
  return cell.replace(TIME_OF_DAY, "").replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, "");
}

/** The order of day and month that a cell proves; "01/02/2025" proves none. */
export function orderOf(cell: string): DateOrder | undefined {
  const match =
    cell.length > 40 || cell.length < 6 || /^\w*\.?\d*%?$/.test(cell) ? null : YEAR_LAST.exec(dateAlone(cell));
  if (!match || +match[1] > 12 === +match[3] > 12) return undefined;
  return +match[1] > 12 ? "dmy" : "mdy";
}

/** Whether a cell is spelled as a date, in whatever order. */
export function looksLikeDate(cell: string): boolean {
  return (
    cell.length <= 40 &&
    partsOf(dateAlone(cell), { dateOrder: orderOf(cell) ?? "dmy", centuryFrom: 1950 }) !== undefined
  );
}

/** The date in a cell as `YYYY-MM-DD`, or undefined if the cell is not spelled as one. */
export function parseDateCell(cell: string, style: DateStyle): string | undefined {
  const parts = cell.length > 40 ? undefined : partsOf(dateAlone(cell), style);
  if (!parts) return undefined;
  const iso = parts.map((part) => String(part).padStart(2, "0")).join("-");
  if (parseDate(iso) === undefined) throw new CellError(`${quoted(cell)} is not a day of the calendar`);
  return iso;
}

/** The first day of a month or a quarter: `Jan-61`, `1961M01`, `196101`, `1961Q1`. */
export function parsePeriod(cell: string, { centuryFrom }: DateStyle): string | undefined {
  for (const pattern of cell.length > 20 ? [] : PERIODS) {
    const { year, name, month, quarter } = pattern.exec(cell)?.groups ?? {};
    const number = name ? monthOf(name) : quarter ? 3 * +quarter - 2 : +month;
    if (number >= 1 && number <= 12) return formatDate(dayOf(fullYear(year, centuryFrom), number, 1));
  }
  return undefined;
}

/** Whether a cell is spelled as a month or a quarter, and not as a plain number. */
export function looksLikePeriod(cell: string): boolean {
  return !/^[\d.]*$/.test(cell) && parsePeriod(cell, { centuryFrom: 1950 }) !== undefined;
}

/** The first year that two digits mean in a history: 1950, or earlier where its years run from 49 on into 50. */
export function centuryOf(cells: readonly string[]): number {
  const years = new Set<number>();
  for (const cell of cells) if (!/\d{4}/.test(cell)) years.add(Number(/\d\d$/.exec(cell.slice(-2))?.[0]));
  let first = 50;
  while (years.has(first) && years.has(first - 1) && first > 30) first--;
  return 1900 + first;
}

/** The date behind the day number that a spreadsheet shows once a cell has lost its format. */
export function serialDate(cell: string): string | undefined {
  return /^[2-7]\d{4}(\.0+)?$/.test(cell) ? formatDate(dayOf(1899, 12, 30) + Number(cell)) : undefined;
}

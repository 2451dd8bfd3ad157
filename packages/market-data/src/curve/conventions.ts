// What a curve's figures are, in what unit, and how they compound.
import { parseDate } from "@x/curves";
import { DAYS_A_YEAR } from "@x/curves/internal";
import { flagFor } from "../columns/choices.js";
import { nameOf } from "../columns/header.js";
import { type Statement, timesAYear, titleUnits } from "../columns/statement.js";
import { frequencyOf } from "../columns/terms.js";
import type { Name } from "../columns/vocabulary.js";
import type { CurveOptions, TableType } from "../curve-source.js";
import { CellError, quoted, type Units } from "../file.js";
import { inferUnits, type Quantity } from "../numbers.js";
import type { Family } from "./families.js";
import { type CurveColumn, type CurveTable, looksLikeFactors } from "./roles.js";

/** How a rate earns interest. */
export interface Accrual {
  /** Periods a year, or 0 for simple interest. Undefined is continuous for a zero rate, and unstated for a par yield. */
  readonly frequency?: number;
  readonly isAct360: boolean;
}

const NOT_RATES: readonly Name[] = ["spread", "volatility"];
const TITLE_FIGURES: readonly Name[] = ["discount", "zero", "par", "forward", "swap", ...NOT_RATES];
/** An ACT/360 year of interest, in years of 365 days. */
export const ACT_360: number = DAYS_A_YEAR / 360;

/** The type of curve, from the figures' own heading, else the flag, else the cells that name their rows, else the title. */
export function typeOf(
  { title }: CurveTable,
  { figure, said, members }: Family,
  rowSaid: Statement,
  sample: readonly string[],
  { curveType, index }: CurveOptions,
  isIndexNamed: boolean,
): { type: TableType | "swap"; note?: string } {
  const { column } = members[0];
  const areFactors =
    looksLikeFactors(sample) || (said.head === "price" && sample.every((cell) => Number.parseFloat(cell) > 2));
  // A "discount curve" is often given by its rates.
  const mayBe = (name: Name | undefined): boolean =>
    name !== "discount" ||
    (said.head !== "rate" && sample.every((cell) => !(Number.parseFloat(cell) > 1.5 && Number.parseFloat(cell) < 20)));
  const inTitle = title.names.filter((name) => TITLE_FIGURES.includes(name) && mayBe(name));
  const inRows = [rowSaid.figure, rowSaid.head].find(
    (name) => name && TITLE_FIGURES.includes(name) && name !== "swap" && mayBe(name),
  );
  const isSwap = said.names.includes("swap") || rowSaid.names.includes("swap");
  const stated =
    figure ??
    inRows ??
    (isSwap && !inTitle.includes("par") ? "swap" : inTitle[0] === "swap" ? (inTitle[1] ?? "swap") : inTitle[0]);
  const way = members.length === 1 ? `; if it does not, say ${flagFor(column, curveType ?? "zero")}` : "";
  if (stated === "forward" && !(areFactors && !figure))
    throw new CellError(
      `${members.length === 1 ? nameOf(column) : "the table"} holds forward rates, and a curve is read from zero rates, par yields or discount factors${way}`,
    );
  if (
    stated &&
    NOT_RATES.includes(stated) &&
    stated === (inRows ?? inTitle[0]) &&
    (!curveType || stated === "volatility")
  )
    throw new CellError(
      `the table holds ${stated === "spread" ? "spreads" : "volatilities"}, and not the rates of a curve${way}`,
    );
  if (figure && curveType && figure !== curveType && !said.isCode && !column.choice)
    throw new CellError(
      `${nameOf(column)} is not of --curve-type ${curveType}; leave that flag out, or say ${flagFor(column, curveType)}`,
    );
  const own = (["zero", "par", "discount"] as const).find((type) => type === stated);
  if (column.choice && own) return { type: own };
  if (curveType)
    return {
      type: curveType,
      note:
        own && own !== curveType
          ? `it speaks of ${own} figures, and --curve-type ${curveType} was followed`
          : undefined,
    };
  if (stated === "swap" ? isIndexNamed : stated === undefined && index && !areFactors) return { type: "swap" };
  if (own) return { type: own };
  if (looksLikeFactors(sample) && said.head !== "rate" && !said.units && !isSwap && sample.length > 2)
    return {
      type: "discount",
      note: "its figures were taken as discount factors by their size; --curve-type overrides",
    };
  throw new CellError(
    stated === "swap"
      ? "swap rates do not say their conventions; give --index NAME, or --curve-type par to take them as par yields"
      : "the table does not say what its figures are; give --curve-type zero, par or discount, or --index NAME for swap rates",
  );
}

/** The unit of the figures that carry none, and the words for it in the note. */
export function unitsOf(
  type: TableType,
  { title }: CurveTable,
  said: Statement,
  figures: readonly Quantity[],
  { units: given }: CurveOptions,
): { units: Units; note: string } {
  const bare = figures.filter(({ units }) => !units);
  if (type === "discount") {
    const isPerHundred = bare.some(({ value }) => value > 50) && bare.every(({ value }) => value < 150);
    return isPerHundred ? { units: "percent", note: "per 100" } : { units: "decimal", note: "" };
  }
  const labelled =
    said.units ?? titleUnits(title, ["rate", "zero", "par", "swap", "unit"], ["spread", "shift", "other", "coupon"]);
  // A spreadsheet saves a cell that shows 4.25% as 0.0425, whatever its heading says.
  const isDoubtful =
    labelled &&
    labelled !== "decimal" &&
    !said.isCode &&
    bare.length > 0 &&
    bare.length === figures.length &&
    bare.every(({ value }) => Math.abs(value) < 0.2);
  if (isDoubtful && !given)
    throw new CellError(
      `the heading says ${labelled}, but every rate is under 0.2; settle it with --units ${labelled} or decimal`,
    );
  const isRestated =
    said.isCode &&
    (given ||
      (bare.every(({ value }) => Math.abs(value) < 0.2) &&
        bare.some(({ value }) => Math.abs(100 * value - Math.round(100 * value)) > 1e-6)));
  const stated = isDoubtful || isRestated ? given : (labelled ?? given);
  return stated ? { units: stated, note: stated === labelled ? stated : `${stated} as told` } : inferUnits(figures);
}

/** About how many dates a history has in a year. */
function datesAYear(dates: readonly string[]): number | undefined {
  const days = dates.map((date) => parseDate(date) as number).sort((a, b) => a - b);
  return days.length > 2
    ? Math.round((DAYS_A_YEAR * (days.length - 1)) / (days[days.length - 1] - days[0]))
    : undefined;
}

/** The frequency that headings and titles state. "Monthly" or "quarterly" may tell how often the curve was observed. */
export function statedFrequency(
  { title, titles }: CurveTable,
  said: Statement,
  dates: readonly string[],
): Statement["frequency"] {
  const counts = (frequency: Statement["frequency"], isHeading: boolean): boolean => {
    if (frequency === "daily" || frequency === "monthly")
      return isHeading && dates.length === 0 && frequency === "monthly";
    if (frequency === "simple")
      return isHeading || /\(simple|simple ?($|[),]|int|rate|zero|spot|act)/im.test(titles.join("\n"));
    return timesAYear(frequency) !== (datesAYear(dates) ?? Number.NaN);
  };
  return (
    said.compounding ??
    (said.frequency && counts(said.frequency, true) ? said.frequency : undefined) ??
    title.compounding ??
    (counts(title.frequency, false) ? title.frequency : undefined)
  );
}

/** The accrual of one row: what its own cells say, or else what holds for the table. */
export function accrualOf(
  columns: readonly CurveColumn[],
  cells: readonly string[],
  stated: Pick<Statement, "frequency" | "dayCount">,
  statementOf: (cell: string) => Statement,
): Accrual {
  const periodsOf = (word: Statement["frequency"]): number | undefined => (word === "simple" ? 0 : timesAYear(word));
  const own = (role: string): string[] =>
    columns
      .filter((column) => column.role === role)
      .map(({ index }) => cells[index] ?? "")
      .filter(Boolean);
  const [dayCount] = own("dayCount");
  const isAct360 = (dayCount ? statementOf(dayCount) : stated).dayCount === "ACT/360";
  // QuantLib's "Compounded" leaves the frequency to another column.
  for (const cell of [...own("compounding"), ...own("frequency")]) {
    const { frequency: word, head } = statementOf(cell);
    if (word === "continuous" || /^c$/i.test(cell)) return { isAct360 };
    const frequency = word
      ? periodsOf(word)
      : /^(0|once|none|zero|bullet|at maturity)$/i.test(cell)
        ? 0
        : frequencyOf(cell);
    if (frequency !== undefined) return { frequency, isAct360 };
    if (head !== "compounding" || own("frequency").length === 0)
      throw new CellError(`${quoted(cell)} is not a way to compound, such as annual or continuous`);
  }
  return { frequency: periodsOf(stated.frequency), isAct360 };
}

/** The continuous rate on years of 365 days that equals a quoted zero rate. */
export function continuousRate(rate: number, time: number, { frequency, isAct360 }: Accrual): number {
  const stretch = isAct360 ? ACT_360 : 1;
  if (frequency === 0) return time > 0 ? Math.log1p(rate * stretch * time) / time : rate * stretch;
  return stretch * (frequency ? frequency * Math.log1p(rate / frequency) : rate);
}

/** The words of the note for how zero rates compound. */
export function accrualText(accruals: readonly Accrual[]): string {
  const texts = accruals.map(({ frequency, isAct360 }) => {
    const way =
      frequency === undefined
        ? "continuously compounded"
        : frequency === 0
          ? "simple interest"
          : frequency === 1
            ? "compounded once a year"
            : `compounded ${frequency} times a year`;
    return isAct360 ? `${way} on ACT/360` : way;
  });
  return texts.every((text) => text === texts[0]) ? texts[0] : "compounded as each row says";
}

/** What to say of rates that are not those of nominal money, if these are such. */
export function basisNote(basis: Statement["basis"]): string | undefined {
  return basis === "real"
    ? "these are real or inflation rates, and not nominal ones, so the curve discounts inflation-linked payments only"
    : undefined;
}

// Which volatility some figures are, in what unit, and under what shift.
import { type Statement, shiftOf, titleUnits } from "../columns/statement.js";
import { CellError, type DecimalMark, quoted, type Units } from "../file.js";
import { type Quantity, requireDecimal, toDecimal } from "../numbers.js";
import type { QuoteOptions } from "./quote.js";

export type VolatilityMeasure = "normalVolatility" | "blackVolatility";

export interface Convention {
  readonly measure: VolatilityMeasure;
  readonly units: Units;
  /** The words of the note. */
  readonly text: string;
  /** A figure as a decimal volatility a year. */
  decimalOf(figure: Quantity): number;
}

/** No Black volatility of a rate is under this, and no normal one over it, but in the most troubled of markets. */
const BETWEEN_MEASURES: number = 0.03;
/** The least and the most that a volatility can be meant to be. */
const RANGES: Readonly<Record<VolatilityMeasure, readonly [number, number]>> = {
  normalVolatility: [1e-5, 0.3],
  blackVolatility: [1e-3, 20],
};
const TRADING_DAYS: number = 252;

/** The model that a heading states, or else the flag, or else the title. */
export function modelOf(said: Statement, title: Statement, { volatility, shift }: QuoteOptions): Statement["model"] {
  const model =
    said.model ?? (volatility === "black" && title.model === "shifted" ? undefined : volatility) ?? title.model;
  return model === "black" && title.model === "shifted"
    ? "shifted"
    : (model ?? ((shift ?? said.shift ?? title.shift) === undefined ? undefined : "black"));
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? 0;
}

/** What a column's or a table's figures are. `figures` are whole volatilities, and not differences between them. */
export function conventionOf(
  figures: readonly Quantity[],
  model: Statement["model"],
  said: Statement,
  title: Statement,
  options: QuoteOptions,
): Convention {
  const labelled = said.units ?? titleUnits(title, ["volatility"], ["strike", "offset", "shift", "spread", "forward"]);
  const bare = figures.filter(({ units }) => !units).map(({ value }) => value);
  const typical = median(bare);
  const isDaily = (said.basis ?? title.basis) === "perDay";
  // A spreadsheet saves a cell that shows 25% as 0.25, whatever its heading says.
  const isDoubtful =
    bare.length > 0 &&
    ((labelled === "percent" && typical < (model && model !== "normal" ? 1.5 : 0.03)) ||
      (labelled === "bp" && typical < 0.2));
  if (isDoubtful && !options.units)
    throw new CellError(
      `the heading says ${labelled}, but the volatilities are about ${typical}; settle it with --units ${labelled} or decimal`,
    );
  const stated = isDoubtful ? options.units : (labelled ?? options.units);
  const size = median(figures.map(({ value, units }) => toDecimal(value, units ?? stated ?? "decimal")));
  if (!model && !(size < BETWEEN_MEASURES))
    throw new CellError("the table does not say which volatility it holds; give --volatility normal or black");
  const measure = !model || model === "normal" ? "normalVolatility" : "blackVolatility";
  const [isSmall, isLarge] =
    measure === "normalVolatility" ? [typical < 0.1, typical >= 10] : [typical < 2, typical >= 5];
  if (!stated && !isSmall && !isLarge)
    throw new CellError(`a volatility of ${typical} has no clear unit; mark it with bp or %, or give --units`);
  const units = stated ?? (isSmall ? "decimal" : measure === "normalVolatility" ? "bp" : "percent");
  const unitText =
    bare.length === 0
      ? ""
      : ` in ${units}${isDaily ? ` a day, of ${TRADING_DAYS} a year` : ""}${stated ? "" : ", judging by their size"}`;
  return {
    measure,
    units,
    text: `${measure}${unitText}`,
    decimalOf: (figure) => toDecimal(figure.value, figure.units ?? units) * (isDaily ? Math.sqrt(TRADING_DAYS) : 1),
  };
}

/** Refuses a volatility that no market has seen. One of 0 or less is left for calibration to refuse. */
export function plausible(value: number, measure: VolatilityMeasure, cell: string): number {
  const [least, most] = RANGES[measure];
  if (value > 0 && (value < least || value > most))
    throw new CellError(
      `${quoted(cell)} would be a ${measure} of ${Number((100 * value).toPrecision(3))}%, which is absurd; check its unit and --volatility`,
    );
  return value;
}

/** The shift of one Black volatility: that in its row, else its heading's, else the flag's, else the title's. */
export function shiftFor(
  own: { readonly cell: string; readonly units?: Units; readonly mark?: DecimalMark } | undefined,
  model: Statement["model"],
  said: Statement,
  title: Statement,
  options: QuoteOptions,
): number | undefined {
  const figure = own?.cell ? requireDecimal(own.cell, own.mark, own.units) : undefined;
  const shift = figure
    ? shiftOf(figure.value, figure.units ?? own?.units)
    : (said.shift ?? options.shift ?? title.shift);
  if (shift === undefined && model === "shifted")
    throw new CellError(
      "the volatilities are shifted, and the file does not say by how much; give it with --shift, as in --shift 3%",
    );
  if (shift !== undefined && !(shift >= 0 && shift <= 1))
    throw new CellError(`a shift must be from 0 to 100%, and this is ${100 * shift}%`);
  return shift || undefined;
}

/** The words of the note on some quotes' shifts. */
export function shiftText(quotes: readonly { readonly shift?: number }[]): string {
  const shifts = [...new Set(quotes.flatMap(({ shift }) => shift ?? []))];
  return shifts.length === 0
    ? ""
    : shifts.length > 1
      ? ", each with its own shift"
      : `, with a shift of ${Number((100 * shifts[0]).toPrecision(12))}%`;
}

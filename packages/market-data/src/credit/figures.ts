// From one name's figures to its curve. The mistakes that are caught here fail that name alone.
import { type CreditCurveSpec, parseDate, parseTerm } from "@x/curves";
import { DAYS_A_YEAR, MOST_SPREADS } from "@x/curves/internal";
import { CellError, FileError, type Units } from "../file.js";
import { type Quantity, toDecimal } from "../numbers.js";

/** A spread or a hazard rate. Its `units` are those of its own cell. */
export interface CreditFigure extends Quantity {
  readonly line: number;
  /** A term, a date or years. */
  readonly term: string | number;
  /** The unit that its column, the title or the options state, or that the whole file's figures suggest. */
  readonly usual: Units;
}

export interface Recovery extends Quantity {
  readonly line: number;
  /** The unit of its column. */
  readonly usual?: Units;
}

export interface NameFigures {
  readonly type: CreditCurveSpec["type"];
  readonly figures: readonly CreditFigure[];
  readonly recoveries: readonly Recovery[];
}

/** No name trades under a fifth of a basis point, and few over 20%; figures of other sizes are in another unit. */
export const [LEAST_BASIS_POINTS, MOST_PERCENT]: readonly number[] = [0.2, 20];

function decimalOf(
  file: string,
  { value, units, usual, line, term }: CreditFigure,
  kind: string,
  least: number,
): number {
  const looksLike =
    units || value <= 0
      ? undefined
      : (usual === "decimal" && value >= 1) || (usual === "percent" && least >= MOST_PERCENT)
        ? `${value}bp or ${value}%`
        : usual === "bp" && value < LEAST_BASIS_POINTS && `${Number((100 * value).toPrecision(12))}%, or ${value}bp`;
  if (looksLike)
    throw new FileError(
      file,
      `the ${kind} ${value} for the term ${term} can hardly be in ${usual === "decimal" ? "decimals" : usual}, as the file's are; write ${looksLike}`,
      line,
    );
  if (value < 0) throw new FileError(file, `the ${kind} ${value} for the term ${term} is negative`, line);
  return toDecimal(value, units ?? usual);
}

function shareOf(file: string, { value, units, usual, line }: Recovery): number {
  const share = toDecimal(value, units ?? usual ?? "decimal");
  const refuse = (reason: string): never => {
    throw new FileError(file, `the recovery ${value}${units === "percent" ? "%" : ""} ${reason}`, line);
  };
  if (!units && !usual && value > 1 && value <= 100)
    refuse(`must be written ${value}% or ${toDecimal(value, "percent")}`);
  if (!units && usual === "percent" && value > 0 && value < 1)
    refuse(`can hardly be in percent, as its heading says; write ${Number((100 * value).toPrecision(12))}%`);
  return share >= 0 && share <= 1 ? share : refuse("must lie between 0 and 100%");
}

function yearsTo(term: string | number, date: string | undefined): number {
  if (typeof term === "number") return term;
  const day = parseDate(term);
  return day === undefined ? (parseTerm(term) ?? Number.NaN) : (day - (parseDate(date ?? "") ?? 0)) / DAYS_A_YEAR;
}

/** @throws FileError or CellError, for this name alone. */
export function creditSpecOf(
  file: string,
  { type, figures, recoveries }: NameFigures,
  date: string | undefined,
): CreditCurveSpec {
  const kind = type === "cds" ? "spread" : "hazard rate";
  const least = figures.reduce((low, { value }) => Math.min(low, value), Infinity);
  const points = new Map<number, { term: string | number; value: number }>();
  for (const figure of figures) {
    const { term, line } = figure;
    if (type === "hazard" && date === undefined && parseDate(String(term)) !== undefined)
      throw new FileError(file, "hazard rates up to dates need the day of the curve; give it with --date", line);
    const [time, value] = [yearsTo(term, date), decimalOf(file, figure, kind, least)];
    if (Number.isNaN(time)) throw new FileError(file, `${String(term).slice(0, 40)} is not a term such as 5y`, line);
    if ((points.get(time)?.value ?? value) !== value)
      throw new FileError(
        file,
        `the term ${term} has two different ${kind}s; several curves need a column "name"`,
        line,
      );
    points.set(time, { term, value });
  }
  if (points.size === 0) throw new CellError(`it has no ${kind}s`);
  if (points.size > MOST_SPREADS) throw new CellError(`it has ${points.size} terms, and the limit is ${MOST_SPREADS}`);
  const shares = recoveries.map((one) => shareOf(file, one));
  const other = recoveries.find((_, i) => shares[i] !== shares[0]);
  if (other) throw new FileError(file, `the recovery differs from that on line ${recoveries[0].line}`, other.line);
  const sorted = [...points].sort(([a], [b]) => a - b);
  const [values, recovery] = [sorted.map(([, { value }]) => value), shares.length > 0 && { recovery: shares[0] }];
  return type === "cds"
    ? { type, terms: sorted.map(([, { term }]) => term), spreads: values, ...recovery }
    : { type, times: sorted.map(([time]) => time), rates: values, ...recovery };
}

/** A name's curve, or the reason why it has none. */
export function attempted(
  file: string,
  name: string,
  build: () => CreditCurveSpec,
): { curve: CreditCurveSpec } | { failure: string } {
  try {
    return { curve: build() };
  } catch (error) {
    if (!(error instanceof FileError || error instanceof CellError)) throw error;
    const whose = name === "" ? "" : ` (the curve of ${JSON.stringify(name.slice(0, 60))})`;
    return { failure: `${error instanceof CellError ? `${file}: ` : ""}${error.message}${whose}` };
  }
}

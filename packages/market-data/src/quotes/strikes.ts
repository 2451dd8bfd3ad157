// Strikes, as rates or as distances from the forward rate.
import { CellError, type DecimalMark, quoted, type Units } from "../file.js";
import { parseDecimal, type Quantity, toDecimal } from "../numbers.js";

/** A strike as a heading or a cell spells it. */
export interface StrikeLabel extends Quantity {
  readonly isAtm: boolean;
  /** Whether it is marked as a distance: `ATM+50`, `+50bp`. */
  readonly isRelative: boolean;
}

export interface Strike {
  /** Undefined at or relative to the money. */
  readonly rate?: number;
  readonly offset?: number;
}

const LABEL: RegExp =
  /^(?:(?:vol|strike|k|offset)[ _=:]*)?(atmf?|at.the.money|fwd|f)?[ _]*([-+−–]?) ?(\d[\d.,]*)? ?\(?(%|bps?)?\)?(?:[ _](?:vol|volatility|strike))?$/i;
/** A unit in brackets after a whole strike is that of the volatilities below it. */
export const FIGURES_UNIT: RegExp = /(?<=%|bps?|atmf?) ?\((%|bps?)\)$/i;
/** A bare distance of this much or more is in basis points. */
const LEAST_BASIS_POINTS: number = 10;

export function strikeLabelOf(text: string, mark: DecimalMark | undefined): StrikeLabel | undefined {
  const [whole, money, sign, digits, unit] =
    (text.length <= 40 && LABEL.exec(text.normalize("NFKC").replace(FIGURES_UNIT, ""))) || [];
  if (!whole || (!digits && (!/^at/i.test(money ?? "") || /strike/i.test(text)))) return undefined;
  if (!digits) return { value: 0, isAtm: true, isRelative: false };
  const figure = parseDecimal(digits + (unit ?? ""), mark);
  if (!figure || (money && !sign)) return undefined;
  return {
    ...figure,
    value: sign && sign !== "+" ? -figure.value : figure.value,
    isAtm: false,
    isRelative: Boolean(money) || sign === "+",
  };
}

export function requireStrikeLabel(text: string, mark: DecimalMark | undefined): StrikeLabel {
  const plain = parseDecimal(text, mark);
  const label = strikeLabelOf(text, mark) ?? (plain && { ...plain, isAtm: false, isRelative: false });
  if (!label) throw new CellError(`${quoted(text)} is not a strike, such as 3%, ATM or ATM+50bp`);
  return label;
}

/**
 * How to take a table's strikes. `stated` is what its words say they are, and `flag` the way to say so. Unmarked strikes
 * are distances if they lie on both sides of 0 as a smile's do, and rates if they are as a cap surface's are.
 */
export function strikeReader(
  labels: readonly StrikeLabel[],
  stated: { readonly kind?: "strike" | "offset"; readonly units?: Units; readonly isCap: boolean },
  flag: (role: string) => string,
): { strikeOf(label: StrikeLabel): Strike; areOffsets: boolean; units: Units } {
  const figures = labels.filter(({ isAtm }) => !isAtm);
  const largest = figures.reduce((most, { value, units }) => (units ? most : Math.max(most, Math.abs(value))), 0);
  const units = stated.units ?? (largest < 0.2 ? "decimal" : largest < 25 ? "percent" : "bp");
  const decimalOf = (label: StrikeLabel): number => toDecimal(label.value, label.units ?? units);
  const rates = [...new Set(figures.map(decimalOf))];
  const [least, most] = [
    rates.reduce((a, b) => Math.min(a, b), Infinity),
    rates.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const areInPoints = figures.every((label) => (label.units ?? units) === "bp");
  const hasAtm = figures.length < labels.length;
  const isBalanced = least < 0 && most <= -2.01 * least;
  const guess =
    figures.some(({ isRelative }) => isRelative) ||
    isBalanced ||
    (areInPoints && (least <= 0 || hasAtm) && !stated.isCap)
      ? "offset"
      : least > 0 || stated.isCap
        ? "strike"
        : undefined;
  const kind = stated.kind ?? (figures.length === 0 ? "strike" : guess);
  if (!kind)
    throw new CellError(
      `its strikes may be rates or distances from the forward rate; say ${flag("strike")} or =offset`,
    );
  if (!stated.units && units === "percent" && kind === "offset" && largest >= LEAST_BASIS_POINTS)
    throw new CellError(`distances of up to ${largest} have no clear unit; say ${flag("offset:bp")} or :percent`);
  if (most > 0.5 || least < -0.2)
    throw new CellError(
      `strikes from ${Number((100 * least).toPrecision(6))}% to ${Number((100 * most).toPrecision(6))}% are absurd; check their unit, and give no shares of the forward rate`,
    );
  return {
    strikeOf: (label) =>
      label.isAtm ? {} : kind === "offset" ? { offset: decimalOf(label) || undefined } : { rate: decimalOf(label) },
    areOffsets: kind === "offset",
    units,
  };
}

/** The end of a quote's id: `@0.03`, `+50bp`, or nothing at the money. */
export function strikeText({ rate, offset }: Strike): string {
  return rate !== undefined
    ? `@${rate}`
    : offset
      ? `${offset > 0 ? "+" : ""}${Number((1e4 * offset).toPrecision(10))}bp`
      : "";
}

/** The one strike that the titles of a matrix give to all of it: "ATM+50bp", "strike 3%". */
export function titleStrike(titles: readonly string[]): string | undefined {
  const pattern =
    /\bATMF?(?: ?[-+] ?[\d.]{1,5} ?(?:%|bps?)|[-+]\d{1,3}(?![-\w/.]))|\bstrike[ :=]{1,3}-?[\d.]{1,6} ?%/gi;
  const found = new Set(titles.flatMap((line) => line.slice(0, 300).match(pattern) ?? []));
  return found.size === 1 ? [...found][0] : undefined;
}

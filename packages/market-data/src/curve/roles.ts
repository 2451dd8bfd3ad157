// The roles that the columns of a curve's table can have.
import { DATE_RULES, holdsDayNumbers } from "../columns/dated-rows.js";
import type { Column } from "../columns/header.js";
import type { RoledColumn, RoledTable, RoleRule } from "../columns/roles.js";
import { type Figure, type Statement, statementOf, traitOf } from "../columns/statement.js";
import { hiddenTermOf } from "../columns/terms.js";
import type { Name } from "../columns/vocabulary.js";
import { parseDecimal } from "../numbers.js";

export type CurveRole =
  | Figure
  /** A figure whose heading does not say which of those it is. */
  | "rate"
  | "maturity"
  | "date"
  | "start"
  | "unit"
  | "compounding"
  | "frequency"
  | "dayCount"
  | "coupon"
  | "kind"
  | "curve"
  | "ignore";

export type CurveTable = RoledTable<CurveRole>;
export type CurveColumn = RoledColumn<CurveRole>;

export const TIME_NAMES: readonly Name[] = ["maturity", "tenor", "swapTenor", "expiry", "yearFraction"];
const FIGURES: readonly Figure[] = ["discount", "zero", "par", "forward"];

function mostlyTerms(_: Statement, { sample }: Column): boolean {
  return 2 * sample.filter(hiddenTermOf).length > sample.length && new Set(sample).size > 1;
}

function statesCompounding(cell: string): boolean {
  const { compounding, frequency = "daily", names, terms } = statementOf(cell);
  return (
    terms.length === 0 &&
    names.every((name) => name === "compounding") &&
    (compounding !== undefined || !/daily|monthly/.test(frequency))
  );
}

function namesNoRate({ names, frequency }: Statement): boolean {
  return !frequency && !names.some((name) => name === "rate" || FIGURES.includes(name as Figure));
}

export const CURVE_RULES: readonly RoleRule<CurveRole>[] = [
  { role: "compounding", heads: ["compounding"], when: (said, { cells }) => cells !== "number" || namesNoRate(said) },
  { role: "frequency", heads: ["frequency"] },
  { role: "compounding", cells: ["text"], when: (_, { sample }) => sample.every(statesCompounding) },
  { role: "dayCount", heads: ["dayCount"], cells: ["text"] },
  { role: "start", heads: ["start"], cells: ["date", "term"] },
  { role: "ignore", heads: ["other", "spread", "volatility", "shift", "weight", "strike", "offset", "indexTenor"] },
  { role: "maturity", heads: TIME_NAMES, cells: ["term", "date", "pair"] },
  {
    role: "maturity",
    heads: TIME_NAMES,
    cells: ["number"],
    when: (said) => said.terms.length + said.numbers.length === 0,
  },
  ...DATE_RULES,
  { role: "date", heads: ["date", "asOf"], when: (_, column) => holdsDayNumbers(column) },
  { role: "maturity", cells: ["term"] },
  { role: "unit", heads: ["unit"], cells: ["text"] },
  {
    role: "unit",
    cells: ["text"],
    when: (_, { sample }) => sample.every((cell) => traitOf("timeUnit", cell.toLowerCase())),
  },
  { role: "maturity", cells: ["text"], when: mostlyTerms },
  { role: "kind", heads: ["kind"], cells: ["text"] },
  { role: "curve", heads: ["curve"], cells: ["text"] },
  // A column of figures that cannot be read is refused at its first, and not passed over.
  ...FIGURES.map(
    (role): RoleRule<CurveRole> => ({
      role,
      cells: ["text"],
      when: ({ figure, head }, { sample }) => figure === role && head !== "id" && /\d/.test(sample[0]),
    }),
  ),
  { role: "coupon", heads: ["coupon"], cells: ["number"] },
  ...FIGURES.map((role): RoleRule<CurveRole> => ({ role, cells: ["number"], when: ({ figure }) => figure === role })),
  { role: "rate", heads: ["rate", "value", "price", "swap", "compounding"], cells: ["number"] },
  {
    role: "maturity",
    heads: ["none"],
    cells: ["number"],
    when: (said) => said.timeUnit && said.terms.length + said.numbers.length === 0 && !said.units,
  },
  { role: "rate", cells: ["number"], when: ({ side, terms }) => side || terms.length > 0 },
  { role: "ignore", heads: ["id", "curve", "kind", "unit", "dayCount"], cells: ["number"] },
];

/** Whether a column may hold the curve's figures. */
export function holdsFigures({ role, cells }: CurveColumn): boolean {
  return role === undefined ? cells === "number" : role === "rate" || FIGURES.includes(role as Figure);
}

/** Whether cells are as discount factors are: given to many digits, near 1 at the short end, and never much above it. */
export function looksLikeFactors(sample: readonly string[]): boolean {
  const figures = sample.map((cell) => parseDecimal(cell, undefined));
  const values = figures.map((figure) => (figure && !figure.units ? figure.value : Number.NaN));
  const largest = Math.max(...values);
  return largest > 0.85 && largest < 1.2 && Math.min(...values) > 0 && sample.some((cell) => /[.,]\d{4}/.test(cell));
}

// The roles that the columns of a table of credit curves can have.
import { DATE_RULES } from "../columns/dated-rows.js";
import type { Column, HeadedTable } from "../columns/header.js";
import type { RoledColumn, RoledTable, RoleRule } from "../columns/roles.js";
import { type Statement, statementOf } from "../columns/statement.js";
import { TIME_NAMES } from "../curve/roles.js";
import { headingKey } from "../table.js";

export type CreditRole =
  | "name"
  /** Seniority, or the restructuring clause. */
  | "tier"
  | "currency"
  | "maturity"
  | "date"
  | "spread"
  | "hazard"
  | "recovery"
  | "ignore";

export type CreditTable = RoledTable<CreditRole>;
export type CreditColumn = RoledColumn<CreditRole>;

export const RECOVERY: RegExp = /recov|^(rr|rec)(rate)?$/i;
export const HAZARD: RegExp = /hazard|intensit|^lambda$/i;
/** Headings of the entity, the likeliest to be the one that books use first. */
export const NAME_HEADINGS: readonly RegExp[] = [
  /^name$/,
  /^(ref(erence)?)?(entity|credit)(name|id)?$|^(issuer|obligor|company|counterparty|credit|curve|index)(name|id)?$/,
  /^(ticker|symbol)$/,
  /name$|^red(code)?\d?$|^id$/,
];

function headed(pattern: RegExp): (said: Statement, column: Column) => boolean {
  return (_, { labels }) => labels.some((label) => pattern.test(headingKey(label)));
}

export const CREDIT_RULES: readonly RoleRule<CreditRole>[] = [
  { role: "recovery", when: headed(RECOVERY) },
  {
    role: "ignore",
    when: headed(/upfront|points?up|^puf$|surviv|probab|^pd$|^lgd$|cs01|rating|depth|running|notional/),
  },
  ...NAME_HEADINGS.map(
    (pattern): RoleRule<CreditRole> => ({ role: "name", when: (_, { heading }) => pattern.test(headingKey(heading)) }),
  ),
  { role: "currency", when: headed(/^(ccy|currency)$/) },
  { role: "tier", when: headed(/^(tier|seniority|rank|(doc|restructuring)(clause|type)?|clause)$/) },
  { role: "hazard", when: headed(HAZARD) },
  {
    role: "ignore",
    heads: ["other", "coupon", "price", "discount", "zero", "forward", "volatility", "weight", "start"],
  },
  { role: "maturity", heads: TIME_NAMES, when: (said) => said.terms.length + said.numbers.length === 0 },
  ...DATE_RULES,
  { role: "maturity", cells: ["term"] },
  {
    role: "maturity",
    heads: ["none"],
    cells: ["number"],
    when: (said) => said.timeUnit && said.terms.length === 0 && !said.units,
  },
  { role: "spread", heads: ["spread"] },
  {
    role: "spread",
    heads: ["none", "value", "rate", "par"],
    when: ({ side, terms, head, units, rest }) => side || terms.length > 0 || head || (units && rest.length === 0),
  },
];

/** Whether a table says that it holds default swaps or hazard rates, or has spreads and no interest rates. */
export function speaksOfCredit({ titles, columns }: HeadedTable): boolean {
  const labels = columns.flatMap((column) => column.labels);
  if (labels.some((label) => RECOVERY.test(headingKey(label)) || HAZARD.test(label))) return true;
  const said = labels.map(statementOf);
  if (said.some(({ figure, head }) => (figure && figure !== "par") || (head !== "spread" && figure))) return false;
  if ([...titles, ...labels].some((text) => /\bcds\b|default swap|credit spread|hazard/i.test(text))) return true;
  return said.some(({ head }) => head === "spread") && !said.some(({ head }) => head === "rate" || head === "swap");
}

// Where a table of volatilities has its expiries, tenors and strikes: each in a column, or one of them across.
import { headingOf } from "../book/headings.js";
import { kindOf } from "../columns/body.js";
import { flagFor } from "../columns/choices.js";
import { DATE_RULES } from "../columns/dated-rows.js";
import { type Column, nameOf } from "../columns/header.js";
import { having, type RoledColumn, type RoledTable, type RoleRule } from "../columns/roles.js";
import { type Statement, statementOf } from "../columns/statement.js";
import { pairOf, termOf, yearsOf } from "../columns/terms.js";
import type { Name } from "../columns/vocabulary.js";
import { CellError, KindError } from "../file.js";
import { strikeLabelOf } from "./strikes.js";

export type QuoteRole =
  | "expiry"
  | "tenor"
  | "maturity"
  | "structure"
  | "strike"
  | "offset"
  | "volatility"
  | "normalVolatility"
  | "blackVolatility"
  | "price"
  | "shift"
  | "weight"
  | "frequency"
  | "kind"
  | "unit"
  | "set"
  | "date"
  | "id"
  | "ignore";
export type QuoteTable = RoledTable<QuoteRole>;
export type QuoteColumn = RoledColumn<QuoteRole>;
export type Product = "swaption" | "cap" | "floor" | "caplet";

export interface Axes {
  readonly product: Product;
  /** Of a swaption or a caplet; of a cap, its maturity. */
  readonly expiry?: QuoteColumn;
  readonly tenor?: QuoteColumn;
  readonly structure?: QuoteColumn;
  readonly strike?: QuoteColumn;
  /** What the headings of the columns of figures give. */
  readonly across?: "expiry" | "tenor" | "structure" | "strike" | "date";
  readonly figures: readonly QuoteColumn[];
}

export const NOT_QUOTES: string =
  "these are not quotes: expected a book with a price or volatility, or a matrix of expiries by tenors";
const PRODUCTS: readonly Name[] = ["swaption", "caplet", "cap", "floor"];
const AXIS_NAMES: readonly Name[] = [
  "expiry",
  "tenor",
  "swapTenor",
  "swap",
  "maturity",
  "yearFraction",
  "strike",
  "offset",
];
const TIMES: RoleRule<QuoteRole>["cells"] = ["term", "number", "date"];

/** The axes that a corner such as "Tenor \ Expiry" names: that of the rows, then that of the columns. */
function cornerOf({ heading }: Column): (Name | undefined)[] {
  const parts = heading
    .split(/\\|\/|\||\sx\s|\s(?:vs\.?|by)\s/i)
    .map((part) => statementOf(part).names.findLast((name) => AXIS_NAMES.includes(name)));
  return parts.filter(Boolean).length === 2 ? parts.filter(Boolean) : [];
}

function names(...own: readonly Name[]): (said: Statement, column: Column) => boolean {
  return (said, column) => {
    const [down = said.head] = cornerOf(column);
    const isAcross =
      column.cells === "number" && (said.terms.length > 0 || strikeLabelOf(column.heading, undefined) !== undefined);
    return own.includes(down as Name) && !isAcross;
  };
}

function inEveryCell(test: (said: Statement) => unknown): (said: Statement, column: Column) => boolean {
  return (_, { sample }) => sample.every((cell) => test(statementOf(cell)));
}

export const QUOTE_RULES: readonly RoleRule<QuoteRole>[] = [
  { role: "structure", cells: ["pair"] },
  { role: "frequency", heads: ["frequency", "compounding", "indexTenor"] },
  { role: "expiry", cells: TIMES, when: names("expiry") },
  { role: "tenor", cells: TIMES, when: names("tenor", "swapTenor") },
  { role: "tenor", cells: ["term"], when: names("swap") },
  { role: "maturity", cells: TIMES, when: names("maturity", "yearFraction", "cap") },
  { role: "strike", when: names("strike") },
  { role: "offset", when: names("offset", "spread") },
  { role: "ignore", heads: ["start"] },
  ...DATE_RULES,
  { role: "shift", heads: ["shift"], when: (said) => said.shift === undefined },
  { role: "weight", heads: ["weight"] },
  { role: "kind", cells: ["text"], when: inEveryCell(({ model, head }) => model || PRODUCTS.includes(head as Name)) },
  { role: "kind", heads: ["kind"], cells: ["text"] },
  { role: "unit", heads: ["unit"], cells: ["text"] },
  { role: "set", heads: ["curve"], cells: ["text"] },
  { role: "id", heads: ["id"] },
  { role: "price", heads: ["price"], cells: ["number"] },
  {
    role: "ignore",
    heads: ["other", "forward", "rate", "discount", "zero", "par"],
    when: ({ terms, names: all }) => terms.length === 0 && !all.includes("volatility"),
  },
  {
    role: "volatility",
    cells: ["number"],
    when: ({ names: all, model, side, head }) => all.includes("volatility") || model || side || head === "value",
  },
  { role: "normalVolatility", cells: [] },
  { role: "blackVolatility", cells: [] },
];

function productOf({ title, columns }: QuoteTable): Product | undefined {
  const cells = having({ columns }, "kind").flatMap(({ sample }) => statementOf(sample[0] ?? "").names);
  const all = [...cells, ...columns.flatMap(({ said }) => said.names), ...title.names];
  return all.find((name) => PRODUCTS.includes(name)) as Product | undefined;
}

function isFigures({ role, cells, choice, heading }: QuoteColumn): boolean {
  const isStrike = choice && (role === "strike" || role === "offset") && strikeLabelOf(heading, undefined);
  return Boolean(isStrike) || (/^(number|empty)$/.test(cells) && (!role || /olatility$/.test(role)));
}

/** The term in the heading of a column of figures, or its number. */
export function headingTime({ heading, said }: QuoteColumn): string | undefined {
  return (
    termOf(heading) ?? (kindOf(heading) === "number" ? heading : said.terms.length === 1 ? said.terms[0] : undefined)
  );
}

/** The columns that lie across, and whether their headings are times, pairs of times, strikes or days. */
function acrossOf(
  table: QuoteTable,
  expectsStrikes: boolean,
): { kind?: "time" | "structure" | "strike" | "date"; figures: QuoteColumn[] } {
  const all = table.columns.filter(isFigures);
  const strikes = all.filter(({ heading }) => strikeLabelOf(heading, undefined));
  const isMarked = ({ heading, choice }: QuoteColumn): boolean =>
    choice !== undefined || !/^[\d.,]+$/.test(heading) || /^0([.,]0\d*)?$/.test(heading);
  const times = all.filter(headingTime);
  const hasTerms = times.some(({ heading }) => kindOf(heading) !== "number");
  // Swaps run for whole years, but for the odd 18 months.
  const areFractions = strikes.filter(({ heading }) => /^[1-9]\d?[.,]\d*[1-9]/.test(heading)).length > 1;
  const options = [
    { kind: "structure", figures: all.filter(({ heading }) => pairOf(heading)) },
    { kind: "strike", figures: !hasTerms && (expectsStrikes || areFractions || strikes.some(isMarked)) ? strikes : [] },
    { kind: "time", figures: times.length > 1 || times.some(({ role }) => !role) ? times : [] },
    { kind: "date", figures: all.filter(({ heading }) => kindOf(heading) === "date") },
  ] as const;
  return (
    options.find(({ figures }) => figures.length > 0) ?? { figures: all.filter(({ cells }) => cells === "number") }
  );
}

/** Whether a matrix has its tenors down. Expiries start at a month or so, and swaps at a year. */
function hasTenorsDown({ title }: QuoteTable, down: QuoteColumn, across: readonly QuoteColumn[]): boolean {
  if (down.choice) return down.role === "tenor";
  const shortest = (cells: readonly string[]): number =>
    Math.min(...cells.map((cell) => yearsOf(termOf(cell) ?? "")).filter((years) => years > 0));
  const [rows, headings] = [shortest(down.sample), shortest(across.map(({ heading }) => heading))];
  const shown = headings < 0.5 && rows >= 1 && rows < Infinity ? true : rows < 0.5 && headings >= 1 ? false : undefined;
  const above = across[0].said.names.findLast((name) => AXIS_NAMES.includes(name));
  const isTenor = (name: Name | undefined): boolean => name === "tenor" || name === "swapTenor" || name === "swap";
  if (down.role === "expiry") return false;
  if (above === "expiry" || title.across || cornerOf(down)[1] === "expiry" || down.said.head === "swapTenor") {
    if (shown === false)
      throw new CellError(
        `${nameOf(down)} is said to hold the tenors, but it starts at months and the headings at years; say ${flagFor(down, "expiry")} or =tenor`,
      );
    return true;
  }
  if (isTenor(above) || isTenor(cornerOf(down)[1])) return false;
  return shown ?? down.role === "tenor";
}

/** Finds the axes. A column of terms with no heading is the expiry, and a second the tenor. */
export function axesOf(table: QuoteTable): Axes {
  const first = (role: QuoteRole): QuoteColumn | undefined => {
    const own = having(table, role).filter((column) => !isFigures(column));
    return own.find(({ choice }) => choice) ?? own.find(({ cells }) => cells === "term") ?? own[0];
  };
  const [structure, strike] = [first("structure"), first("offset") ?? first("strike")];
  const stated = [first("expiry"), first("maturity"), first("tenor")].filter((column) => column !== undefined);
  const corner = table.columns.find(({ cells }) => cells !== "empty") as QuoteColumn;
  const isCorner = (column: QuoteColumn): boolean =>
    column === corner &&
    column.cells === "number" &&
    stated.length === 0 &&
    !structure &&
    !strike &&
    !headingTime(column) &&
    (!column.role || column.role === "volatility");
  const times = [
    ...stated,
    ...table.columns.filter(
      (column) => (column.cells === "term" && (!column.role || column.role === "volatility")) || isCorner(column),
    ),
  ];
  const named = productOf(table);
  const isCap = named !== undefined && named !== "swaption";
  const namesStrikes = cornerOf(times[0] ?? corner).some((name) => name === "strike" || name === "offset");
  const rest = { ...table, columns: table.columns.filter((column) => !times.includes(column)) };
  const { kind, figures } = acrossOf(
    rest,
    !strike && (isCap || namesStrikes || times.length > 1 || structure !== undefined),
  );
  const hasVolatilities =
    figures.some(({ said, choice }) => choice || said.model || said.names.includes("volatility")) ||
    table.title.names.includes("volatility") ||
    table.title.model ||
    named;
  const isPlain = (kind === "time" || kind === "strike") && times.length > 0;
  // A bond's call or put price, or its price in the market, is one of its terms.
  const isTerm = (heading: string): boolean => /call|put/i.test(heading) || headingOf(heading)?.field === "marketPrice";
  const hasPrices = having(table, "price").some(({ heading }) => !isTerm(heading));
  if (hasPrices && !figures.some(({ role }) => role) && !kind && times.length > 1)
    throw new CellError('quotes that are prices must be a book, with the columns "type", "side" and "notional"');
  const isBook =
    !kind &&
    !figures.some(({ role }) => role) &&
    figures.some(({ heading }) => headingOf(heading)?.field === "notional");
  if (
    figures.length === 0 ||
    isBook ||
    !(hasVolatilities || isPlain || structure || kind === "structure" || times.length > 1)
  )
    throw new KindError(table.table.name, NOT_QUOTES);

  const common = { structure, strike, figures, across: kind === "time" ? undefined : kind };
  if (structure || kind === "structure") return { ...common, product: "swaption" };
  const isOneAxis = times.length + Number(kind === "time") === 1;
  if (isCap || (isOneAxis && !named && (strike || kind === "strike") && times[0]?.role !== "expiry")) {
    const product = named ?? "cap";
    if (times.length > 0 && kind === "time")
      throw new CellError("a cap has one maturity, and this table has terms both down and across");
    if (times.length === 0 && kind !== "time") throw new KindError(table.table.name, NOT_QUOTES);
    return {
      ...common,
      product,
      expiry: times[0],
      tenor: times.slice(1).find(({ role }) => role === "tenor"),
      across: kind === "time" ? "expiry" : common.across,
    };
  }
  if (times.length === 0) throw new KindError(table.table.name, NOT_QUOTES);
  if (kind === "time") {
    if (times.length > 1)
      throw new CellError(
        `it has terms across, and down in both ${nameOf(times[0])} and ${nameOf(times[1])}; say ${flagFor(times[1], "ignore")}`,
      );
    const isTurned = hasTenorsDown(table, times[0], figures);
    return {
      ...common,
      product: "swaption",
      [isTurned ? "tenor" : "expiry"]: times[0],
      across: isTurned ? "expiry" : "tenor",
    };
  }
  if (times.length === 1)
    throw new CellError(
      `swaptions need an expiry and a tenor, and it has only ${nameOf(times[0])}; if they are caps, say ${flagFor(times[0], "maturity")}`,
    );
  const tenor = first("tenor") ?? times[1];
  return { ...common, product: "swaption", expiry: times.find((column) => column !== tenor), tenor };
}

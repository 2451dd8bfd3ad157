// Volatilities of swaptions or caps as a long list, a matrix, a cube or a surface.
import type { RateIndex } from "@x/curves";
import { flagFor } from "../columns/choices.js";
import { headedTable, nameOf } from "../columns/header.js";
import { type Account, having, readingsOf, report, type Use, withRoles } from "../columns/roles.js";
import { joined, type Statement, statementOf, timesAYear, titleUnits } from "../columns/statement.js";
import { frequencyOf, yearsOf } from "../columns/terms.js";
import { atLine, CellError, FileError, KindError, quoted } from "../file.js";
import { requireQuantity } from "../numbers.js";
import type { Table } from "../table.js";
import { type Axes, axesOf, NOT_QUOTES, QUOTE_RULES, type QuoteColumn, type QuoteTable } from "./axes.js";
import { gridOf, type Node, type Time } from "./grid.js";
import { atTheMoney, capTerms, indexNamed, type Quote, type QuoteOptions, usualFrequency } from "./quote.js";
import { FIGURES_UNIT, type Strike, strikeReader, strikeText } from "./strikes.js";
import { conventionOf, modelOf, plausible, shiftFor, shiftText } from "./volatility.js";

/** A smile's wings are never this small a share of its volatility at the money, so such figures are differences from it. */
const DIFFERENCE_SHARE: number = 0.4;

/** A matrix of premiums or of forward rates looks just like one of volatilities. */
function checkTitle({ title }: QuoteTable, { figures, across, strike }: Axes): void {
  if (title.names.includes("volatility") || title.model || figures.some(({ role }) => role)) return;
  const name = title.names.find(
    (one) => /^(price|forward|zero|par|discount)$/.test(one) || (one === "strike" && across !== "strike" && !strike),
  );
  if (name)
    throw new CellError(
      `its title speaks of ${name === "price" ? "prices" : "rates"}, and a matrix of quotes must hold volatilities`,
    );
}

/** Whether each row has its volatility at the money, and beside it what the other strikes add. */
function atmOfRows(
  table: QuoteTable,
  nodes: readonly Node[],
  isAtm: (node: Node) => boolean,
): Map<string, Node> | undefined {
  const centres = new Map(nodes.filter(isAtm).map((node) => [`${node.expiry} ${node.tenor}`, node]));
  const wings = nodes.filter((node) => !isAtm(node));
  const shares = wings
    .map((node) => node.figure.value / (centres.get(`${node.expiry} ${node.tenor}`)?.figure.value ?? Number.NaN))
    .sort((a, b) => a - b);
  const typical = shares[Math.floor(shares.length / 2)];
  const [centre] = centres.values();
  if (
    wings.length > 0 &&
    (centres.size > 0
      ? [...centres.values()].every(({ figure }) => figure.value === 0)
      : wings.some(({ figure }) => figure.value < 0) && wings[0].strike !== undefined)
  )
    throw new CellError(
      "its figures are differences from the volatility at the money, which it does not give; add a column ATM",
    );
  if (
    typical > 2 / DIFFERENCE_SHARE &&
    table.columns.some((column) => column === centre.column && /atm/i.test(column.heading))
  )
    throw new CellError(
      `${nameOf(centre.column)} is far below the other volatilities, and may hold strikes; say ${flagFor(centre.column, "ignore")}`,
    );
  return typical < DIFFERENCE_SHARE ? centres : undefined;
}

function strikesOf(table: QuoteTable, axes: Axes, nodes: readonly Node[]): ReturnType<typeof strikeReader> {
  const { title } = table;
  const column = axes.strike ?? axes.figures.find(({ choice }) => choice) ?? axes.figures[0];
  const corner = statementOf((axes.tenor ?? axes.expiry ?? axes.structure)?.heading.split(/[\\/|]/)[1] ?? "");
  const above = axes.strike ? column.said : joined([...column.labels.slice(1).map(statementOf), corner]);
  const isOffset = (said: Statement): boolean =>
    said.names.includes("offset") || (said.names.includes("strike") && said.rest.includes("atm") && said !== title);
  const told = column.choice && (column.role === "strike" || column.role === "offset") ? column.role : undefined;
  const isAbsolute = /absolute/i.test([...table.titles, ...column.labels].join(" ").replace(/absolute vol/gi, ""));
  const kind =
    told ??
    (axes.strike?.role === "offset" || isOffset(above) || isOffset(title)
      ? "offset"
      : isAbsolute
        ? "strike"
        : undefined);
  const units =
    (told && statementOf(column.choice?.unit ?? "").units) ||
    (axes.strike ? above.units : titleUnits(above, ["strike", "offset"])) ||
    titleUnits(title, ["strike", "offset"]);
  const labels = [...new Set(nodes.flatMap(({ strike }) => strike ?? []))];
  return strikeReader(
    labels,
    { kind, units, isCap: axes.product !== "swaption" || axes.strike?.role === "strike" },
    (role) => flagFor(column, role),
  );
}

/** The payments a year that the flag, a heading or the title gives. A cap's may be named by its floating rate. */
function statedFrequency(
  { title }: QuoteTable,
  { product }: Axes,
  said: Statement,
  options: QuoteOptions,
): number | undefined {
  const words = [said, title].map(
    ({ compounding, frequency }) =>
      compounding ?? (frequency === "daily" || frequency === "monthly" ? undefined : frequency),
  );
  const term =
    product === "swaption"
      ? undefined
      : (said.indexTerm ?? title.indexTerm ?? title.terms.find((one) => /^[136]m$/.test(one)));
  return options.frequency ?? timesAYear(words.find(Boolean)) ?? (term ? 1 / yearsOf(term) : undefined);
}

function termsOf(
  { product, expiry: column }: Axes,
  node: Node,
  frequency: number,
  strike: Strike,
  index: RateIndex | undefined,
): Pick<Quote, "id" | "instrument"> {
  const { expiry, tenor } = node;
  if (product === "swaption") {
    const { id, instrument } = atTheMoney(expiry, tenor as Time, frequency, index?.name);
    return { id: id + strikeText(strike), instrument: { ...instrument, fixedRate: strike.rate ?? "atm" } };
  }
  const years = typeof expiry === "number" ? expiry : yearsOf(expiry);
  const start = years - (column?.role === "expiry" ? 0 : 1 / frequency);
  if (product === "caplet" && !(start > 0))
    throw new CellError(`a caplet's term must end after its first period, and ${quoted(String(expiry))} does not`);
  const inMonths = (time: number): Time =>
    typeof expiry === "string" && Math.abs(12 * time - Math.round(12 * time)) < 1e-9
      ? `${Math.round(12 * time)}m`
      : time;
  const span =
    product === "caplet"
      ? { start: inMonths(start), maturity: inMonths(start + 1 / frequency) }
      : { ...capTerms(frequency, index), maturity: expiry };
  return {
    id: `${expiry}${strikeText(strike) || "@atm"}`,
    instrument: {
      type: product === "floor" ? "floor" : "cap",
      ...(index && { index: index.name }),
      ...span,
      frequency,
      strike: strike.rate ?? "atm",
    },
  };
}

/** One quote for each id. A bid and an ask make their mean, and any other two values are a fault. */
function merged(name: string, quotes: readonly (readonly [Quote, Node])[], isPaired: boolean): Quote[] {
  const byKey = new Map<string, Quote>();
  for (const [quote, { row }] of quotes) {
    const key = JSON.stringify([quote.instrument, quote.strikeOffset]);
    const first = byKey.get(key);
    if (first && !isPaired && first.value !== quote.value)
      throw new FileError(name, `${quote.id} has two different values`, row.line);
    byKey.set(key, first ? { ...quote, value: (first.value + quote.value) / 2 } : quote);
  }
  return [...byKey.values()];
}

function quotesIn(table: QuoteTable, options: QuoteOptions, account: Account): Quote[] {
  const {
    title,
    table: { name, decimalMark },
  } = table;
  const axes = axesOf(table);
  checkTitle(table, axes);
  const { nodes, rowSaid, scope, uses, notes } = gridOf(table, axes, options);
  if (nodes.length === 0) return [];
  const figures = [...new Set(nodes.map(({ column }) => column))];
  const [{ role, labels, said: own }] = figures;
  const corner = table.columns
    .filter((column) => [axes.expiry, axes.tenor, axes.structure].includes(column))
    .map((column) => column.said);
  // Across a table, a heading's own unit is that of its strike.
  const heading =
    axes.across === "strike"
      ? joined([
          statementOf(FIGURES_UNIT.exec(labels[0])?.[1] ?? ""),
          ...labels
            .slice(1)
            .map(statementOf)
            .filter(({ names }) => !names.includes("strike") && !names.includes("offset")),
        ])
      : own;
  const inCorner = axes.across
    ? corner.map((one) => ({
        ...one,
        units: one.names.includes("strike") || one.names.includes("offset") ? undefined : one.units,
      }))
    : [];
  const said = joined([heading, rowSaid, ...inCorner]);
  const [shifts] = having(table, "shift");
  const model =
    role === "normalVolatility"
      ? "normal"
      : role === "blackVolatility"
        ? "black"
        : (modelOf(said, title, options) ?? (shifts ? "black" : undefined));
  const { strikeOf, areOffsets, units: strikeUnits } = strikesOf(table, axes, nodes);
  const isAtm = ({ strike }: Node): boolean =>
    strike !== undefined && (strike.isAtm || (areOffsets && strike.value === 0));
  const centres = atmOfRows(table, nodes, isAtm);
  const convention = conventionOf(
    (centres ? [...centres.values()] : nodes).map(({ figure }) => figure),
    model,
    said,
    title,
    options,
  );
  const { measure, decimalOf } = convention;
  const [weights, ids] = [having(table, "weight")[0], axes.across ? undefined : having(table, "id")[0]];
  const frequencies = having(table, "frequency")[0] ?? (axes.product === "swaption" ? undefined : axes.tenor);
  const index = indexNamed(options.index);
  const usual =
    statedFrequency(table, axes, said, options) ??
    usualFrequency(axes.product === "swaption" ? "swaption" : "cap", index);

  const quoteOf = (node: Node): Quote => {
    const cellOf = (column: QuoteColumn | undefined): string => (column && node.row.cells[column.index]) ?? "";
    const frequency = cellOf(frequencies) ? frequencyOf(cellOf(frequencies)) : usual;
    if (!frequency) throw new CellError(`${quoted(cellOf(frequencies))} is not a frequency`);
    const strike = node.strike ? strikeOf(node.strike) : {};
    const centre = centres && !isAtm(node) ? centres.get(`${node.expiry} ${node.tenor}`) : undefined;
    if (centres && !isAtm(node) && !centre)
      throw new CellError("the row gives differences from a volatility at the money that it lacks");
    const value = plausible(
      decimalOf(node.figure) + (centre ? decimalOf(centre.figure) : 0),
      measure,
      cellOf(node.column),
    );
    const ownShift = shifts && { cell: cellOf(shifts), units: shifts.said.units, mark: decimalMark };
    const shift =
      measure === "blackVolatility"
        ? shiftFor(ownShift, model, joined([node.column.said, said]), title, options)
        : undefined;
    return {
      ...termsOf(axes, node, frequency, strike, index),
      ...(cellOf(ids) && { id: cellOf(ids) }),
      measure,
      value,
      ...(cellOf(weights) && { weight: requireQuantity(cellOf(weights), decimalMark).value }),
      ...(strike.offset && { strikeOffset: strike.offset }),
      ...(shift && { shift }),
    };
  };
  const isPaired = said.side === "bid";
  const quotes = merged(
    name,
    nodes.map((node) => [atLine(name, node.row.line, () => quoteOf(node)), node] as const),
    isPaired,
  );

  const strikeRole = areOffsets ? "offset" : "strike";
  const expiryRole = axes.product === "swaption" || axes.expiry?.role === "expiry" ? "expiry" : "maturity";
  const acrossRole = axes.across === "strike" ? strikeRole : axes.across === "expiry" ? expiryRole : axes.across;
  const down = Object.entries({
    structure: axes.structure,
    [expiryRole]: axes.expiry,
    tenor: frequencies === axes.tenor ? undefined : axes.tenor,
    [strikeRole]: axes.strike,
    frequency: frequencies,
    shift: measure === "blackVolatility" ? shifts : undefined,
    weight: weights,
    id: ids,
  }).filter((entry): entry is [string, QuoteColumn] => entry[1] !== undefined);
  const used = new Map<number, Use>([
    ...uses,
    ...down.map(([use, column]): [number, Use] => [
      column.index,
      { role: use, unit: column === axes.strike ? strikeUnits : column.said.timeUnit },
    ]),
    ...(axes.across ? axes.figures : figures).map(({ index }): [number, Use] => [
      index,
      { role: acrossRole ? `${measure} by ${acrossRole}` : measure, unit: convention.units },
    ]),
  ]);
  report(table, used, account);
  const sources = [
    ...down.map(([use, column]) => `${use} from ${nameOf(column)}`),
    acrossRole
      ? `${acrossRole} from the headings`
      : `volatility from ${figures.length > 1 ? "the mid of " : ""}${figures.map(nameOf).join(" and ")}`,
  ];
  const what = `${nodes.every((node) => !node.strike || isAtm(node)) ? "at-the-money " : ""}${axes.product}s${index ? ` on ${index.name}` : ""}`;
  account.notes.push(
    ...notes,
    ...(centres
      ? [`${name}: took the figures away from the money as differences from the volatility at the money`]
      : []),
    `${name}: read ${quotes.length} ${what}${scope} as ${convention.text}${shiftText(quotes)}${frequencies ? "" : `, with ${usual} payment${usual === 1 ? "" : "s"} a year (--frequency overrides)`}; ${sources.join(", ")}`,
  );
  return quotes;
}

/** The quotes of a table that is no book. */
export function tableQuotes(table: Table, options: QuoteOptions, account: Account): Quote[] {
  const headed = headedTable(table);
  if (!headed) throw new KindError(table.name, NOT_QUOTES);
  const roled = withRoles(headed, QUOTE_RULES, options);
  account.columns = readingsOf(roled.columns);
  return atLine(table.name, undefined, () => quotesIn(roled, options, account));
}

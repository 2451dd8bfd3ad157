// Quotes as a book: one trade a row, with its price or its volatility.

import { rateIndex } from "@x/curves";
import type { Extras } from "../book/columns.js";
import { tradeConverter } from "../book/converter.js";
import { schemasOf } from "../book/fields.js";
import { fieldNamed } from "../book/headings.js";
import { type BookLayout, bookLayout, bookRows } from "../book/layout.js";
import { typeIn } from "../book/words.js";
import { datedRows } from "../columns/dated-rows.js";
import type { Account } from "../columns/roles.js";
import { joined, NOTHING, type Statement, statementOf } from "../columns/statement.js";
import type { Row } from "../csv.js";
import { atLine, CellError, KindError, quoted } from "../file.js";
import {
  isError,
  isMissing,
  parseDecimal,
  type Quantity,
  requireDecimal,
  requireQuantity,
  toDecimal,
} from "../numbers.js";
import { headingKey, type Table } from "../table.js";
import { pickDay, preferred } from "./grid.js";
import { capTerms, indexNamed, MEASURES, type Quote, type QuoteOptions, usualFrequency } from "./quote.js";
import { requireStrikeLabel, strikeReader } from "./strikes.js";
import { conventionOf, modelOf, plausible, shiftFor, shiftText } from "./volatility.js";

interface Extra {
  readonly index: number;
  readonly field: string;
  readonly said: Statement;
  /** Whether it has one of the measures' own names, or was chosen. */
  readonly isStated: boolean;
}

const FIGURES: readonly string[] = [...MEASURES, "volatility"];
const EXTRAS: Extras = {
  roles: [...FIGURES, "weight", "shift", "offset", "date"],
  roleOf(heading: string): string | undefined {
    if (/^(as ?of|valuation|quote|)[ _]?date$/i.test(heading)) return "date";
    const own = EXTRAS.roles.find((role) => role.toLowerCase() === headingKey(heading));
    const { head, model, side, names, rest } = statementOf(heading);
    if (own || (fieldNamed(heading) && head !== "price" && !rest.includes("atm"))) return own;
    if (head === "shift" || head === "weight" || head === "offset") return head;
    if (head === "strike" && /\(.*atm/i.test(heading)) return "offset";
    if (head === "price" || (/price/i.test(heading) && side))
      return rest.length === 0 && !/call|put/i.test(heading) ? "price" : undefined;
    return head === "volatility" || (names.length === 0 && (model || side) && rest.length === 0)
      ? "volatility"
      : undefined;
  },
};

/** What a quote by volatility need not say: it is at the money, and a payer's volatility is a receiver's. */
function completed(instrument: Record<string, unknown>, options: QuoteOptions): Record<string, unknown> {
  const isCap = instrument.type === "cap" || instrument.type === "floor";
  if (instrument.type === "cds-option") return { side: "payer", strike: "atm", ...instrument };
  if (!isCap && instrument.type !== "swaption") return instrument;
  // A named index has conventions of its own.
  const given = instrument.index ?? indexNamed(options.index)?.name;
  const index = typeof given === "string" ? rateIndex(given) : undefined;
  const frequency = (instrument.frequency ??
    options.frequency ??
    (index ? undefined : usualFrequency(isCap ? "cap" : "swaption", index))) as number | undefined;
  const usual = isCap
    ? { ...(frequency && capTerms(frequency, index)), strike: "atm" }
    : { side: "payer", fixedRate: "atm" };
  return {
    type: instrument.type,
    ...(index && { index: index.name }),
    ...usual,
    ...(frequency && { frequency }),
    ...instrument,
  };
}

/** The column of a row's figure, or a bid and an ask. */
function figuresIn({ cells }: Row, columns: readonly Extra[], options: QuoteOptions): Extra[] {
  const broken = columns.find(({ index }) => isError(cells[index] ?? "") && !isMissing(cells[index]));
  if (broken) throw new CellError(`${quoted(cells[broken.index])} is a spreadsheet's error`);
  const filled = columns.filter(({ index }) => !isMissing(cells[index] ?? ""));
  const stated = filled.filter(({ isStated }) => isStated);
  const pool = stated.length > 0 ? stated : filled;
  const best = new Set(stated.map(({ field }) => field)).size > 1 ? stated : preferred(pool, options);
  if (best.length === 0) throw new CellError(`a quote needs one of ${MEASURES.join(", ")}`);
  if (best.length > 1 && (best[0].said.side !== "bid" || best[1].said.side !== "ask"))
    throw new CellError(
      `a quote has one measure, and this has both ${best[0].field} and ${best[1].field}; --columns HEADING=ignore leaves one out`,
    );
  return best;
}

/** Where a book quotes its options again on other days, the rows of the day that is asked for, or else of the latest. */
function rowsOfOneDay(
  table: Table,
  { columns }: BookLayout,
  rows: readonly Row[],
  options: QuoteOptions,
  notes: string[],
): readonly Row[] {
  const dates = columns.find(({ field }) => field === "date");
  const terms = columns.filter(
    ({ field }) => field === "offset" || field === "structure" || schemasOf(field).length > 0,
  );
  const count = (some: typeof columns): number =>
    new Set(rows.map(({ cells }) => some.map(({ index }) => cells[index]).join())).size;
  if (!dates || count([dates, ...terms]) === count(terms)) return rows;
  const dated = datedRows({ table, columns: [], rows }, dates.index);
  const day = atLine(table.name, undefined, () =>
    pickDay(
      dated.map(({ date }) => date),
      options.date,
    ),
  );
  notes.push(`${table.name}: it has the quotes of several days, and those of ${day} were read; --date picks another`);
  return dated.filter(({ date }) => date === day);
}

function quotesIn(
  table: Table,
  layout: BookLayout,
  options: QuoteOptions,
  { notes, columns: readings = [] }: Account,
): Quote[] {
  const { name, decimalMark } = table;
  const title = joined([
    NOTHING,
    ...table.rows.slice(0, layout.headerIndex).map(({ cells }) => statementOf(cells.join(" "))),
  ]);
  const extras = layout.columns.map(({ index, field, units }): Extra => {
    const heading = layout.headings[index];
    const said = statementOf(heading);
    const model =
      field === "normalVolatility"
        ? "normal"
        : field === "blackVolatility" && said.model !== "shifted"
          ? "black"
          : said.model;
    const isStated =
      readings[index].choice !== undefined || MEASURES.some((measure) => measure.toLowerCase() === headingKey(heading));
    return { index, field, said: { ...said, model, units: units ?? said.units }, isStated };
  });
  const figures = extras.filter(({ field }) => FIGURES.includes(field));
  const [weights, shifts, offsets] = ["weight", "shift", "offset"].map((role) =>
    extras.find(({ field }) => field === role),
  );
  const rows = rowsOfOneDay(table, layout, bookRows(table, layout, notes), options, notes);
  const convert = tradeConverter(layout);
  const chosen = rows.map((row) => atLine(name, row.line, () => figuresIn(row, figures, options)));
  const conventions = new Map(
    figures
      .filter((column) => column.field !== "price" && chosen.some(([first]) => first === column))
      .map((column) => {
        const model = modelOf(column.said, title, options) ?? (shifts ? "black" : undefined);
        const all = rows.flatMap(({ cells }) => parseDecimal(cells[column.index] ?? "", decimalMark) ?? []);
        return [
          column,
          { model, ...atLine(name, undefined, () => conventionOf(all, model, column.said, title, options)) },
        ] as const;
      }),
  );
  const labels = rows.map(({ line, cells }) =>
    offsets && cells[offsets.index]
      ? atLine(name, line, () => requireStrikeLabel(cells[offsets.index], decimalMark))
      : undefined,
  );
  const { strikeOf } = atLine(name, undefined, () =>
    strikeReader(
      labels.filter((label) => label !== undefined),
      { kind: "offset", units: offsets?.said.units, isCap: false },
      (role) => `--columns HEADING=${role}`,
    ),
  );
  const assumed = new Set<string>();
  const quoteOf = (row: Row, i: number): Quote => {
    const { id, name: creditName, request, failure, warnings = [] } = convert(row);
    notes.push(...warnings.map((warning) => `${name}, line ${row.line}: ${warning}`));
    if (!request) throw new CellError(failure?.message);
    const cellOf = (column: Extra | undefined): string =>
      column && !isMissing(row.cells[column.index] ?? "") ? row.cells[column.index] : "";
    const [column] = chosen[i];
    const convention = conventions.get(column);
    const decimalOf = (figure: Quantity): number =>
      convention?.decimalOf(figure) ?? toDecimal(figure.value, figure.units ?? column.said.units ?? "decimal");
    const values = chosen[i].map((one) =>
      decimalOf((convention ? requireDecimal : requireQuantity)(cellOf(one), decimalMark)),
    );
    const value = (values[0] + values[values.length - 1]) / 2;
    const given = request.instrument as Record<string, unknown>;
    const instrument = convention ? completed(given, options) : given;
    for (const field in instrument)
      if (!(field in given) && field !== "side") assumed.add(`${field} ${instrument[field]}`);
    const label = labels[i];
    const offset = label && (instrument.fixedRate ?? instrument.strike) === "atm" ? strikeOf(label).offset : undefined;
    const own = shifts && { cell: cellOf(shifts), units: shifts.said.units, mark: decimalMark };
    const shift =
      convention?.measure === "blackVolatility"
        ? shiftFor(own, convention.model, column.said, title, options)
        : undefined;
    // The volatility of a bond's or a share's price may be of any size.
    const isOfRate = /^(swaption|cap|floor)$/.test(String(instrument.type));
    return {
      id: String(id),
      instrument,
      measure: convention?.measure ?? "price",
      value: convention && isOfRate ? plausible(value, convention.measure, cellOf(column)) : value,
      weight: cellOf(weights) ? requireQuantity(cellOf(weights), decimalMark).value : undefined,
      ...(offset && { strikeOffset: offset }),
      ...(shift && { shift }),
      ...(creditName && { creditName }),
    };
  };
  const quotes = rows.map((row, i) => atLine(name, row.line, () => quoteOf(row, i)));
  if (assumed.size > 0) notes.push(`${name}: where a quote does not say, took ${[...assumed].slice(0, 8).join(", ")}`);
  const used = figures.filter((column) => chosen.some(([first]) => first === column));
  const unused = figures.filter((column) => !chosen.some((own) => own.includes(column)));
  if (offsets && !quotes.some(({ instrument }) => (instrument.fixedRate ?? instrument.strike) === "atm"))
    unused.push(offsets);
  if (unused.length > 0)
    notes.push(
      `${name}: did not use ${unused.map(({ index }) => quoted(layout.headings[index])).join(", ")}, since other columns give the same`,
    );
  const sources = used.map(
    (column) =>
      `${column.said.side === "bid" ? "the mid from " : ""}${quoted(layout.headings[column.index])} as ${conventions.get(column)?.text ?? "price"}`,
  );
  notes.push(`${name}: read ${quotes.length} quotes, ${sources.join(" and ")}${shiftText(quotes)}`);
  return quotes;
}

/** The quotes of a book; undefined for a table with no column of types beside one of prices or volatilities. */
export function bookQuotes(table: Table, options: QuoteOptions, account: Account): Quote[] | undefined {
  const hasTypes = table.rows
    .slice(0, 250)
    .some(
      ({ cells }) =>
        cells.length > 1 &&
        cells.slice(0, 100).some((cell) => /^[a-z]/i.test(cell) && (typeIn(cell) ?? "swap") !== "swap"),
    );
  const isHeader = ({ cells }: Row): boolean =>
    cells.filter(Boolean).length > 2 && cells.slice(0, 100).some((cell) => FIGURES.includes(EXTRAS.roleOf(cell) ?? ""));
  if (!hasTypes || !(options.columns || table.rows.slice(0, 200).some(isHeader))) return undefined;
  const own: Account = { notes: [] };
  let layout: BookLayout;
  try {
    // `units` is for the volatilities; the trades' own rates keep the rules of any book.
    layout = bookLayout(table, { columns: options.columns }, own, EXTRAS);
  } catch (error) {
    if (error instanceof KindError) return undefined;
    account.columns = own.columns;
    throw error;
  }
  if (layout.type || !layout.columns.some(({ field }) => FIGURES.includes(field))) return undefined;
  account.notes.push(...own.notes);
  account.columns = own.columns;
  return quotesIn(table, layout, options, account);
}

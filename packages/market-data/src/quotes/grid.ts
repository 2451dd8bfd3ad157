// The cells of a table of volatilities, each with its expiry, tenor and strike.

import { kindOf } from "../columns/body.js";
import { flagFor } from "../columns/choices.js";
import { datedRows, historyDates, holdsDayNumbers } from "../columns/dated-rows.js";
import { groupsOf, named } from "../columns/groups.js";
import { having, listed, type Use } from "../columns/roles.js";
import { joined, NOTHING, type Statement, statementOf, titleTimeUnit } from "../columns/statement.js";
import { inYears, pairOf, requireYears, termOf } from "../columns/terms.js";
import type { Row } from "../csv.js";
import { parseDateCell, serialDate } from "../dates.js";
import { atLine, CellError, quoted, type TermUnit } from "../file.js";
import { FILE_LIMITS } from "../limits.js";
import { isMissing, parseDecimal, type Quantity, requireDecimal } from "../numbers.js";
import { headingKey } from "../table.js";
import { type Axes, headingTime, type QuoteColumn, type QuoteTable } from "./axes.js";
import type { QuoteOptions } from "./quote.js";
import { requireStrikeLabel, type StrikeLabel, titleStrike } from "./strikes.js";

export type Time = string | number;

export interface Node {
  readonly row: Row;
  readonly column: QuoteColumn;
  readonly expiry: Time;
  readonly tenor?: Time;
  readonly strike?: StrikeLabel;
  readonly figure: Quantity;
}

export interface Grid {
  readonly nodes: readonly Node[];
  /** What the cells that name these rows say. */
  readonly rowSaid: Statement;
  /** The day and the name of the set, where the table has several. */
  readonly scope: string;
  readonly uses: readonly (readonly [index: number, use: Use])[];
  readonly notes: readonly string[];
}

const SIDE_ORDER: readonly Statement["side"][] = ["mid", undefined, "last", "bid", "ask"];

/** Of several columns or sets of rows, those of the volatility that is asked for, or else normal ones, and of the best side. */
export function preferred<Own extends { readonly said: Statement }>(
  all: readonly Own[],
  { volatility }: QuoteOptions,
): Own[] {
  const rankOf = ({ said: { model, side, head } }: Own): number =>
    (head && /^(strike|forward|price|rate)$/.test(head) ? 100 : 0) +
    (model === undefined ? 10 : (model === "normal") === (volatility !== "black") ? 0 : 20) +
    SIDE_ORDER.indexOf(side);
  const best = all.reduce((least, one) => Math.min(least, rankOf(one)), Infinity);
  const own = all.filter((one) => rankOf(one) === best);
  return own.length === 1 && own[0].said.side === "bid"
    ? [...own, ...all.filter((one) => rankOf(one) === best + 1).slice(0, 1)]
    : own;
}

/** Merged cells, and pandas, name a run of rows only in its first. */
function filledDown(rows: readonly Row[], columns: readonly QuoteColumn[]): Row[] {
  const last = new Map<number, string>();
  return rows.map((row) => {
    const cells = [...row.cells];
    for (const { index } of columns) {
      cells[index] ||= last.get(index) ?? "";
      last.set(index, cells[index]);
    }
    return { ...row, cells };
  });
}

/** The day that is asked for, or else the latest. The quotes of a single day serve any. */
export function pickDay(days: readonly string[], asked: string | undefined): string {
  const sorted = [...new Set(days)].sort();
  const day = asked && sorted.length > 1 ? asked : (sorted.at(-1) as string);
  if (sorted.includes(day)) return day;
  const nearest = [sorted.findLast((one) => one < day), sorted.find((one) => one > day)].filter(Boolean);
  throw new CellError(
    `no quotes for ${day}; the nearest ${nearest.length > 1 ? "dates are" : "date is"} ${nearest.join(" and ")}`,
  );
}

function timeReader(
  table: QuoteTable,
  cells: readonly string[],
  unit: TermUnit | undefined,
  areDays: boolean,
  options: QuoteOptions,
): (cell: string) => Time {
  const { decimalMark, dateOrder } = table.table;
  const stated = unit ?? options.termUnit;
  const counts = areDays
    ? []
    : cells.flatMap((cell) => (kindOf(cell) === "number" ? (parseDecimal(cell, decimalMark)?.value ?? []) : []));
  if (!stated) requireYears(counts, "--term-unit days, months or years");
  return (cell) => {
    const time =
      termOf(cell) ?? parseDateCell(cell, { dateOrder, centuryFrom: 1990 }) ?? (areDays ? serialDate(cell) : undefined);
    const count = time ? undefined : parseDecimal(cell, decimalMark);
    if (time) return time;
    if (!count || count.units || count.value < 0)
      throw new CellError(`${quoted(cell)} is not years, a term such as 6m, or a date`);
    if (!stated || stated === "years") return count.value;
    return Number.isInteger(count.value) ? `${count.value}${stated[0]}` : inYears(count.value, stated);
  };
}

function axisReader(
  table: QuoteTable,
  axes: Axes,
  figures: readonly QuoteColumn[],
  axis: "expiry" | "tenor",
  options: QuoteOptions,
): (row: Row, column: QuoteColumn) => Time | undefined {
  const own = axes[axis];
  const titled = titleTimeUnit(table.title, axis === "expiry" ? ["expiry", "maturity"] : ["tenor", "swapTenor"]);
  if (axes.structure || axes.across === "structure")
    return ({ cells }, { heading }) => {
      const label = axes.structure ? (cells[axes.structure.index] ?? "") : heading;
      const pair = pairOf(label) ?? /^(\d+y)(\d+m)$/.exec(label.toLowerCase())?.slice(1);
      if (!pair) throw new CellError(`${quoted(label)} is not an expiry and a tenor, such as 1Yx5Y`);
      return pair[axis === "expiry" ? 0 : 1];
    };
  if (own) {
    // In a corner such as "Expiry (months) \ Tenor (years)", the first unit is that of the rows.
    const read = timeReader(
      table,
      own.sample,
      own.said.timeUnit ?? titled,
      !own.said.timeUnit && holdsDayNumbers(own),
      options,
    );
    return ({ cells }) => read(cells[own.index] ?? "");
  }
  if (axes.across !== axis) return () => undefined;
  const corner = (axes.expiry ?? axes.tenor ?? axes.strike)?.heading.split(/[\\/|]/)[1] ?? "";
  const read = timeReader(
    table,
    figures.map((column) => headingTime(column) ?? ""),
    statementOf(corner).timeUnit ?? figures[0].said.timeUnit ?? titled,
    false,
    options,
  );
  return (_, column) => read(headingTime(column) ?? "");
}

/** The columns of figures to read: all that lie across, or the best of a long list's. */
function figuresOf(
  table: QuoteTable,
  { across, figures }: Axes,
  options: QuoteOptions,
): { figures: readonly QuoteColumn[]; day?: string } {
  if (across === "date") {
    const days = figures
      .map(({ heading }) => heading)
      .map(
        historyDates(
          figures.map(({ heading }) => heading),
          table.table.dateOrder,
        ),
      );
    const day = pickDay(days, options.date);
    return { figures: figures.filter((_, i) => days[i] === day), day };
  }
  if (across) return { figures };
  const pool =
    [figures.filter(({ choice }) => choice), figures.filter(({ role }) => role), figures].find(
      (some) => some.length > 0,
    ) ?? [];
  const meant = options.quoteSet
    ? named(
        pool.map((column) => ({ ...column, name: column.heading })),
        options.quoteSet,
      )
    : [];
  const best = preferred<QuoteColumn>(meant.length > 0 ? meant : pool, options);
  if (best.length > 1 && best[0].said.side === best[1].said.side)
    throw new CellError(
      `${listed(best.map(({ heading }) => quoted(heading)))} may each be the volatility; say ${flagFor(best[0], "volatility")}, or another`,
    );
  return { figures: best };
}

/** The cells of one day and one set of quotes. */
export function gridOf(table: QuoteTable, axes: Axes, options: QuoteOptions): Grid {
  const { name, decimalMark } = table.table;
  const keys = [axes.structure, axes.expiry, axes.tenor, axes.strike]
    .filter((column) => column !== undefined)
    .sort((a, b) => a.index - b.index);
  const [dates] = having(table, "date");
  const { figures, day: headed } = figuresOf(table, axes, options);
  const labels = table.columns.filter(
    (column) =>
      column.cells === "text" && !keys.includes(column) && /^(kind|unit|set|undefined)$/.test(String(column.role)),
  );
  const isAlternating = labels.some(({ sample }) => sample.some((cell) => /^strike/i.test(cell)));
  const all = filledDown(table.rows, isAlternating ? keys : keys.slice(0, -1));
  const dated = dates && datedRows({ ...table, rows: all }, dates.index, true);
  const day = dated
    ? pickDay(
        dated.map(({ date }) => date),
        options.date,
      )
    : headed;
  const { groups, keys: naming } = groupsOf(
    dated?.filter(({ date }) => date === day) ?? all,
    ({ cells }) => keys.map(({ index }) => cells[index]).join(" "),
    labels.filter(
      ({ role, sample }) => role === "set" || (role === "kind" && sample.every((cell) => statementOf(cell).model)),
    ),
    labels.filter(({ sample }) => !sample.every((cell) => /^(pay|rec|call|put|cap$|floor$)/i.test(cell))),
  );
  const sets = groups.map((group) => {
    const constant = labels.filter(
      ({ role, index }) =>
        role &&
        group.rows.every(
          ({ cells }) => headingKey(cells[index] ?? "") === headingKey(group.rows[0].cells[index] ?? ""),
        ),
    );
    return {
      ...group,
      said: joined([
        statementOf(group.name),
        ...constant.map(({ index }) => statementOf(group.rows[0].cells[index] ?? "")),
        NOTHING,
      ]),
    };
  });
  const meant = options.quoteSet && sets.length > 1 ? named(sets, options.quoteSet) : sets;
  const chosen = preferred(meant, options);
  const names = (some: typeof sets): string => listed(some.map((set) => quoted(set.name)));
  if (chosen.length === 0 || (chosen.length > 1 && chosen[0].said.side === chosen[1].said.side))
    throw new CellError(`it holds several sets of quotes, ${names(sets)}; pick one with FILE#NAME`);
  const rows = chosen.flatMap((set) => set.rows);
  if (rows.length * figures.length > FILE_LIMITS.lines)
    throw new CellError(`a table may hold at most ${FILE_LIMITS.lines.toLocaleString("en-US")} quotes`);

  const [expiryOf, tenorOf] = (["expiry", "tenor"] as const).map((axis) =>
    axisReader(table, axes, figures, axis, options),
  );
  const taken = new Set(figures.map(({ index }) => index));
  const unheaded =
    axes.across && axes.across !== "date"
      ? table.columns.find(
          ({ heading, cells, role, index }) =>
            cells === "number" &&
            !role &&
            index > figures[0].index &&
            (heading === "" || /^\d/.test(heading)) &&
            !taken.has(index),
        )
      : undefined;
  if (unheaded)
    throw new CellError(
      `the values in column ${unheaded.index + 1} have no ${axes.across} above them; give one, or say ${flagFor(unheaded, "ignore")}`,
    );
  const common = axes.strike || axes.across === "strike" ? undefined : titleStrike(table.titles);
  const nodes = rows.flatMap((row) =>
    atLine(name, row.line, () =>
      figures
        .filter(({ index }) => !isMissing(row.cells[index] ?? ""))
        .map((column): Node => {
          const label = axes.across === "strike" ? column.heading : axes.strike ? row.cells[axes.strike.index] : common;
          return {
            row,
            column,
            expiry: expiryOf(row, column) as Time,
            tenor: tenorOf(row, column),
            strike: label ? requireStrikeLabel(label, decimalMark) : undefined,
            figure: requireDecimal(row.cells[column.index], decimalMark),
          };
        }),
    ),
  );
  const others = sets.filter((set) => !chosen.includes(set));
  return {
    nodes,
    rowSaid: chosen[0].said,
    scope: `${chosen[0].name && ` in the rows of ${names(chosen)}`}${day ? ` for ${day}` : ""}${common ? ` at ${quoted(common)}` : ""}`,
    uses: [
      ...naming.map(({ index }) => [index, { role: "set" }] as const),
      ...labels
        .filter(({ role }) => role === "kind" || role === "unit")
        .map(({ index, role }) => [index, { role: String(role) }] as const),
      ...(dates ? [[dates.index, { role: "date" }] as const] : []),
    ],
    notes:
      others.length > 0 && !options.quoteSet
        ? [`${name}: left out the rows of ${names(others)}; FILE#NAME picks them`]
        : [],
  };
}

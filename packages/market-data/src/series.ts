import { kindOf } from "./columns/body.js";
import { DATE_RULES, datedRows, historyDates, withJoinedDate } from "./columns/dated-rows.js";
import { groupsOf, named } from "./columns/groups.js";
import { headedTable, nameOf } from "./columns/header.js";
import {
  type Account,
  having,
  listed,
  type RoledColumn,
  type RoledTable,
  type RoleRule,
  readingsOf,
  report,
  type Use,
  withRoles,
} from "./columns/roles.js";
import { joined, type Statement, statementOf, titleUnits } from "./columns/statement.js";
import { hiddenTermOf, termOf, yearsOf } from "./columns/terms.js";
import type { Row } from "./csv.js";
import { isPublished } from "./curve/publishers.js";
import {
  atLine,
  CellError,
  type ColumnReading,
  type DataFile,
  FileError,
  KindError,
  quoted,
  type ReadOptions,
  type Units,
} from "./file.js";
import { inferUnits, isMissing, type Quantity, requireDecimal, toDecimal } from "./numbers.js";
import { type Content, headingKey, readContent } from "./table.js";

export interface SeriesOptions extends ReadOptions {
  /** The heading or the maturity of the series, where the file has several; or the name on its rows. */
  readonly column?: string;
}

/** A history of one rate or spread in decimals, oldest first, without the days that have no value. */
export interface Series {
  readonly name: string;
  readonly dates: readonly string[];
  readonly values: readonly number[];
  readonly notes: readonly string[];
  readonly columns?: readonly ColumnReading[];
}

type SeriesRole = "date" | "value" | "unit" | "name" | "ignore";
type SeriesTable = RoledTable<SeriesRole>;
type SeriesColumn = RoledColumn<SeriesRole>;

interface Observation extends Quantity {
  readonly date: string;
  readonly line: number;
}

const RULES: readonly RoleRule<SeriesRole>[] = [
  ...DATE_RULES,
  { role: "unit", heads: ["unit"], cells: ["text"] },
  { role: "name", cells: ["text", "term", "pair"] },
  { role: "name", heads: ["maturity", "tenor", "yearFraction"], when: ({ terms }) => terms.length === 0 },
  { role: "ignore", heads: ["other", "id", "weight", "unit", "frequency"] },
  { role: "value", cells: ["number"] },
];
/** Series that the Federal Reserve publishes in percent without saying so in the file. */
const PERCENT_SERIES: RegExp = /^(sofr|gzspread|ebp|dprime|mprime|d?aaa|d?baa|(aaa|baa)10ym?|tedrate|baml[ch]0a\w+)$/;
const SIDE_ORDER: readonly Statement["side"][] = ["mid", "last", undefined, "bid", "ask"];
const NOT_A_SERIES: string = "this is not a series: expected a column of dates and a column of values";

/** The things that `--column` means, by name or by maturity. */
function meant<Thing extends { readonly name: string }>(
  things: readonly Thing[],
  wanted: string,
  termIn: (thing: Thing) => string | undefined,
): Thing[] {
  const exact = things.filter(({ name }) => name === wanted);
  const alike = exact.length > 0 ? exact : things.filter(({ name }) => headingKey(name) === headingKey(wanted));
  const term = termOf(wanted);
  if (alike.length > 0 || !term) return alike.length > 0 ? alike : named(things, wanted);
  return things.filter((thing) => yearsOf(termIn(thing) ?? "") === yearsOf(term));
}

function refuseChoice(wanted: string | undefined, names: readonly string[]): never {
  throw new CellError(
    `${wanted === undefined ? "it has several series" : `it has no one series ${quoted(wanted)}`}; pick one with --column: ${listed(names.map(quoted), 16)}`,
  );
}

/** The column of values, or a bid and an ask. `isNamed` says whether it was `wanted` that picked it. */
function pickColumns(table: SeriesTable, wanted: string | undefined): { columns: SeriesColumn[]; isNamed: boolean } {
  const numeric = table.columns.filter(
    ({ role, cells, choice }) => role === "value" || (cells === "number" && role !== "date" && !choice),
  );
  if (numeric.length === 0) throw new CellError("no column holds numbers");
  const labelled = numeric.flatMap((column) =>
    [...column.labels, `column ${column.index + 1}`].map((name) => ({ name, column })),
  );
  const found =
    wanted === undefined
      ? []
      : meant(labelled, wanted, ({ column }) => (column.said.terms.length === 1 ? column.said.terms[0] : undefined));
  const pools = [
    [...new Set(found.map(({ column }) => column))],
    numeric.filter(({ choice }) => choice),
    numeric.filter(({ heading }) => headingKey(heading) === "gzspread"),
    numeric.filter(({ role, heading }) => role === "value" && heading !== ""),
    numeric.filter(({ role }) => role === "value"),
    numeric,
  ];
  const pool = pools.find((one) => one.length > 0) as SeriesColumn[];
  // A bid, an ask, a mid and a close are one series, if nothing else in their headings differs.
  const isOne = new Set(pool.map(({ said }) => `${said.rest} ${said.terms} ${said.numbers}`)).size === 1;
  const side = SIDE_ORDER.find((one) => pool.some(({ said }) => said.side === one));
  const best = isOne ? pool.filter(({ said }) => said.side === side) : pool;
  if (best.length > 1 && !(isOne && side))
    refuseChoice(
      wanted,
      pool.map(({ heading, index }) => heading || `column ${index + 1}`),
    );
  const ask = side === "bid" ? pool.filter(({ said }) => said.side === "ask").slice(0, 1) : [];
  return { columns: [best[0], ...ask], isNamed: found.length > 0 };
}

/** The rows of one series, where a table lists several under their names. */
function pickRows<Own extends Row>(
  table: SeriesTable,
  rows: readonly Own[],
  placeOf: (row: Own) => string,
  wanted: string | undefined,
): { rows: readonly Own[]; name: string; keys: number[] } {
  const { groups, keys } = groupsOf(
    rows,
    placeOf,
    having(table, "name").filter(({ said }) => /^(series|curve|maturity|tenor)$/.test(said.head ?? "")),
    having(table, "name"),
  );
  const hasName = ({ rows: [{ cells }] }: (typeof groups)[number]): boolean =>
    cells.some((cell) => cell.toLowerCase() === wanted?.toLowerCase());
  const byName = wanted === undefined ? groups : meant(groups, wanted, ({ name }) => hiddenTermOf(name));
  const found = byName.length > 0 ? byName : groups.filter(hasName);
  if (found.length !== 1)
    refuseChoice(
      wanted,
      keys.length > 0 ? groups.map(({ name }) => name) : having(table, "value").map(({ heading }) => heading),
    );
  return { ...found[0], keys: keys.map(({ index }) => index) };
}

interface Picked {
  readonly name: string;
  readonly source: string;
  readonly said: Statement;
  readonly observations: Observation[];
  readonly values: readonly SeriesColumn[];
  readonly uses: Map<number, Use>;
}

function unitCells(table: SeriesTable, { cells }: Row): Statement[] {
  return having(table, "unit").map(({ index }) => statementOf(cells[index] ?? ""));
}

/** A series with a date on each row. */
function fromRows(table: SeriesTable, wanted: string | undefined): Picked {
  const { name: file, decimalMark } = table.table;
  const { columns, isNamed } = pickColumns(table, wanted);
  const [{ block, heading, index, said }] = columns;
  const dates = having(table, "date");
  const own = dates.filter((column) => column.block === block);
  const candidates = own.length > 0 ? own : dates;
  const isOfObservation = ({ said: { head } }: SeriesColumn): boolean => head === "date" || head === "asOf";
  const day = candidates.find(({ choice }) => choice) ?? candidates.find(isOfObservation) ?? candidates[0];
  const filled = table.rows.filter(({ cells }) => columns.every((column) => !isMissing(cells[column.index] ?? "")));
  if (filled.length === 0) throw new CellError(`${nameOf(columns[0])} holds no values`);
  const { rows, name, keys } = pickRows(
    table,
    datedRows({ ...table, rows: filled }, day.index),
    ({ date }) => date,
    isNamed ? undefined : wanted,
  );
  const observations = rows.map(({ date, line, cells }): Observation => {
    const [bid, ask = bid] = columns.map((column) =>
      atLine(file, line, () => requireDecimal(cells[column.index], decimalMark, said.units)),
    );
    return { date, line, value: (bid.value + ask.value) / 2, units: bid.units };
  });
  return {
    name: name || heading || `column ${index + 1}`,
    source: `${columns.length > 1 ? "the mid of " : ""}${columns.map(nameOf).join(" and ")}${name && ` in the rows of ${quoted(name)}`}`,
    said: joined([said, ...unitCells(table, rows[0]), statementOf(name)]),
    observations,
    values: columns,
    uses: new Map([[day.index, { role: "date" }], ...keys.map((key): [number, Use] => [key, { role: "name" }])]),
  };
}

/** A series with a date above each column, as statistical offices publish them. */
function fromColumns(table: SeriesTable, wanted: string | undefined): Picked {
  const { name: file, decimalMark, dateOrder } = table.table;
  const columns = table.columns.filter(
    ({ heading, role }) => role !== "ignore" && (kindOf(heading) === "date" || /^(19|20)\d\d$/.test(heading)),
  );
  if (columns.length < 3) throw new KindError(file, NOT_A_SERIES);
  const dateOf = historyDates(
    columns.map(({ heading }) => heading),
    dateOrder,
  );
  const { rows, name, keys } = pickRows(table, table.rows, () => "", wanted);
  const observations = rows.flatMap(({ line, cells }) =>
    columns
      .filter(({ index }) => !isMissing(cells[index] ?? ""))
      .map(({ heading, index }) =>
        atLine(file, line, () => ({
          date: dateOf(heading.length === 4 ? `${heading}-01` : heading),
          line,
          ...requireDecimal(cells[index], decimalMark),
        })),
      ),
  );
  const labels = having(table, "name").map(({ index }) => rows[0].cells[index] ?? "");
  return {
    name: name || labels[0] || "values",
    source: `line ${rows[0].line}${name && `, ${quoted(name)},`}`,
    said: joined([statementOf(""), ...unitCells(table, rows[0]), ...labels.map(statementOf)]),
    observations,
    values: columns,
    uses: new Map(keys.map((key) => [key, { role: "name" }])),
  };
}

/** The series of a file that has been opened. */
export function seriesOf(file: string, { table: cells }: Content, options: SeriesOptions, account: Account): Series {
  const headed = cells && headedTable(cells);
  if (!headed) throw new KindError(file, NOT_A_SERIES);
  const table = withRoles(withJoinedDate(headed, true), RULES, options);
  account.columns = readingsOf(table.columns);
  const { name, source, said, observations, values, uses } = atLine(file, undefined, () =>
    (having(table, "date").length > 0 ? fromRows : fromColumns)(table, options.column),
  );
  const all = observations.sort((a, b) => (a.date < b.date ? -1 : Number(a.date > b.date)));
  const clash = all.find(({ date, value }, i) => date === all[i - 1]?.date && value !== all[i - 1].value);
  if (clash) throw new FileError(file, `${clash.date} has two different values`, clash.line);
  const points = all.filter(({ date }, i) => date !== all[i - 1]?.date);
  if (points.length === 0) throw new FileError(file, "the series holds no values");
  const customary: Units | undefined =
    PERCENT_SERIES.test(headingKey(name)) || isPublished(headed) ? "percent" : undefined;
  const told = values[0].choice?.unit ? said.units : options.units;
  const stated = told ?? said.units ?? titleUnits(table.title, ["rate", "unit"], ["other", "shift"]) ?? customary;
  const { units, note } = stated ? { units: stated, note: stated } : atLine(file, undefined, () => inferUnits(points));
  for (const { index } of values) uses.set(index, { role: "value", unit: units });
  // The other series of a file are no news to whoever picked one.
  report(
    {
      ...table,
      columns: table.columns.map((column) =>
        options.column || having(table, "date").length > 1 ? { ...column, cells: "empty" } : column,
      ),
    },
    uses,
    account,
  );
  const { notes } = account;
  const filledIn = /^d(gs|tb)\d/i.test(name)
    ? points.filter(({ value }) => Math.abs(value * 100 - Math.round(value * 100)) > 1e-6)
    : [];
  if (units === "percent" && filledIn.length > 0)
    notes.push(
      `${file}: ${filledIn.length} values, the first on ${filledIn[0].date}, have more digits than are published and may be filled in`,
    );
  if (!told && units !== "decimal" && points.every(({ value, units: own }) => !own && Math.abs(value) < 0.2))
    notes.push(`${file}: every value is under 0.2, so they may be decimals; --units overrides`);
  if (said.figure === "forward" || said.basis === "real")
    notes.push(`${file}: this is a ${said.basis === "real" ? "real or inflation" : "forward"} rate`);
  notes.push(
    `${file}: read ${source} in ${note}, ${points.length} values from ${points[0].date} to ${points[points.length - 1].date}`,
  );
  return {
    name,
    dates: points.map(({ date }) => date),
    values: points.map((point) => toDecimal(point.value, point.units ?? units)),
    notes,
    columns: account.columns,
  };
}

/** Reads one column of a table with a date on each row, or one row of a table with a date above each column. */
export async function readSeries(file: DataFile, options: SeriesOptions = {}): Promise<Series> {
  const account: Account = { notes: [] };
  return seriesOf(file.name, await readContent(file, options, account.notes), options, account);
}

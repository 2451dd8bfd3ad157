// The credit curves of a table of terms against par spreads or hazard rates.
import { flagFor } from "../columns/choices.js";
import { datedRows } from "../columns/dated-rows.js";
import { type HeadedTable, nameOf } from "../columns/header.js";
import { type Account, having, listed, readingsOf, report, type Use, withRoles } from "../columns/roles.js";
import { titleUnits } from "../columns/statement.js";
import { inYears, requireYears, termOf } from "../columns/terms.js";
import type { Row } from "../csv.js";
import { titleDay } from "../curve/pillars.js";
import { parseDateCell, serialDate } from "../dates.js";
import { atLine, CellError, FileError, quoted, type ReadOptions, type Units } from "../file.js";
import { isError, isMissing, parseDecimal, type Quantity, requireDecimal, toDecimal } from "../numbers.js";
import { pickDay } from "../quotes/grid.js";
import { headingKey } from "../table.js";
import {
  attempted,
  type CreditFigure,
  creditSpecOf,
  LEAST_BASIS_POINTS,
  MOST_PERCENT,
  type Recovery,
} from "./figures.js";
import { MOST_NAMES, type NamedCreditCurve, plainName, withNames } from "./names.js";
import { CREDIT_RULES, type CreditColumn, type CreditTable, RECOVERY } from "./roles.js";
import { type CreditShape, creditShape, type Source } from "./shape.js";

export interface CreditOptions extends ReadOptions {
  /** The day, as `YYYY-MM-DD`; the file's latest by default. */
  readonly date?: string;
}

/** The rows of one name, and the columns of its figures. */
interface Block {
  readonly key: readonly string[];
  readonly currency?: string;
  readonly rows: Row[];
  readonly sources: readonly Source[];
}

const MOST_FIGURES: number = 600_000;
const RECOVERY_IN_TITLE: RegExp =
  /\brecovery(?: rate)?\s*(\(%\))?(?:[\s:=,]|is|of)*(\d[\d.,]{0,12}?\d? ?%?)(?![\d.,]?[\d%])/i;

function cellOf({ cells }: Row, column: CreditColumn | undefined): string {
  return (column && cells[column.index]) ?? "";
}

function isBlank(cell: string): boolean {
  return isMissing(cell) && !(isError(cell) && !/^#n\/a/i.test(cell));
}

function isRecoveryRow(row: Row, { maturity }: CreditShape): boolean {
  return RECOVERY.test(headingKey(cellOf(row, maturity)));
}

function blocksOf(table: CreditTable, shape: CreditShape, rows: readonly Row[]): Block[] {
  const { name, sources, maturity } = shape;
  const [currencies] = having(table, "currency");
  const further = having(table, "tier", "currency");
  const blocks = new Map<string, Block>();
  let entity = "";
  for (const row of rows) {
    // Where the terms run down, a name may stand only on the first of its rows.
    entity = cellOf(row, name) || (maturity ? entity : "");
    const parts = further.map((column) => cellOf(row, column));
    for (const own of sources[0].name === undefined ? [sources] : sources.map((source) => [source])) {
      const key = [own[0].name ?? entity, ...parts];
      const id = key.map(plainName).join("/");
      if (!blocks.get(id)?.rows.push(row))
        blocks.set(id, {
          key,
          currency: cellOf(row, currencies).toUpperCase() || undefined,
          rows: [row],
          sources: own,
        });
    }
    if (blocks.size > MOST_NAMES) break;
  }
  return [...blocks.values()];
}

/** The unit of figures that carry none: the title's or the options', or else the only one that their size allows. */
function usualUnits(
  table: CreditTable,
  shape: CreditShape,
  rows: readonly Row[],
  options: CreditOptions,
): { units: Units; text: string } {
  const columns = shape.sources.flatMap((source) => source.columns);
  const names = { percent: "percent", bp: "basis points", decimal: "decimals" };
  const stated =
    columns.find(({ said }) => said.units)?.said.units ?? options.units ?? titleUnits(table.title, ["spread"], []);
  if (stated) return { units: stated, text: names[stated] };
  const sizes = rows
    .flatMap((row) =>
      isRecoveryRow(row, shape) ? [] : columns.map((column) => parseDecimal(cellOf(row, column), undefined)),
    )
    .flatMap((figure) => (figure && !figure.units && figure.value > 0 ? figure.value : []))
    .sort((a, b) => a - b);
  if (sizes.length === 0) return { units: "decimal", text: "units as each cell marks them" };
  // The middle figure decides, so that one name in another unit fails alone.
  const middle = sizes[(sizes.length - 1) >> 1];
  const isDecimal = middle < LEAST_BASIS_POINTS && !sizes.some((size) => size >= 2 * LEAST_BASIS_POINTS && size < 1);
  const units = isDecimal ? "decimal" : middle >= MOST_PERCENT && shape.type === "cds" ? "bp" : undefined;
  if (units) return { units, text: `${names[units]}, judging by their size (--credit-units overrides)` };
  throw new CellError(
    `figures of about ${middle} have no clear unit; give it with --credit-units percent, bp or decimal`,
  );
}

function termReader(
  table: CreditTable,
  { maturity }: CreditShape,
  rows: readonly Row[],
  options: CreditOptions,
): (row: Row) => string | number {
  const { decimalMark, dateOrder } = table.table;
  const unit = maturity?.said.timeUnit ?? options.termUnit;
  const countOf = (cell: string): number | undefined => {
    const count = serialDate(cell) ? undefined : parseDecimal(cell, decimalMark);
    return count?.units ? undefined : count?.value;
  };
  if (maturity && !unit)
    requireYears(
      rows.flatMap((row) => countOf(cellOf(row, maturity)) ?? []),
      flagFor(maturity, "maturity:months"),
    );
  return (row) => {
    const cell = cellOf(row, maturity);
    const term =
      parseDateCell(cell, { dateOrder, centuryFrom: 1990 }) ??
      serialDate(cell) ??
      termOf(cell.normalize("NFKC")) ??
      countOf(cell);
    if (term === undefined) throw new CellError(`${quoted(cell)} is not a term such as 5y, years or a date`);
    return typeof term === "number" ? inYears(term, unit ?? "years") : term;
  };
}

/** A row's figure: its one cell, or the middle of its bid and ask. Undefined if it has none. */
function quantityOf({ table }: CreditTable, row: Row, { columns }: Source, usual: Units): Quantity | undefined {
  const [first, second] = columns
    .filter((column) => !isBlank(cellOf(row, column)))
    .map((column) => requireDecimal(cellOf(row, column), table.decimalMark, column.said.units ?? usual));
  if (first && !second && columns.length > 1) throw new CellError("it has a bid or an ask, and a mid needs both");
  if (!second) return first;
  if (first.units === second.units) return { ...first, value: (first.value + second.value) / 2 };
  const [bid, ask] = [first, second].map(({ value, units }) => toDecimal(value, units ?? usual));
  return { value: (bid + ask) / 2, units: "decimal" };
}

function recoveriesOf(table: CreditTable, shape: CreditShape, { rows, sources }: Block): Recovery[] {
  const { name, decimalMark } = table.table;
  const all = having(table, "recovery");
  const own =
    all.length > 1 && sources[0].name
      ? all.filter(({ heading }) => plainName(heading).includes(plainName(sources[0].name ?? "")))
      : all;
  const read = (cell: string, line: number, usual: Units | undefined): Recovery[] =>
    isBlank(cell) ? [] : [{ ...atLine(name, line, () => requireDecimal(cell, decimalMark)), line, usual }];
  const found = rows.flatMap((row) =>
    isRecoveryRow(row, shape)
      ? read(
          cellOf(row, sources[0].columns[0]),
          row.line,
          cellOf(row, shape.maturity).includes("%") ? "percent" : undefined,
        )
      : own.flatMap((column) => read(cellOf(row, column), row.line, column.said.units)),
  );
  const [, percent, stated] =
    [...table.titles, ...table.remarks].map((text) => RECOVERY_IN_TITLE.exec(text.slice(0, 300))).find(Boolean) ?? [];
  return found.length > 0 || !stated ? found : read(stated.trim(), 1, percent ? "percent" : undefined);
}

function usesOf(
  table: CreditTable,
  { type, sources, maturity, date, name }: CreditShape,
  unit: Units,
): Map<number, Use> {
  const role = type === "cds" ? "spread" : "hazard";
  return new Map([
    ...Object.entries({ maturity, date, name }).flatMap(([own, column]): [number, Use][] =>
      column ? [[column.index, { role: own }]] : [],
    ),
    ...having(table, "tier", "currency", "recovery").map((column): [number, Use] => [
      column.index,
      { role: column.role as string },
    ]),
    ...sources.flatMap(({ columns, term }) =>
      columns.map(({ index, said }): [number, Use] => [
        index,
        { role: [role, said.side, term && `at ${term}`].filter(Boolean).join(" "), unit: said.units ?? unit },
      ]),
    ),
  ]);
}

export interface TableCredit {
  readonly curves: readonly NamedCreditCurve[];
  readonly date?: string;
  readonly description: string;
}

function curvesOf(table: CreditTable, options: CreditOptions, account: Account): TableCredit {
  const file = table.table.name;
  const shape = creditShape(table);
  if (shape.sources.length * table.rows.length > MOST_FIGURES)
    throw new CellError(`a table of curves may hold at most ${MOST_FIGURES.toLocaleString("en-US")} figures; split it`);
  const dated = shape.date && datedRows(table, shape.date.index, shape.maturity !== undefined);
  const day =
    dated &&
    pickDay(
      dated.map(({ date }) => date),
      options.date,
    );
  const rows = dated?.filter(({ date }) => date === day) ?? table.rows;
  const date = day ?? titleDay(table)?.day;
  const { units, text } = usualUnits(table, shape, rows, options);
  const termIn = termReader(table, shape, rows, options);
  const gaps: number[] = [];
  const figuresOf = ({ rows: own, sources }: Block): CreditFigure[] =>
    own.flatMap((row) =>
      sources.flatMap((source) =>
        atLine(file, row.line, (): CreditFigure[] => {
          if (isRecoveryRow(row, shape)) return [];
          const usual = source.columns[0].said.units ?? units;
          const quantity = quantityOf(table, row, source, usual);
          if (!quantity) gaps.push(row.line);
          return quantity ? [{ ...quantity, usual, line: row.line, term: source.term ?? termIn(row) }] : [];
        }),
      ),
    );
  const blocks = blocksOf(table, shape, rows);
  const unnamed = blocks.length > 1 && shape.name && blocks.find(({ key }) => key[0] === "");
  if (unnamed) throw new FileError(file, `the row has no name under ${nameOf(shape.name)}`, unnamed.rows[0].line);
  const curves = blocks.map((block) => ({
    key: block.key,
    ...(block.currency && { currency: block.currency }),
    ...attempted(file, block.key[0], () =>
      creditSpecOf(
        file,
        { type: shape.type, figures: figuresOf(block), recoveries: recoveriesOf(table, shape, block) },
        options.date ?? date,
      ),
    ),
  }));
  report(table, usesOf(table, shape, units), account);
  if (gaps.length > 0)
    account.notes.push(
      `${file}: passed over ${gaps.length} of its cells, which hold no value, the first on line ${gaps[0]}`,
    );
  const columns = shape.sources.map((source) => source.columns.map(nameOf).join(" with "));
  const kind = shape.type === "cds" ? "par spreads of default swaps" : "hazard rates";
  return { curves: withNames(curves), date, description: `a table of ${kind}, ${text}, from ${listed(columns, 4)}` };
}

export function tableCredit(headed: HeadedTable, options: CreditOptions, account: Account): TableCredit {
  const table = withRoles(headed, CREDIT_RULES, options);
  account.columns = readingsOf(table.columns);
  return atLine(headed.table.name, undefined, () => curvesOf(table, options, account));
}

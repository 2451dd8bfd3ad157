// Whether a curve's table is long or wide, and which of its columns and rows make the curve that is wanted.
import { flagFor } from "../columns/choices.js";
import { datedRows, holdsNumberedDates } from "../columns/dated-rows.js";
import { groupsOf } from "../columns/groups.js";
import { type Column, nameOf } from "../columns/header.js";
import { having } from "../columns/roles.js";
import { joined, NOTHING, remembering, type Statement, statementOf } from "../columns/statement.js";
import { hiddenTermOf } from "../columns/terms.js";
import type { CurveOptions } from "../curve-source.js";
import { CellError, KindError, quoted } from "../file.js";
import { parseDecimal } from "../numbers.js";
import {
  bestOf,
  chooseFamily,
  type Family,
  isPureTerm,
  ladderOf,
  longFamilies,
  namesOf,
  wideFamilies,
} from "./families.js";
import { type CurveRow, followsMaturity, holdsDates } from "./pillars.js";
import { type CurveColumn, type CurveTable, holdsFigures, looksLikeFactors } from "./roles.js";

/** The figures of one curve, on each of its days. */
export interface Selection {
  readonly family: Family;
  readonly rows: readonly CurveRow[];
}

export interface Shape {
  /** One, or a bid and an ask. */
  readonly selections: readonly Selection[];
  /** The columns that may give a long table's maturities. A wide table has none. */
  readonly maturities: readonly CurveColumn[];
  /** The columns that give the day of the curve. */
  readonly days: readonly CurveColumn[];
  /** The columns that tell several curves apart, and what their cells say of this one. */
  readonly keys: readonly Column[];
  readonly rowSaid: Statement;
  readonly rowName: string;
  readonly notes: readonly string[];
}

const MOST_CURVES: number = 10_000;
export const NOT_A_CURVE: string =
  'this is not a curve: expected "maturity" against "zero rate", "par yield" or "discount factor"';

/** A first column of rising numbers is the maturity if it has no heading. Under an unknown one, its unit is unknown too. */
function unheadedMaturity(table: CurveTable): CurveColumn | undefined {
  const [first, second] = table.columns.filter(({ cells, role }) => cells === "number" && role !== "ignore");
  const values = first?.sample.map((cell) => parseDecimal(cell, undefined)?.value ?? Number.NaN);
  if (second && !first.role && having(table, "unit").some(({ index }) => index === first.index + 1)) return first;
  if (!second || first.role || !values.every((value, i) => i === 0 || value > values[i - 1])) return undefined;
  if (first.heading === "" && !(values[0] === 0 && values[1] === 1 && !looksLikeFactors(second.sample))) return first;
  throw new CellError(
    `no column is headed as the maturity; if ${nameOf(first)} is, say ${flagFor(first, "maturity:years")}`,
  );
}

/** A table whose first row is all 1 holds discount factors, from the day of that row on. */
function startsAtOne({ columns, rows }: CurveTable): boolean {
  return columns
    .filter(holdsFigures)
    .every(({ index }) => parseDecimal(rows[0].cells[index] ?? "", undefined)?.value === 1);
}

/** The columns of the same block as `column`, or of the whole table if its block has none. */
function beside(column: CurveColumn, columns: readonly CurveColumn[]): CurveColumn[] {
  const own = columns.filter(({ block }) => block === column.block);
  return own.length > 0 ? own : [...columns];
}

function dayColumn(columns: readonly CurveColumn[]): CurveColumn | undefined {
  return columns.find(({ choice }) => choice) ?? columns.find(({ said }) => said.head === "asOf") ?? columns[0];
}

/** Rows whose maturity hides in a code get a cell with the rest of that code, which may tell curves apart. */
function withCodes(rows: readonly CurveRow[], { index }: CurveColumn, width: number): CurveRow[] {
  const restOf = remembering((cell): string[] => {
    const { figure, basis, head, rest, isCode } = statementOf(cell);
    return [
      [
        basis === "real" && basis,
        figure ?? (isCode && !hiddenTermOf(cell) && head),
        isCode && statementOf(cell).frequency,
      ]
        .filter(Boolean)
        .join(" "),
      rest.join(" "),
    ];
  });
  return rows.map((row) => ({
    ...row,
    cells: [...Array.from({ length: width }, (_, i) => row.cells[i] ?? ""), ...restOf(row.cells[index] ?? "")],
  }));
}

function chooseRows(
  table: CurveTable,
  all: readonly CurveRow[],
  maturities: readonly CurveColumn[],
  options: CurveOptions,
): Pick<Shape, "keys" | "rowSaid" | "rowName" | "notes"> & { rows: (readonly CurveRow[])[]; isNamed: boolean } {
  const width = table.columns.length;
  const coded = maturities.length > 0 && maturities.every(({ cells }) => cells === "text") ? maturities[0] : undefined;
  const [codeKind, codeRest] = coded ? [0, 1].map((i): Column[] => [{ ...coded, index: width + i }]) : [[], []];
  const rows = coded ? withCodes(all, coded, width) : all;
  const kinds = having(table, "kind");
  const mixesFigures = ({ sample }: Column): boolean =>
    new Set(sample.map((cell) => statementOf(cell).figure)).size > 1 &&
    sample.every((cell) => statementOf(cell).figure);
  const places = maturities.filter((column) => column !== coded).concat(having(table, "unit"));
  const termOf = remembering(hiddenTermOf);
  const { groups, keys } = groupsOf(
    rows,
    ({ date, cells }) =>
      `${date} ${coded ? termOf(cells[coded.index]) : ""} ${places.map(({ index }) => cells[index]).join(" ")}`,
    [...having(table, "curve"), ...kinds.filter(mixesFigures), ...codeKind],
    [
      ...table.columns.filter(
        ({ cells, role, choice }) =>
          cells === "text" && (!role || role === "kind" || (role === "maturity" && maturities.length === 0)) && !choice,
      ),
      ...codeRest,
    ],
  );
  const labels = table.columns.filter(
    ({ cells, role, index }) =>
      cells === "text" &&
      (role === "kind" || role === "curve" || role === "unit" || (maturities.length === 0 && index === 0)),
  );
  if (groups.length > MOST_CURVES)
    throw new CellError(`it names over ${MOST_CURVES.toLocaleString("en-US")} curves, which is the limit; split it`);
  const candidates = groups.map(({ name, rows: own }) => {
    const constant = [...labels, ...codeKind].filter(({ index }) =>
      own.every(({ cells }) => cells[index] === own[0].cells[index]),
    );
    const said = joined([name, ...constant.map(({ index }) => own[0].cells[index] ?? "")].map(statementOf));
    return { name, rows: own, said, figure: said.figure };
  });
  const { best, isNamed } = bestOf(candidates, options);
  if (best.length > 1) throw new CellError(`it holds several curves, ${namesOf(best)}; pick one with FILE#NAME`);
  const ask =
    best[0].said.side === "bid"
      ? candidates.filter(({ said, figure }) => said.side === "ask" && figure === best[0].figure).slice(0, 1)
      : [];
  const chosen = [best[0], ...ask];
  const others = candidates.filter((one) => !chosen.includes(one));
  return {
    rows: chosen.map((one) => one.rows),
    keys: keys.filter(({ index }) => index < width),
    rowSaid: best[0].said ?? NOTHING,
    rowName: chosen.map(({ name }) => name && quoted(name)).join(" and "),
    isNamed,
    notes: others.length > 0 && !isNamed ? [`left out the rows of ${namesOf(others)}; FILE#NAME picks them`] : [],
  };
}

/** Finds the curve that the options ask for. */
export function shapeOf(table: CurveTable, options: CurveOptions): Shape {
  const dates = having(table, "date");
  const stated = having(table, "maturity");
  const hasTermsDown = stated.some((column) => !holdsDates(column) && !holdsNumberedDates(column));
  const pure = table.columns.filter((column) => holdsFigures(column) && isPureTerm(column) && !column.choice);
  if (hasTermsDown && pure.length > 1 && pure.length === table.columns.filter(holdsFigures).length)
    throw new KindError(table.table.name, `${NOT_A_CURVE}, and found maturities both down and across`);
  const isLong =
    hasTermsDown ||
    (pure.length < 2 && (stated.some(({ said }) => said.head !== "yearFraction") || startsAtOne(table)));
  const ladder = isLong ? [] : ladderOf(table, options);
  const isWide = ladder.length > 1;
  const unheaded = isWide || stated.length + dates.length > 0 ? undefined : unheadedMaturity(table);
  const figures = table.columns.filter((column) => holdsFigures(column) && column !== unheaded);
  if (figures.length === 0 || (!isWide && stated.length + dates.length === 0 && !unheaded))
    throw new KindError(table.table.name, NOT_A_CURVE);

  const families = isWide ? wideFamilies(ladder) : longFamilies(figures, table);
  const { chosen, rivals, isNamed } = chooseFamily(families, options);
  const { column: first } = chosen[0].members[0];
  const terms = isWide ? [] : unheaded ? [unheaded] : beside(first, stated);
  const isPillar = (column: CurveColumn): boolean =>
    !isWide &&
    !column.choice &&
    column.said.head !== "asOf" &&
    (terms.length === 0 || followsMaturity(column, [...terms, ...having(table, "unit")], table.rows));
  const ownDates = beside(
    first,
    isWide ? [...dates, ...stated, ...having(table, "start").filter(() => dates.length === 0)] : dates,
  );
  const maturities = [...terms, ...ownDates.filter(isPillar)];
  const day = dayColumn(ownDates.filter((column) => !maturities.includes(column)));
  if (!isWide && maturities.length === 0) throw new KindError(table.table.name, NOT_A_CURVE);

  // Tables that stand side by side each have their own dates.
  const parts =
    isWide && day && new Set(chosen[0].members.map(({ column }) => column.block)).size > 1 ? chosen[0].members : [];
  if (parts.length > 0) {
    const days = parts.map(({ column }) => beside(column, dates)[0] ?? day);
    const selections = parts.map((member, i) => ({
      family: { ...chosen[0], members: [member] },
      rows: datedRows({ ...table, rows: table.rows.filter(({ cells }) => cells[days[i].index]) }, days[i].index),
    }));
    return { selections, maturities, days, keys: [], rowSaid: NOTHING, rowName: "", notes: [] };
  }
  const filled = table.rows.filter(({ cells }) =>
    first.block === table.columns.at(-1)?.block && first.block === 0 ? true : cells[first.index],
  );
  const all = day ? datedRows({ ...table, rows: filled }, day.index, !isWide) : filled;
  const {
    rows,
    isNamed: areRowsNamed,
    notes,
    ...naming
  } = chooseRows(table, all, maturities, isNamed ? { ...options, curveName: undefined } : options);
  const unmatched = options.curveName && !isNamed && !areRowsNamed;
  if (unmatched && (families.length > 1 || naming.keys.length > 0))
    throw new CellError(`it has no curve ${quoted(options.curveName)}, only ${naming.rowName || namesOf(families)}`);
  // The corner of a wide table may say what all its figures are.
  const { figure, units, frequency, compounding, basis } =
    isWide && !holdsFigures(table.columns[0]) ? table.columns[0].said : NOTHING;
  return {
    ...naming,
    rowSaid: joined([naming.rowSaid, { ...NOTHING, figure, units, frequency, compounding, basis }]),
    selections: chosen.flatMap((family) => rows.map((own) => ({ family, rows: own }))),
    maturities,
    days: day ? [day] : [],
    notes: [
      ...notes,
      ...(rivals.length > 0
        ? [`it also holds the curve${rivals.length > 1 ? "s" : ""} ${namesOf(rivals)}; FILE#NAME picks one`]
        : []),
      ...(unmatched ? [`it holds one curve, so the name ${quoted(options.curveName)} was not used`] : []),
    ],
  };
}

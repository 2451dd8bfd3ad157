// The curves of any table of maturity against zero rate, par yield or discount factor, long or wide.
import type { CurveSpec } from "@x/curves";
import { flagFor } from "../columns/choices.js";
import { type HeadedTable, nameOf } from "../columns/header.js";
import { type Account, having, listed, readingsOf, report, type Use, withRoles } from "../columns/roles.js";
import { joined, remembering, statementOf } from "../columns/statement.js";
import { type CurveOptions, type CurveSource, curveThrough, type Point, type TableType } from "../curve-source.js";
import { atLine, CellError, FileError, KindError, quoted } from "../file.js";
import { isMissing, parseDecimal, type Quantity, requireDecimal, toDecimal } from "../numbers.js";
import {
  ACT_360,
  type Accrual,
  accrualOf,
  accrualText,
  basisNote,
  continuousRate,
  statedFrequency,
  unitsOf,
} from "./conventions.js";
import type { Family } from "./families.js";
import { type CurveRow, holdsDates, type Pillars, pillarsOf, titleDay } from "./pillars.js";
import { CURVE_RULES, type CurveColumn, type CurveTable } from "./roles.js";
import { NOT_A_CURVE, type Shape, shapeOf } from "./shape.js";
import { figuresOf, swapTable } from "./swap-quotes.js";

/** One figure of a table, whatever its shape. */
interface Entry extends Quantity {
  readonly row: CurveRow;
  readonly date?: string;
  readonly time: number;
  /** Which of the shape's selections it is of. */
  readonly side: number;
}

const MOST_FIGURES: number = 600_000;
/** Compounding, day counts and settlement move a rate by less than this share of itself, beyond the first weeks. */
const [CONVENTIONS_APART, SHORTEST_COMPARED]: readonly number[] = [0.15, 0.15];

function entriesOf(
  roled: CurveTable,
  { selections }: Shape,
  pillars: Pillars | undefined,
): { entries: Entry[]; gaps: number[] } {
  if (selections.reduce((sum, { family, rows }) => sum + family.members.length * rows.length, 0) > MOST_FIGURES)
    throw new CellError(`a table of curves may hold at most ${MOST_FIGURES.toLocaleString("en-US")} figures; split it`);
  const [entries, gaps]: [Entry[], number[]] = [[], []];
  const { table } = roled;
  const unitColumn = having(roled, "unit").find(({ sample }) => sample.some((cell) => statementOf(cell).units));
  const unitsIn = remembering((cell) => statementOf(cell).units);
  for (const [side, { family, rows }] of selections.entries())
    for (const row of rows)
      atLine(table.name, row.line, (): void => {
        for (const { column, time, date = row.date } of family.members) {
          const cell = row.cells[column.index] ?? "";
          if (isMissing(cell)) gaps.push(row.line);
          else
            entries.push({
              row,
              date,
              side,
              time: time ?? (pillars as Pillars).timeOf({ ...row, date }),
              units: unitColumn && unitsIn(row.cells[unitColumn.index] ?? ""),
              ...requireDecimal(cell, table.decimalMark, column.said.units),
            });
        }
      });
  return { entries, gaps };
}

/** Refuses rows that are not what the type of curve takes them for: futures, forward periods, or bonds with coupons. */
function checkInstruments(table: CurveTable, type: TableType, { selections: [{ family, rows }] }: Shape): void {
  const { name } = table.table;
  const cellOf = (row: CurveRow, { index }: CurveColumn): string => row.cells[index] ?? "";
  const [coupon] = having(table, "coupon");
  const bond =
    coupon &&
    !family.figure &&
    type === "discount" &&
    rows.find((row) => parseDecimal(cellOf(row, coupon), undefined)?.value);
  if (bond) throw new FileError(name, "the price of a bond with a coupon is no discount factor", bond.line);
  if (type === "discount" || family.figure === "zero") return;
  const isFuture = remembering((cell) => statementOf(cell).names.includes("future"));
  for (const column of table.columns.filter(({ cells, role }) => cells === "text" && role !== "ignore")) {
    const row = rows.find((one) => isFuture(cellOf(one, column)));
    if (row)
      throw new FileError(
        name,
        `${quoted(cellOf(row, column))} quotes a forward rate, which is no zero rate or par yield; leave such rows out, or give the curve as JSON`,
        row.line,
      );
  }
  const [start] = having(table, "start");
  if (
    start &&
    rows[0].date === undefined &&
    !coupon &&
    family.members.length === 1 &&
    new Set(rows.map((row) => cellOf(row, start))).size > Math.min(3, rows.length - 1) &&
    rows.length > 1
  )
    throw new CellError(
      `its rows start on different days, so they are forward rates; if they are not, say ${flagFor(start, "ignore")}`,
    );
}

/** The coupons a year of par yields. A deposit's frequency does not matter, as it pays only once. */
function couponsOf(entries: readonly Entry[], accruals: readonly Accrual[]): number | undefined {
  const stated = new Set(
    accruals.flatMap(({ frequency }, i) => (frequency && entries[i].time > 1 / frequency + 0.05 ? frequency : [])),
  );
  if (stated.size > 1)
    throw new CellError(`par yields need one frequency, and these have ${[...stated].join(" and ")} coupons a year`);
  return [...stated][0] ?? accruals.findLast(({ frequency }) => frequency)?.frequency;
}

/** The points of each day. A bid and an ask of one maturity make their mean. */
function pointsByDate(entries: readonly Entry[], values: readonly number[]): Map<string | undefined, Point[]> {
  const days = new Map<string | undefined, Point[]>();
  const hasSides = entries.some(({ side }) => side > 0);
  const firsts = new Map<string, { side: number; point: [number, number] }>();
  for (const [i, { date, time, side }] of entries.entries()) {
    const point: [number, number] = [time, values[i]];
    const first = hasSides ? firsts.get(`${date} ${time}`) : undefined;
    if (first && first.side !== side) first.point[1] = (first.point[1] + values[i]) / 2;
    else if (!days.get(date)?.push(point)) days.set(date, [point]);
    if (hasSides && !first) firsts.set(`${date} ${time}`, { side, point });
  }
  return days;
}

/** Zero rates beside the factors are not used, but where they tell another story, one of the two columns is wrong. */
function disagreementNote(
  table: CurveTable,
  { members }: Family,
  entries: readonly Entry[],
  factors: readonly number[],
): string | undefined {
  const [zeros, other] = having(table, "zero");
  if (!zeros || other || members.length > 1 || zeros.block !== members[0].column.block) return undefined;
  const first = entries.find(({ row, time }, i) => {
    const [given, implied] = [
      parseDecimal(row.cells[zeros.index] ?? "", table.table.decimalMark)?.value,
      -Math.log(factors[i]) / time,
    ];
    const isNear = (scale: number): boolean =>
      Math.abs((given as number) / scale - implied) < CONVENTIONS_APART * (Math.abs(implied) + 0.02);
    return given !== undefined && time > SHORTEST_COMPARED && ![1, 100, 10_000].some(isNear);
  });
  return (
    first &&
    `on line ${first.row.line} the discount factor and ${nameOf(zeros)} disagree by more than any convention explains`
  );
}

function sourceText({ selections, rowName }: Shape, pillars: Pillars | undefined): string {
  const isPaired =
    selections.length === 2 && selections[0].family.members[0].time === selections[1].family.members[0].time;
  const names = [...new Set(selections.flatMap(({ family }) => family.members.map(({ column }) => nameOf(column))))];
  const columns = names.length > 3 ? `${names[0]} to ${names.at(-1)}` : isPaired ? names.join(" and ") : listed(names);
  return `${isPaired ? "the mid of " : ""}${columns}${rowName && ` in the rows of ${rowName}`}, with maturities from ${pillars?.source ?? "the headings"}`;
}

function pillarsFor(
  table: CurveTable,
  { maturities, selections: [{ family, rows }] }: Shape,
  type: TableType,
  options: CurveOptions,
): Pillars | undefined {
  if (maturities.length === 0) return undefined;
  const [{ column, date }] = family.members;
  const filled = rows
    .filter(({ cells }) => !isMissing(cells[column.index] ?? ""))
    .map((row) => (date ? { ...row, date } : row));
  const isOne = (row: CurveRow | undefined): boolean =>
    parseDecimal(row?.cells[column.index] ?? "", undefined)?.value === 1;
  const startRow = type === "discount" ? [filled[0], filled.at(-1)].find(isOne) : undefined;
  return pillarsOf(table, maturities, filled, { isDiscount: type === "discount", startRow }, options);
}

function curvesOf(table: CurveTable, options: CurveOptions, account: Account): CurveSource {
  const { name } = table.table;
  const shape = shapeOf(table, options);
  const [{ family, rows }] = shape.selections;
  const said = joined([family.said, shape.rowSaid]);
  const isUnheadedDates = shape.maturities.length > 0 && shape.maturities.every(({ role }) => role === "date");
  if (
    isUnheadedDates &&
    said.terms.length > 0 &&
    said.figure !== "discount" &&
    options.curveType !== "discount" &&
    !/^1([.,]0*)?$/.test(family.members[0].column.sample[0])
  )
    throw new KindError(name, `${NOT_A_CURVE}, and found the history of one rate`);
  const sample = family.members
    .slice(0, 100)
    .flatMap(({ column }) => rows.slice(0, 200).map(({ cells }) => cells[column.index] ?? ""))
    .filter((cell) => !isMissing(cell));
  const { type, note, index } = figuresOf(table, shape, sample, options);
  checkInstruments(table, type, shape);
  // A swap is known by its term, whatever date stands beside it.
  const labels = index ? shape.maturities.filter(({ cells }) => cells !== "date" && cells !== "number") : [];
  const maturities = labels.length > 0 ? labels : shape.maturities;
  const pillars = pillarsFor(table, { ...shape, maturities }, type, options);
  const isDated = maturities.some(holdsDates);
  const { entries, gaps } = entriesOf(table, shape, pillars);
  const past = entries.find(({ time }) => time < 0);
  if (past) throw new FileError(name, "the maturity is before the day of the curve", past.row.line);
  const dates = [...new Set(entries.flatMap(({ date }) => date ?? []))];
  if (
    pillars &&
    dates.length === entries.length &&
    new Set(entries.map(({ time }) => time)).size > 1 &&
    shape.days.length > 0
  )
    throw new CellError(`each maturity has another day; say ${flagFor(shape.days[0], "maturity")} or =ignore`);

  const { units, note: unitNote } = unitsOf(type, table, said, entries, options);
  // In a history, a column of frequencies is likelier to tell how often the curve is observed.
  const isOfPayments = ({ role, sample: [cell = ""] }: CurveColumn): boolean =>
    role !== "frequency" || dates.length === 0 || /^\d|^s/i.test(cell);
  const ways = type === "discount" ? [] : having(table, "compounding", "dayCount", "frequency").filter(isOfPayments);
  const stated = { frequency: statedFrequency(table, said, dates), dayCount: said.dayCount ?? table.title.dayCount };
  const statementOfCell = remembering(statementOf);
  const common = accrualOf([], [], stated, statementOfCell);
  const accruals = entries.map(({ row }) =>
    ways.length > 0 ? atLine(name, row.line, () => accrualOf(ways, row.cells, stated, statementOfCell)) : common,
  );
  const frequency = type === "par" ? couponsOf(entries, accruals) : undefined;
  const isBill = type !== "discount" && said.basis === "bankDiscount";
  const values = entries.map((entry, i) => {
    const value = toDecimal(entry.value, entry.units ?? units);
    if (isBill) return 1 - value * entry.time * ACT_360;
    return type === "zero"
      ? continuousRate(value, entry.time, accruals[i])
      : type === "par" && !index && accruals[i].isAct360
        ? value * ACT_360
        : value;
  });
  const points = pointsByDate(entries, values);
  const swaps = index && swapTable(table, index, entries, { frequency, isDated, dayCount: stated.dayCount });

  const uses = new Map<number, Use>([
    ...[...shape.keys].map(({ index }): [number, Use] => [index, { role: "curve" }]),
    ...shape.days.map(({ index }): [number, Use] => [index, { role: "date" }]),
    ...ways.map(({ index, role }): [number, Use] => [index, { role: role as string }]),
    ...(pillars?.uses ?? []),
    ...shape.selections.flatMap(({ family: { members, said: own } }) =>
      members.map(({ column, time }): [number, Use] => [
        column.index,
        {
          role: [type, own.side, time === undefined ? "" : `at ${Number(time.toFixed(4))}y`].filter(Boolean).join(" "),
          unit: units,
        },
      ]),
    ),
  ]);
  for (const { index } of having(table, "unit")) if (!uses.has(index) && said.units) uses.set(index, { role: "unit" });
  for (const column of table.columns)
    if (!pillars && column.index === 0 && column.cells === "text") uses.set(0, { role: "curve" });
  if (swaps?.kinds) uses.set(swaps.kinds.index, { role: "instrument" });
  report(table, uses, account);
  const remarks = [
    ...shape.notes,
    ...(pillars?.notes ?? []),
    note,
    type === "discount" && disagreementNote(table, family, entries, values),
    ...(swaps?.notes ?? []),
    basisNote(said.basis ?? table.title.basis),
    dates.length === 0 &&
      gaps.length > 0 &&
      `passed over ${gaps.length} of its cells, which hold no value, the first on line ${gaps[0]}`,
  ];
  account.notes.push(...remarks.flatMap((text) => (text ? `${name}: ${text}` : [])));
  const descriptions = {
    zero: `zero rates, ${unitNote}, ${accrualText(accruals)}`,
    swap: `${index?.name} swap rates, ${unitNote}${frequency && frequency !== 1 ? `, ${frequency} fixed payments a year` : ""}`,
    par: `par yields, ${unitNote}, ${frequency ?? 2} coupon${frequency === 1 ? "" : "s"} a year${accruals.some(({ isAct360 }) => isAct360) ? " on ACT/360" : ""}`,
    discount: `discount factors${unitNote && ` ${unitNote}`}`,
  };
  return {
    description: `a table of ${isBill ? `bank discount rates on ACT/360, ${unitNote}` : descriptions[index ? "swap" : type]}, from ${sourceText(shape, pillars)}`,
    dates,
    day: pillars?.day ?? (index && dates.length === 0 ? titleDay(table)?.day : undefined),
    curveOn(date: string | undefined): CurveSpec | undefined {
      const own = (points.get(date) ?? []).filter(([time]) => time > 0 || type !== "par");
      return swaps ? swaps.curveThrough(own) : curveThrough(isBill ? "discount" : type, own, frequency);
    },
  };
}

/** The curves of a table that is in no publisher's layout. */
export function tableCurves(headed: HeadedTable, options: CurveOptions, account: Account): CurveSource {
  const table = withRoles(headed, CURVE_RULES, options);
  account.columns = readingsOf(table.columns);
  return atLine(headed.table.name, undefined, () => curvesOf(table, options, account));
}

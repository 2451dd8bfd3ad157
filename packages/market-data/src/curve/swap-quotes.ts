// A table of swap rates on a named index, as the quotes of a curve.
import { type CurveQuote, type CurveSpec, DAY_COUNTS, type RateIndex, rateIndex } from "@x/curves";
import { DAYS_A_YEAR, MOST_QUOTES } from "@x/curves/internal";
import { keywordOf } from "../book/fields.js";
import { having } from "../columns/roles.js";
import { statementOf } from "../columns/statement.js";
import type { Row } from "../csv.js";
import type { CurveOptions, Point, TableType } from "../curve-source.js";
import { CellError, quoted } from "../file.js";
import { indexNamed } from "../quotes/quote.js";
import { typeOf } from "./conventions.js";
import { titleDay } from "./pillars.js";
import type { CurveColumn, CurveTable } from "./roles.js";
import type { Shape } from "./shape.js";

const OVERNIGHT_NAME: RegExp = /(?<![a-z])(?:(us)?o(sfr)|sofr|[€e]str|ester|sonia|tonar?)(?![a-z])/gi;
const EURIBOR_TERM: RegExp = /(?<![\d.])([36])[ -]?m(?:o|onths?)?(?![a-z])/i;

/** The one index that some text names, if it names one and no other. */
function indexInText(text: string): RateIndex | undefined {
  const short = text.slice(0, 2000);
  // A swap on EURIBOR may say what it is discounted on, so EURIBOR comes first.
  if (/euribor/i.test(short)) return rateIndex(`EURIBOR-${EURIBOR_TERM.exec(short)?.[1]}M`);
  const named = new Set([...short.matchAll(OVERNIGHT_NAME)].map(([name, , code]) => rateIndex(code ? "SOFR" : name)));
  return named.size === 1 ? [...named][0] : undefined;
}

/** What a table's figures are. Swap rates are par rates with an index, which the table names or else the options do. */
export function figuresOf(
  table: CurveTable,
  { selections: [{ family }], rowSaid, rowName, days }: Shape,
  sample: readonly string[],
  options: CurveOptions,
): { type: TableType; note?: string; index?: RateIndex } {
  const texts = [`${family.members[0].column.labels.join(" ")} ${rowName}`, table.titles.join(" ")];
  const [named, told] = [indexInText(texts[0]) ?? indexInText(texts[1]), indexNamed(options.index)];
  const index = named ?? told;
  const { type, note } = typeOf(table, family, rowSaid, sample, { ...options, index: told?.name }, index !== undefined);
  const other =
    named && told && named !== told
      ? `it names ${named.name}, so --index ${told.name} does not apply to it`
      : undefined;
  if (type === "swap") return { type: "par", index, note: other };
  const areYields = /yield|bond|treasur|govern/i.test(texts.join(" ")) && !/swap|ois/i.test(texts.join(" "));
  if (type !== "par" || !index || options.curveType || areYields) return { type, note };
  if (told || options.date || days.length > 0 || titleDay(table)) return { type, index, note: other };
  return {
    type,
    note: `it names ${index.name} but no day, so its rates are taken as par yields; --date makes them swaps`,
  };
}

/** A maturity that is a date lies after its term by the spot lag and the roll to a business day: at most these days. */
const LONGEST_LAG: number = 10;
const DAYS_A_MONTH: number = DAYS_A_YEAR / 12;

function termAt(time: number, isDated: boolean): string | undefined {
  const days = time * DAYS_A_YEAR;
  const [early, late] = isDated ? [3, LONGEST_LAG + time / 4] : [0.2, 0.2];
  const months = Math.floor((days + early) / DAYS_A_MONTH);
  if (months > 0 && days - months * DAYS_A_MONTH <= late) return months % 12 === 0 ? `${months / 12}y` : `${months}m`;
  if (isDated) return days < 5 ? "1d" : days < DAYS_A_MONTH ? `${Math.max(1, Math.floor(days / 7))}w` : undefined;
  const whole = Math.round(days);
  return Math.abs(days - whole) > late ? undefined : whole % 7 === 0 ? `${whole / 7}w` : `${whole}d`;
}

/** Whether a maturity is that of a deposit from tomorrow or from spot, which a curve does not take. */
function isNextDay(time: number, isDated: boolean): boolean {
  return !isDated && time * DAYS_A_YEAR > 1.5 && time * DAYS_A_YEAR < 3.5;
}

/** A table's rates as the quotes of a curve. */
export interface SwapTable {
  /** The column that says which rows are deposits and which swaps, if one does. */
  readonly kinds?: CurveColumn;
  readonly notes: readonly string[];
  curveThrough(points: readonly Point[]): CurveSpec | undefined;
}

const DEPOSIT: RegExp = /^(cash|dep(o|osit)?s?|mm|money market)\b/i;
const SWAP: RegExp = /^(swaps?|ois|irs)\b/i;

/**
 * `entries` are the table's figures. Where no column says, a day's rate is a deposit's, and so is a term rate's of under a
 * year. The longest swap's day count, if the table states one, is that of the fixed leg.
 */
export function swapTable(
  table: CurveTable,
  index: RateIndex,
  entries: readonly { readonly row: Row; readonly time: number }[],
  {
    frequency,
    isDated,
    dayCount: stated,
  }: { readonly frequency?: number; readonly isDated: boolean; readonly dayCount?: string },
): SwapTable {
  const kinds = table.columns.find(
    ({ cells, role, sample }) =>
      cells === "text" && role !== "ignore" && sample.every((cell) => DEPOSIT.test(cell) || SWAP.test(cell)),
  );
  const isDeposit = new Map(
    kinds ? entries.map(({ row, time }) => [time, DEPOSIT.test(row.cells[kinds.index] ?? "")]) : [],
  );
  const longest = entries.reduce((most, entry) => (entry.time > most.time ? entry : most), entries[0]);
  const [counts] = having(table, "dayCount");
  const cell = counts && longest?.row.cells[counts.index];
  const said = cell ? (keywordOf(cell, DAY_COUNTS) ?? statementOf(cell).dayCount) : stated;
  if (cell && !said) throw new CellError(`${quoted(cell)} is none of the day counts ${DAY_COUNTS.join(", ")}`);
  const dayCount = DAY_COUNTS.find((one) => one === said && one !== index.dayCount);
  const curveThrough = (points: readonly Point[]): CurveSpec | undefined => {
    const quotes = new Map<string, CurveQuote & { rate: number }>();
    for (const [time, rate] of points.toSorted((a, b) => a[0] - b[0])) {
      if (isNextDay(time, isDated)) continue;
      const term = termAt(time, isDated);
      if (!term)
        throw new CellError(
          `the maturity of ${Number(time.toFixed(4))} years is no term of a ${index.name} swap; --curve-type par takes the rates as par yields`,
        );
      if ((quotes.get(term)?.rate ?? rate) !== rate) throw new CellError(`the term ${term} has two different values`);
      const type = term === "1d" || (isDeposit.get(time) ?? (!index.overnight && time < 0.99)) ? "deposit" : "swap";
      quotes.set(term, { type, term, rate });
    }
    if (quotes.size === 0) return undefined;
    if (quotes.size > MOST_QUOTES) throw new CellError(`it has ${quotes.size} terms, and the limit is ${MOST_QUOTES}`);
    const terms = { ...(frequency && frequency !== 1 && { frequency }), ...(dayCount && { dayCount }) };
    return { type: "quotes", index: index.name, ...terms, quotes: [...quotes.values()] };
  };
  const notes = [
    isDated && "its maturities were taken as the terms that end on them",
    entries.some(({ time }) => isNextDay(time, isDated)) && "left out the deposits from tomorrow and from spot",
    dayCount && `its fixed leg counts days by ${dayCount}, and not by ${index.name}'s usual ${index.dayCount}`,
  ];
  return { kinds, notes: notes.filter((note) => typeof note === "string"), curveThrough };
}

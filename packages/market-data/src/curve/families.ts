// The sets of columns that each make a curve, and which of them to read.

import { kindOf } from "../columns/body.js";
import { flagFor } from "../columns/choices.js";
import { historyDates } from "../columns/dated-rows.js";
import { named } from "../columns/groups.js";
import { isNumeral, wordsOf } from "../columns/phrases.js";
import { listed } from "../columns/roles.js";
import { type Figure, type Statement, statementOf, titleTimeUnit, traitOf } from "../columns/statement.js";
import { inYears, pairOf, requireYears, termOf, yearsOf } from "../columns/terms.js";
import { NUMBER_WORDS } from "../columns/vocabulary.js";
import type { CurveOptions } from "../curve-source.js";
import { serialDate } from "../dates.js";
import { CellError, quoted } from "../file.js";
import { parseDecimal } from "../numbers.js";
import { type CurveColumn, type CurveTable, holdsFigures, looksLikeFactors, TIME_NAMES } from "./roles.js";

/** A column of figures, with the maturity or the day that its heading gives to all of them. */
export interface Member {
  readonly column: CurveColumn;
  readonly time?: number;
  readonly date?: string;
}

/** One column of a long table, or a column for each maturity or for each day. */
export interface Family {
  readonly name: string;
  readonly figure?: Figure;
  readonly said: Statement;
  readonly members: readonly Member[];
}

export function isPureTerm({ heading }: CurveColumn): boolean {
  return termOf(heading) !== undefined || (kindOf(heading) === "number" && !serialDate(heading));
}

function figureOf({ role }: CurveColumn): Figure | undefined {
  return role === "rate" ? undefined : (role as Figure | undefined);
}

/** The maturities of headings that are numbers, bare or after a common word: `0.25`, `r10`. */
function numberedMembers(
  columns: readonly CurveColumn[],
  { columns: all, title }: CurveTable,
  options: CurveOptions,
): Member[] {
  const bare = columns.filter(({ heading }) => kindOf(heading) === "number");
  const numbered =
    bare.length > 0 ? bare : columns.filter(({ said }) => said.numbers.length === 1 && said.numbers[0] <= 1200);
  const counts = numbered.map(({ heading, said }) => parseDecimal(heading, undefined)?.value ?? said.numbers[0]);
  const corner = all.find((column) => !holdsFigures(column))?.said;
  const isOfDates = corner?.head === "date" || /^(year|month|day)$/i.test(all[0].heading);
  const unit =
    options.termUnit ??
    numbered[0]?.said.timeUnit ??
    (isOfDates ? undefined : corner?.timeUnit) ??
    titleTimeUnit(title, TIME_NAMES);
  // `curve1, curve2, curve3` count columns, and not years.
  const areCounters =
    bare.length === 0 && !unit && !(counts.includes(10) || (counts.includes(5) && !counts.includes(4)));
  if (numbered.length < 2 || areCounters) return [];
  if (!unit) requireYears(counts, "--term-unit days, months or years");
  return numbered.map((column, i) => ({ column, time: inYears(counts[i], unit ?? "years") }));
}

/** The columns whose headings give a maturity. */
export function ladderOf(table: CurveTable, options: CurveOptions): Member[] {
  const columns = table.columns.filter(
    (column) => holdsFigures(column) || (column.cells === "empty" && column.role !== "ignore"),
  );
  const termed = columns.flatMap((column): Member[] => {
    const { terms } = column.said;
    // Beside its own term, a swap's heading may have that of its floating rate: "10Y vs 6M".
    const own =
      terms.length === 2 &&
      /^[136]m$/.test(terms[0]) &&
      terms[1].endsWith("y") &&
      / /.test(column.heading) &&
      !pairOf(column.heading)
        ? terms.slice(1)
        : terms;
    const term =
      column.choice && termOf(column.choice.role)
        ? terms[0]
        : (termOf(column.heading) ?? (own.length === 1 ? own[0] : undefined));
    return term ? [{ column, time: yearsOf(term) }] : [];
  });
  const rest = columns.filter((column) => column.said.terms.length === 0);
  const mayBeNumbered = termed.length < 2 || rest.some(({ heading }) => kindOf(heading) === "number");
  return [...termed, ...(mayBeNumbered ? numberedMembers(rest, table, options) : [])].sort(
    (a, b) => a.column.index - b.column.index,
  );
}

function wordsBesideTerm(text: string): string {
  const isOfTerm = (word: string): boolean =>
    isNumeral(word) || Object.hasOwn(NUMBER_WORDS, word) || !!traitOf("timeUnit", word);
  return wordsOf(text)
    .filter((word) => !isOfTerm(word) && !"(%)".includes(word))
    .join(" ");
}

function split(members: readonly Member[], keyOf: (column: CurveColumn) => string): Member[][] {
  const parts = new Map<string, Member[]>();
  for (const member of members)
    if (!parts.get(keyOf(member.column))?.push(member)) parts.set(keyOf(member.column), [member]);
  return [...parts.values()];
}

/** Whether parts follow one another along the curve, as bills, notes and bonds do. */
function areConsecutive(parts: readonly Member[][]): boolean {
  const spans = parts.map((part) => part.map(({ time = 0 }) => time).sort((a, b) => a - b)).sort((a, b) => a[0] - b[0]);
  return spans.every((times, i) => i === 0 || times[0] > (spans[i - 1].at(-1) as number));
}

/** The curves among the columns of a wide table. */
export function wideFamilies(ladder: readonly Member[]): Family[] {
  const kindOfRate = (column: CurveColumn): string =>
    [
      column.role === "par" ? "" : figureOf(column),
      column.said.basis,
      column.said.side === "last" ? "" : column.said.side,
    ]
      .filter(Boolean)
      .join(" ");
  const byHeading = ({ heading }: CurveColumn): string => wordsBesideTerm(heading);
  const byLabels = ({ labels }: CurveColumn): string => labels.map(wordsBesideTerm).join(" ").trim();
  const repeats = (members: readonly Member[]): boolean =>
    new Set(members.map(({ time }) => time)).size < members.length;
  return split(ladder, kindOfRate).flatMap((members) => {
    const keyOf = split(members, byHeading).some(repeats) ? byLabels : byHeading;
    const parts = split(members, keyOf);
    return (areConsecutive(parts) ? [members] : parts).map((part): Family => {
      const { column } = part.findLast(({ column }) => figureOf(column)) ?? part[0];
      return { name: keyOf(column) || kindOfRate(column), figure: figureOf(column), said: column.said, members: part };
    });
  });
}

/** The curves among the columns of a long table: one a column, but one for all the columns that are headed by days. */
export function longFamilies(columns: readonly CurveColumn[], { table }: CurveTable): Family[] {
  const days = columns.filter(({ heading }) => kindOf(heading) === "date" || serialDate(heading));
  const dateOf = historyDates(
    days.map(({ heading }) => heading),
    table.dateOrder,
  );
  const [isDay, repeats] = [new Set(days), new Map<string, boolean>()];
  for (const { heading } of columns) repeats.set(heading, repeats.has(heading));
  const single = columns
    .filter((column) => !isDay.has(column))
    .map((column): Family => {
      const isRepeated = repeats.get(column.heading);
      const name =
        (isRepeated ? column.labels.toReversed().join(" ") : column.heading).trim() || `column ${column.index + 1}`;
      return { name, figure: figureOf(column), said: column.said, members: [{ column }] };
    });
  if (days.length === 0) return single;
  const members = days.map((column) => ({ column, date: dateOf(column.heading) }));
  return [
    { name: "the dates", figure: figureOf(days[0]), said: { ...days[0].said, head: "value" }, members },
    ...single,
  ];
}

/** What a curve's figures are said to be, in a heading or in the cells that name its rows. */
export interface Candidate {
  readonly name: string;
  readonly figure?: Figure;
  readonly said: Statement;
  readonly members?: readonly Member[];
}

const FIGURE_ORDER: readonly (Figure | undefined)[] = ["discount", "zero", "par", undefined, "forward"];
const SIDE_ORDER: readonly Statement["side"][] = ["mid", undefined, "last", "bid", "ask"];

/** Lower is better. Factors beat rates, for they leave no convention to assume, and a mid beats a bid or an ask. */
function rankOf({ figure, said, members }: Candidate, wanted: Figure | undefined): number[] {
  const column = members?.[0].column;
  const isUnknown =
    column !== undefined && members?.length === 1 && (column.role === undefined || !(figure ?? said.head ?? said.side));
  const misfits = !figure && wanted && column && looksLikeFactors(column.sample) !== (wanted === "discount");
  return [
    column?.choice ? 0 : 1,
    said.head === "spread" || said.head === "other" || said.head === "volatility" ? 1 : 0,
    wanted ? (figure === wanted ? 0 : figure ? 2 : 1) : 0,
    figure === "forward" ? 1 : 0,
    said.basis ? 1 : 0,
    FIGURE_ORDER.indexOf(figure),
    misfits ? 1 : 0,
    isUnknown ? 1 : 0,
    said.head === "price" && wanted !== "discount" ? 1 : 0,
    SIDE_ORDER.indexOf(said.side),
    members && members.length > 1 ? 0 : 1,
  ];
}

/** The candidates that no other beats, among those that the options name if they name any. */
export function bestOf<Own extends Candidate>(
  all: readonly Own[],
  { curveName, curveType }: CurveOptions,
): { best: Own[]; isNamed: boolean } {
  const meant = curveName ? named(all, curveName) : [];
  const ranked = (meant.length > 0 ? meant : all).map((one) => ({ one, rank: rankOf(one, curveType).join("") }));
  const [top] = ranked.map(({ rank }) => rank).sort();
  return { best: ranked.filter(({ rank }) => rank === top).map(({ one }) => one), isNamed: meant.length > 0 };
}

export function namesOf(candidates: readonly Candidate[]): string {
  return listed(candidates.map(({ name }) => quoted(name)));
}

/** The family to read, and with a bid the ask that goes with it. */
export function chooseFamily(
  families: readonly Family[],
  options: CurveOptions,
): { chosen: Family[]; rivals: Family[]; isNamed: boolean } {
  const { best, isNamed } = bestOf(families, options);
  const [first] = best;
  const cellsOf = ({ members }: Family): string => members.map(({ column }) => column.sample.join()).join();
  const cells = cellsOf(first);
  const rivals = best.filter((family) => cellsOf(family) !== cells);
  // Of two columns that say what they are, the first is read. Anything else would be a guess.
  if (rivals.length > 0 && (!first.figure || first.members.length > 1 || isNamed)) {
    const { column } = first.members[0];
    const way = options.curveType ?? "zero";
    const flag =
      first.members.length > 1
        ? ""
        : `, or ${flagFor(column, way)}; if each is a maturity, say ${flagFor(column, "5y")} and so on`;
    throw new CellError(`it may hold several curves, ${namesOf(best)}; pick one with FILE#NAME${flag}`);
  }
  const wordsOfSide = ({ name }: Family): string =>
    wordsOf(name)
      .filter((word) => !statementOf(word).side)
      .join();
  const asks =
    first.said.side === "bid"
      ? families.filter(({ said, figure }) => said.side === "ask" && figure === first.figure)
      : [];
  const ask = asks.find((family) => wordsOfSide(family) === wordsOfSide(first)) ?? asks[0];
  return { chosen: ask ? [first, ask] : [first], rivals, isNamed };
}

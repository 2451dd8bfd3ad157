import { buildCurve, type CurveSpec, parseTerm, zeroRate } from "@x/curves";
import { DAYS_A_YEAR } from "@x/curves/internal";
import { chosenColumns, IGNORE } from "../columns/choices.js";
import { type DatedRow, datedRows, hasTreasuryHeadings, holdsDayNumbers } from "../columns/dated-rows.js";
import type { Column, HeadedTable } from "../columns/header.js";
import { type Account, report, type Use } from "../columns/roles.js";
import { statementOf } from "../columns/statement.js";
import { type CurveOptions, type CurveSource, curveThrough, type Point } from "../curve-source.js";
import { atLine, FileError, type Units } from "../file.js";
import { isMissing, parseDecimal, requireDecimal, toDecimal } from "../numbers.js";
import { basisNote } from "./conventions.js";

/** The figures of one day by the name of their column. */
type Figures = ReadonlyMap<string, number>;

/** A publisher's layout: which columns matter, and the curve that a day's figures make. */
interface Publisher {
  readonly description: string;
  readonly recognises?: (file: HeadedTable) => boolean;
  /** Whether this file of the publisher's is the one of real yields. */
  readonly isReal?: (file: HeadedTable) => boolean;
  /** In one file, its columns are read as those of any table. */
  readonly isOnlyJoined?: boolean;
  /** Its other columns are well known, and need no note. */
  readonly hasKnownExtras?: boolean;
  readonly nameOf: (heading: string) => string | undefined;
  /** Its layout is common, so people keep rates in other units in it. */
  readonly mayBeRestated?: boolean;
  readonly needs?: readonly string[];
  readonly curveOf: (figures: Figures) => CurveSpec | undefined;
}

function percentPoints(figures: Figures): Point[] {
  return [...figures].map(([term, value]): Point => [parseTerm(term) ?? Number.NaN, toDecimal(value, "percent")]);
}

function svensson(figures: Figures, names: readonly string[]): CurveSpec | undefined {
  const [beta0, beta1, beta2, beta3, tau1, tau2] = names.map((name, i) =>
    toDecimal(figures.get(name) ?? Number.NaN, i < 4 ? "percent" : "decimal"),
  );
  if (Number.isNaN(beta0 + beta1 + beta2 + tau1)) return undefined;
  // Before 1980 the Federal Reserve fitted no second hump, and marks its τ as missing.
  if (!beta3 && !(tau2 > 0)) return { type: "svensson", beta0, beta1, beta2, beta3: 0, tau1, tau2: tau1 };
  return Number.isNaN(beta3 + tau2) ? undefined : { type: "svensson", beta0, beta1, beta2, beta3, tau1, tau2 };
}

/** No Svensson curve in continuous rates equals one in annual rates, so the formula is sampled. */
function fromAnnualCompounding(spec: CurveSpec | undefined): CurveSpec | undefined {
  if (!spec) return undefined;
  const formula = buildCurve(spec);
  const times = [1 / 52, 1 / 12, 1 / 6];
  for (let t = 0.25; t <= 50; t += t < 3 ? 0.25 : t < 10 ? 0.5 : 1) times.push(t);
  return {
    type: "zero",
    times,
    rates: times.map((t) => Math.log1p(zeroRate(formula, t))),
    interpolation: "cubic-spline",
  };
}

function speaksOfReal({ titles }: HeadedTable): boolean {
  return titles.some((line) => statementOf(line).basis === "real");
}

/** Whether a table in a common layout has no title, further heading or name on its rows that says it is something else. */
function saysNoMore({ titles, columns }: HeadedTable): boolean {
  const further = columns.flatMap(({ labels }) => labels.slice(1));
  const headings = columns
    .filter(({ heading, cells }) => cells === "number" && !parseTerm(heading))
    .map(({ heading }) => heading);
  const differs = (text: string): boolean => {
    const { names, frequency, units, dayCount } = statementOf(text);
    const isOtherFigure = names.some((name) => /^(zero|discount|forward|spread|volatility)$/.test(name));
    return (
      isOtherFigure ||
      dayCount !== undefined ||
      (units ?? "percent") !== "percent" ||
      /^(annual|quarterly)$/.test(frequency ?? "")
    );
  };
  const isKeyed = columns.some(({ cells, sample }) => cells === "term" || (cells === "text" && sample.some(differs)));
  return (
    !isKeyed &&
    ![...titles, ...further, ...headings.filter((heading) => /zero|spot|discount/i.test(heading))].some(differs)
  );
}

const FED_PARAMETERS: readonly string[] = ["BETA0", "BETA1", "BETA2", "BETA3", "TAU1", "TAU2"];
const BUNDESBANK_PARAMETERS: readonly string[] = ["B0", "B1", "B2", "B3", "T1", "T2"];

const PUBLISHERS: readonly Publisher[] = [
  {
    description: "Federal Reserve Svensson parameters, percent, continuously compounded",
    nameOf: (heading) => FED_PARAMETERS.find((name) => name === heading.toUpperCase()),
    isReal: (file) => speaksOfReal(file) || file.columns.some(({ heading }) => /^(TIPS|BKEVEN)/i.test(heading)),
    hasKnownExtras: true,
    mayBeRestated: true,
    needs: FED_PARAMETERS,
    curveOf: (figures) => svensson(figures, FED_PARAMETERS),
  },
  {
    description: "Bundesbank Svensson parameters, percent, taken as annually compounded and sampled as zero rates",
    nameOf: (heading) => /^BBSIS\..*\.ZST\.(B[0-3]|T[12])\..*(?<!FLAGS)$/.exec(heading.toUpperCase())?.[1],
    hasKnownExtras: true,
    needs: BUNDESBANK_PARAMETERS,
    curveOf: (figures) => fromAnnualCompounding(svensson(figures, BUNDESBANK_PARAMETERS)),
  },
  {
    description: "European Central Bank zero rates, percent, continuously compounded",
    hasKnownExtras: true,
    nameOf: (heading) => /SV_C_YM\.SR_(\w+)/i.exec(heading)?.[1],
    curveOf: (figures) => curveThrough("zero", percentPoints(figures)),
  },
  {
    description: "US Treasury bill rates, percent, bank discount on ACT/360",
    hasKnownExtras: true,
    nameOf: (heading) => /^(\d+ weeks) bank discount$/i.exec(heading.replaceAll("_", " "))?.[1],
    curveOf: (figures) =>
      curveThrough(
        "discount",
        percentPoints(figures).map(([t, rate]) => [t, 1 - (rate * t * DAYS_A_YEAR) / 360]),
      ),
  },
  {
    description: "Japan's Ministry of Finance par yields, percent, semiannual",
    recognises: (file) => file.columns.some(({ heading }) => /^\d+年$/.test(heading)) && saysNoMore(file),
    nameOf: (heading) => (/^\d+年$/.test(heading) ? heading.replace("年", "y") : undefined),
    curveOf: (figures) => curveThrough("par", percentPoints(figures)),
  },
  {
    description: "US Treasury par yields, percent, semiannual",
    mayBeRestated: true,
    recognises: (file) => hasTreasuryHeadings(file.columns) && saysNoMore(file),
    // Only its headings tell the Treasury's file of real yields from that of nominal ones.
    isReal: (file) =>
      speaksOfReal(file) ||
      /^5 YR,7 YR,10 YR(,20 YR)?(,30 YR)?$/.test(
        file.columns
          .slice(1)
          .map(({ heading }) => heading)
          .join(),
      ),
    nameOf: (heading) =>
      [
        heading
          .replace(/ \(%\)$/, "")
          .replace("_", " ")
          .replace(",", "."),
      ].find((term) => parseTerm(term)),
    curveOf: (figures) => curveThrough("par", percentPoints(figures)),
  },
  {
    description: "FRED's constant-maturity Treasury yields as par yields, percent, semiannual",
    isOnlyJoined: true,
    nameOf: (heading) => (/^D?GS\d/i.test(heading) ? statementOf(heading).terms[0] : undefined),
    curveOf: (figures) => curveThrough("par", percentPoints(figures)),
  },
];

function isRate(name: string | undefined): boolean {
  return name !== undefined && !/^T(AU)?\d$/.test(name);
}

function dateColumnOf({ columns }: HeadedTable): Column | undefined {
  return columns.find(
    (column) => column.cells === "date" || (column.heading.toLowerCase().endsWith("date") && holdsDayNumbers(column)),
  );
}

function nameIn({ labels }: Column, { nameOf }: Publisher): string | undefined {
  return labels.map(nameOf).find(Boolean);
}

function publisherOf(file: HeadedTable): Publisher | undefined {
  return (
    dateColumnOf(file) &&
    PUBLISHERS.find(
      (publisher) => publisher.recognises?.(file) ?? file.columns.some((column) => nameIn(column, publisher)),
    )
  );
}

/** Whether a file is in the layout of a publisher, all of whom quote in percent. */
export function isPublished(file: HeadedTable): boolean {
  return publisherOf(file) !== undefined;
}

/** Percent, unless the size of the figures says that someone has restated them; then `given` must say how. */
function unitsOf(
  files: readonly HeadedTable[],
  names: readonly (string | undefined)[][],
  given: Units | undefined,
): Units {
  const sizes = files.flatMap(({ rows }, file) =>
    rows.slice(0, 100).flatMap(({ cells }) =>
      cells.flatMap((cell, i) => {
        const quantity = isRate(names[file][i]) && parseDecimal(cell, undefined);
        return quantity && !quantity.units ? [Math.abs(quantity.value)] : [];
      }),
    ),
  );
  // The Treasury gives two decimals.
  const areSmall =
    sizes.every((size) => size < 0.2) && sizes.some((size) => Math.abs(100 * size - Math.round(100 * size)) > 1e-6);
  if (!areSmall && !(sizes.length > 0 && sizes.every((size) => size > 25))) return "percent";
  if (given) return given;
  throw new FileError(
    files[0].table.name,
    `its publisher quotes in percent, but these figures look like ${areSmall ? "decimals" : "basis points"}; settle it with --units`,
  );
}

function reportColumns(
  file: HeadedTable,
  names: readonly (string | undefined)[],
  publisher: Publisher,
  units: Units,
  options: CurveOptions,
  account: Account,
): void {
  const choices = chosenColumns(file.columns, options, () => undefined);
  const uses = new Map<number, Use>([[dateColumnOf(file)?.index ?? 0, { role: "date" }]]);
  for (const [index, name] of names.entries())
    if (name) uses.set(index, parseTerm(name) ? { role: `rate at ${name}`, unit: units } : { role: name });
  const columns = file.columns.map((column) => ({
    ...column,
    choice: choices.get(column.index),
    cells: publisher.hasKnownExtras ? "empty" : column.cells,
  }));
  report({ ...file, columns }, uses, account);
  if (publisher.isReal?.(file)) account.notes.push(`${file.table.name}: ${basisNote("real")}`);
}

/** The curves of one publisher's files, joined by date; undefined if the first is no publisher's. */
export function publishedCurves(
  files: readonly HeadedTable[],
  options: CurveOptions,
  account: Account,
): CurveSource | undefined {
  const publisher = publisherOf(files[0]);
  const choices = files.map(({ columns }) => chosenColumns(columns, options, (role) => role));
  const isOverruled = options.curveType || [...choices[0].values()].some(({ role }) => role !== IGNORE);
  if (!publisher || (files.length === 1 && (isOverruled || publisher.isOnlyJoined))) return undefined;
  const stranger = files.find((file) => publisherOf(file) !== publisher);
  if (stranger) throw new FileError(stranger.table.name, `it cannot join ${files[0].table.name}, whose layout differs`);
  const names = files.map(({ columns }, file) =>
    columns.map((column) => (choices[file].get(column.index)?.role === IGNORE ? undefined : nameIn(column, publisher))),
  );
  const lacking = publisher.needs?.filter((name) => !names.flat().includes(name)) ?? [];
  if (lacking.length > 0)
    throw new FileError(files[0].table.name, `the curve also needs ${lacking.join(", ")}; give all its files together`);
  const units = publisher.mayBeRestated ? unitsOf(files, names, options.units) : "percent";
  for (const [i, file] of files.entries()) reportColumns(file, names[i], publisher, units, options, account);
  const rowsByDate = new Map<string, { file: number; row: DatedRow }[]>();
  for (const [file, headed] of files.entries())
    for (const row of datedRows(headed, dateColumnOf(headed)?.index ?? 0))
      if (!rowsByDate.get(row.date)?.push({ file, row })) rowsByDate.set(row.date, [{ file, row }]);
  const curveOn = (date: string | undefined): CurveSpec | undefined => {
    const figures = new Map<string, number>();
    for (const { file, row } of rowsByDate.get(date ?? "") ?? [])
      for (const [i, name] of names[file].entries()) {
        if (!name || isMissing(row.cells[i] ?? "")) continue;
        const { table } = files[file];
        const cell = atLine(table.name, row.line, () => requireDecimal(row.cells[i], undefined));
        const isPercent = (cell.units ?? units) === "percent" || !isRate(name);
        const value = isPercent
          ? cell.value
          : Number((100 * toDecimal(cell.value, cell.units ?? units)).toPrecision(14));
        if ((figures.get(name) ?? value) !== value)
          throw new FileError(table.name, `${date} has two different values for ${name}`, row.line);
        figures.set(name, value);
      }
    return publisher.curveOf(figures);
  };
  const description = publisher.description.replace("percent", units);
  return {
    description: publisher.isReal?.(files[0]) ? description.replace(/par yields|Svensson/, "real $&") : description,
    dates: [...rowsByDate.keys()],
    curveOn,
  };
}

import { buildCurve, type CurveSpec, parseTerm, zeroRate } from "@x/curves";
import { type CurveSource, curveThrough, type Point } from "./curve-source.js";
import { type DatedTable, hasTreasuryHeadings } from "./dated-table.js";
import { atLine, FileError, type Units } from "./file.js";
import { isMissing, parseQuantity, requireQuantity, toDecimal } from "./numbers.js";

/** The figures of one day by the name of their column. */
type Figures = ReadonlyMap<string, number>;

/** A publisher's layout: which columns matter, and the curve that a day's figures make. */
interface Publisher {
  readonly description: string;
  readonly recognises?: (file: DatedTable) => boolean;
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

const FED_PARAMETERS: readonly string[] = ["BETA0", "BETA1", "BETA2", "BETA3", "TAU1", "TAU2"];
const BUNDESBANK_PARAMETERS: readonly string[] = ["B0", "B1", "B2", "B3", "T1", "T2"];

const PUBLISHERS: readonly Publisher[] = [
  {
    description: "Federal Reserve Svensson parameters, percent, continuously compounded",
    nameOf: (heading) => FED_PARAMETERS.find((name) => name === heading.toUpperCase()),
    needs: FED_PARAMETERS,
    curveOf: (figures) => svensson(figures, FED_PARAMETERS),
  },
  {
    description: "Bundesbank Svensson parameters, percent, taken as annually compounded and sampled as zero rates",
    nameOf: (heading) => /^BBSIS\..*\.ZST\.(B[0-3]|T[12])\..*(?<!FLAGS)$/.exec(heading.toUpperCase())?.[1],
    needs: BUNDESBANK_PARAMETERS,
    curveOf: (figures) => fromAnnualCompounding(svensson(figures, BUNDESBANK_PARAMETERS)),
  },
  {
    description: "European Central Bank zero rates, percent, continuously compounded",
    nameOf: (heading) => /SV_C_YM\.SR_(\w+)/i.exec(heading)?.[1],
    curveOf: (figures) => curveThrough("zero", percentPoints(figures)),
  },
  {
    description: "US Treasury bill rates, percent, bank discount on ACT/360",
    nameOf: (heading) => /^(\d+ weeks) bank discount$/i.exec(heading.replaceAll("_", " "))?.[1],
    curveOf: (figures) =>
      curveThrough(
        "discount",
        percentPoints(figures).map(([t, rate]) => [t, 1 - (rate * t * 365) / 360]),
      ),
  },
  {
    description: "Japan's Ministry of Finance par yields, percent, semiannual",
    nameOf: (heading) => (/^\d+年$/.test(heading) ? heading.replace("年", "y") : undefined),
    curveOf: (figures) => curveThrough("par", percentPoints(figures)),
  },
  {
    description: "US Treasury par yields, percent, semiannual",
    mayBeRestated: true,
    recognises: ({ headings, preamble }) => hasTreasuryHeadings(headings) && !/zero|spot|discount/i.test(preamble),
    nameOf: (heading) =>
      [
        heading
          .replace(/ \(%\)$/, "")
          .replace("_", " ")
          .replace(",", "."),
      ].find((term) => parseTerm(term)),
    curveOf: (figures) => curveThrough("par", percentPoints(figures)),
  },
];

function publisherOf(file: DatedTable): Publisher | undefined {
  return PUBLISHERS.find(({ recognises, nameOf }) => recognises?.(file) ?? file.headings.some(nameOf));
}

/** Whether a file is in the layout of a publisher, all of whom quote in percent. */
export function isPublished(file: DatedTable): boolean {
  return publisherOf(file) !== undefined;
}

/** Percent, unless the size of the figures says that someone has restated them; then `given` must say how. */
function unitsOf(files: readonly DatedTable[], given: Units | undefined): Units {
  const sizes = files.flatMap(({ rows, dateColumn }) =>
    rows.slice(0, 100).flatMap(({ cells }) =>
      cells.flatMap((cell, i) => {
        const quantity = i === dateColumn ? undefined : parseQuantity(cell, cell.includes(",") ? "comma" : "point");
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
    `the Treasury quotes in percent, but these figures look like ${areSmall ? "decimals" : "basis points"}; settle it with --units`,
  );
}

/** The curves of one publisher's files, joined by date; undefined if the first is no publisher's. */
export function publishedCurves(files: readonly DatedTable[], given: Units | undefined): CurveSource | undefined {
  const publisher = publisherOf(files[0]);
  if (!publisher) return undefined;
  const stranger = files.find((file) => publisherOf(file) !== publisher);
  if (stranger) throw new FileError(stranger.table.name, `it cannot join ${files[0].table.name}, whose layout differs`);
  const names = files.map(({ headings }) => headings.map(publisher.nameOf));
  const lacking = publisher.needs?.filter((name) => !names.flat().includes(name)) ?? [];
  if (lacking.length > 0)
    throw new FileError(files[0].table.name, `the curve also needs ${lacking.join(", ")}; give all its files together`);
  const units = publisher.mayBeRestated ? unitsOf(files, given) : "percent";
  const rowsByDate = new Map<string, { file: number; row: DatedTable["rows"][number] }[]>();
  for (const [file, { rows }] of files.entries())
    for (const row of rows)
      if (!rowsByDate.get(row.date)?.push({ file, row })) rowsByDate.set(row.date, [{ file, row }]);
  const curveOn = (date: string | undefined): CurveSpec | undefined => {
    const figures = new Map<string, number>();
    for (const { file, row } of rowsByDate.get(date ?? "") ?? [])
      for (const [i, name] of names[file].entries()) {
        if (!name || isMissing(row.cells[i] ?? "")) continue;
        const { table } = files[file];
        const cell = atLine(table.name, row.line, () =>
          requireQuantity(row.cells[i], row.cells[i].includes(",") ? "comma" : "point"),
        );
        const isPercent = (cell.units ?? units) === "percent";
        const value = isPercent
          ? cell.value
          : Number((100 * toDecimal(cell.value, cell.units ?? units)).toPrecision(14));
        if ((figures.get(name) ?? value) !== value)
          throw new FileError(table.name, `${date} has two different values for ${name}`, row.line);
        figures.set(name, value);
      }
    return publisher.curveOf(figures);
  };
  return { description: publisher.description.replace("percent", units), dates: [...rowsByDate.keys()], curveOn };
}

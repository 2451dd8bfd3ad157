import type { CurveSpec } from "@x/curves";
import { ArgumentError } from "@x/solvers";
import { withJoinedDate } from "./columns/dated-rows.js";
import { headedTable } from "./columns/header.js";
import type { Account } from "./columns/roles.js";
import { checkedCurve } from "./curve/plausible.js";
import { publishedCurves } from "./curve/publishers.js";
import { NOT_A_CURVE } from "./curve/shape.js";
import { tableCurves } from "./curve/table-curves.js";
import type { CurveOptions, CurveSource } from "./curve-source.js";
import { type ColumnReading, type DataFile, FileError, KindError } from "./file.js";
import { typedObject } from "./json.js";
import { oreQuotes } from "./ore.js";
import { oreCurves } from "./ore-curves.js";
import { type Content, readContent } from "./table.js";

/** One day's curve. The last note says what was read: publisher, units, compounding and date. */
export interface CurveReading {
  readonly curve: CurveSpec;
  /** For a term rate's curve of `quotes`, the overnight curve of the same file that its swaps are discounted on. */
  readonly discountCurve?: CurveSpec;
  /** Undefined when neither the file nor the options give a day. */
  readonly date?: string;
  readonly notes: readonly string[];
  /** Of a table; with several files, of the last. */
  readonly columns?: readonly ColumnReading[];
}

/** Every curve of a file. */
export interface CurveHistory {
  /** In rising order; none for a file without dates. Years may be missing between them. */
  readonly dates: readonly string[];
  /** Undefined for a day with no row, or with a row that holds no values. */
  curveOn(date?: string): CurveSpec | undefined;
  readonly notes: readonly string[];
  readonly columns?: readonly ColumnReading[];
}

function recognise(
  names: readonly string[],
  contents: readonly Content[],
  options: CurveOptions,
  account: Account,
): CurveSource {
  const [{ table, json }] = contents;
  const ore = table ? oreQuotes(table) : [];
  const headed =
    ore.length > 0
      ? []
      : contents.flatMap((one) => (one.table && headedTable(one.table)) ?? []).map((one) => withJoinedDate(one, false));
  const published = headed.length === contents.length ? publishedCurves(headed, options, account) : undefined;
  if (published) return published;
  if (contents.length > 1)
    throw new FileError(names.join(", "), "several files make one curve only in the layout of one publisher");
  if (table && ore.length > 0) return oreCurves(table.name, ore, options);
  if (headed.length > 0) return tableCurves(headed[0], options, account);
  if (table) throw new KindError(table.name, NOT_A_CURVE);
  const curve = typedObject(names[0], json, "curve") as unknown as CurveSpec;
  return {
    description: `a JSON curve of type ${curve.type}`,
    dates: [],
    day: curve.type === "quotes" ? curve.date : undefined,
    curveOn: () => curve,
  };
}

function nameOf(names: readonly string[]): string {
  return names.length > 1 ? `${names[0]} and ${names.length - 1} more` : names[0];
}

function curvesOn(
  names: readonly string[],
  source: CurveSource,
  { interpolation }: CurveOptions,
  date: string | undefined,
): Partial<Pick<CurveReading, "curve" | "discountCurve">> {
  const day = source.dates.length > 0 ? date : undefined;
  return checkedCurve(nameOf(names), date, interpolation, () => ({
    curve: source.curveOn(day),
    discountCurve: source.discountCurveOn?.(day),
  }));
}

function historyOf(
  names: readonly string[],
  source: CurveSource,
  options: CurveOptions,
  { notes, columns }: Account,
): CurveHistory {
  const curveOn = (date?: string): CurveSpec | undefined => curvesOn(names, source, options, date).curve;
  return {
    dates: source.dates.toSorted(),
    curveOn,
    notes: [...notes, `${nameOf(names)}: read as ${source.description}`],
    columns,
  };
}

/** One day's curve from files that have been opened. */
export function curveOf(
  names: readonly string[],
  contents: readonly Content[],
  options: CurveOptions,
  account: Account,
): CurveReading {
  const source = recognise(names, contents, options, account);
  const { dates, curveOn, notes, columns } = historyOf(names, source, options, account);
  const date = options.date ?? source.day ?? dates.findLast((day) => curveOn(day));
  const { curve, discountCurve } = curvesOn(names, source, options, date);
  if (curve) {
    const own = date === undefined ? undefined : source.accountOn?.(date);
    const last = `${notes.at(-1)}${date ? `, for ${date}` : ""}${own ? `; ${own.ending}` : ""}`;
    const told = [...notes.slice(0, -1), ...(own?.notes ?? []), last];
    return { curve, ...(discountCurve && { discountCurve }), date, columns, notes: told };
  }
  const nearest = date
    ? [dates.findLast((day) => day < date && curveOn(day)), dates.find((day) => day > date && curveOn(day))].filter(
        Boolean,
      )
    : [];
  if (nearest.length === 0) throw new FileError(nameOf(names), "the file holds no rates");
  throw new FileError(
    nameOf(names),
    `no curve for ${date}; the nearest ${nearest.length > 1 ? "dates are" : "date is"} ${nearest.join(" and ")}`,
  );
}

async function opened(files: readonly DataFile[], options: CurveOptions): Promise<[string[], Content[], Account]> {
  if (files.length === 0) throw new ArgumentError("files", "must hold at least one file");
  const notes: string[] = [];
  return [
    files.map(({ name }) => name),
    await Promise.all(files.map((file) => readContent(file, options, notes))),
    { notes },
  ];
}

/** Reads all the days of a curve file, or of the files over which a publisher splits its curve. */
export async function readCurveHistory(files: readonly DataFile[], options: CurveOptions = {}): Promise<CurveHistory> {
  const [names, contents, account] = await opened(files, options);
  return historyOf(names, recognise(names, contents, options, account), options, account);
}

/**
 * Reads one day's curve, recognising the layout by its content.
 * @throws FileError, which names the nearest dates when the day asked for has no curve.
 */
export async function readCurve(files: readonly DataFile[], options: CurveOptions = {}): Promise<CurveReading> {
  const [names, contents, account] = await opened(files, options);
  return curveOf(names, contents, options, account);
}

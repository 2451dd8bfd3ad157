import { buildCurve, type CurveSpec } from "@x/curves";
import { ArgumentError, NumericalError } from "@x/solvers";
import type { CurveOptions, CurveSource } from "./curve-source.js";
import { datedTable } from "./dated-table.js";
import { CellError, type DataFile, FileError } from "./file.js";
import { typedObject } from "./json.js";
import { oreQuotes } from "./ore.js";
import { oreCurves } from "./ore-curves.js";
import { plainCurves } from "./plain-curve.js";
import { publishedCurves } from "./publishers.js";
import { type Content, readContent } from "./table.js";

/** One day's curve. The last note says what was read: publisher, units, compounding and date. */
export interface CurveReading {
  readonly curve: CurveSpec;
  /** Undefined when neither the file nor the options give a day. */
  readonly date?: string;
  readonly notes: readonly string[];
}

/** Every curve of a file. */
export interface CurveHistory {
  /** In rising order; none for a file without dates. Years may be missing between them. */
  readonly dates: readonly string[];
  /** Undefined for a day with no row, or with a row that holds no values. */
  curveOn(date?: string): CurveSpec | undefined;
  readonly notes: readonly string[];
}

function recognise(names: readonly string[], contents: readonly Content[], options: CurveOptions): CurveSource {
  const [{ table, json }] = contents;
  const ore = table ? oreQuotes(table) : [];
  const dated =
    ore.length > 0 || options.curveType ? [] : contents.flatMap((one) => (one.table && datedTable(one.table)) ?? []);
  const published = dated.length === contents.length ? publishedCurves(dated, options.units) : undefined;
  if (published) return published;
  if (contents.length > 1)
    throw new FileError(names.join(", "), "several files make one curve only in the layout of one publisher");
  if (table) return ore.length > 0 ? oreCurves(table.name, ore, options.curveName) : plainCurves(table, options);
  const curve = typedObject(names[0], json, "curve") as unknown as CurveSpec;
  return { description: `a JSON curve of type ${curve.type}`, dates: [], curveOn: () => curve };
}

function nameOf(files: readonly DataFile[]): string {
  return files.length > 1 ? `${files[0].name} and ${files.length - 1} more` : files[0].name;
}

/** Reads all the days of a curve file, or of the files over which a publisher splits its curve. */
export async function readCurveHistory(files: readonly DataFile[], options: CurveOptions = {}): Promise<CurveHistory> {
  if (files.length === 0) throw new ArgumentError("files", "must hold at least one file");
  const notes: string[] = [];
  const contents = await Promise.all(files.map((file) => readContent(file, options, notes)));
  const source = recognise(
    files.map(({ name }) => name),
    contents,
    options,
  );
  const { interpolation } = options;
  const curveOn = (date?: string): CurveSpec | undefined => {
    try {
      const found = source.curveOn(source.dates.length > 0 ? date : undefined);
      const curve = found && interpolation && "times" in found ? { ...found, interpolation } : found;
      if (curve) buildCurve(curve);
      return curve;
    } catch (error) {
      if (!(error instanceof CellError || error instanceof ArgumentError || error instanceof NumericalError))
        throw error;
      throw new FileError(nameOf(files), `no curve can be built${date ? ` for ${date}` : ""}: ${error.message}`);
    }
  };
  return {
    dates: source.dates.toSorted(),
    curveOn,
    notes: [...notes, `${nameOf(files)}: read as ${source.description}`],
  };
}

/**
 * Reads one day's curve, recognising the layout by its content.
 * @throws FileError, which names the nearest dates when the day asked for has no curve.
 */
export async function readCurve(files: readonly DataFile[], options: CurveOptions = {}): Promise<CurveReading> {
  const { dates, curveOn, notes } = await readCurveHistory(files, options);
  const date = options.date ?? dates.findLast((day) => curveOn(day));
  const curve = curveOn(date);
  if (curve) return { curve, date, notes: date ? notes.with(-1, `${notes.at(-1)}, for ${date}`) : notes };
  const nearest = date
    ? [dates.findLast((day) => day < date && curveOn(day)), dates.find((day) => day > date && curveOn(day))].filter(
        Boolean,
      )
    : [];
  if (nearest.length === 0) throw new FileError(nameOf(files), "the file holds no rates");
  throw new FileError(
    nameOf(files),
    `no curve for ${date}; the nearest ${nearest.length > 1 ? "dates are" : "date is"} ${nearest.join(" and ")}`,
  );
}

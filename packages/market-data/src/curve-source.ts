import type { CurveSpec, Interpolation } from "@x/curves";
import { LIMITS } from "@x/pricers";
import { CellError, type ReadOptions } from "./file.js";

export type TableType = "zero" | "par" | "discount";

/** What picks a curve out of its files, beside the options of every reader. */
export interface CurveOptions extends ReadOptions {
  /** The day, as `YYYY-MM-DD`; the latest with a curve by default. */
  readonly date?: string;
  /** What the figures of a plain table are, where it does not say. */
  readonly curveType?: TableType;
  /** Which of several curves: in a table its heading or the name on its rows, and in an ORE file an index or a name such as `EUR-6M`. */
  readonly curveName?: string;
  /** The index that a table's swap rates are on, where it does not say. In an ORE file it picks the curve. */
  readonly index?: string;
  readonly interpolation?: Interpolation;
}

/** A recognised layout. */
export interface CurveSource {
  /** Publisher, units and compounding. */
  readonly description: string;
  /** The days that have a row; none for a file without dates. */
  readonly dates: readonly string[];
  /** The day that a file without such rows says its one curve is for. */
  readonly day?: string;
  /** Undefined on a day whose row holds no values. */
  curveOn(date: string | undefined): CurveSpec | undefined;
  /** What the swaps of a term rate's curve of quotes are discounted on. */
  discountCurveOn?(date: string | undefined): CurveSpec | undefined;
  /** What to say of one day: notes, and an ending for the last of them. */
  accountOn?(date: string): { readonly notes: readonly string[]; readonly ending: string };
}

const MOST_PAR_YIELDS: number = 1000;

/** A time in years, and the rate or discount factor there. */
export type Point = readonly [time: number, value: number];

/** The curve through some points in any order, or undefined if there are none. */
export function curveThrough(type: TableType, points: readonly Point[], frequency: number = 2): CurveSpec | undefined {
  const distinct = new Map<number, number>();
  for (const [time, value] of points.toSorted((a, b) => a[0] - b[0])) {
    if ((distinct.get(time) ?? value) !== value)
      throw new CellError(`the maturity of ${time} years has two different values`);
    distinct.set(time, value);
  }
  const [times, values] = [[...distinct.keys()], [...distinct.values()]];
  if (times.length === 0) return undefined;
  const most = type === "par" ? MOST_PAR_YIELDS : LIMITS.pillars;
  if (times.length > most) throw new CellError(`it has ${times.length} maturities, and the limit is ${most}`);
  if (type === "par") return { type, times, yields: values, frequency };
  return type === "zero" ? { type, times, rates: values } : { type, times, factors: values };
}

// A day's move is the change of the zero rate at every maturity. It means the same for par yields, zero rates and
// Svensson parameters, and multiplies today's discount factors by P(later, t) / P(earlier, t).
import { buildCurve, type CurveSpec, type DiscountCurve, parseDate } from "@x/curves";

export interface DatedCurve {
  /** `YYYY-MM-DD`. */
  readonly date: string;
  readonly curve: CurveSpec;
}

/** The move that ended on `date`. Its `curve` holds the factors that discount factors were multiplied by. */
export type CurveMove = DatedCurve;

/** Markets close for a week and a half at most. A longer gap is missing data, and its move is no day's. */
const LONGEST_GAP_DAYS: number = 11;

/** Where a smooth curve is sampled: twice a month to 5 years, monthly to 15, quarterly to 30, yearly to 100. */
function fineTimes(): number[] {
  const steps = (from: number, to: number, perYear: number): number[] =>
    Array.from({ length: (to - from) * perYear }, (_, i) => from + (i + 1) / perYear);
  return [...steps(0, 5, 24), ...steps(5, 15, 12), ...steps(15, 30, 4), ...steps(30, 100, 1)];
}

/** Times between which the logarithm of the discount factor is straight, or nearly so. */
function knotsOf(spec: CurveSpec, { pillars }: DiscountCurve): readonly number[] {
  if (spec.type === "flat") return [1];
  const isStraight = "times" in spec && (spec.interpolation ?? "log-linear") === "log-linear";
  return isStraight ? pillars : [...pillars, ...fineTimes()];
}

/** The curve whose discount factors are those of `a`, times those of `b` to a power. */
export function product(a: CurveSpec, b: CurveSpec, power: 1 | -1): CurveSpec {
  const [first, second] = [buildCurve(a), buildCurve(b)];
  const times = [...knotsOf(a, first), ...knotsOf(b, second)]
    .sort((s, t) => s - t)
    .filter((t, i, all) => t > (all[i - 1] ?? 0) + 1e-9);
  return { type: "discount", times, factors: times.map((t) => first.discount(t) * second.discount(t) ** power) };
}

/** A maturity that only one of two days quotes would show as a move that never happened, so it is left out. */
function atSharedTimes(spec: CurveSpec, other: CurveSpec): CurveSpec {
  if (!("times" in spec && "times" in other)) return spec;
  const shared = new Set(other.times);
  const kept = (values: readonly number[]): number[] => values.filter((_, i) => shared.has(spec.times[i]));
  const times = kept(spec.times);
  // Pillars that are dates lie at other times each day.
  if (2 * times.length < Math.min(spec.times.length, other.times.length)) return spec;
  if (spec.type === "par") return { ...spec, times, yields: kept(spec.yields) };
  return spec.type === "zero"
    ? { ...spec, times, rates: kept(spec.rates) }
    : { ...spec, times, factors: kept(spec.factors) };
}

/** The move from each day to the next, for days in rising order. Two days more than 11 apart give none. */
export function dailyMoves(days: readonly DatedCurve[]): CurveMove[] {
  return days.slice(1).flatMap(({ date, curve }, i) => {
    const earlier = days[i];
    if (Number(parseDate(date)) - Number(parseDate(earlier.date)) > LONGEST_GAP_DAYS) return [];
    return [{ date, curve: product(atSharedTimes(curve, earlier.curve), atSharedTimes(earlier.curve, curve), -1) }];
  });
}

// A day's move is the change of the zero rate at every maturity. It means the same for par yields, zero rates and
// Svensson parameters, and multiplies today's discount factors by P(later, t) / P(earlier, t).
import { buildCurve, type CurveQuote, type CurveSpec, type DiscountCurve, parseDate, rateIndex } from "@x/curves";
import type { TradeRequest, Volatilities } from "@x/pricers";
import { type VolatilityMove, volatilityMove } from "./volatility-moves.js";

export interface DatedCurve {
  /** `YYYY-MM-DD`. */
  readonly date: string;
  readonly curve: CurveSpec;
  /** The day's option quotes, if they are to move too. */
  readonly volatilities?: Volatilities;
  /** The curves of quotes and the volatilities of each index, if each is to move by its own history. */
  readonly markets?: readonly Pick<TradeRequest, "curve" | "projectionCurve" | "volatilities">[];
}

/** The move that ended on `date`. */
export interface CurveMove {
  readonly date: string;
  /** The factors that discount factors were multiplied by. */
  readonly curve: CurveSpec;
  /** The same for each index, which its curves of quotes take in place of `curve`. */
  readonly indexCurves?: Readonly<Record<string, CurveSpec | undefined>>;
  readonly volatilities?: VolatilityMove;
}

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
  const isStraight = ("times" in spec || "quotes" in spec) && (spec.interpolation ?? "log-linear") === "log-linear";
  return isStraight ? pillars : [...pillars, ...fineTimes()];
}

function distinct(times: readonly number[]): number[] {
  return times.toSorted((s, t) => s - t).filter((t, i, all) => t > (all[i - 1] ?? 0) + 1e-9);
}

/** A curve of quotes as its discount factors, which need no day and no other curve. */
export function withoutQuotes(spec: CurveSpec, valuationDate: string | undefined, discount?: CurveSpec): CurveSpec {
  if (spec.type !== "quotes") return spec;
  const built = buildCurve(spec, { valuationDate, discountCurve: discount && buildCurve(discount, { valuationDate }) });
  const times = distinct(knotsOf(spec, built));
  return { type: "discount", times, factors: times.map((t) => built.discount(t)) };
}

/** The index that a curve of quotes names, or else no text. */
export function indexOf(spec: CurveSpec): string {
  return (spec.type === "quotes" && rateIndex(spec.index ?? "")?.name) || "";
}

/** The curve whose discount factors are those of `a`, times those of `b` to a power. */
export function product(a: CurveSpec, b: CurveSpec, power: 1 | -1): CurveSpec {
  const [first, second] = [buildCurve(a), buildCurve(b)];
  const times = distinct([...knotsOf(a, first), ...knotsOf(b, second)]);
  return { type: "discount", times, factors: times.map((t) => first.discount(t) * second.discount(t) ** power) };
}

/** A maturity that only one of two days quotes would show as a move that never happened, so it is left out. */
function atSharedTimes(spec: CurveSpec, other: CurveSpec): CurveSpec {
  if (spec.type === "quotes" && other.type === "quotes") {
    const keyOf = (quote: CurveQuote): string => `${quote.type} ${"term" in quote ? quote.term : quote.start}`;
    const keys = new Set(other.quotes.map(keyOf));
    const quotes = spec.quotes.filter((quote) => keys.has(keyOf(quote)));
    return 2 * quotes.length < Math.min(spec.quotes.length, keys.size) ? spec : { ...spec, quotes };
  }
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

/** A curve on a day, and the one that its swaps are discounted on. */
type DayCurve = readonly [date: string, curve: CurveSpec, discount?: CurveSpec];

function curveMove(earlier: DayCurve, later: DayCurve): CurveSpec {
  const shared = ([date, curve, discount]: DayCurve, [, other]: DayCurve): CurveSpec =>
    withoutQuotes(atSharedTimes(curve, other), date, discount);
  return product(shared(later, earlier), shared(earlier, later), -1);
}

function curvesByIndex({ date, markets = [] }: DatedCurve): Map<string, DayCurve> {
  const own = markets.flatMap(({ curve, projectionCurve }): DayCurve[] => [
    ...(curve ? [[date, curve] as const] : []),
    ...(projectionCurve ? [[date, projectionCurve, curve] as const] : []),
  ]);
  return new Map(own.filter(([, curve]) => indexOf(curve)).map((one) => [indexOf(one[1]), one]));
}

function volatilitiesOf({ volatilities, markets = [] }: DatedCurve): Volatilities[] {
  return volatilities ? [volatilities] : markets.flatMap((market) => market.volatilities ?? []);
}

/** The move from each day to the next, for days in rising order. Two days more than 11 apart give none. */
export function dailyMoves(days: readonly DatedCurve[]): CurveMove[] {
  return days.slice(1).flatMap((later, i) => {
    const [earlier, { date }] = [days[i], later];
    if (Number(parseDate(date)) - Number(parseDate(earlier.date)) > LONGEST_GAP_DAYS) return [];
    const before = curvesByIndex(earlier);
    const indexCurves = [...curvesByIndex(later)]
      .filter(([index]) => before.has(index))
      .map(([index, own]) => [index, curveMove(before.get(index) as DayCurve, own)]);
    const volatilities = volatilityMove(volatilitiesOf(earlier), volatilitiesOf(later));
    return {
      date,
      curve: curveMove([earlier.date, earlier.curve], [date, later.curve]),
      ...(indexCurves.length > 0 && { indexCurves: Object.fromEntries(indexCurves) }),
      ...(Object.keys(volatilities).length > 0 && { volatilities }),
    };
  });
}

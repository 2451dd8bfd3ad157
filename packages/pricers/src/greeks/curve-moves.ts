// The ways in which a curve is moved: in parallel, and one pillar at a time.
import type { CurveSpec, DiscountCurve } from "@x/curves";
import { pillarOf, quoteSwaps } from "@x/curves/internal";
import { modelDiscountFactors } from "../engine/discounts.js";
import { curveOf, type Market } from "../engine/market.js";
import { type Clock, todayOf } from "../resolve/clock.js";

/** The curve after its rates have risen by `rise`. A projection curve is given the curve that discounts its swaps. */
export type CurveMove = (rise: number, discountCurve?: DiscountCurve) => DiscountCurve;

export interface CurveMoves {
  readonly parallel: CurveMove;
  /** Together they make the parallel move. There is no move for a pillar that cannot matter. */
  readonly pillars: readonly { readonly time: number; readonly move?: CurveMove }[];
}

type QuotedCurve = Extract<CurveSpec, { times: readonly number[] } | { type: "quotes" }>;

const KEY_RATES: readonly number[] = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];
/** A curve with more pillars, such as one a day, is a table and no set of quotes. */
const MOST_PILLARS: number = 150;

function withRises(spec: QuotedCurve, rise: (pillar: number) => number): CurveSpec {
  if (spec.type === "quotes") {
    const quotes = spec.quotes.map((quote, i) =>
      quote.type === "future"
        ? { ...quote, price: quote.price - 100 * rise(i) }
        : { ...quote, rate: quote.rate + rise(i) },
    );
    return { ...spec, quotes };
  }
  if (spec.type === "par") return { ...spec, yields: spec.yields.map((value, i) => value + rise(i)) };
  if (spec.type === "zero") return { ...spec, rates: spec.rates.map((value, i) => value + rise(i)) };
  return { ...spec, factors: spec.factors.map((value, i) => value * Math.exp(-rise(i) * spec.times[i])) };
}

/** Moves a curve's own quotes, and builds it again. */
function quoteMoves(spec: QuotedCurve, horizon: number, clock: Clock): CurveMoves {
  const move =
    (share: (pillar: number) => number): CurveMove =>
    (rise, discountCurve) =>
      curveOf(
        withRises(spec, (pillar) => rise * share(pillar)),
        "curve",
        clock,
        discountCurve,
      );
  const local = (spec.interpolation ?? "log-linear") === "log-linear";
  const times = spec.type === "quotes" ? quoteSwaps(spec, todayOf(clock)).map(pillarOf) : spec.times;
  const rising = times.map((time, quote) => ({ time, quote })).sort((a, b) => a.time - b.time);
  const pillars = rising.map(({ time, quote }, i) => ({
    time,
    move: local && rising[i - 1]?.time >= horizon ? undefined : move((pillar) => Number(pillar === quote)),
  }));
  return { parallel: move(() => 1), pillars: pillars.filter(({ time }) => time > 0) };
}

/** 1 at a key rate, falling to 0 at its neighbours; the first and the last stay 1 beyond the ends. */
function tent(key: number, t: number): number {
  const neighbour = KEY_RATES[t < KEY_RATES[key] ? key - 1 : key + 1];
  return neighbour === undefined ? 1 : Math.max((t - neighbour) / (KEY_RATES[key] - neighbour), 0);
}

/** Moves the zero rates of any curve, by Ho's key-rate tents. */
export function keyRateMoves(curve: DiscountCurve, horizon: number): CurveMoves {
  const pillars = [...new Set([...curve.pillars, ...KEY_RATES])].sort((a, b) => a - b);
  const move =
    (share: (t: number) => number): CurveMove =>
    (rise) => ({ pillars, discount: (t: number): number => curve.discount(t) * Math.exp(-rise * share(t) * t) });
  return {
    parallel: move(() => 1),
    pillars: KEY_RATES.map((time, key) => ({
      time,
      move: KEY_RATES[key - 1] >= horizon ? undefined : move((t) => tent(key, t)),
    })),
  };
}

/** `horizon` is the last time that the trade depends on. */
export function movesOf(spec: CurveSpec, curve: DiscountCurve, horizon: number, clock: Clock): CurveMoves {
  return spec.type === "quotes" || ("times" in spec && spec.times.length <= MOST_PILLARS)
    ? quoteMoves(spec, horizon, clock)
    : keyRateMoves(curve, horizon);
}

/** The curve that a model makes itself. The factors at `times` are found together, and none is found twice. */
export function ownCurve(market: Market, times: readonly number[]): DiscountCurve {
  const known = new Map(modelDiscountFactors(market, times).map((factor, i) => [times[i], factor]));
  const discount = (t: number): number => {
    if (!known.has(t)) known.set(t, modelDiscountFactors(market, [t])[0]);
    return known.get(t) as number;
  };
  return { discount, pillars: [] };
}

// Volatilities are linear in the figures of a few nodes. A reading says in which, so that risk can flow back to the quotes.

import type { Market } from "../engine/market.js";
import type { CapOrFloor, Swaption } from "../request/instrument.js";
import { firstFrom } from "../resolve/legs.js";

/** The quotes that move together: a swaption's at-the-money quote with its smile, or the caps of one maturity. */
export interface Bucket {
  readonly type?: "cap";
  readonly expiry: number;
  readonly tenor: number;
  /** The instrument of its quotes. */
  readonly instrument: Swaption | CapOrFloor;
}

/** The curves that quotes are read on, and what has been worked out on them so far. */
export interface QuoteCurves {
  readonly market: Market;
  readonly known: Map<object, unknown>;
}

export function once<Value>({ known }: QuoteCurves, key: object, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

export interface QuoteNode {
  /** Volatilities and strikes. */
  figures(curves: QuoteCurves): readonly number[];
  /** Whether they are the same on all curves. */
  readonly isFixed: boolean;
  /** The derivatives of one of them by the normal volatilities of each bucket. */
  byBucket(figure: number): Iterable<readonly [Bucket, number]>;
  /** What is wrong with the quote behind one of them. */
  problem(figure: number): string | undefined;
}

export interface Term {
  readonly node: QuoteNode;
  readonly figure: number;
  readonly weight: number;
}

/** A normal volatility, with its derivatives. */
export interface Reading {
  volatility: number;
  byStrike: number;
  byTenor: number;
  readonly terms: Term[];
}

export function emptyReading(): Reading {
  return { volatility: 0, byStrike: 0, byTenor: 0, terms: [] };
}

/** One point's share of a linear interpolation, and that share's derivative by the place that is read. */
export interface Share {
  readonly index: number;
  readonly weight: number;
  readonly slope: number;
}

const SAME_PLACE: number = 1e-12;

/** Among rising places, level beyond the ends. On one of them the slope is the mean of those on its two sides. */
export function sharesOf(places: readonly number[], x: number): Share[] {
  const next = firstFrom(places, x - SAME_PLACE);
  if (next === places.length) return [{ index: next - 1, weight: 1, slope: 0 }];
  const before = next > 0 ? 1 / (places[next] - places[next - 1]) : 0;
  if (places[next] > x + SAME_PLACE) {
    if (next === 0) return [{ index: 0, weight: 1, slope: 0 }];
    const weight = (x - places[next - 1]) * before;
    return [
      { index: next - 1, weight: 1 - weight, slope: -before },
      { index: next, weight, slope: before },
    ];
  }
  const after = places[next + 1] > places[next] ? 1 / (places[next + 1] - places[next]) : 0;
  return [
    { index: next - 1, weight: 0, slope: -before / 2 },
    { index: next, weight: 1, slope: (before - after) / 2 },
    { index: next + 1, weight: 0, slope: after / 2 },
  ].filter(({ weight, slope }) => weight !== 0 || slope !== 0);
}

/** A point of a smile: its strike is one figure of a node, and its volatility the next. */
export interface StrikePoint {
  readonly node: QuoteNode;
  readonly figure: number;
}

/** Adds `weight` times a smile at a strike to a reading, and returns the smile's own value there. */
export function readSmile(
  reading: Reading,
  weight: number,
  [points, strikes]: readonly [readonly StrikePoint[], readonly number[]],
  strike: number,
  curves: QuoteCurves,
): number {
  const shares = sharesOf(strikes, strike);
  let [value, slope] = [0, 0];
  for (const share of shares) {
    const { node, figure } = points[share.index];
    const volatility = node.figures(curves)[figure + 1];
    value += share.weight * volatility;
    slope += share.slope * volatility;
  }
  for (const share of weight === 0 ? [] : shares) {
    if (share.weight === 0) continue;
    const { node, figure } = points[share.index];
    reading.terms.push({ node, figure: figure + 1, weight: weight * share.weight });
    if (!node.isFixed) reading.terms.push({ node, figure, weight: -weight * share.weight * slope });
  }
  reading.volatility += weight * value;
  reading.byStrike += weight * slope;
  return value;
}

/** Adds what is wrong with the quotes that a reading rests on. */
export function addProblems({ terms }: Reading, problems: Map<string, string>): void {
  for (const { node, figure } of terms) {
    const problem = node.problem(figure);
    if (problem) problems.set(problem, problem);
  }
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key)?.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The derivatives of a sum of terms by the normal volatilities of each bucket. */
export function bucketSlopes(terms: Iterable<Term>): Map<Bucket, number> {
  const slopes = new Map<Bucket, number>();
  for (const { node, figure, weight } of terms)
    for (const [bucket, slope] of node.byBucket(figure)) slopes.set(bucket, (slopes.get(bucket) ?? 0) + weight * slope);
  return slopes;
}

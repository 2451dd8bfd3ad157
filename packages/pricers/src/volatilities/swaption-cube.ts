// Swaption volatilities between the quotes. The at-the-money one is linear in tenor along each expiry, and then in expiry.
// The smile, less that, is read in the same way among the nodes that have one. Both are level beyond their ends.

import { type Rolling, rolledDate, yearsBetween } from "@x/curves/internal";
import { invalid, PricingError } from "../request/errors.js";
import type { Swaption, Time } from "../request/instrument.js";
import { type Clock, dateOf, isDate, lengthOf, todayOf } from "../resolve/clock.js";
import { type Bucket, emptyReading, groupBy, type QuoteCurves, type Reading, readSmile, sharesOf } from "./nodes.js";
import { plainTrade, type Quote, whyLeftOut } from "./quotes.js";
import { type SwaptionNode, swaptionNode } from "./swaption-node.js";

/** The nodes of one expiry, by rising tenor. */
interface Row {
  readonly expiry: Time;
  readonly tenors: readonly number[];
  readonly nodes: readonly SwaptionNode[];
}

interface Matrix {
  readonly rows: readonly Row[];
  /** The time to each row's expiry, for each way in which trades roll their dates. */
  readonly times: Map<string, number[]>;
}

/** A node that the matrix lacks. */
interface Gap {
  readonly expiry: number;
  readonly tenor: number;
  readonly sentence: string;
}

export interface SwaptionCube {
  readonly base: QuoteCurves;
  readonly levels: Matrix;
  readonly smiles: Matrix;
  readonly gaps: readonly Gap[];
}

function expiryOf({ expiry, exerciseDates }: Swaption): Time {
  return expiry ?? (exerciseDates?.[0] as Time);
}

function bucketOf(quote: Quote<Swaption>, base: QuoteCurves): Bucket {
  const { plain: instrument } = quote;
  const { tenor, start, notionals } = instrument;
  const expiry = expiryOf(instrument);
  if (expiry !== undefined && !(isDate(expiry) || isDate(tenor) || start !== undefined || notionals))
    return { expiry: lengthOf(expiry, "expiry"), tenor: lengthOf(tenor, "tenor"), instrument };
  const swap = plainTrade(quote, base).quotedSwaps?.().swaps[0];
  if (!swap) throw new PricingError("invalid-request", "volatilities", "it has expired");
  return { expiry: isDate(expiry) ? swap.expiry : lengthOf(expiry, "expiry"), tenor: swap.tenor, instrument };
}

function matrixOf(nodes: readonly SwaptionNode[]): Matrix {
  const sorted = nodes.toSorted(({ bucket: a }, { bucket: b }) => a.expiry - b.expiry || a.tenor - b.tenor);
  const rows = [...groupBy(sorted, ({ bucket }) => bucket.expiry).values()].map((row) => ({
    expiry: expiryOf(row[0].bucket.instrument as Swaption),
    tenors: row.map(({ bucket }) => bucket.tenor),
    nodes: row,
  }));
  return { rows, times: new Map() };
}

export function inYears(years: number): string {
  const months = 12 * years;
  return years < 1 && Number.isInteger(months) ? `${months}m` : `${Number(years.toFixed(2))}y`;
}

/** A tenor that most expiries have is missing from the others. */
function missingNodes({ rows }: Matrix): Gap[] {
  const counts = groupBy(
    rows.flatMap(({ tenors }) => tenors),
    (tenor) => tenor,
  );
  const usual = [...counts].filter(([, all]) => 2 * all.length > rows.length).map(([tenor]) => tenor);
  return rows.flatMap(({ tenors, nodes: [{ bucket }] }) =>
    usual
      .filter((tenor) => !tenors.includes(tenor))
      .map((tenor) => ({
        expiry: bucket.expiry,
        tenor,
        sentence: `There is no swaption quote ${inYears(bucket.expiry)}x${inYears(tenor)}, so its neighbours stand in.`,
      })),
  );
}

/** It throws `PricingError` if no quote can be used. */
export function swaptionCube(quotes: readonly Quote<Swaption>[], base: QuoteCurves): SwaptionCube {
  const [gaps, unplaced]: [Gap[], string[]] = [[], []];
  const buckets = new Map<string, [Bucket, Quote[]]>();
  for (const alike of groupBy(quotes, ({ plain }) => plain).values()) {
    const reason = whyLeftOut(alike[0], () => {
      const bucket = bucketOf(alike[0], base);
      const key = `${bucket.expiry}/${bucket.tenor}`;
      buckets.set(key, [bucket, [...(buckets.get(key)?.[1] ?? []), ...alike]]);
    });
    if (reason) unplaced.push(reason);
  }
  const nodes = [...buckets.values()].flatMap(([bucket, own]) => {
    const reasons: string[] = [];
    const node = swaptionNode(bucket, own, base, reasons);
    if (!node) gaps.push({ ...bucket, sentence: reasons[0] });
    return node ?? [];
  });
  if (nodes.length === 0)
    throw invalid("volatilities", `has no swaption quote that can be used. ${gaps[0]?.sentence ?? unplaced[0]}`);
  const levels = matrixOf(nodes);
  const missing = missingNodes(levels).filter(({ expiry, tenor }) => !buckets.has(`${expiry}/${tenor}`));
  const anywhere = unplaced.slice(0, 1).map((sentence) => ({ expiry: Number.NaN, tenor: Number.NaN, sentence }));
  return {
    base,
    levels,
    smiles: matrixOf(nodes.filter(({ smile }) => smile)),
    gaps: [...gaps, ...missing, ...anywhere],
  };
}

/** A quote's term falls on the day that it would for the trade, so that a trade which is quoted gets just that quote. */
export function expiryTimes({ rows, times }: Matrix, rolling: Rolling | undefined, clock: Clock): number[] {
  const key = rolling ? `${rolling.calendar}/${rolling.businessDayRule}` : "";
  const timeOf = ({ expiry, nodes }: Row): number =>
    rolling
      ? yearsBetween(todayOf(clock), rolledDate(dateOf(expiry, "expiry", clock), rolling))
      : nodes[0].bucket.expiry;
  if (!times.has(key)) times.set(key, rows.map(timeOf));
  return times.get(key) as number[];
}

/** Where on the cube a swap lies. */
export interface Place {
  readonly expiry: number;
  readonly tenor: number;
  readonly rolling?: Rolling;
}

/** Adds the nodes around a place to a reading. `add` does that for one of them, and returns its value. */
export function readAround(
  matrix: Matrix,
  { expiry, tenor, rolling }: Place,
  { market }: QuoteCurves,
  reading: Reading,
  add: (node: SwaptionNode, weight: number) => number,
): void {
  if (matrix.rows.length === 0) return;
  for (const row of sharesOf(expiryTimes(matrix, rolling, market.clock), expiry)) {
    const { tenors, nodes } = matrix.rows[row.index];
    for (const { index, weight, slope } of row.weight > 0 ? sharesOf(tenors, tenor) : []) {
      const value = add(nodes[index], row.weight * weight);
      reading.byTenor += row.weight * slope * value;
    }
  }
}

export function atTheMoney({ levels, base }: SwaptionCube, place: Place): Reading {
  const reading = emptyReading();
  readAround(levels, place, base, reading, (node, weight) => {
    const [volatility] = node.figures(base);
    reading.volatility += weight * volatility;
    if (weight > 0) reading.terms.push({ node, figure: 0, weight });
    return volatility;
  });
  return reading;
}

/** The volatility at a strike that lies `distance` above the forward rate. */
export function awayFromTheMoney(
  { smiles, base }: SwaptionCube,
  place: Place,
  level: Reading,
  distance: number,
): Reading {
  const reading = { ...level, terms: level.terms.slice() };
  readAround(smiles, place, base, reading, (node, weight) =>
    readSmile(reading, weight, node.smile as NonNullable<SwaptionNode["smile"]>, distance, base),
  );
  return reading;
}

// Whether the quotes cover a trade, or their neighbours must stand in.

import { SAME_TIME } from "../resolve/timeline.js";
import { emptyReading, sharesOf } from "./nodes.js";
import { inBasisPoints } from "./quotes.js";
import { expiryTimes, inYears, type Place, readAround, type SwaptionCube } from "./swaption-cube.js";

/** Quotes are trusted this far beyond their ends: in years, and in the strike. */
export const SAFE_YEARS: number = 1;

export const SAFE_STRIKES: number = 0.02;

export function isOutside(x: number, places: readonly number[], margin: number): boolean {
  return x < places[0] - margin || x > places[places.length - 1] + margin;
}

/** Adds what a reading at a place must be warned of, besides its own quotes. */
export function addPlaceProblems(
  cube: SwaptionCube,
  place: Place,
  distance: number,
  problems: Map<string, string>,
): void {
  const { levels, smiles, gaps, base } = cube;
  const { expiry, tenor } = place;
  const times = expiryTimes(levels, place.rolling, base.market.clock);
  const rows = sharesOf(times, expiry).flatMap(({ index, weight }) => (weight > 0 ? levels.rows[index] : []));
  const beyond = (what: string, reason: string): void => {
    const sentence = `The trade needs the volatility of ${inYears(expiry)}x${inYears(tenor)}, far outside the quotes: ${reason}. The nearest are used.`;
    if (!problems.has(what)) problems.set(what, sentence);
  };
  const range = (places: readonly number[]): string => `${inYears(places[0])} to ${inYears(places[places.length - 1])}`;
  if (isOutside(expiry, times, SAFE_YEARS)) beyond("expiry", `their expiries run from ${range(times)}`);
  if (rows.every(({ tenors }) => isOutside(tenor, tenors, SAFE_YEARS)))
    beyond("tenor", `their tenors there run from ${range(rows[0].tenors)}`);
  const strikes: (readonly number[])[] = [];
  readAround(smiles.rows.length > 0 ? smiles : levels, place, base, emptyReading(), (node) => {
    strikes.push(node.smile?.[1] ?? [node.figures(base)[1]]);
    return 0;
  });
  if (strikes.every((distances) => isOutside(distance, distances, SAFE_STRIKES)))
    beyond("strike", `its strike is ${inBasisPoints(distance)} from the forward rate`);
  // A gap matters if no node lies between it and the place.
  const isNear = (gap: number, x: number, places: readonly number[]): boolean =>
    !places.some((other) => other !== gap && (other - gap) * (x - other) >= -SAME_TIME);
  const labels = levels.rows.map(({ nodes }) => nodes[0].bucket.expiry);
  const label =
    gaps.length > 0 ? sharesOf(times, expiry).reduce((sum, { index, weight }) => sum + weight * labels[index], 0) : 0;
  for (const gap of gaps) {
    const tenors = (levels.rows[labels.indexOf(gap.expiry)] ?? rows[0]).tenors;
    if (isNear(gap.expiry, label, labels) && isNear(gap.tenor, tenor, tenors)) problems.set(gap.sentence, gap.sentence);
  }
}

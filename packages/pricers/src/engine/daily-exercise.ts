// A right that holds on every day. Where the days are too many for a method, it prices the right on every n-th day, on
// every 2n-th and on every 4n-th. What skipping days loses is nearly proportional to their spacing, so that is taken out.

import type { NamedValuation } from "../models/definition.js";
import type { BermudanClaim, ClaimExercise } from "../resolve/claims.js";

/** The ordinary days that are kept are spread evenly between those that must be. */
function thinned({ kind, exercises }: BermudanClaim, spacing: number): BermudanClaim {
  const kept: ClaimExercise[] = [];
  for (let first = 0, next = 1; first < exercises.length; first = next++) {
    while (next < exercises.length && exercises[next].ordinary) next++;
    const count = Math.ceil((next - first) / spacing);
    for (let k = 0; k < count; k++) kept.push(exercises[first + Math.floor((k * (next - first)) / count)]);
  }
  return { kind, exercises: kept };
}

/** `most` is the number of dates that the method takes. */
export function valueDaily(
  claim: BermudanClaim,
  most: number,
  value: (claim: BermudanClaim) => NamedValuation,
): NamedValuation {
  const days = claim.exercises.length;
  const needed = claim.exercises.filter(({ ordinary }) => !ordinary).length;
  if (days <= most || needed === days) return value(claim);
  const spacing = Math.ceil(days / Math.max(most - needed, most / 2));
  const claims = [1, 2, 4].map((multiple) => thinned(claim, multiple * spacing));
  const [fine, middle, coarse] = claims.map(value);
  const [a, b, c] = claims.map(({ exercises }) => days / exercises.length);
  const [x, y, z] = [fine, middle, coarse].map(({ valuation }) => valuation.price);
  const step = b > a ? ((x - y) * (a - 1)) / (b - a) : 0;
  const other = c > b ? y + ((y - z) * (b - 1)) / (c - b) : y;
  const { error, details, warnings } = fine.valuation;
  const valuation = {
    price: x + step,
    error: 2 * error + middle.valuation.error + Math.abs(x + step - other),
    details,
    warnings,
  };
  return { method: fine.method, valuation };
}

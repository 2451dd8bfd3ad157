import { edgeCorrection, POINTS, REACH } from "./stencils.js";

/** Where the cubic through four values crosses 0 between the middle two, as a share of that cell. */
function crossing(before: number, left: number, right: number, after: number): number {
  const [square, cube] = [(before + right) / 2 - left, (after - before) / 6 + (left - right) / 2];
  const slope = right - left - square - cube;
  let x = left / (left - right);
  for (let round = 0; round < 3; round++) {
    const next = x - (left + x * (slope + x * (square + x * cube))) / (slope + x * (2 * square + 3 * x * cube));
    if (next >= 0 && next <= 1) x = next;
  }
  return x;
}

/**
 * Turns the values of waiting into those of the better choice, on lines of `count` points. Near the boundary they are not point values, but those
 * whose trapezoid sums are right in spite of the kink. `payoffs` is overwritten.
 */
export function exerciseOn(count: number, values: Float64Array, payoffs: Float64Array): void {
  const [correction, work] = [new Float64Array(POINTS), new Float64Array(POINTS)];
  const gains = payoffs;
  for (let at = 0; at < values.length; at++) {
    gains[at] -= values[at];
    if (gains[at] > 0) values[at] += gains[at];
  }
  for (let start = 0; start < values.length; start += count)
    for (let at = start + REACH - 1; at < start + count - REACH; at++) {
      if (gains[at] > 0 === gains[at + 1] > 0) continue;
      edgeCorrection(crossing(gains[at - 1], gains[at], gains[at + 1], gains[at + 2]), correction, work);
      const sign = gains[at + 1] > 0 ? 1 : -1;
      for (let i = 0, near = at + 1 - REACH; i < POINTS; i++, near++)
        values[near] += sign * correction[i] * gains[near];
    }
}

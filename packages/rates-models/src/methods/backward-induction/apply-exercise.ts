import type { Choice } from "./induction.js";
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

/** Adds `sign` times the positive part of the gains, with Euler and Maclaurin's correction at each of its ends. */
function addGains(count: number, values: Float64Array, sign: number, gains: Float64Array): void {
  const [correction, work] = [new Float64Array(POINTS), new Float64Array(POINTS)];
  for (let at = 0; at < values.length; at++) if (gains[at] > 0) values[at] += sign * gains[at];
  for (let start = 0; start < values.length; start += count)
    for (let at = start + REACH - 1; at < start + count - REACH; at++) {
      if (gains[at] > 0 === gains[at + 1] > 0) continue;
      edgeCorrection(crossing(gains[at - 1], gains[at], gains[at + 1], gains[at + 2]), correction, work);
      const side = gains[at + 1] > 0 ? sign : -sign;
      for (let i = 0, near = at + 1 - REACH; i < POINTS; i++, near++)
        values[near] += side * correction[i] * gains[near];
    }
}

/**
 * Turns the values of waiting into those after the choices, on lines of `count` points. Near a boundary they are not
 * point values, but those whose trapezoid sums are right in spite of the kink. The payoffs are overwritten.
 */
export function applyExercise(
  count: number,
  values: Float64Array,
  choices: readonly Choice<Float64Array>[],
): Float64Array {
  // The writer never pays less than the holder can take, so each side's gain is measured against waiting alone.
  for (const { sign, payoff } of choices)
    for (let at = 0; at < values.length; at++) payoff[at] = sign * (payoff[at] - values[at]);
  for (const { sign, payoff } of choices) addGains(count, values, sign, payoff);
  return values;
}

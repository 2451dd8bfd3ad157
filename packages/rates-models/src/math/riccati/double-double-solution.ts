// The equation of `advanceRiccati` for real a and no c, in double-double arithmetic and for every first D at once.
// With D = A′/(1 − g·A) it is linear: A″ + k A′ = q (1 − g·A). So A = A₀ + D(0)·A₁, where A₀ starts at rest, and A₁
// starts with a slope of 1 and lacks the 1 on the right.
import { decayIntegral } from "@x/special-fns";
import {
  type DoubleDouble,
  ddLog1p,
  ddMultiplyAdd,
  ddProduct,
  ddQuotient,
  ddSum,
  doubleDouble,
} from "@x/special-fns/internal";
import type { RiccatiCoefficients } from "./equation.js";

const PRECISION: number = 1e-32;
const MOST_TERMS: number = 150;
const ZERO: DoubleDouble = { high: 0, low: 0 };
const ONE: DoubleDouble = { high: 1, low: 0 };

/** Equal steps. Every solve of one price takes the same, so that their rounding is a tiny change of model. */
export interface EqualSteps {
  readonly count: number;
  /** B(decay, length) */
  readonly span: number;
}

/** Steps that each span two of the equation's fastest time scales, while |a| is at most `largest`. */
export function equalSteps(coefficients: RiccatiCoefficients, time: number, largest: number): EqualSteps {
  const { g, speed, leverage, decay, square, linear } = coefficients;
  const source = largest * (square * largest + Math.abs(linear));
  const rate = Math.abs(speed) + Math.abs(leverage) * largest + Math.sqrt(g * source) + 8 * Math.abs(decay);
  const count = Math.max(1, Math.ceil((rate * time) / 2));
  return { count, span: decayIntegral(decay, time / count) };
}

/** k and q as polynomials in x = B(decay, t)/span, times the span; k with its sign changed. */
interface Step {
  readonly minusK: readonly DoubleDouble[];
  readonly q: readonly DoubleDouble[];
}

/** A and its slope by time. */
type Solution = readonly [value: DoubleDouble, slope: DoubleDouble];

/** The Taylor series of (1 − fade·x) dA/dx = span·P and (1 − fade·x) dP/dx = span·(q (constant − g·A) − k P). */
function advanced(
  [value, slope]: Solution,
  constant: DoubleDouble,
  { minusK, q }: Step,
  g: number,
  fade: number,
  span: number,
): Solution {
  const [minusG, length, fading] = [-g, span, fade].map(doubleDouble);
  let [a, p, pBefore] = [value, slope, ZERO];
  let [u, uBefore, uEarlier] = [ddMultiplyAdd(minusG, a, constant), ZERO, ZERO];
  let [sum, rise] = [value, slope];
  for (let n = 0, small = 0; n < MOST_TERMS && small < 4; n++) {
    const [kept, next] = [ddProduct(fading, doubleDouble(n)), doubleDouble(n + 1)];
    const source = ddMultiplyAdd(q[0], u, ddMultiplyAdd(q[1], uBefore, ddProduct(q[2], uEarlier)));
    const change = ddMultiplyAdd(ddSum(kept, minusK[0]), p, ddMultiplyAdd(minusK[1], pBefore, source));
    a = ddQuotient(ddMultiplyAdd(kept, a, ddProduct(length, p)), next);
    pBefore = p;
    p = ddQuotient(change, next);
    uEarlier = uBefore;
    uBefore = u;
    u = ddProduct(minusG, a);
    sum = ddSum(sum, a);
    rise = ddSum(rise, p);
    const size = Math.abs(sum.high) + span * Math.abs(rise.high);
    small = Math.abs(a.high) + span * Math.abs(p.high) > PRECISION * size ? 0 : small + 1;
  }
  return [sum, rise];
}

/**
 * Solves from a = `first`, with a′ = w − decay·a. The function returned gives initial·D + inflow·∫D for any first D from
 * which the solution does not explode.
 */
export function ddRiccatiSolution(
  { g, speed, leverage, decay, square, linear }: RiccatiCoefficients,
  { count, span }: EqualSteps,
  first: DoubleDouble,
  w: number,
  { initial, inflow }: { readonly initial: number; readonly inflow: number },
): (d: DoubleDouble) => DoubleDouble {
  const times = (x: DoubleDouble, by: number): DoubleDouble => ddProduct(x, doubleDouble(by));
  let [forced, free]: Solution[] = [
    [ZERO, ZERO],
    [ZERO, ONE],
  ];
  for (let n = 0, a = first; n < count; n++) {
    const move = times(ddSum(doubleDouble(w), times(a, -decay)), span);
    const factor = ddSum(times(a, square), doubleDouble(-linear));
    const step = {
      minusK: [ddSum(doubleDouble(speed), times(a, leverage)), times(move, leverage)].map((term) => times(term, -span)),
      q: [
        ddProduct(a, factor),
        ddProduct(move, ddSum(factor, times(a, square))),
        times(ddProduct(move, move), square),
      ].map((term) => times(term, span)),
    };
    forced = advanced(forced, ONE, step, g, decay * span, span);
    free = advanced(free, ZERO, step, g, decay * span, span);
    a = ddSum(a, move);
  }
  return (d) => {
    const [value, slope] = [0, 1].map((i) => ddMultiplyAdd(d, free[i], forced[i]));
    const lost = times(value, -g);
    const integral = Math.abs(lost.high) < PRECISION ? value : ddQuotient(ddLog1p(lost), doubleDouble(-g));
    return ddSum(times(ddQuotient(slope, ddSum(ONE, lost)), initial), times(integral, inflow));
  };
}

// The Taylor steps of `advanceRiccati` for real p and c, written again because they need double-double arithmetic.
// Every solve of one price takes the same steps, so rounding in their coefficients is a tiny change of model, not
// noise that the centring would magnify.

import type { Stretch } from "@x/solvers/internal";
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
import { type Factor, inflowOf, largestUntil, leverageOf, stretchesUntil } from "./model.js";

const PRECISION: number = 1e-31;
const MOST_TERMS: number = 150;
const ONE: DoubleDouble = { high: 1, low: 0 };

/** A step's coefficients, each times the power of s = B(length) that it goes with. */
export interface TaylorStep {
  readonly s: number;
  readonly fade: number;
  readonly g: number;
  /** k0 = speed + perP·p, k1 = slope − fade·perP·p, and c0 = perC·c. */
  readonly speed: number;
  readonly perP: number;
  readonly slope: number;
  readonly perC: number;
}

/** Steps that are short enough for every p and c up to the given ones; undefined if there are more than `most`. */
export function taylorSteps(
  factor: Factor,
  expiry: number,
  p: number,
  c: number,
  most: number,
): TaylorStep[] | undefined {
  const { decay, varianceMeanReversion: kappa } = factor;
  const stretches = stretchesUntil(factor, expiry);
  const steps: TaylorStep[] = [];
  for (let left = expiry; left > 0; ) {
    const { from, parameters } = stretches.findLast((one) => one.from < left) as Stretch<Factor>;
    const { volatility, volOfVariance } = parameters;
    const m = leverageOf(parameters);
    const [e, b] = [Math.exp(-decay * (expiry - left)), decayIntegral(decay, expiry - left)];
    const rate =
      kappa +
      Math.abs(m) * (b + p * e) +
      volOfVariance * largestUntil(factor, expiry, (one) => one.volatility) * Math.sqrt(c / 2) * e +
      Math.sqrt(Math.abs(m) * e * (1 + Math.abs(decay) * p)) +
      8 * Math.abs(decay);
    const length = Math.min(left - from, 2 / rate);
    const s = decayIntegral(decay, length);
    const step = {
      s,
      fade: decay * s,
      g: 0.5 * volOfVariance ** 2,
      speed: (kappa + m * b) * s,
      perP: m * e * s,
      slope: m * e * s * s,
      perC: (volatility * e * s) ** 2,
    };
    if (steps.push(step) > most) return undefined;
    left = length === left - from ? from : left - length;
  }
  return steps;
}

/** v(0)·D + κθ·∫D, or undefined where the moment is infinite. */
export function ddLogMoment(
  factor: Factor,
  steps: readonly TaylorStep[],
  p: DoubleDouble,
  c: DoubleDouble,
): DoubleDouble | undefined {
  let d = doubleDouble(0);
  let integral = doubleDouble(0);
  for (const { s, fade, g, speed, perP, slope, perC } of steps) {
    const minusG = doubleDouble(-g);
    const minusK0 = ddMultiplyAdd(p, doubleDouble(-perP), doubleDouble(-speed));
    const minusK1 = ddMultiplyAdd(p, doubleDouble(fade * perP), doubleDouble(-slope));
    const c0 = ddProduct(c, doubleDouble(perC));
    // r[n−1], r[n], a[n] and a[n+1], where r is the series of 1 − g·a.
    let [before, r, old, term] = [doubleDouble(0), ONE, doubleDouble(0), ddProduct(d, doubleDouble(s))];
    let [sum, rise] = [term, term];
    for (let n = 0; n < MOST_TERMS; n++) {
      const first = ddProduct(ddMultiplyAdd(doubleDouble(n + 1), doubleDouble(fade), minusK0), doubleDouble(n + 1));
      const source = ddProduct(c0, ddMultiplyAdd(doubleDouble(-fade), before, r));
      const top = ddMultiplyAdd(first, term, ddMultiplyAdd(ddProduct(minusK1, doubleDouble(n)), old, source));
      before = r;
      r = ddProduct(minusG, term);
      old = term;
      term = ddQuotient(top, doubleDouble((n + 1) * (n + 2)));
      sum = ddSum(sum, term);
      rise = ddMultiplyAdd(term, doubleDouble(n + 2), rise);
      if (n > 1 && Math.abs(term.high) + Math.abs(old.high) <= PRECISION * Math.abs(sum.high)) break;
    }
    const lost = ddProduct(minusG, sum);
    if (!(lost.high > -1)) return undefined;
    d = ddQuotient(ddProduct(rise, doubleDouble((1 - fade) / s)), ddSum(ONE, lost));
    integral = ddSum(integral, Math.abs(lost.high) < PRECISION ? sum : ddQuotient(ddLog1p(lost), minusG));
  }
  return ddMultiplyAdd(d, doubleDouble(factor.variance), ddProduct(integral, doubleDouble(inflowOf(factor))));
}

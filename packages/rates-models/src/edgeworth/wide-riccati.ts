// The Taylor steps of usv/riccati.ts for real p and c, in double-double arithmetic. Every solve of one price takes the
// same steps, so rounding in their coefficients is a tiny change of model, not noise that the centring would magnify.
import {
  decayIntegral,
  type Wide,
  wide,
  wideLog1p,
  wideMultiplyAdd,
  wideProduct,
  wideQuotient,
  wideSum,
} from "@x/special-fns";
import { type Factor, inflowOf, leverageOf } from "../usv/model.js";

const PRECISION: number = 1e-31;
const MOST_TERMS: number = 150;
const ONE: Wide = { high: 1, low: 0 };

/** A step's coefficients, each times the power of s = B(length) that it goes with. */
export interface WideStep {
  readonly s: number;
  readonly fade: number;
  /** k0 = speed + perP·p, k1 = slope − fade·perP·p, and c0 = perC·c. */
  readonly speed: number;
  readonly perP: number;
  readonly slope: number;
  readonly perC: number;
}

/** Steps that are short enough for every p and c up to the given ones; undefined if there are more than `most`. */
export function wideSteps(factor: Factor, expiry: number, p: number, c: number, most: number): WideStep[] | undefined {
  const { decay, varianceMeanReversion: kappa, volOfVariance } = factor;
  const m = leverageOf(factor);
  const steps: WideStep[] = [];
  for (let left = expiry; left > 0; ) {
    const [e, b] = [Math.exp(-decay * (expiry - left)), decayIntegral(decay, expiry - left)];
    const rate =
      kappa +
      Math.abs(m) * (b + p * e) +
      volOfVariance * Math.sqrt(c / 2) * e +
      Math.sqrt(Math.abs(m) * e * (1 + Math.abs(decay) * p)) +
      8 * Math.abs(decay);
    const length = Math.min(left, 2 / rate);
    const s = decayIntegral(decay, length);
    const step = {
      s,
      fade: decay * s,
      speed: (kappa + m * b) * s,
      perP: m * e * s,
      slope: m * e * s * s,
      perC: (e * s) ** 2,
    };
    if (steps.push(step) > most) return undefined;
    left -= length;
  }
  return steps;
}

/** v(0)·D + κθ·∫D, or undefined where the moment is infinite. */
export function wideLogMoment(factor: Factor, steps: readonly WideStep[], p: Wide, c: Wide): Wide | undefined {
  const minusG = wide(-0.5 * factor.volOfVariance ** 2);
  let d = wide(0);
  let integral = wide(0);
  for (const { s, fade, speed, perP, slope, perC } of steps) {
    const minusK0 = wideMultiplyAdd(p, wide(-perP), wide(-speed));
    const minusK1 = wideMultiplyAdd(p, wide(fade * perP), wide(-slope));
    const c0 = wideProduct(c, wide(perC));
    // r[n−1], r[n], a[n] and a[n+1], where r is the series of 1 − g·a.
    let [before, r, old, term] = [wide(0), ONE, wide(0), wideProduct(d, wide(s))];
    let [sum, rise] = [term, term];
    for (let n = 0; n < MOST_TERMS; n++) {
      const first = wideProduct(wideMultiplyAdd(wide(n + 1), wide(fade), minusK0), wide(n + 1));
      const source = wideProduct(c0, wideMultiplyAdd(wide(-fade), before, r));
      const top = wideMultiplyAdd(first, term, wideMultiplyAdd(wideProduct(minusK1, wide(n)), old, source));
      before = r;
      r = wideProduct(minusG, term);
      old = term;
      term = wideQuotient(top, wide((n + 1) * (n + 2)));
      sum = wideSum(sum, term);
      rise = wideMultiplyAdd(term, wide(n + 2), rise);
      if (n > 1 && Math.abs(term.high) + Math.abs(old.high) <= PRECISION * Math.abs(sum.high)) break;
    }
    const lost = wideProduct(minusG, sum);
    if (!(lost.high > -1)) return undefined;
    d = wideQuotient(wideProduct(rise, wide((1 - fade) / s)), wideSum(ONE, lost));
    integral = wideSum(integral, Math.abs(lost.high) < PRECISION ? sum : wideQuotient(wideLog1p(lost), minusG));
  }
  return wideMultiplyAdd(d, wide(factor.variance), wideProduct(integral, wide(inflowOf(factor))));
}

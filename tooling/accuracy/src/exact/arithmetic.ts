// Double-double arithmetic that also takes plain numbers, and the few functions that the exact routes need.
import { type DoubleDouble, ddExp, ddLog1p, ddProduct, ddQuotient, ddSum, doubleDouble } from "@x/special-fns/internal";
import type { Truth } from "../sweep.js";

export type Wide = DoubleDouble;
export type Real = Wide | number;

export const wide = (x: Real): Wide => (typeof x === "number" ? doubleDouble(x) : x);
export const plus = (x: Real, y: Real): Wide => ddSum(wide(x), wide(y));
export const times = (x: Real, y: Real): Wide => ddProduct(wide(x), wide(y));
export const over = (x: Real, y: Real): Wide => ddQuotient(wide(x), wide(y));
export const negated = (x: Real): Wide => times(x, -1);
export const minus = (x: Real, y: Real): Wide => plus(x, negated(y));
export const sum = (terms: readonly Real[]): Wide => terms.reduce<Wide>(plus, wide(0));
export const product = (...factors: readonly Real[]): Wide => factors.reduce<Wide>(times, wide(1));
export const exp = (x: Real): Wide => (wide(x).high < -650 ? wide(0) : ddExp(wide(x)));
export const positivePart = (x: Wide): Wide => (x.high > 0 ? x : wide(0));

export function log(x: Real): Wide {
  const guess = Math.log(wide(x).high);
  return plus(guess, ddLog1p(minus(times(x, exp(-guess)), 1)));
}

export function sqrt(x: Real): Wide {
  const guess = Math.sqrt(wide(x).high);
  return guess > 0 ? plus(guess, over(minus(x, times(guess, guess)), 2 * guess)) : wide(0);
}

export const ROOT_TWO_PI: Wide = sqrt({ high: 2 * Math.PI, low: 2.4492935982947064e-16 });
/** What these routes may lose to rounding, on amounts of about 1. */
export const WIDE_ROUNDING: number = 1e-23;

/** Σ (−x)ᵏ/(k + order)!, so that t·φ(1, a·t) is ∫₀ᵗ e^(−a·s) ds, and each higher order is one more integral. */
export function phi(order: number, x: Real): Wide {
  let first = wide(1);
  for (let k = 2; k < order; k++) first = over(first, k);
  if (Math.abs(wide(x).high) > 0.5) return order === 0 ? exp(negated(x)) : over(minus(first, phi(order - 1, x)), x);
  let total = wide(0);
  for (let k = order + 1, term = over(first, Math.max(order, 1)); Math.abs(term.high) > 1e-33; k++) {
    total = plus(total, term);
    term = over(times(term, x), -k);
  }
  return total;
}

/** ∫₀ᵗ e^(−rate·s) ds */
export function decayed(rate: number, t: Real): Wide {
  return times(t, phi(1, times(rate, t)));
}

export function normalDensity(x: Wide): Wide {
  return over(exp(product(-0.5, x, x)), ROOT_TWO_PI);
}

/** Φ(x) = ½ + φ(x) Σ x²ᵏ⁺¹/(2k + 1)!!, to an absolute error of about 1e-26. */
export function normal(x: Wide): Wide {
  if (Math.abs(x.high) > 10.6) return wide(Number(x.high > 0));
  const square = times(x, x);
  let total = x;
  for (let k = 3, term = x; Math.abs(term.high) > 1e-27 * Math.abs(total.high); k += 2) {
    term = over(times(term, square), k);
    total = plus(total, term);
  }
  return plus(0.5, times(total, normalDensity(x)));
}

/** Black's formula on the values of the two things exchanged. */
export function black(sign: number, asset: Wide, cash: Wide, variance: Wide): Wide {
  const deviation = sqrt(variance);
  if (deviation.high === 0 || cash.high <= 0) return positivePart(times(sign, minus(asset, cash)));
  const d = plus(over(log(over(asset, cash)), deviation), times(deviation, 0.5));
  const [received, paid] = [d, minus(d, deviation)].map((x) => normal(times(sign, x)));
  return times(sign, minus(times(asset, received), times(cash, paid)));
}

export function truthOf({ high, low }: Wide, error: number = 0): Truth {
  return { price: high, remainder: low, error: error + WIDE_ROUNDING };
}

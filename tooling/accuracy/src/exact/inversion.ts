// Lewis's formula to about 1e-15: Black's price in double-double, and the small rest from a transform whose Riccati
// equations are stepped by Gragg's extrapolated midpoint rule. No step is shared with the pricers.
import type { Truth } from "../sweep.js";
import { black, minus, plus, truthOf, type Wide, wide } from "./arithmetic.js";

export type Complex = [re: number, im: number];

/** D′ = g D² − speed(t) D + source(t). `at` writes the real and imaginary parts of the speed, then of the source. */
export interface Riccati {
  readonly g: number;
  at(t: number, out: Float64Array): void;
}

/** Steps [D, ∫D], each as two parts, over a length of time. */
export type Stepper = (equation: Riccati, state: number[], length: number) => void;

/** ln E V^(½ + iu) for a V of mean 1, and the size of the terms that were added up to give it. */
export type LogTransform = (u: number, step: Stepper) => [re: number, im: number, size: number];

class OutOfReach extends Error {}

const STAGES: number = 7;
/** The last stage may change a step's result by this share. It is two orders better than the one before. */
const STEP_TOLERANCE: number = 1e-13;
/** What the steps and their rounding leave in a logarithm, as a share of its size. */
const LOG_ERROR: number = 1e-14;
const MOST_STEPS: number = 12_000;
const NEGLIGIBLE: number = 1e-17;
const SETTLED: number = 2e-15;
const FINEST_STEP: number = 1 / 256;

function stepper(): Stepper {
  const [c, table] = [new Float64Array(4), new Float64Array(4 * STAGES)];
  let budget = MOST_STEPS;
  /** Leaves the changes of the state in table[0…3], and those of one stage fewer after them. */
  function extrapolate({ g, at }: Riccati, re: number, im: number, t: number, length: number): void {
    for (let stage = 0; stage < STAGES; stage++) {
      const h = length / (2 * stage + 2);
      let [x, y, xBefore, yBefore, xSum, ySum] = [0, 0, 0, 0, 0, 0];
      for (let n = 0; n < 2 * stage + 2; n++) {
        at(t + n * h, c);
        const p = re + x;
        const q = im + y;
        const xNext = xBefore + (n ? 2 * h : h) * (g * (p * p - q * q) - c[0] * p + c[1] * q + c[2]);
        const yNext = yBefore + (n ? 2 * h : h) * (2 * g * p * q - c[0] * q - c[1] * p + c[3]);
        xSum += (n % 2) * 2 * h * p;
        ySum += (n % 2) * 2 * h * q;
        xBefore = x;
        yBefore = y;
        x = xNext;
        y = yNext;
      }
      table.set([x, y, xSum, ySum], 4 * stage);
      for (let i = 4 * stage - 1; i >= 0; i--)
        table[i] = table[i + 4] + (table[i + 4] - table[i]) / (((stage + 1) / ((i >> 2) + 1)) ** 2 - 1);
    }
  }
  return (equation, state, length) => {
    for (let t = 0, h = Math.min(length, 0.25); t < length; ) {
      if (budget-- < 0) throw new OutOfReach();
      const next = Math.min(t + h, length);
      extrapolate(equation, state[0], state[1], t, next - t);
      const allowed = STEP_TOLERANCE * (Math.hypot(state[0], state[1]) + Math.hypot(table[0], table[1]));
      const excess = Math.hypot(table[0] - table[4], table[1] - table[5]) / (allowed + Number.MIN_VALUE);
      h = (next - t) * (Math.min(3, Math.max(0.2, 0.85 * excess ** (-1 / (2 * STAGES - 1)))) || 0.2);
      if (!(excess <= 1)) continue;
      for (let i = 0; i < 4; i++) state[i] += table[i];
      t = next;
    }
  };
}

function invert(sign: number, asset: Wide, cash: Wide, transform: LogTransform): Truth | undefined {
  const step = stepper();
  const variance = -8 * transform(0, step)[0];
  if (!(variance > 1e-14)) return undefined;
  const [scale, k] = [3 / Math.sqrt(variance), Math.log1p(minus(cash, asset).high / asset.high)];
  if (FINEST_STEP * scale * Math.abs(k) > 1) return undefined;
  let [total, noise, end] = [0, 0, 0];
  /** Adds the node at u = scale·sinh t, and returns a bound on it. */
  const add = (t: number): number => {
    const u = scale * Math.sinh(t);
    const [re, im, size] = transform(u, step);
    const [modulus, control] = [Math.exp(re), Math.exp((-variance * (u * u + 0.25)) / 2)];
    const weight =
      ((t ? 1 : 0.5) * Math.sqrt(asset.high * cash.high) * scale * Math.cosh(t)) / (Math.PI * (u * u + 0.25));
    const gap = re + (variance * (u * u + 0.25)) / 2;
    const excess = Math.abs(gap) < 1 ? control * Math.expm1(gap) : modulus - control;
    total += weight * (2 * modulus * Math.sin(im / 2) * Math.sin(im / 2 - u * k) - excess * Math.cos(u * k));
    noise += weight * modulus * size * LOG_ERROR;
    return weight * (modulus + control);
  };
  let h = 1 / 8;
  while (add(end) > NEGLIGIBLE) end += h;
  for (let last = h * total; h > FINEST_STEP; last = h * total) {
    for (let t = h / 2; t < end; t += h) add(t);
    h /= 2;
    const change = Math.abs(h * total - last);
    // Two sums that both step over the oscillation may agree.
    if (change < SETTLED && h * scale * Math.abs(k) < 1.5)
      return truthOf(plus(black(sign, asset, cash, wide(variance)), h * total), change + h * noise);
  }
  return undefined;
}

/** E max(sign·(asset·V − cash), 0). Undefined if V hardly moves, or if it would take too long. */
export function optionByInversion(sign: number, asset: Wide, cash: Wide, transform: LogTransform): Truth | undefined {
  try {
    return invert(sign, asset, cash, transform);
  } catch (error) {
    if (error instanceof OutOfReach) return undefined;
    throw error;
  }
}

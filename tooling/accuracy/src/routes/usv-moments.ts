// The joint transform of one USV factor's state, by Gragg's midpoint steps and extrapolation. Under the numeraire of the
// bond with exposure c, and with G = −x − c·y, E exp(iuG − sy) = exp(v(0)·D + κθ·∫D), where t counts back from expiry and
//   D′ = η²D²/2 − (κ + ρησ (B(t) + (c + iu) e^(−βt))) D − σ² (u²/2 + s) e^(−2βt).
import type { UsvSpec } from "@x/pricers";

type Factor = UsvSpec["factors"][number];
/** A factor whose changes are in years. */
export type UsvFactor = Omit<Factor, "changes"> & {
  readonly changes?: readonly (NonNullable<Factor["changes"]>[number] & { readonly from: number })[];
};

/** A route gives up on a case that would take it too long. */
export class OutOfReach extends Error {}

export interface Moments {
  at(u: number, sRe: number, sIm: number): [re: number, im: number];
  /** The mean of y, and the rate of its tail, under the positive measure that bounds the one at u. */
  majorant(u: number): { mean: number; decay: number };
  /** About how fast the transform's logarithm changes with u. */
  turning(u: number): number;
}

const MOST_STEPS: number = 1e6;
/** Seven extrapolations are of order 14, which leaves rounding alone in a step of this many time scales. */
const STAGES: number = 7;
const REACH: number = 1.2;

const table: Float64Array = new Float64Array(4 * STAGES);

/**
 * One step of the linear form A′ = w, w′ = −(κ + m·a) w + source·(1 − g·A), from A = 0 and w = D. `state` is
 * [a, source, D], as pairs, and the result [A, w] is left in the table.
 */
function step(state: number[], g: number, kappa: number, m: number, beta: number, length: number): void {
  const [aRe, aIm, cRe, cIm, dRe, dIm] = state;
  for (let stage = 0; stage < STAGES; stage++) {
    const count = 2 * (stage + 1);
    const h = length / count;
    const fade = Math.exp(-beta * h);
    const rise = beta === 0 ? h : -Math.expm1(-beta * h) / beta;
    let [oldA, oldB, oldV, oldW, A, B, V, W, e, b] = [0, 0, dRe, dIm, 0, 0, dRe, dIm, 1, 0];
    for (let i = 0; i < count; i++, b += e * rise, e *= fade) {
      const kRe = kappa + m * (b + aRe * e);
      const kIm = m * aIm * e;
      const uRe = e * e * (1 - g * A);
      const uIm = -e * e * g * B;
      const span = i === 0 ? h : 2 * h;
      const nextA = oldA + span * V;
      const nextB = oldB + span * W;
      const nextV = oldV + span * (cRe * uRe - cIm * uIm - kRe * V + kIm * W);
      const nextW = oldW + span * (cRe * uIm + cIm * uRe - kRe * W - kIm * V);
      oldA = A;
      oldB = B;
      oldV = V;
      oldW = W;
      A = nextA;
      B = nextB;
      V = nextV;
      W = nextW;
    }
    table[4 * stage] = A;
    table[4 * stage + 1] = B;
    table[4 * stage + 2] = V;
    table[4 * stage + 3] = W;
    for (let j = stage - 1; j >= 0; j--) {
      const share = 1 / (((stage + 1) / (j + 1)) ** 2 - 1);
      for (let i = 4 * j; i < 4 * j + 4; i++) table[i] = table[i + 4] + share * (table[i + 4] - table[i]);
    }
  }
}

export function momentsOf(factor: UsvFactor, expiry: number, numeraire: number): Moments {
  const { decay: beta, varianceMeanReversion: kappa } = factor;
  const stretches = [{ ...factor, from: 0 }];
  for (const change of factor.changes ?? [])
    if (change.from < expiry) stretches.unshift({ ...stretches[0], ...change, from: Math.max(change.from, 0) });
  let steps = 0;
  /** With `bounding`, the phase is left out: only the part of G that is independent of the variance counts. */
  function logMoment(u: number, sRe: number, sIm: number, bounding: boolean): [number, number] {
    let [t, dRe, dIm, sumRe, sumIm] = [0, 0, 0, 0, 0];
    for (const { from, volatility, volOfVariance, correlation } of stretches) {
      const [g, m] = [Math.max(volOfVariance ** 2 / 2, 1e-100), correlation * volOfVariance * volatility];
      const sourceRe = -(volatility ** 2) * ((u * u * (bounding ? 1 - correlation ** 2 : 1)) / 2 + sRe);
      while (t < expiry - from) {
        if (++steps > MOST_STEPS) throw new OutOfReach();
        const e = Math.exp(-beta * t);
        const a = [(beta === 0 ? t : -Math.expm1(-beta * t) / beta) + numeraire * e, bounding ? 0 : u * e];
        const source = [sourceRe * e * e, -(volatility ** 2) * sIm * e * e];
        const rate =
          kappa +
          Math.abs(m) * (Math.abs(a[0]) + Math.abs(a[1])) +
          Math.sqrt(Math.abs(m) + g * (Math.abs(source[0]) + Math.abs(source[1]))) +
          2 * Math.abs(beta);
        const length = Math.min(REACH / rate, expiry - from - t);
        step([a[0], a[1], source[0], source[1], dRe, dIm], g, kappa, m, beta, length);
        const [re, im] = [-g * table[0], -g * table[1]];
        if (bounding && !(1 + re > 0)) return [Number.POSITIVE_INFINITY, 0];
        const size = (1 + re) ** 2 + im * im;
        [dRe, dIm] = [(table[2] * (1 + re) + table[3] * im) / size, (table[3] * (1 + re) - table[2] * im) / size];
        sumRe -= Math.log1p(re * (2 + re) + im * im) / (2 * g);
        sumIm -= Math.atan2(im, 1 + re) / g;
        t = length === expiry - from - t ? expiry - from : t + length;
      }
    }
    const inflow = kappa * factor.longRunVariance;
    return [factor.variance * dRe + inflow * sumRe, factor.variance * dIm + inflow * sumIm];
  }
  return {
    at(u, sRe, sIm) {
      const [re, im] = logMoment(u, sRe, sIm, false);
      return [Math.exp(re) * Math.cos(im), Math.exp(re) * Math.sin(im)];
    },
    majorant(u) {
      const small = 1e-3 * (1 + u * u);
      const mean = (logMoment(u, 0, 0, true)[0] - logMoment(u, small, 0, true)[0]) / small;
      let decay = 100 / mean;
      while (logMoment(u, -decay, 0, true)[0] === Number.POSITIVE_INFINITY) decay /= 1.2;
      return { mean, decay };
    },
    turning: (u) => Math.hypot(...logMoment(u, 0, 0, false)) / u,
  };
}

// Exercise on the tangent to the boundary in the rate and its variance, and the integrand that prices it.

import type { ComplexSlot, ContourIntegrand } from "@x/quadrature";
import { complexSlot } from "@x/quadrature/internal";
import { NumericalError } from "@x/solvers";
import { logRatio } from "@x/special-fns/internal";
import type { CashflowOption } from "../../claims/cashflow-option.js";
import { shapeOf } from "../../math/exponential-sum.js";
import { correctionTransform, type VarianceLaw } from "./boundary-correction.js";
import { type AffinePayments, exercisePayoff, exerciseRate } from "./exercise.js";
import { type AffineModel, type AffineState, newState, resetState } from "./model.js";
import { isPaired, nodeSolver } from "./paired-nodes.js";
import { type ExerciseLaw, farFieldMean, logValue } from "./transform.js";

/** Exercise on the half-plane X = r − slope·v < boundary, where each payment is worth weights·exp(−rates·(X − boundary) + tilts·(v − centre)). */
export interface Tangent {
  readonly weights: readonly number[];
  readonly rates: readonly number[];
  readonly tilts: readonly number[];
  readonly strike: number;
  readonly slope: number;
  readonly boundary: number;
  readonly centre: number;
  /** 1 if the payoff is positive below the boundary, and −1 if it is negative there. */
  readonly side: number;
  /** Whether the true boundary bends away from the tangent. */
  readonly curved: boolean;
}

function meanVariance(model: AffineModel, expiry: number): number {
  const state = newState();
  model.propagate(state, expiry, 1, 0, true);
  return model.variance.initial * state.mRe + model.variance.inflow * state.nRe;
}

/** The tangent to the exercise boundary at the mean variance; undefined when the payoff never changes sign. */
export function tangentOf(
  model: AffineModel,
  payments: AffinePayments,
  { expiry, strike }: CashflowOption,
): Tangent | undefined {
  const { a, b } = payments;
  const curved = a.length > 1 && b.some((exposure) => exposure !== 0);
  const centre = curved ? meanVariance(model, expiry) : model.variance.initial;
  const payoff = exercisePayoff(payments, strike, centre);
  const shape = shapeOf(payoff);
  if (shape === "one-signed") return undefined;
  if (shape === "mixed") throw new NumericalError(SEVERAL_RATES);
  const rate = exerciseRate(payoff, shape);
  const weights = payments.amounts.map((amount, i) => amount * Math.exp(payoff.offsets[i] - a[i] * rate));
  const exposure = (to: readonly number[]): number => weights.reduce((sum, weight, i) => sum + weight * to[i], 0);
  const slope = exposure(b) / exposure(a);
  const tilts = a.map((_, i) => (curved ? b[i] - slope * a[i] : 0));
  return {
    weights,
    rates: a,
    tilts,
    strike,
    slope,
    boundary: rate - slope * centre,
    centre,
    side: shape === "rising" ? 1 : -1,
    curved,
  };
}

export function exerciseLaw(model: AffineModel, tangent: Tangent, expiry: number, state: AffineState): ExerciseLaw {
  const { slope, boundary, rates, tilts, curved } = tangent;
  const steepest = (model.variance.volatility ** 2 / 2) * Math.max(...tilts);
  const nodes = isPaired(model) ? nodeSolver(model, tangent, expiry, state) : undefined;
  return {
    foresee: nodes?.foresee,
    lastPole: rates[rates.length - 1],
    drift: boundary - farFieldMean(model, expiry, 0),
    logTransform(re: number, im: number, out: ComplexSlot): boolean {
      const exists = nodes
        ? nodes.solve(re, im)
        : model.propagate(resetState(state, re, im, re * slope, im * slope), expiry, 1, 0, curved);
      if (!exists) return false;
      logValue(model, state, re * boundary, im * boundary, out);
      return im !== 0 || steepest * state.nRe < 1;
    },
  };
}

const scratch: ComplexSlot = /* @__PURE__ */ complexSlot();

/** Writes E exp(tilt·(v − centre)) under the given law to `out`. */
function tiltedMean(tilt: number, centre: number, { m1, m2, s }: VarianceLaw, out: ComplexSlot): void {
  const re = 1 - tilt * s.re;
  const im = -tilt * s.im;
  const inverse = 1 / (re * re + im * im);
  logRatio(-tilt * s.re, im, out);
  const size = Math.exp(tilt * ((m1.re * re + m1.im * im) * inverse + m2.re * out.re - m2.im * out.im - centre));
  const angle = tilt * ((m1.im * re - m1.re * im) * inverse + m2.re * out.im + m2.im * out.re);
  out.re = size * Math.cos(angle);
  out.im = size * Math.sin(angle);
}

function multiplyInto(target: ComplexSlot, re: number, im: number): void {
  const next = target.re * re - target.im * im;
  target.im = target.re * im + target.im * re;
  target.re = next;
}

/**
 * G(z) e^(z·boundary) (Σ wᵢ ψᵢ/(z − aᵢ) − K/z + correction(z)). Its first companion is the part from the correction's last
 * two powers. Any more are the transforms of 1, and then of each payment, where X is below the true boundary.
 */
export function integrandOf(
  model: AffineModel,
  tangent: Tangent,
  law: ExerciseLaw,
  state: AffineState,
): ContourIntegrand {
  const { weights, rates, tilts, strike, centre, curved } = tangent;
  const { initial, inflow, volatility } = model.variance;
  const correction = curved ? correctionTransform(weights, rates, tilts, centre) : undefined;
  const [m1, m2, s, log, shift] = [0, 1, 2, 3, 4].map(complexSlot);
  const variance: VarianceLaw = { m1, m2, s };
  return (re, im, out, companions) => {
    const last = companions[0];
    const itemised = companions.length > 1;
    law.logTransform(re, im, log);
    if (correction) {
      m1.re = initial * state.mRe;
      m1.im = initial * state.mIm;
      m2.re = inflow * state.nRe;
      m2.im = inflow * state.nIm;
      s.re = 0.5 * volatility * volatility * state.nRe;
      s.im = 0.5 * volatility * volatility * state.nIm;
      correction(re, im, variance, out, last, itemised ? shift : undefined);
    } else out.re = out.im = last.re = last.im = shift.re = shift.im = 0;
    const inverse = 1 / (re * re + im * im);
    out.re -= strike * inverse * re;
    out.im += strike * inverse * im;
    if (itemised) Object.assign(companions[1], { re: inverse * re + shift.re, im: shift.im - inverse * im });
    for (let i = 0; i < weights.length; i++) {
      const across = re - rates[i];
      const share = weights[i] / (across * across + im * im);
      scratch.re = 1;
      scratch.im = 0;
      if (correction) tiltedMean(tilts[i], centre, variance, scratch);
      const termRe = share * (scratch.re * across + scratch.im * im);
      const termIm = share * (scratch.im * across - scratch.re * im);
      out.re += termRe;
      out.im += termIm;
      if (itemised)
        Object.assign(companions[2 + i], { re: termRe + weights[i] * shift.re, im: termIm + weights[i] * shift.im });
    }
    const size = Math.exp(log.re);
    const transformRe = size * Math.cos(log.im);
    const transformIm = size * Math.sin(log.im);
    multiplyInto(out, transformRe, transformIm);
    for (let k = 0; k < companions.length; k++) multiplyInto(companions[k], transformRe, transformIm);
  };
}

export const SEVERAL_RATES: string =
  "the strike and amounts change sign more than once, so no single rate decides exercise; monte-carlo can price it";

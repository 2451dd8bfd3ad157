import type { ComplexSlot, ContourIntegrand } from "@x/quadrature";
import { chooseContour, complexSlot } from "@x/quadrature/internal";
import { NumericalError } from "@x/solvers";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { logRatio } from "@x/special-fns/internal";
import { type CashflowOption, hasOneExerciseRate, ROUNDING, signOf } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { shapeOf } from "../../math/exponential-sum.js";
import { integrateRightOf } from "../../methods/fourier/pole-removal.js";
import { INVERSION_SHARE, requireFinitePrice } from "../../methods/fourier/single-payment.js";
import { correctionTransform, type VarianceLaw } from "./boundary-correction.js";
import { type AffinePayments, affinePayments, exercisePayoff, exerciseRate } from "./exercise.js";
import { type AffineModel, type AffineState, newState, resetState } from "./model.js";
import { type ExerciseLaw, farFieldMean, logValue, shapeOfLaw } from "./transform.js";

/**
 * The correction's series is asymptotic: what it leaves out is taken as this many times its last two terms. It is
 * empirical, and the sweeps of `pnpm accuracy` check it.
 */
const CORRECTION_SAFETY: number = 10;
const SEVERAL_RATES: string =
  "the strike and amounts change sign more than once, so no single rate decides exercise; monte-carlo can price it";

/** Exercise on the half-plane X = r − slope·v < boundary, where each payment is worth weights·exp(−rates·(X − boundary) + tilts·(v − centre)). */
interface Tangent {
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
function tangentOf(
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

function exerciseLaw(model: AffineModel, tangent: Tangent, expiry: number, state: AffineState): ExerciseLaw {
  const { slope, boundary, rates, tilts, curved } = tangent;
  const steepest = (model.variance.volatility ** 2 / 2) * Math.max(...tilts);
  return {
    lastPole: rates[rates.length - 1],
    drift: boundary - farFieldMean(model, expiry, 0),
    logTransform(re: number, im: number, out: ComplexSlot): boolean {
      if (!model.propagate(resetState(state, re, im, re * slope, im * slope), expiry, 1, 0, curved)) return false;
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

/** G(z) e^(z·boundary) (Σ wᵢ ψᵢ/(z − aᵢ) − K/z + correction(z)); its companion is the part from the correction's last two powers. */
function integrandOf(model: AffineModel, tangent: Tangent, law: ExerciseLaw, state: AffineState): ContourIntegrand {
  const { weights, rates, tilts, strike, centre, curved } = tangent;
  const { initial, inflow, volatility } = model.variance;
  const correction = curved ? correctionTransform(weights, rates, tilts, centre) : undefined;
  const [m1, m2, s, log] = [0, 1, 2, 3].map(complexSlot);
  const variance: VarianceLaw = { m1, m2, s };
  return (re, im, out, [last]) => {
    law.logTransform(re, im, log);
    if (correction) {
      m1.re = initial * state.mRe;
      m1.im = initial * state.mIm;
      m2.re = inflow * state.nRe;
      m2.im = inflow * state.nIm;
      s.re = 0.5 * volatility * volatility * state.nRe;
      s.im = 0.5 * volatility * volatility * state.nIm;
      correction(re, im, variance, out, last);
    } else out.re = out.im = last.re = last.im = 0;
    const cash = strike / (re * re + im * im);
    out.re -= cash * re;
    out.im += cash * im;
    for (let i = 0; i < weights.length; i++) {
      const across = re - rates[i];
      const share = weights[i] / (across * across + im * im);
      scratch.re = 1;
      scratch.im = 0;
      if (correction) tiltedMean(tilts[i], centre, variance, scratch);
      out.re += share * (scratch.re * across + scratch.im * im);
      out.im += share * (scratch.im * across - scratch.re * im);
    }
    const size = Math.exp(log.re);
    const transformRe = size * Math.cos(log.im);
    const transformIm = size * Math.sin(log.im);
    multiplyInto(out, transformRe, transformIm);
    multiplyInto(last, transformRe, transformIm);
  };
}

/** The integrand has a pole for the strike and one for each payment. Right of them all, it gives exercise below the boundary. */
function invert(
  model: AffineModel,
  option: CashflowOption,
  payments: AffinePayments,
  tangent: Tangent,
  law: ExerciseLaw,
  state: AffineState,
  tolerance: number,
): Valuation {
  const { values, discount, parity, size } = payments;
  const logDiscount = Math.log(discount);
  const shape = shapeOfLaw(law, logDiscount);
  const log = complexSlot();
  const logSize = (z: number): number =>
    law.logTransform(z, 0, log) ? log.re - logDiscount : Number.POSITIVE_INFINITY;
  const contour = chooseContour(shape, 0, logSize);
  const rounding = ROUNDING * size;
  const outside = contour.crossing < 0 || contour.crossing > law.lastPole;
  const tangentSize = tangent.weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  // Chernoff's bound: the integrand at the crossing bounds the time value.
  if (outside && discount * Math.exp(logSize(contour.crossing)) * tangentSize < rounding)
    return withoutTimeValue(option, payments);
  const target = Math.max(INVERSION_SHARE * Math.min(tolerance, DEFAULT_TOLERANCE * size), rounding);
  const poles = { points: [0, ...tangent.rates], residues: [-option.strike * discount, ...values] };
  const integrand = integrandOf(model, tangent, law, state);
  const { value, error, companions } = integrateRightOf(poles, integrand, contour, shape, target, 1);
  // The inversion values the payoff where X is below the boundary. Whoever exercises above it gets the rest.
  const price = tangent.side * (signOf(option) === tangent.side ? value : value - parity);
  requireFinitePrice(price);
  return { price: Math.max(price, 0), error: error + CORRECTION_SAFETY * Math.abs(companions[0]) + rounding };
}

function withoutTimeValue(option: CashflowOption, { parity, size }: AffinePayments): Valuation {
  return { price: Math.max(signOf(option) * parity, 0), error: 2 * ROUNDING * size };
}

/** Whether the rate at t is certain, as far as rounding lets a price show. */
function isCertain(model: AffineModel, t: number, exposure: number): boolean {
  return model.rateVariance(t) * exposure * exposure < 1e-31;
}

/**
 * The true price of an option under an affine short-rate model, by Fourier inversion along a bent contour.
 * The strike and the amounts, in date order, may change sign once (see `hasOneExerciseRate`).
 */
export function affineFourier(
  model: AffineModel,
  option: CashflowOption,
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation {
  if (!hasOneExerciseRate(option)) throw new NumericalError(SEVERAL_RATES);
  const payments = affinePayments(model, option);
  const tangent = isCertain(model, option.expiry, payments.a.at(-1) ?? 0)
    ? undefined
    : tangentOf(model, payments, option);
  if (!tangent) return withoutTimeValue(option, payments);
  const state = newState();
  return invert(model, option, payments, tangent, exerciseLaw(model, tangent, option.expiry, state), state, tolerance);
}

/**
 * A caplet (put) or floorlet (call) on the overnight rate compounded from `expiry` to the option's one payment date,
 * by the same inversion with X = ∫r over that period.
 */
export function affineOvernight(
  model: AffineModel,
  option: CashflowOption,
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation {
  const {
    expiry,
    strike,
    cashflows: [{ time, amount }],
  } = option;
  const payments = affinePayments(model, option);
  if (!(amount * strike > 0) || isCertain(model, time, time - expiry)) return withoutTimeValue(option, payments);
  const boundary = Math.log(amount / strike);
  const state = newState();
  const law: ExerciseLaw = {
    lastPole: 1,
    drift: boundary - farFieldMean(model, expiry, time - expiry),
    logTransform(re: number, im: number, out: ComplexSlot): boolean {
      resetState(state, 0, 0, 0, 0);
      if (
        !(model.propagate(state, time - expiry, re, im, false, expiry) && model.propagate(state, expiry, 1, 0, false))
      )
        return false;
      logValue(model, state, re * boundary, im * boundary, out);
      return true;
    },
  };
  const tangent: Tangent = {
    weights: [strike],
    rates: [1],
    tilts: [0],
    strike,
    slope: 0,
    boundary,
    centre: 0,
    side: Math.sign(amount),
    curved: false,
  };
  return invert(model, option, payments, tangent, law, state, tolerance);
}

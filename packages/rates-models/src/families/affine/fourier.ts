import type { ComplexSlot, Contour, ContourIntegrand, Integral } from "@x/quadrature";
import { chooseContour, clearOf, complexSlot, type LawShape } from "@x/quadrature/internal";
import { NumericalError } from "@x/solvers";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import {
  type CashflowOption,
  certainSensitivities,
  hasOneExerciseRate,
  ROUNDING,
  signOf,
} from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { integrateRightOf, type Poles } from "../../methods/fourier/pole-removal.js";
import { INVERSION_SHARE, requireFinitePrice } from "../../methods/fourier/single-payment.js";
import { type AffinePayments, affinePayments } from "./exercise.js";
import { type AffineModel, type AffineState, newState, resetState } from "./model.js";
import { exerciseLaw, integrandOf, SEVERAL_RATES, type Tangent, tangentOf } from "./tangent.js";
import { type ExerciseLaw, farFieldMean, logValue, shapeOfLaw } from "./transform.js";

/**
 * The correction's series is asymptotic: what it leaves out is taken as this many times its last two terms. It is
 * empirical, and the sweeps of `pnpm accuracy` check it.
 */
const CORRECTION_SAFETY: number = 10;
const CHANCE_TOLERANCE: number = 1e-10;

interface Wanted {
  readonly tolerance: number;
  readonly withSensitivities: boolean;
}

/** The chance that X is below the boundary, under the measure of the expiry and of each payment, from one set of samples. */
function chancesBelow(
  integrand: ContourIntegrand,
  { points, residues }: Poles,
  contour: Contour,
  shape: LawShape,
): Integral[] {
  const known = new Map<number, ComplexSlot[]>();
  const termsAt = (re: number, im: number): ComplexSlot[] => {
    let terms = known.get(im);
    if (!terms) {
      terms = [...points, 0].map(complexSlot);
      integrand(re, im, complexSlot(), terms);
      known.set(im, terms);
    }
    return terms;
  };
  return residues.map((whole, k) => {
    const term: ContourIntegrand = (re, im, out) => Object.assign(out, termsAt(re, im)[k + 1]);
    const size = Math.abs(whole);
    const { value, error } = integrateRightOf(
      { points: [points[k]], residues: [whole] },
      term,
      contour,
      shape,
      CHANCE_TOLERANCE * size,
    );
    return { value: value / whole, error: error / size };
  });
}

/** The integrand has a pole for the strike and one for each payment. Right of them all, it gives exercise below the boundary. */
function invert(
  model: AffineModel,
  option: CashflowOption,
  payments: AffinePayments,
  tangent: Tangent,
  law: ExerciseLaw,
  state: AffineState,
  { tolerance, withSensitivities }: Wanted,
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
    return withoutTimeValue(option, payments, withSensitivities);
  const target = Math.max(INVERSION_SHARE * Math.min(tolerance, DEFAULT_TOLERANCE * size), rounding);
  const poles = { points: [0, ...tangent.rates], residues: [-option.strike * discount, ...values] };
  const integrand = integrandOf(model, tangent, law, state);
  const { value, error, companions } = integrateRightOf(poles, integrand, contour, shape, target, 1, law.foresee);
  // The inversion values the payoff where X is below the boundary. Whoever exercises above it gets the rest.
  const price = tangent.side * (signOf(option) === tangent.side ? value : value - parity);
  requireFinitePrice(price);
  const valuation = {
    price: Math.max(price, 0),
    error: error + CORRECTION_SAFETY * Math.abs(companions[0]) + rounding,
  };
  if (!withSensitivities || values.length < option.cashflows.length) return valuation;
  const each = { points: poles.points, residues: [discount, ...values] };
  const chances = chancesBelow(integrand, each, clearOf(poles.points, contour), shape);
  const probabilities = [chances.map(({ value: below }) => (signOf(option) === tangent.side ? below : 1 - below))];
  return { ...valuation, sensitivities: { probabilities, error: Math.max(...chances.map((one) => one.error)) } };
}

function withoutTimeValue(
  option: CashflowOption,
  { parity, size }: AffinePayments,
  withSensitivities: boolean,
): Valuation {
  const price = Math.max(signOf(option) * parity, 0);
  const sensitivities = withSensitivities ? certainSensitivities(option, price > 0) : undefined;
  return { price, error: 2 * ROUNDING * size, sensitivities };
}

/** Whether the rate at t is certain, as far as rounding lets a price show. */
function isCertain(model: AffineModel, t: number, exposure: number): boolean {
  return model.rateVariance(t) * exposure * exposure < 1e-31;
}

/**
 * The true price of an option under an affine short-rate model, by Fourier inversion along a bent contour.
 * The strike and the amounts, in date order, may change sign once (see `hasOneExerciseRate`).
 * `withSensitivities` adds the exercise probabilities.
 */
export function affineFourier(
  model: AffineModel,
  option: CashflowOption,
  tolerance: number = DEFAULT_TOLERANCE,
  withSensitivities: boolean = false,
): Valuation {
  if (!hasOneExerciseRate(option)) throw new NumericalError(SEVERAL_RATES);
  const payments = affinePayments(model, option);
  const tangent = isCertain(model, option.expiry, payments.a.at(-1) ?? 0)
    ? undefined
    : tangentOf(model, payments, option);
  if (!tangent) return withoutTimeValue(option, payments, withSensitivities);
  const state = newState();
  return invert(model, option, payments, tangent, exerciseLaw(model, tangent, option.expiry, state), state, {
    tolerance,
    withSensitivities,
  });
}

/**
 * A caplet (put) or floorlet (call) on the overnight rate compounded from `expiry` to the option's one payment date,
 * by the same inversion with X = ∫r over that period.
 */
export function affineOvernight(
  model: AffineModel,
  option: CashflowOption,
  tolerance: number = DEFAULT_TOLERANCE,
  withSensitivities: boolean = false,
): Valuation {
  const {
    expiry,
    strike,
    cashflows: [{ time, amount }],
  } = option;
  const payments = affinePayments(model, option);
  if (!(amount * strike > 0) || isCertain(model, time, time - expiry))
    return withoutTimeValue(option, payments, withSensitivities);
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
  return invert(model, option, payments, tangent, law, state, { tolerance, withSensitivities });
}

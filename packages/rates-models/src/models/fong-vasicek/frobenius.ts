import { NumericalError } from "@x/solvers";
import { type CashflowOption, intrinsicValue } from "../../claims/cashflow-option.js";
import { measuredAgainst, type Valuation } from "../../claims/valuation.js";
import { affineFourier } from "../../families/affine/fourier.js";
import { type AffineModel, newState } from "../../families/affine/model.js";
import { durationEquivalent } from "../../families/affine/stochastic-duration.js";
import { frobeniusTransform } from "./frobenius-series.js";
import { laguerrePrice, type TransformRoute } from "./gauss-laguerre.js";
import type { FongVasicek } from "./model.js";

/** The series is refused when it lies this far from the same sum on the power-series steps. */
const AGREEMENT: number = 1e-7;

/** Evaluates on the Frobenius series, which is fragile, and checks that against the robust route. Vasicek has a formula. */
function checked(model: FongVasicek | AffineModel, size: number, evaluate: (route: TransformRoute) => number): number {
  if (model.changeTimes?.length)
    throw new NumericalError(
      "frobenius needs a constant volatility; closed-form, fourier and monte-carlo take changes",
    );
  const robust = evaluate((state, time) => model.propagate(state, time, 1, 0, false));
  if (!("dynamics" in model)) return robust;
  const { alpha, xi } = model.dynamics;
  if (alpha === 0 || xi === 0)
    throw new NumericalError(
      `the Frobenius series does not exist when ${alpha === 0 ? "meanReversion" : "volOfVariance"} is 0; fourier can price it`,
    );
  const series = evaluate((state, time) => frobeniusTransform(model.dynamics, state, time));
  if (Math.abs(series - robust) <= AGREEMENT * size) return series;
  throw new NumericalError(
    "the Frobenius series loses its digits for these parameters (its exponents differ by a whole number, or its terms cancel); fourier can price it",
  );
}

function bondPrice(model: AffineModel, route: TransformRoute, maturity: number): number {
  const state = newState();
  route(state, maturity);
  return Math.exp(state.cRe - state.aRe * model.rate + state.bRe * model.variance.initial);
}

/** A zero bond's price from the Frobenius series. */
export function frobeniusDiscount(model: FongVasicek | AffineModel, maturity: number): number {
  return checked(model, Math.max(model.discount(maturity), 1), (route) => bondPrice(model, route, maturity));
}

/**
 * Tahani and Li's method: several payments become one by stochastic duration, the transform comes from a Frobenius
 * series, and a Gauss–Laguerre rule of the given order inverts it. Its error is its distance from the true price.
 */
export function frobeniusOption(
  model: FongVasicek | AffineModel,
  option: CashflowOption,
  order: number = 30,
): Valuation {
  const truth = affineFourier(model, option);
  if (model.rateVariance(option.expiry) === 0) return truth;
  const single = durationEquivalent(model, option);
  const [{ time, amount }] = single.cashflows;
  const details = option.cashflows.length > 1 ? { order, duration: time } : ({ order } as Record<string, number>);
  if (!(amount * single.strike > 0)) return measuredAgainst(truth, intrinsicValue(model, single).price, details);
  // An option on a negative amount with a negative strike is the opposite right on their sizes.
  const right = amount > 0 === (single.right === "call") ? "call" : "put";
  const positive: CashflowOption = {
    ...single,
    right,
    strike: Math.abs(single.strike),
    cashflows: [{ time, amount: Math.abs(amount) }],
  };
  let probabilities: number[] = [];
  const price = checked(model, Math.abs(amount), (route) => {
    const found = laguerrePrice(model, route, positive, order);
    probabilities = found.probabilities;
    return found.price;
  });
  const valuation = measuredAgainst(truth, price, details);
  // With several payments the duration moves with each amount, and the probabilities are the price's differences.
  if (option.cashflows.length > 1) return valuation;
  return {
    ...valuation,
    sensitivities: { probabilities: [probabilities], error: valuation.error / Math.max(truth.price, valuation.error) },
  };
}

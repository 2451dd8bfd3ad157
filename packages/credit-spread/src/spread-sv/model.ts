// dS/S = r dt + √max(v, 0) dW, with dW dU = variance.correlation·dt, dW dZ = rates.correlation·dt and dU dZ = 0
import { ArgumentError, requirePositive } from "@x/solvers";
import { type SpreadOption, type SpreadValuation, signOf } from "../spread/option.js";
import { discountTo, type GaussianRates, gaussianRates, type SpreadRates } from "../spread/rates.js";
import {
  negativeVarianceWarnings,
  type SpreadVariance,
  type VarianceProcess,
  varianceProcess,
} from "../variance/process.js";

export interface SpreadSvParameters {
  /** Today's spread; 0.03 is 300 basis points. */
  readonly spread: number;
  readonly variance: SpreadVariance;
  readonly rates: SpreadRates;
}

/** A checked model of a spread with stochastic variance and rates. */
export interface SpreadSv {
  readonly spread: number;
  readonly variance: VarianceProcess;
  readonly rates: GaussianRates;
}

/**
 * A credit spread as a traded asset with stochastic variance and rates (Boafo-Yirenkyi, 2003).
 * @example
 * spreadSv({
 *   spread: 0.02,
 *   variance: { type: "cir", initial: 0.16, meanReversion: 1.5, longRun: 0.2, volatility: 0.6, correlation: -0.4 },
 *   rates: { type: "constant", rate: 0.04 },
 * });
 */
export function spreadSv(parameters: SpreadSvParameters): SpreadSv {
  const { spread } = parameters;
  requirePositive("spread", spread);
  const variance = varianceProcess(parameters.variance);
  const rates = gaussianRates(parameters.rates);
  const withRates = parameters.rates.type === "vasicek" ? (parameters.rates.correlation ?? 0) : 0;
  if (variance.correlation ** 2 + withRates ** 2 > 1 + 4 * Number.EPSILON)
    throw new ArgumentError(
      "rates.correlation",
      `cannot be ${withRates} with a variance.correlation of ${variance.correlation}: rates and variance are independent, so the two squares may add up to 1 at most`,
    );
  return { spread, variance, rates };
}

/** A European option as the right to exchange two things whose values today are `asset` and `cash`. */
export interface Exchange {
  readonly sign: number;
  readonly expiry: number;
  readonly asset: number;
  readonly cash: number;
}

export function exchangeOf(model: SpreadSv, option: SpreadOption): Exchange {
  const sign = signOf(option);
  const { expiry, strike } = option;
  return { sign, expiry, asset: model.spread, cash: strike * discountTo(model.rates, expiry) };
}

/** Adds what the model has to say about every price of this expiry. */
export function withModelWarnings(model: SpreadSv, expiry: number, valuation: SpreadValuation): SpreadValuation {
  const warnings = negativeVarianceWarnings(model.variance, expiry);
  return warnings ? { ...valuation, warnings: [...warnings, ...(valuation.warnings ?? [])] } : valuation;
}

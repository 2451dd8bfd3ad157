import { type ExercisePremium, exercisePremium } from "@x/solvers";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { type AmericanValuation, americanValuation, boundedPremium, constantRate, REACH } from "../spread/american.js";
import { intrinsic } from "../spread/black.js";
import { type SpreadOption, signOf } from "../spread/option.js";
import { isSteady, negativeVarianceWarnings, steadyVariance } from "../variance/process.js";
import { varianceState } from "../variance/second-state.js";
import type { SpreadSv } from "./model.js";
import { roughVariance } from "./pde.js";
import { spreadGreeks, spreadPrice } from "./price.js";

/** As a share of the strike: two state variables are not refined past this, whatever the tolerance. */
const PLANE_ACCURACY: number = 1e-5;
/** A stochastic variance gives the spread fatter tails than a normal law's. */
const TAIL_ALLOWANCE: number = 1.7;
const STILL: number = 1e-9;

function premiumOf(model: SpreadSv, option: SpreadOption, rate: number, tolerance: number): ExercisePremium {
  const { spread, variance } = model;
  const { expiry, strike } = option;
  const sign = signOf(option);
  // Early exercise gains no more than the interest on the strike, so nothing for a call unless the rate is negative.
  const interest = Math.max(sign * strike * Math.expm1(-rate * expiry), 0);
  if (interest <= 1e-3 * tolerance) return boundedPremium(interest);
  const total = roughVariance(model, expiry);
  const deviation = Math.sqrt(total);
  if (deviation < STILL) return boundedPremium(REACH * deviation * spread);
  const side = (isSteady(variance) ? 1 : TAIL_ALLOWANCE) * REACH * deviation;
  const right = {
    sign,
    expiry,
    asset: () => spread,
    cash: (t: number) => strike * Math.exp(-rate * t),
    reach: [Math.min(side + total / 2, 40), Math.min(side, 40)] as const,
    // Where the rate outweighs the volatility, the value bends within variance/rate of the exercise boundary.
    focus: Math.min(deviation, total / Math.abs(rate * expiry), 1),
  };
  if (isSteady(variance))
    return exercisePremium(
      right,
      { drift: () => -0.5, variance: 1, pace: (t) => steadyVariance(variance, t) },
      tolerance,
    );
  const premium = exercisePremium(right, varianceState(variance, expiry), Math.max(tolerance, PLANE_ACCURACY * strike));
  // The kink of max(v, 0) falls anywhere in its cell, which makes the limit more ragged.
  return negativeVarianceWarnings(variance, expiry) ? { ...premium, error: 2 * premium.error } : premium;
}

/**
 * An American option under constant rates: the European price, and the premium for early exercise from finite
 * differences in the log spread and, if it is stochastic, the variance.
 * @example spreadAmerican(model, { right: "put", expiry: 1, strike: 0.022 }, 1e-6).price
 */
export function spreadAmerican(
  model: SpreadSv,
  option: SpreadOption,
  tolerance: number = DEFAULT_TOLERANCE,
): AmericanValuation {
  const rate = constantRate(model.rates);
  const sign = signOf(option);
  const european = {
    valuation: spreadPrice(model, option, tolerance),
    greeks: () => spreadGreeks(model, option, tolerance),
  };
  const payoff = intrinsic(sign, model.spread, option.strike);
  return americanValuation(sign, model.spread, payoff, european, premiumOf(model, option, rate, tolerance));
}

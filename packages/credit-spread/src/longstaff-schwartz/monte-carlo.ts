import type { MonteCarloSettings } from "@x/montecarlo";
import { type SpreadOption, type SpreadValuation, signOf } from "../spread/option.js";
import { bondVariance, discountTo } from "../spread/rates.js";
import { terminalMonteCarlo } from "../spread/terminal-draw.js";
import { type LongstaffSchwartz, measureShift } from "./model.js";

/**
 * Draws the spread at expiry and the discount factor from their exact joint law, so `steps` has no effect.
 * @example longstaffSchwartzMonteCarlo(model, { right: "call", expiry: 1, strike: 0.022 }, { paths: 50_000 }).error
 */
export function longstaffSchwartzMonteCarlo(
  model: LongstaffSchwartz,
  option: SpreadOption,
  settings: MonteCarloSettings = {},
): SpreadValuation {
  const sign = signOf(option);
  const { expiry, strike } = option;
  const { meanReversion, volatility, rates } = model;
  const law = {
    forward: model.forward(expiry),
    discount: discountTo(rates, expiry),
    spreadVariance: model.logVariance(expiry),
    rateVariance: bondVariance(rates, expiry),
    covariance: volatility * measureShift(meanReversion, rates, expiry),
  };
  return terminalMonteCarlo(sign, strike, law, settings);
}

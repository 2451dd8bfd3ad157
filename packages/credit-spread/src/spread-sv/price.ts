import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { blackFormula } from "@x/special-fns/internal";
import { blackSlopes } from "../spread/black.js";
import type { SpreadGreeks, SpreadOption, SpreadValuation } from "../spread/option.js";
import { forwardRate } from "../spread/rates.js";
import { slope } from "../spread/slope.js";
import { isLognormal, lognormalValuation, steadyTotalVariance } from "./closed-form.js";
import { fourierSensitivities, fourierValuation, hasTransform } from "./fourier.js";
import type { Sensitivities } from "./inversion.js";
import { type Exchange, exchangeOf, type SpreadSv } from "./model.js";
import { pdeSensitivities, pdeValuation } from "./pde.js";

const TINY_VOLATILITY: number = 1e-10;

/**
 * The true price of a European option, by the fastest route: a closed form, Fourier inversion, or the PDE.
 * @example spreadPrice(model, { right: "call", expiry: 1, strike: 0.022 }).price
 */
export function spreadPrice(
  model: SpreadSv,
  option: SpreadOption,
  tolerance: number = DEFAULT_TOLERANCE,
): SpreadValuation {
  const exchange = exchangeOf(model, option);
  if (isLognormal(model, exchange)) return lognormalValuation(model, exchange);
  return (hasTransform(model, exchange.expiry) ? fourierValuation : pdeValuation)(model, exchange, tolerance);
}

function lognormalSensitivities(model: SpreadSv, { sign, expiry, asset, cash }: Exchange): Sensitivities {
  const total = steadyTotalVariance(model, expiry);
  const totalAt = (y: number): number =>
    steadyTotalVariance({ ...model, variance: { ...model.variance, initial: y * y } }, expiry);
  const { byAsset: delta, byAssetTwice: gamma, byDeviation } = blackSlopes(sign, asset, cash, total);
  const price = blackFormula(sign, asset, cash, total);
  if (total === 0)
    return {
      price,
      delta,
      gamma,
      vega: (byDeviation * Math.sqrt(totalAt(TINY_VOLATILITY))) / TINY_VOLATILITY,
      byExpiry: 0,
    };
  const byVariance = byDeviation / (2 * Math.sqrt(total));
  return {
    price,
    delta,
    gamma,
    vega: byVariance * slope(totalAt, Math.sqrt(model.variance.initial)),
    byExpiry: byVariance * slope((t) => steadyTotalVariance(model, t), expiry),
  };
}

function sensitivitiesOf(model: SpreadSv, exchange: Exchange, tolerance: number): Sensitivities {
  if (isLognormal(model, exchange)) return lognormalSensitivities(model, exchange);
  if (hasTransform(model, exchange.expiry)) return fourierSensitivities(model, exchange);
  return pdeSensitivities(model, exchange, tolerance) ?? lognormalSensitivities(model, exchange);
}

/**
 * The Greeks of the true price of a European option. Vega is by the square root of `variance.initial`.
 * @example spreadGreeks(model, { right: "call", expiry: 1, strike: 0.022 }).delta
 */
export function spreadGreeks(
  model: SpreadSv,
  option: SpreadOption,
  tolerance: number = DEFAULT_TOLERANCE,
): SpreadGreeks {
  const { spread, rates } = model;
  const { price, delta, gamma, vega, byExpiry } = sensitivitiesOf(model, exchangeOf(model, option), tolerance);
  // The price is homogeneous in the spread and the discounted strike, so this is its slope by −ln P.
  const borrowed = spread * delta - price;
  return {
    delta,
    gamma,
    vega,
    theta: -byExpiry - borrowed * forwardRate(rates, option.expiry),
    rho: borrowed * decayIntegral(rates.meanReversion, option.expiry),
  };
}

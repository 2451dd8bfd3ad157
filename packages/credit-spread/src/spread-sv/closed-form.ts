import { type Integral, integrate } from "@x/quadrature";
import { ArgumentError } from "@x/solvers";
import { decayConvolution, decayIntegral } from "@x/special-fns";
import { blackFormula } from "@x/special-fns/internal";
import { rounding } from "../spread/black.js";
import type { SpreadOption, SpreadValuation } from "../spread/option.js";
import { bondVariance } from "../spread/rates.js";
import { isSteady, steadyIntegral, steadyVariance } from "../variance/process.js";
import { type Exchange, exchangeOf, type SpreadSv } from "./model.js";

/** ∫₀ᵀ B(a, T − t) √v(t) dt along the variance's drift. */
function bondOverlap({ variance, rates }: SpreadSv, expiry: number): Integral {
  const a = rates.meanReversion;
  if (variance.meanReversion === 0 || variance.initial === variance.longRun)
    return { value: Math.sqrt(variance.initial) * decayConvolution([0, 0, a], expiry), error: 0 };
  // t = T s² takes out the square root of a variance that starts at 0.
  const integrand = (s: number): number =>
    2 * expiry * s * decayIntegral(a, expiry * (1 - s * s)) * Math.sqrt(steadyVariance(variance, expiry * s * s));
  return integrate(integrand, 0, 1, { tolerance: 0, breaks: [0.01, 0.1] });
}

/** The variance of the log forward spread, if v follows its drift. */
export function steadyTotalVariance(model: SpreadSv, expiry: number): number {
  const { variance, rates } = model;
  const cross =
    rates.correlation === 0 ? 0 : 2 * rates.correlation * rates.volatility * bondOverlap(model, expiry).value;
  return Math.max(steadyIntegral(variance, expiry) + cross + bondVariance(rates, expiry), 0);
}

/** Whether Black's formula is exact: the variance has no noise, or the price does not depend on it. */
export function isLognormal({ variance }: SpreadSv, { expiry, cash }: Exchange): boolean {
  return expiry === 0 || cash === 0 || isSteady(variance);
}

export function lognormalValuation(model: SpreadSv, { sign, expiry, asset, cash }: Exchange): SpreadValuation {
  const totalVariance = steadyTotalVariance(model, expiry);
  const price = blackFormula(sign, asset, cash, totalVariance);
  return { price, error: rounding(asset, cash), method: "closed-form", details: { totalVariance } };
}

/**
 * Black's formula, for a variance that is constant or has no volatility.
 * @example spreadClosedForm(model, { right: "call", expiry: 1, strike: 0.022 }).price
 */
export function spreadClosedForm(model: SpreadSv, option: SpreadOption): SpreadValuation {
  const exchange = exchangeOf(model, option);
  if (isLognormal(model, exchange)) return lognormalValuation(model, exchange);
  throw new ArgumentError(
    "variance.volatility",
    `must be 0 for closed-form, got ${model.variance.volatility}; auto prices a stochastic variance`,
  );
}

// d ln S = k (L − ln S) dt + s dW
import { NumericalError, requireNumber, requirePositive } from "@x/solvers";
import { decayConvolution, decayIntegral } from "@x/special-fns";
import { blackFormula } from "@x/special-fns/internal";
import { blackSlopes, rounding } from "../spread/black.js";
import { type SpreadGreeks, type SpreadOption, type SpreadValuation, signOf } from "../spread/option.js";
import { discountTo, forwardRate, type GaussianRates, gaussianRates, type SpreadRates } from "../spread/rates.js";

export interface LongstaffSchwartzParameters {
  /** Today's spread; 0.03 is 300 basis points. */
  readonly spread: number;
  readonly meanReversion: number;
  readonly longRunLogSpread: number;
  readonly volatility: number;
  readonly rates: SpreadRates;
}

/** A checked Longstaff–Schwartz model. */
export interface LongstaffSchwartz extends Omit<LongstaffSchwartzParameters, "rates"> {
  readonly rates: GaussianRates;
  /** The mean of the spread at an expiry, under that expiry's forward measure. */
  forward(expiry: number): number;
  /** The variance of its logarithm. */
  logVariance(expiry: number): number;
}

/** How far the forward measure lowers the mean of ln S(T), for each unit of the spread's volatility. */
export function measureShift(
  k: number,
  { meanReversion: a, volatility, correlation }: GaussianRates,
  expiry: number,
): number {
  return correlation === 0 ? 0 : correlation * volatility * decayConvolution([0, k, k + a], expiry);
}

/**
 * The mean-reverting log spread of Longstaff and Schwartz (1995). The spread is not a traded asset here.
 * @example
 * longstaffSchwartz({ spread: 0.02, meanReversion: 0.5, longRunLogSpread: -3.7, volatility: 0.4, rates: { type: "constant", rate: 0.04 } }).forward(1)
 */
export function longstaffSchwartz(parameters: LongstaffSchwartzParameters): LongstaffSchwartz {
  const { spread, meanReversion: k, longRunLogSpread, volatility } = parameters;
  requirePositive("spread", spread);
  requireNumber("meanReversion", k, 0);
  requireNumber("longRunLogSpread", longRunLogSpread);
  requireNumber("volatility", volatility, 0);
  const rates = gaussianRates(parameters.rates);
  const logVariance = (expiry: number): number => volatility * volatility * decayIntegral(2 * k, expiry);
  const forward = (expiry: number): number => {
    const pull = (Math.log(spread) - longRunLogSpread) * Math.expm1(-k * expiry);
    const mean = spread * Math.exp(pull - volatility * measureShift(k, rates, expiry) + logVariance(expiry) / 2);
    if (mean > 1e-150 && mean < 1e150) return mean;
    throw new NumericalError(`the forward spread at ${expiry} years is ${mean}, which is too extreme to price with`);
  };
  return { spread, meanReversion: k, longRunLogSpread, volatility, rates, forward, logVariance };
}

/**
 * The exact price of a European option under Longstaff–Schwartz.
 * @example longstaffSchwartzPrice(model, { right: "call", expiry: 1, strike: 0.022 }).price
 */
export function longstaffSchwartzPrice(model: LongstaffSchwartz, option: SpreadOption): SpreadValuation {
  const sign = signOf(option);
  const discount = discountTo(model.rates, option.expiry);
  const asset = discount * model.forward(option.expiry);
  const cash = discount * option.strike;
  const totalVariance = model.logVariance(option.expiry);
  return {
    price: blackFormula(sign, asset, cash, totalVariance),
    error: rounding(asset * (1 + totalVariance), cash),
    method: "closed-form",
    details: { totalVariance },
  };
}

/**
 * The Greeks of a European option under Longstaff–Schwartz. Vega is by `volatility`.
 * @example longstaffSchwartzGreeks(model, { right: "call", expiry: 1, strike: 0.022 }).delta
 */
export function longstaffSchwartzGreeks(model: LongstaffSchwartz, option: SpreadOption): SpreadGreeks {
  const { spread, meanReversion: k, volatility, rates } = model;
  const { expiry } = option;
  const { price } = longstaffSchwartzPrice(model, option);
  const discount = rates.discount(expiry);
  const asset = discount * model.forward(expiry);
  const variance = model.logVariance(expiry);
  const { byAsset, byAssetTwice, byDeviation } = blackSlopes(signOf(option), asset, discount * option.strike, variance);
  const byLogForward = asset * byAsset;
  // The forward is proportional to spread^kept.
  const kept = Math.exp(-k * expiry);
  const span = decayIntegral(2 * k, expiry);
  const deviationGrowth = span > 0 ? (volatility * kept * kept) / (2 * Math.sqrt(span)) : 0;
  const forwardGrowth =
    kept * k * (model.longRunLogSpread - Math.log(spread)) +
    kept * volatility * ((volatility * kept) / 2) -
    kept * volatility * rates.correlation * rates.volatility * decayIntegral(rates.meanReversion, expiry);
  return {
    delta: (byLogForward * kept) / spread,
    gamma: byAssetTwice * ((asset * kept) / spread) ** 2 + (byLogForward * kept * (kept - 1)) / spread ** 2,
    vega: byDeviation * Math.sqrt(span) + byLogForward * (volatility * span - measureShift(k, rates, expiry)),
    theta: forwardRate(rates, expiry) * price - byLogForward * forwardGrowth - byDeviation * deviationGrowth,
    rho: -decayIntegral(rates.meanReversion, expiry) * price,
  };
}

// The model under the forward measure of an expiry T. With b(t) = σᵣ·B(aᵣ, T − t), the volatility of the bond to T,
//   dF/F = vol·dB + b dZ for the forward price F, and dV = (drift − ρᵥ·b − meanReversion·V) dt + dW,
// where ρᵥ is the rate's correlation with V.
import { decayConvolution, decayIntegral } from "@x/special-fns";
import type { AssetRate, LognormalVolatility } from "./model.js";

export interface ForwardMeasure {
  /** Today's price of 1 paid at the expiry. */
  readonly discount: number;
  /** The rate's correlations with the asset and with V; 0 if it has no volatility. */
  readonly withAsset: number;
  readonly withVariance: number;
  /** The rate's mean reversion, where a correlation makes the shape of b matter; else 0. */
  readonly speed: number;
  /** ∫ b² dt */
  readonly bondVariance: number;
  bondVolatility(t: number): number;
  /** Cov(V(t), ∫ b dW). */
  bondCovariance(t: number): number;
  /** The part of the drift of V that does not depend on V. */
  drift(t: number): number;
  /** E V(t) */
  mean(t: number): number;
}

/** Today's price of 1 paid at t, under the model's risk-free rate. */
export function assetDiscount({ riskFreeRate, stochasticRate }: LognormalVolatility, t: number): number {
  if (!stochasticRate) return Math.exp(-riskFreeRate * t);
  const { meanReversion, longRunRate } = stochasticRate;
  const mean = longRunRate * t + (riskFreeRate - longRunRate) * decayIntegral(meanReversion, t);
  return Math.exp(bondVarianceOf(stochasticRate, t) / 2 - mean);
}

function bondVarianceOf({ meanReversion: a, volatility }: AssetRate, t: number): number {
  return volatility === 0 ? 0 : 2 * volatility * volatility * decayConvolution([0, 0, a, 2 * a], t);
}

const STILL_RATE: AssetRate = { meanReversion: 0, longRunRate: 0, volatility: 0 };

export function forwardMeasure(model: LognormalVolatility, expiry: number): ForwardMeasure {
  const { meanReversion: a, drift = 0 } = model;
  const rate = model.stochasticRate?.volatility ? model.stochasticRate : STILL_RATE;
  const { meanReversion: speed, volatility, correlation: withAsset = 0, varianceCorrelation: withVariance = 0 } = rate;
  const bondVolatility = (t: number): number => volatility * decayIntegral(speed, expiry - t);
  const bondCovariance = (t: number): number =>
    volatility && bondVolatility(t) * decayIntegral(a + speed, t) + volatility * decayConvolution([0, a, a + speed], t);
  return {
    discount: assetDiscount(model, expiry),
    withAsset,
    withVariance,
    speed: withAsset === 0 && withVariance === 0 ? 0 : speed,
    bondVariance: bondVarianceOf(rate, expiry),
    bondVolatility,
    bondCovariance,
    drift: (t) => drift - withVariance * bondVolatility(t),
    mean: (t) => drift * decayIntegral(a, t) - (withVariance && withVariance * bondCovariance(t)),
  };
}

/** Whether the rate's noise enters the law of the forward price by more than an independent normal term. */
export function isCoupled({ withAsset, withVariance }: ForwardMeasure): boolean {
  return withAsset !== 0 || withVariance !== 0;
}

/** How far the mean of V can lie below and above 0 until the expiry, with the bond or the asset as numeraire. */
export function meanRange(model: LognormalVolatility, expiry: number): [below: number, above: number] {
  const { withVariance, bondVolatility } = forwardMeasure(model, expiry);
  const { drift = 0 } = model;
  const [span, pushed] = [decayIntegral(model.meanReversion, expiry), drift - withVariance * bondVolatility(0)];
  return [span * Math.max(0, -drift, -pushed), span * Math.max(0, drift, pushed)];
}

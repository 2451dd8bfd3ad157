import type { LognormalProcess } from "@x/conditioning";
import { sharesOver } from "@x/conditioning/internal";
import { requireNumber } from "@x/solvers";
import { decayConvolution, decayIntegral } from "@x/special-fns";

/** A Vasicek risk-free rate, dr = meanReversion·(longRunRate − r) dt + volatility·dB. */
export interface StochasticRate {
  readonly meanReversion: number;
  readonly longRunRate: number;
  readonly volatility: number;
  /** Of B with the Brownian motion that drives the hazard (0). */
  readonly correlation?: number;
}

/** The risk-free short rate. A constant one has no mean reversion and no volatility. */
export interface RiskFreeRate extends Required<StochasticRate> {
  readonly rate: number;
}

export function riskFreeRateOf(rate: number, dynamics?: StochasticRate): RiskFreeRate {
  requireNumber("riskFreeRate", rate);
  const { meanReversion = 0, longRunRate = rate, volatility = 0, correlation = 0 } = dynamics ?? {};
  requireNumber("stochasticRate.meanReversion", meanReversion, 0);
  requireNumber("stochasticRate.longRunRate", longRunRate);
  requireNumber("stochasticRate.volatility", volatility, 0);
  requireNumber("stochasticRate.correlation", correlation, -1, 1);
  return { rate, meanReversion, longRunRate, volatility, correlation };
}

export function isConstant({ rate, meanReversion, longRunRate, volatility }: RiskFreeRate): boolean {
  return volatility === 0 && (meanReversion === 0 || longRunRate === rate);
}

/** E r(t). */
export function meanRate({ rate, meanReversion, longRunRate }: RiskFreeRate, t: number): number {
  return longRunRate + (rate - longRunRate) * Math.exp(-meanReversion * t);
}

/** ln of today's price of 1 paid at t, free of default. */
export function logDiscount({ rate, meanReversion: a, longRunRate, volatility }: RiskFreeRate, t: number): number {
  const convexity = volatility === 0 ? 0 : volatility * volatility * decayConvolution([0, 0, a, 2 * a], t);
  return convexity - longRunRate * t - (rate - longRunRate) * decayIntegral(a, t);
}

export function forwardRate(riskFree: RiskFreeRate, t: number): number {
  return meanRate(riskFree, t) - (riskFree.volatility * decayIntegral(riskFree.meanReversion, t)) ** 2 / 2;
}

/** The covariance a year of the risk-free rate and the logarithm of the hazard. */
export function covarianceRate(hazard: LognormalProcess, { volatility, correlation }: RiskFreeRate): number {
  return hazard.volatility * volatility * correlation;
}

/**
 * The hazard until `horizon`, under the measure whose numeraire is a risk-free bond that then has the given `duration`
 * left (0 if it matures then). The change of measure only adds a function of time to the hazard's logarithm.
 */
export function forwardHazard(
  hazard: LognormalProcess,
  riskFree: RiskFreeRate,
  horizon: number,
  duration: number = 0,
): LognormalProcess {
  const covariance = covarianceRate(hazard, riskFree);
  if (covariance === 0) return hazard;
  const [a, b] = [hazard.meanReversion, riskFree.meanReversion];
  const at = (t: number): number => {
    let sum = 0;
    for (const { from, to, parameters: share } of sharesOver(hazard, 0, t)) {
      const durationThen = decayIntegral(b, horizon - to) + Math.exp(-b * (horizon - to)) * duration;
      const own = durationThen * decayIntegral(a + b, to - from) + decayConvolution([0, a, a + b], to - from);
      sum += share * Math.exp(-a * (t - to)) * own;
    }
    return -covariance * sum;
  };
  return { ...hazard, shift: { at, speed: Math.max(b / 2, Math.abs(covariance) * decayIntegral(b, horizon)) } };
}

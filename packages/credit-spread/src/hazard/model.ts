import { type LognormalDynamics, type LognormalProcess, lognormalProcess, streamValue } from "@x/conditioning";
import { requireNumber } from "@x/solvers";
import { type RiskFreeRate, riskFreeRateOf, type StochasticRate } from "./risk-free.js";

export interface LognormalHazardParameters extends LognormalDynamics {
  /** The risk-free short rate: constant, unless `stochasticRate` moves it from here. */
  readonly riskFreeRate: number;
  /** Today's default intensity, or its median under a stationary start. */
  readonly hazard: number;
  readonly stochasticRate?: StochasticRate;
}

/** Default comes at the intensity hazard·exp(drift·t + Y(t)), where dY = −meanReversion·Y dt + volatility·dW. */
export interface LognormalHazard {
  readonly process: LognormalProcess;
  readonly riskFree: RiskFreeRate;
  /** The chance of no default by t, under the pricing measure, to within `tolerance` (1e-8). */
  survival(t: number, tolerance?: number): number;
}

/**
 * A lognormal default intensity, with a constant risk-free rate or a Vasicek one that is correlated with it.
 * @example lognormalHazard({ riskFreeRate: 0.04, hazard: 0.02, volatility: 0.5 }).survival(5)
 */
export function lognormalHazard(parameters: LognormalHazardParameters): LognormalHazard {
  const process = lognormalProcess(parameters.hazard, parameters, "hazard");
  const survival = (t: number, tolerance: number = 1e-8): number => {
    requireNumber("time", t, 0);
    const { value } = streamValue(process, { payments: [{ time: t, amount: 1 }] }, tolerance);
    return Math.min(1, Math.max(0, value));
  };
  return { process, riskFree: riskFreeRateOf(parameters.riskFreeRate, parameters.stochasticRate), survival };
}

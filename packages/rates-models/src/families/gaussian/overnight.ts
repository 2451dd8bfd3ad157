import type { MonteCarloSettings } from "@x/montecarlo";
import { integrate } from "@x/quadrature";
import type { CashflowOption } from "../../claims/cashflow-option.js";
import { blackValue, forwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import type { GaussianModel } from "./model.js";
import { simulateLoadings } from "./monte-carlo.js";
import { oneFactorSensitivities, type VarianceOf } from "./sensitivities.js";

/** The variance of ∫r over the period: that of the bond at its start, plus what the shortening bond accumulates during it. */
function accrualVariance(model: GaussianModel, { expiry, cashflows }: CashflowOption): number {
  const end = cashflows[0].time;
  const breaks = model.changeTimes?.map((time) => end - time);
  const during = integrate((u) => model.returnCovariance(u, u, end - u), 0, end - expiry, {
    tolerance: 0,
    breaks,
  }).value;
  return model.covariance(expiry, [end - expiry])[0][0] + during;
}

/**
 * A caplet (put) or floorlet (call) on the overnight rate compounded from `expiry` to the option's one payment date.
 * It is the option on that payment with exp(−∫r) in place of the bond price, and is exercised at the period's end.
 */
export function gaussianOvernight(
  model: GaussianModel,
  option: CashflowOption,
  withSensitivities: boolean = false,
): Valuation {
  const [forward, variance] = [forwardOption(model, option), accrualVariance(model, option)];
  const valuation = blackValue(forward, variance);
  if (withSensitivities !== true) return valuation;
  const varianceOf: VarianceOf =
    (moved) =>
    ([x]) =>
      x * x * accrualVariance(moved, option);
  return { ...valuation, sensitivities: oneFactorSensitivities(forward, [Math.sqrt(variance)], varianceOf) };
}

/** `gaussianOvernight` by drawing ∫r in one exact step. */
export function gaussianOvernightMonteCarlo(
  model: GaussianModel,
  option: CashflowOption,
  settings: MonteCarloSettings = {},
): Valuation {
  const variance = accrualVariance(model, option);
  const forward = forwardOption(model, option);
  return variance > 0 ? simulateLoadings(forward, [[Math.sqrt(variance)]], settings) : blackValue(forward, 0);
}

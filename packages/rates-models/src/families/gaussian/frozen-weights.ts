import {
  byExpiry,
  type DeviationEstimator,
  type FrozenRate,
  quadraticForm,
  weightedSum,
} from "../../methods/frozen-weights/frozen-rate.js";
import type { GaussianModel } from "./model.js";

/** Under a Gaussian model a rate with frozen weights is normal, so all its strikes have one deviation. */
export function gaussianDeviations(rates: readonly FrozenRate[]): DeviationEstimator<GaussianModel> {
  const { expiries, deviations } = byExpiry(rates);
  return (model) => {
    for (const { expiry, tenors, rates: own } of expiries) {
      const columns = model.loadings?.(expiry, tenors);
      const covariance = columns ? undefined : model.covariance(expiry, tenors);
      for (const rate of own) {
        let variance = covariance ? quadraticForm(rate, covariance) : 0;
        for (const column of columns ?? []) variance += weightedSum(rate, column) ** 2;
        rate.deviations.fill(Math.sqrt(Math.max(variance, 0)));
      }
    }
    return deviations;
  };
}

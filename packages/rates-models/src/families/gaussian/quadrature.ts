import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import type { CashflowOption } from "../../claims/cashflow-option.js";
import { blackValue, forwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { jamshidianValue, rankOneLoadings } from "./closed-form.js";
import { factorRuleValue } from "./factor-rule.js";
import type { GaussianModel } from "./model.js";
import {
  bondVariance,
  newTally,
  oneFactorSensitivities,
  ROOT_ERROR,
  sensitivitiesOf,
  type VarianceOf,
} from "./sensitivities.js";
import { sparseGridValue } from "./sparse-grid.js";

export interface GaussianValuation extends Valuation {
  /** True when no direction was left to integrate over, so that the price is the closed form. */
  readonly closedForm?: boolean;
}

/**
 * The true price of an option under any Gaussian model: exact along the one direction that decides exercise, with
 * Gauss–Hermite rules for the small, smooth rest. `withSensitivities` adds its exercise probabilities.
 */
export function gaussianQuadrature(
  model: GaussianModel,
  option: CashflowOption,
  tolerance: number = DEFAULT_TOLERANCE,
  withSensitivities: boolean = false,
): GaussianValuation {
  const forward = forwardOption(model, option);
  const { tenors } = forward;
  const exact = ({ price, error }: Valuation, loadings: readonly number[]): GaussianValuation => ({
    price,
    error,
    closedForm: true,
    sensitivities: withSensitivities
      ? oneFactorSensitivities(forward, loadings, bondVariance(option.expiry, tenors))
      : undefined,
  });
  if (tenors.length === 1) {
    const variance = model.covariance(option.expiry, tenors)[0][0];
    return exact(blackValue(forward, variance), [Math.sqrt(variance)]);
  }
  const columns = model.loadings?.(option.expiry, tenors);
  if (columns?.length === 1) return exact(jamshidianValue(forward, columns[0]), columns[0]);
  const tally = withSensitivities ? newTally(forward) : undefined;
  const tallied = (valuation: Valuation, varianceOf?: VarianceOf): Valuation => {
    const error = ROOT_ERROR + valuation.error / Math.max(valuation.price, Math.sqrt(valuation.error));
    return tally ? { ...valuation, sensitivities: sensitivitiesOf(forward, tally, error, varianceOf) } : valuation;
  };
  const byFactors = columns?.length ? factorRuleValue(forward, columns, tolerance, tally) : undefined;
  if (byFactors) return tallied(byFactors, tally && bondVariance(option.expiry, tenors));
  const covariance = model.covariance(option.expiry, tenors);
  const loadings = rankOneLoadings(covariance);
  if (loadings) return exact(jamshidianValue(forward, loadings), loadings);
  // The grid leaves directions out, which its boundary points then lack.
  return tallied(sparseGridValue(forward, covariance, tolerance, tally));
}

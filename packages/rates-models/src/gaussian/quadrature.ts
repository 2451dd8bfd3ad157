import { type CashflowOption, DEFAULT_TOLERANCE, type Valuation } from "../cashflows.js";
import { blackValue, jamshidianValue } from "./closed-form.js";
import { factorRuleValue } from "./factor-rule.js";
import { forwardOption, type GaussianModel } from "./model.js";
import { sparseGridValue } from "./sparse-grid.js";

export interface GaussianValuation extends Valuation {
  /** True when no direction was left to integrate over, so that the price is the closed form. */
  readonly closedForm?: boolean;
}

function exact({ price, error }: Valuation): GaussianValuation {
  return { price, error, closedForm: true };
}

/** Whether every pair of payments is perfectly correlated with the one that moves most. */
function rankOneLoadings(covariance: readonly ArrayLike<number>[]): number[] | undefined {
  const pivot = covariance.reduce((best, row, i) => (row[i] > covariance[best][best] ? i : best), 0);
  const deviation = Math.sqrt(covariance[pivot][pivot]);
  const loadings = Array.from(covariance[pivot], (entry) => (deviation === 0 ? 0 : entry / deviation));
  return loadings.every((loading, i) => covariance[i][i] - loading * loading <= 1e-14 * covariance[i][i])
    ? loadings
    : undefined;
}

/**
 * The true price of an option under any Gaussian model: exact along the one direction that decides exercise, with
 * Gauss–Hermite rules for the small, smooth rest.
 */
export function gaussianQuadrature(
  model: GaussianModel,
  option: CashflowOption,
  tolerance: number = DEFAULT_TOLERANCE,
): GaussianValuation {
  const forward = forwardOption(model, option);
  const { tenors } = forward;
  if (tenors.length === 1) return exact(blackValue(forward, model.covariance(option.expiry, tenors)[0][0]));
  const columns = model.loadings?.(option.expiry, tenors);
  if (columns?.length === 1) return exact(jamshidianValue(forward, columns[0]));
  const byFactors = columns?.length ? factorRuleValue(forward, columns, tolerance) : undefined;
  if (byFactors) return byFactors;
  const covariance = model.covariance(option.expiry, tenors);
  const loadings = rankOneLoadings(covariance);
  return loadings ? exact(jamshidianValue(forward, loadings)) : sparseGridValue(forward, covariance, tolerance);
}

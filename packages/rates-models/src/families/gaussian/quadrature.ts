import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import type { CashflowOption } from "../../claims/cashflow-option.js";
import { blackValue, forwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { jamshidianValue, rankOneLoadings } from "./closed-form.js";
import { factorRuleValue } from "./factor-rule.js";
import type { GaussianModel } from "./model.js";
import { sparseGridValue } from "./sparse-grid.js";

export interface GaussianValuation extends Valuation {
  /** True when no direction was left to integrate over, so that the price is the closed form. */
  readonly closedForm?: boolean;
}

function exact({ price, error }: Valuation): GaussianValuation {
  return { price, error, closedForm: true };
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

import type { CashflowOption } from "../../claims/cashflow-option.js";
import { blackValue, type ForwardOption, forwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import type { GaussianModel } from "./model.js";
import { oneFactorOption, oneFactorValue } from "./one-factor-value.js";

/** Jamshidian's price, for payments that all load on one normal. */
export function jamshidianValue(option: ForwardOption, loadings: readonly number[]): Valuation {
  const value = oneFactorValue(oneFactorOption(option, loadings));
  return { price: option.discount * Math.max(value, 0), error: option.discount * option.rounding };
}

/** The loadings on one normal, if every payment is perfectly correlated with the one that moves most. */
export function rankOneLoadings(covariance: readonly ArrayLike<number>[]): number[] | undefined {
  const pivot = covariance.reduce((best, row, i) => (row[i] > covariance[best][best] ? i : best), 0);
  const deviation = Math.sqrt(covariance[pivot][pivot]);
  const loadings: number[] = [];
  for (let i = 0; i < covariance.length; i++) {
    const loading = deviation === 0 ? 0 : covariance[pivot][i] / deviation;
    if (!(covariance[i][i] - loading * loading <= 1e-14 * covariance[i][i])) return undefined;
    loadings.push(loading);
  }
  return loadings;
}

/**
 * Black's formula for one payment, or Jamshidian's for several that move as one; otherwise undefined.
 * @example gaussianClosedForm(gaussianHjm({ factors: [{ volatility: 0.01, decay: 0.1 }] }, curve), option)
 */
export function gaussianClosedForm(model: GaussianModel, option: CashflowOption): Valuation | undefined {
  const forward = forwardOption(model, option);
  if (forward.tenors.length === 1) return blackValue(forward, model.covariance(option.expiry, forward.tenors)[0][0]);
  const columns = model.loadings?.(option.expiry, forward.tenors);
  const loadings =
    columns?.length === 1 ? columns[0] : rankOneLoadings(model.covariance(option.expiry, forward.tenors));
  return loadings && jamshidianValue(forward, loadings);
}

import { pivotedCholesky } from "@x/solvers";
import { normalCdf } from "@x/special-fns";
import type { CashflowOption, Valuation } from "../cashflows.js";
import { lineOf, lineValue } from "./line.js";
import { checkedVariance, type ForwardOption, forwardOption, type GaussianModel } from "./model.js";

/** Black's formula for a single payment whose log price has the given variance; any signs of amount and strike. */
export function blackValue({ sign, strike, forwards, discount, rounding }: ForwardOption, variance: number): Valuation {
  const forward = forwards[0];
  let value = sign * (forward - strike);
  if (checkedVariance(variance) > 0 && forward * strike > 0) {
    const side = strike > 0 ? sign : -sign;
    const deviation = Math.sqrt(variance);
    const d = Math.log(forward / strike) / deviation + deviation / 2;
    value = sign * (forward * normalCdf(side * d) - strike * normalCdf(side * (d - deviation)));
  }
  return { price: discount * Math.max(value, 0), error: discount * rounding };
}

/** Jamshidian's price, for payments that all load on one normal. */
export function jamshidianValue(option: ForwardOption, loadings: readonly number[]): Valuation {
  const value = lineValue(lineOf(option, loadings));
  return { price: option.discount * Math.max(value, 0), error: option.discount * option.rounding };
}

/** The loadings on one normal, if every payment is perfectly correlated with the one that moves most. */
export function rankOneLoadings(covariance: readonly ArrayLike<number>[]): number[] | undefined {
  const pivot = covariance.reduce((best, row, i) => (row[i] > covariance[best][best] ? i : best), 0);
  const deviation = Math.sqrt(covariance[pivot][pivot]);
  const loadings = Array.from(covariance[pivot], (entry) => (deviation === 0 ? 0 : entry / deviation));
  return loadings.every((loading, i) => covariance[i][i] - loading * loading <= 1e-14 * covariance[i][i])
    ? loadings
    : undefined;
}

/**
 * The columns of the covariance's square root, from the model's factors where it has them. Otherwise they may leave out
 * the share `neglected` of each variance.
 */
export function loadingsOf(
  model: GaussianModel,
  expiry: number,
  tenors: readonly number[],
  neglected?: number,
): number[][] {
  if (model.loadings) return model.loadings(expiry, tenors);
  const covariance = model.covariance(expiry, tenors);
  for (let i = 0; i < tenors.length; i++) checkedVariance(covariance[i][i]);
  return pivotedCholesky(covariance, neglected);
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

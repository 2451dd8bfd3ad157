import { pivotedCholesky } from "@x/solvers";
import type { Span } from "@x/solvers/internal";
import type { Discounting } from "../../claims/cashflow-option.js";
import { checkedVariance } from "../../math/variance.js";

/**
 * A model in which the logarithms of bond prices are jointly normal. Each law is that of the `length` of time that
 * starts at `from`, which is today if left out.
 */
export interface GaussianModel extends Discounting {
  /** The covariance that the log prices of the bonds that mature `tenors` after that time accumulate in it, as rows. */
  covariance(length: number, tenors: readonly number[], from?: number): readonly ArrayLike<number>[];
  /** Columns l₁, l₂, … with covariance = Σ lₖ lₖ′. A model with few factors gives them, and no matrix is needed. */
  loadings?(length: number, tenors: readonly number[], from?: number): number[][];
  /** The covariance, a year, of the returns of the bonds that have x and y to run, today or at the time `at`. */
  returnCovariance(x: number, y: number, at?: number): number;
  /** The rising times at which its volatilities change. */
  readonly changeTimes?: readonly number[];
}

/**
 * The columns of the square root of the covariance that the bonds that mature `tenors` after a span accumulate over it.
 * They come from the model's factors where it has them. Otherwise they may leave out the share `neglected` of each variance.
 */
export function loadingsOver(
  model: GaussianModel,
  { from, to }: Span,
  tenors: readonly number[],
  neglected?: number,
): number[][] {
  if (model.loadings) return model.loadings(to - from, tenors, from);
  const covariance = model.covariance(to - from, tenors, from);
  for (let i = 0; i < tenors.length; i++) checkedVariance(covariance[i][i]);
  return pivotedCholesky(covariance, neglected);
}

// What a Gaussian quadrature learns on its way to a price. Each node gives the chance of exercise under the measure of
// each payment, and points of the exercise boundary. By Price's theorem, the derivative by the covariance C of the log
// prices is that of ½ Σ weight·x′Cx over those points, with the payments' values x there held still.

import { dot } from "@x/solvers/internal";
import { normalCdf, normalPdf } from "@x/special-fns";
import type { ForwardOption } from "../../claims/forward-option.js";
import type { Sensitivities } from "../../claims/valuation.js";
import { zeros } from "../../math/vectors.js";
import type { GaussianModel } from "./model.js";
import { type OneFactorOption, oneFactorOption, oneFactorValue, valuesAt } from "./one-factor-value.js";

export interface Tally {
  /** The chance of exercise under the expiry's measure, and then the mean of each payment where it is exercised. */
  readonly exercised: number[];
  readonly boundary: { readonly weight: number; readonly values: number[] }[];
}

export function newTally({ forwards }: ForwardOption): Tally {
  return { exercised: zeros(forwards.length + 1), boundary: [] };
}

/** Adds a node that has just been valued, with its weight in the quadrature. */
export function tallyNode({ exercised, boundary }: Tally, line: OneFactorOption, weight: number): void {
  const { weights, rates, roots, strike, sign } = line;
  const slopes = roots.map((z) => {
    const values = valuesAt(line, z);
    const slope = dot(values, rates);
    if (normalPdf(z) > 0 && slope !== 0) boundary.push({ weight: (weight * normalPdf(z)) / Math.abs(slope), values });
    return sign * slope;
  });
  // Below the first root the option is exercised if its gain falls there, or if it has none and is in the money.
  const atFirst = roots.length > 0 ? slopes[0] < 0 : sign * weights.reduce((sum, one) => sum + one, -strike) > 0;
  for (let i = -1; i < weights.length; i++) {
    let chance = Number(atFirst);
    for (let k = 0; k < roots.length; k++)
      chance += (atFirst === (k % 2 === 0) ? -1 : 1) * normalCdf((i < 0 ? 0 : rates[i]) - roots[k]);
    exercised[i + 1] += weight * chance * (i < 0 ? 1 : weights[i]);
  }
}

/** x′Cx for each x, under a model. */
export type VarianceOf = (model: GaussianModel) => (values: readonly number[]) => number;

/** For the bonds that mature `tenors` after an expiry. */
export function bondVariance(expiry: number, tenors: readonly number[]): VarianceOf {
  return (model) => {
    const columns = model.loadings?.(expiry, tenors);
    if (columns) return (x) => columns.reduce((sum, column) => sum + dot(x, column) ** 2, 0);
    const rows = model.covariance(expiry, tenors);
    return (x) => rows.reduce((sum, row, i) => sum + x[i] * dot(x, row), 0);
  };
}

/** Undefined if a payment is 0, since the tally then says nothing of its measure. */
export function sensitivitiesOf(
  { forwards, discount }: ForwardOption,
  { exercised, boundary }: Tally,
  error: number,
  varianceOf?: VarianceOf,
): Sensitivities | undefined {
  if (forwards.includes(0)) return undefined;
  const probabilities = [exercised.map((mean, i) => (i === 0 ? mean : mean / forwards[i - 1]))];
  if (!varianceOf) return { probabilities, error };
  const nearby = (model: GaussianModel): number => {
    const variance = varianceOf(model);
    return 0.5 * discount * boundary.reduce((sum, { weight, values }) => sum + weight * variance(values), 0);
  };
  return { probabilities, error, nearby };
}

/** The root is found to about this, in standard deviations. */
export const ROOT_ERROR: number = 1e-9;

/** For payments that all load on one normal. */
export function oneFactorSensitivities(
  option: ForwardOption,
  loadings: readonly number[],
  varianceOf: VarianceOf,
): Sensitivities | undefined {
  const [line, tally] = [oneFactorOption(option, loadings), newTally(option)];
  // The second search starts at the root, and so squares its error.
  oneFactorValue(line);
  oneFactorValue(line);
  tallyNode(tally, line, 1);
  // Without variance the price is not smooth in it, and differences must do.
  return sensitivitiesOf(option, tally, ROOT_ERROR, loadings.some(Boolean) ? varianceOf : undefined);
}

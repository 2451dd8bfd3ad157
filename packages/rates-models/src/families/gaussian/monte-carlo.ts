import { type MonteCarloSettings, type PathBlock, type Row, simulate } from "@x/montecarlo";
import { dot } from "@x/solvers/internal";
import { type CashflowOption, intrinsicValue } from "../../claims/cashflow-option.js";
import { type ForwardOption, forwardOption } from "../../claims/forward-option.js";
import { type Valuation, valuationOf } from "../../claims/valuation.js";
import { checkedVariance } from "../../math/variance.js";
import { alignColumns } from "./factor-rule.js";
import { type GaussianModel, loadingsOver } from "./model.js";
import { oneFactorOption, oneFactorValue } from "./one-factor-value.js";

/** Simulates the payments with the given loadings in one exact step, and returns the payoff. */
function payoffRow(
  block: PathBlock,
  option: ForwardOption,
  columns: readonly number[][],
  normals: readonly Row[],
): Row {
  const [value, rest] = [block.row(), block.row()];
  option.forwards.forEach((forward, i) => {
    block.fill(rest, -0.5 * columns.reduce((sum, column) => sum + column[i] ** 2, 0));
    for (let k = 1; k < columns.length; k++) block.addScaled(rest, columns[k][i], normals[k]);
    block.addExponential(value, forward, columns[0][i], normals[0], 1, rest);
  });
  block.positivePart(value, -option.sign * option.strike, option.sign, value);
  return value;
}

/** Past this variance of a log price, most of a bond's value lies on paths too rare to be drawn. */
const HEAVY_TAIL: number = 2;

/** Monte Carlo on log prices with the given loadings, for `gaussianMonteCarlo` and its overnight counterpart. */
export function simulateLoadings(option: ForwardOption, columns: number[][], settings: MonteCarloSettings): Valuation {
  const variances = option.forwards.map((_, i) =>
    checkedVariance(columns.reduce((sum, column) => sum + column[i] ** 2, 0)),
  );
  alignColumns(columns, option.forwards);
  const estimate = simulate(
    {
      drivers: columns.map(() => 1),
      controlMeans: [oneFactorValue(oneFactorOption(option, columns[0]))],
      scale: Math.hypot(...columns.map((column) => dot(column, option.forwards))),
      sample(block: PathBlock): Row[] {
        const normals = columns.map(() => block.row());
        for (let k = 0; k < normals.length; k++) block.normals(normals[k], k);
        const payoff = payoffRow(block, option, columns, normals);
        return settings.controlVariates === false
          ? [payoff]
          : [payoff, payoffRow(block, option, [columns[0]], normals)];
      },
    },
    { ...settings, tolerance: settings.tolerance && settings.tolerance / option.discount },
  );
  if (option.forwards.some((forward, i) => option.sign * forward > 0 && variances[i] > HEAVY_TAIL))
    estimate.warnings.push("The bond prices are so volatile that the standard error is unreliable.");
  const valuation = valuationOf(estimate, option.discount);
  return {
    ...valuation,
    price: Math.max(valuation.price, 0),
    error: valuation.error + option.discount * option.rounding,
  };
}

/**
 * Monte Carlo in one exact step under the forward measure of the expiry. The control is the same payoff on the main
 * direction alone. With one factor that is the answer itself, so turn `controlVariates` off to check another method.
 */
export function gaussianMonteCarlo(
  model: GaussianModel,
  option: CashflowOption,
  settings: MonteCarloSettings = {},
): Valuation {
  const forward = forwardOption(model, option);
  const columns = loadingsOver(model, { from: 0, to: option.expiry }, forward.tenors);
  return columns.length === 0 ? intrinsicValue(model, option) : simulateLoadings(forward, columns, settings);
}

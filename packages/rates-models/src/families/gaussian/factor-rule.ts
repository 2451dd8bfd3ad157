import { gaussHermite } from "@x/quadrature";
import { dot } from "@x/solvers/internal";
import type { ForwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { quickExp } from "../../math/exponential-sum.js";
import { zeros } from "../../math/vectors.js";
import { type OneFactorOption, oneFactorOption, oneFactorValue } from "./one-factor-value.js";
import { type Tally, tallyNode } from "./sensitivities.js";

const ORDERS: readonly number[] = [2, 3, 4, 6, 8, 12, 16];
const MOST_NODES: number = 600;
/** Two rules in a row must agree to this share of the tolerance. Their gap is the error of the lower, and far above that of the higher. */
const AGREEMENT: number = 0.2;

/**
 * Reflects the columns in place, so that the first is the loading on Σ weights·X and the rest are independent of that sum.
 * Their covariance stays as it was.
 */
export function alignColumns(columns: number[][], weights: readonly number[]): void {
  const mirror = zeros(columns.length);
  for (let k = 0; k < columns.length; k++) mirror[k] = dot(columns[k], weights);
  const size = Math.sqrt(dot(mirror, mirror));
  if (!(size > 1e-140)) return;
  // Householder's vector, on the side where nothing cancels; the sign of the first column is then put right.
  const side = mirror[0] < 0 ? -1 : 1;
  mirror[0] += side * size;
  const scale = 1 / (size * Math.abs(mirror[0]));
  const along = zeros(weights.length);
  for (let k = 0; k < columns.length; k++) {
    const column = columns[k];
    const share = scale * mirror[k];
    for (let i = 0; i < along.length; i++) along[i] += share * column[i];
  }
  for (let k = 0; k < columns.length; k++) {
    const column = columns[k];
    const share = mirror[k];
    const sign = k === 0 ? -side : 1;
    for (let i = 0; i < along.length; i++) column[i] = sign * (column[i] - share * along[i]);
  }
}

function nodesOf(order: number, columns: readonly unknown[]): number {
  let nodes = 1;
  for (let k = 1; k < columns.length; k++) nodes *= order;
  return nodes;
}

/** The mean of the line's value over columns `from` onward, by a Gauss–Hermite product rule. */
function productRule(
  line: OneFactorOption,
  amounts: readonly number[],
  columns: readonly number[][],
  from: number,
  order: number,
  tally?: Tally,
  weight: number = 1,
): number {
  const { nodes, weights } = gaussHermite(order);
  const column = columns[from];
  const innermost = from === columns.length - 1;
  const moved = innermost ? line.weights : amounts.slice();
  let sum = 0;
  for (let node = 0; node < order; node++) {
    const y = nodes[node];
    for (let i = 0; i < column.length; i++) moved[i] = amounts[i] * quickExp(column[i] * (y - 0.5 * column[i]));
    const share = weight * weights[node];
    sum +=
      weights[node] *
      (innermost ? oneFactorValue(line) : productRule(line, moved, columns, from + 1, order, tally, share));
    if (innermost && tally) tallyNode(tally, line, share);
  }
  return sum;
}

/**
 * The price under a few factors, with no payments-by-payments matrix: exact along the direction that decides exercise,
 * and a small product rule across it. Undefined when exercise is not one-sided or the rule does not settle.
 */
export function factorRuleValue(
  option: ForwardOption,
  columns: number[][],
  tolerance: number,
  tally?: Tally,
): Valuation | undefined {
  const { forwards, discount, rounding } = option;
  if (nodesOf(ORDERS[1], columns) > MOST_NODES) return undefined;
  alignColumns(columns, forwards);
  const line = oneFactorOption(option, columns[0]);
  if (line.shape !== "rising" && line.shape !== "falling") return undefined;
  let previous = Number.NaN;
  for (const order of ORDERS) {
    if (nodesOf(order, columns) > MOST_NODES) break;
    const value = productRule(line, forwards, columns, 1, order);
    const change = Math.abs(value - previous);
    if (discount * change <= AGREEMENT * tolerance || change <= rounding) {
      // Derivatives converge more slowly than the price, so they take two more nodes.
      if (tally) productRule(line, forwards, columns, 1, order + 2, tally);
      return { price: discount * Math.max(value, 0), error: discount * (change + rounding) };
    }
    previous = value;
  }
  return undefined;
}

import { gaussHermite } from "@x/quadrature";
import { dot } from "@x/solvers/internal";
import { normalPdf } from "@x/special-fns";
import type { ForwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { checkedVariance } from "../../math/variance.js";
import { deflated, mainDirection, otherDirections } from "./directions.js";
import { type OneFactorOption, oneFactorOption, oneFactorValue, valuesAt } from "./one-factor-value.js";
import { type Tally, tallyNode } from "./sensitivities.js";

/**
 * An increment above this share of the tolerance is refined further. That leaves room for a thousand of those that
 * are not.
 */
const LARGE_SHARE: number = 1e-3;
const MOST_LEVELS: number = 24;
/** The cap on work, in multiplications: about a second. */
const WORK_LIMIT: number = 6e8;
const LIKELY_ROOT: number = 6;
/**
 * The orders after the second are taken as this many times their leading share, while that share is small. It is
 * empirical, and the sweeps of `pnpm accuracy` check it.
 */
const HIGHER_ORDERS: number = 5;
const SMALL_SHARE: number = 0.02;

/** For each direction its level j: a rule of 2j + 2 nodes, or left out at 0. Trailing zeros are dropped. */
type Index = readonly number[];

interface Grid {
  readonly option: ForwardOption;
  readonly line: OneFactorOption;
  /** The covariance across the main direction. */
  readonly across: readonly number[][];
  readonly directions: number[][];
  readonly sums: Map<string, number>;
  /** The counts of likely roots met at the nodes. A pair that comes and goes is a kink in the integrand. */
  readonly rootCounts: Set<number>;
  work: number;
}

/**
 * To second order, what the directions that the grid leaves out add at each root: φ(z) x′E x / (2 |x′b|). A tally gets
 * `weight` times its derivatives by the strike and by the logarithm of each payment, through which the root moves too.
 */
function leftOutTerm(line: OneFactorOption, excess: readonly number[][], tally?: Tally, weight: number = 1): number {
  let sum = 0;
  for (const z of line.roots) {
    const x = valuesAt(line, z);
    const parts = x.map((value, i) => value * dot(x, excess[i]));
    const [variance, slope] = [parts.reduce((total, part) => total + part, 0), dot(x, line.rates)];
    if (!(slope !== 0 && normalPdf(z) > 0)) continue;
    const scale = normalPdf(z) / (2 * Math.abs(slope));
    sum += scale * variance;
    if (!tally) continue;
    const direct = parts.map((part, i) => scale * (2 * part - (variance * x[i] * line.rates[i]) / slope));
    const byRoot = (dot(direct, line.rates) - z * scale * variance) / slope;
    tally.exercised[0] -= weight * line.sign * byRoot;
    for (let i = 0; i < x.length; i++) tally.exercised[i + 1] += weight * line.sign * (direct[i] - x[i] * byRoot);
  }
  return sum;
}

function productSum(grid: Grid, index: Index, tally?: Tally, coefficient: number = 1): number {
  const known = tally ? undefined : grid.sums.get(String(index));
  if (known !== undefined) return known;
  const { line, directions } = grid;
  const used = index.flatMap((level, k) =>
    level > 0 ? [{ loadings: directions[k], rule: gaussHermite(2 * level + 2) }] : [],
  );
  const excess = deflated(
    grid.across,
    used.map(({ loadings }) => loadings),
  ).map((row) => row.map(Math.expm1));
  const visit = (depth: number, amounts: readonly number[], weight: number): number => {
    if (depth === used.length) {
      for (let i = 0; i < amounts.length; i++) line.weights[i] = amounts[i];
      const value = oneFactorValue(line);
      grid.work += amounts.length * (amounts.length + (line.shape === "mixed" ? 2000 : 100));
      grid.rootCounts.add(line.roots.filter((z) => Math.abs(z) < LIKELY_ROOT).length);
      if (tally) tallyNode(tally, line, weight);
      return value + leftOutTerm(line, excess, tally, weight);
    }
    const { loadings, rule } = used[depth];
    return rule.nodes.reduce((sum, y, node) => {
      const moved = amounts.map((amount, i) => amount * Math.exp(loadings[i] * (y - 0.5 * loadings[i])));
      return sum + rule.weights[node] * visit(depth + 1, moved, weight * rule.weights[node]);
    }, 0);
  };
  const sum = visit(0, grid.option.forwards, coefficient);
  grid.work += 20 * excess.length ** 2;
  grid.sums.set(String(index), sum);
  return sum;
}

function shifted(index: Index, k: number, by: number): Index {
  const levels = Array.from({ length: Math.max(index.length, k + 1) }, (_, j) => (index[j] ?? 0) + (j === k ? by : 0));
  while (levels.at(-1) === 0) levels.pop();
  return levels;
}

/** Smolyak's increment: the difference of the product sums in every direction, from `from` on, that the index uses. */
function increment(
  index: Index,
  sumOf: (index: Index, sign: number) => number,
  from: number = 0,
  sign: number = 1,
): number {
  const k = index.findIndex((level, j) => j >= from && level > 0);
  if (k < 0) return sign * sumOf(index, sign);
  return increment(index, sumOf, k + 1, sign) + increment(shifted(index, k, -1), sumOf, k + 1, -sign);
}

/** Runs each product rule that the increments of the visited indices do not cancel once more, for the tally. */
function tallyGrid(grid: Grid, visited: Iterable<Index>, tally: Tally): void {
  const coefficients = new Map<string, { index: Index; count: number }>([["", { index: [], count: 1 }]]);
  for (const top of visited)
    increment(top, (index, sign) => {
      coefficients.set(String(index), { index, count: (coefficients.get(String(index))?.count ?? 0) + sign });
      return 0;
    });
  for (const { index, count } of coefficients.values()) if (count !== 0) productSum(grid, index, tally, count);
}

/**
 * The line's value with the second-order term for all that lies across it, where the orders after that are below
 * `threshold`. They are smaller than that term by the payoff's spread across the line over its slope along it, and by
 * the variance that is left to a payment.
 */
function secondOrderValue(
  line: OneFactorOption,
  covariance: readonly ArrayLike<number>[],
  threshold: number,
): { value: number; error: number } | undefined {
  if (line.shape !== "rising" && line.shape !== "falling") return undefined;
  const value = oneFactorValue(line);
  const { rates } = line;
  const z = line.roots[0];
  const x = valuesAt(line, z);
  let [linear, quadratic, widest, exposure] = [0, 0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    const row = covariance[i];
    for (let j = 0; j <= i; j++) {
      const rest = row[j] - rates[i] * rates[j];
      const pair = (i === j ? 1 : 2) * x[i] * x[j];
      linear += pair * rest;
      quadratic += pair * rest * rest * (0.5 + rest / 6);
    }
    widest = Math.max(widest, row[i] - rates[i] * rates[i]);
    exposure += Math.abs(x[i] * rates[i]);
  }
  const slope = Math.abs(dot(x, rates));
  const variance = Math.abs(linear) + Math.abs(quadratic);
  const spread = widest * (exposure / slope) ** 2;
  const share =
    (Math.sqrt(variance) / slope) * (1 + Math.abs(z)) + spread + Math.sqrt((spread * Math.abs(linear)) / variance || 0);
  const error = (HIGHER_ORDERS * share * normalPdf(z) * variance) / (2 * slope);
  if (!(share < SMALL_SHARE && Math.abs(z) < LIKELY_ROOT && error < threshold)) return undefined;
  return { value: value + (normalPdf(z) * (linear + quadratic)) / (2 * slope), error };
}

/**
 * The price for any covariance and any signs: exact along the main direction, and a dimension-adaptive sparse grid
 * (Gerstner and Griebel) across it.
 */
export function sparseGridValue(
  option: ForwardOption,
  covariance: readonly ArrayLike<number>[],
  tolerance: number,
  tally?: Tally,
): Valuation {
  for (let i = 0; i < covariance.length; i++) checkedVariance(covariance[i][i]);
  const main = mainDirection(option, covariance);
  const line = oneFactorOption(option, main.loadings);
  const threshold = Math.max((LARGE_SHARE * tolerance) / option.discount, 4 * option.rounding);
  const near = tally ? undefined : secondOrderValue(line, covariance, threshold);
  if (near)
    return {
      price: option.discount * Math.max(near.value, 0),
      error: option.discount * (near.error + option.rounding),
    };
  const across = deflated(covariance, [main.loadings]);
  const grid: Grid = { option, line, across, directions: [], sums: new Map(), rootCounts: new Set(), work: 0 };
  let value = productSum(grid, []);
  let error = option.rounding;
  const large = new Map<string, { index: Index; size: number }>();
  const visited = new Map<string, Index>();
  const visit = (index: Index): boolean => {
    const step = increment(index, (one) => productSum(grid, one));
    visited.set(String(index), index);
    value += step;
    if (Math.abs(step) > threshold) large.set(String(index), { index, size: Math.abs(step) });
    else error += Math.abs(step);
    return Math.abs(step) > threshold;
  };

  let quiet = 0;
  for (const direction of otherDirections(covariance, main.loadings, main.weights)) {
    quiet = visit(shifted([], grid.directions.push(direction) - 1, 1)) ? 0 : quiet + 1;
    if (quiet === 2 || grid.work > WORK_LIMIT) break;
  }
  const warnings: string[] = [];
  for (const { index, size } of large.values()) {
    if (grid.work > WORK_LIMIT || index.reduce((sum, level) => sum + level) + 1 >= MOST_LEVELS) {
      error += size;
      warnings[0] = "The quadrature reached its limit of work before it settled.";
      continue;
    }
    for (let k = 0; k < grid.directions.length; k++) {
      const next = shifted(index, k, 1);
      const ready = next.every((level, j) => level === 0 || large.has(String(shifted(next, j, -1))));
      if (ready && !visited.has(String(next))) visit(next);
    }
  }
  if (Math.max(...grid.rootCounts) - Math.min(...grid.rootCounts) >= 2)
    warnings.push(
      "Exercise regions open and close across the grid, so the error may be understated; check with monte-carlo.",
    );
  if (tally) tallyGrid(grid, visited.values(), tally);
  return { price: option.discount * Math.max(value, 0), error: option.discount * error, warnings };
}

// The common factor's path is summed up in a few normal variables: its integrals over the first part, and all, of the
// time at risk. Given them, an issuer's integrated hazard is taken as lognormal, with its true mean and variance.
import { type LognormalProcess, logarithmOf, nodesInTime, timeRule } from "@x/conditioning";
import { gaussHermite } from "@x/quadrature";
import { normalPdf } from "@x/special-fns";

/** States of the common factor: `count` equally spaced values of the first variable at each node of the others. */
export interface Scenarios {
  readonly first: number;
  readonly step: number;
  readonly count: number;
  readonly others: readonly (readonly number[])[];
  readonly weights: Float64Array;
  /** The covariances of an issuer's log hazard at t with the variables. */
  loadings(t: number): number[];
}

/** How finely the common factor is described: the variables after the first, by the order of each one's Gauss rule. */
export type Detail = readonly { readonly share: number; readonly order: number }[];

const REACH: number = 7;
const FINEST_STEP: number = 0.04;
const MOST_TIME_NODES: number = 48;
const VARIANCE_NODES: number = 24;

function dot(x: readonly number[], y: readonly number[]): number {
  return x.reduce((sum, value, i) => sum + value * y[i], 0);
}

/** The loadings of the logarithm on its integrals up to each of the `ends`, made orthonormal in that order. */
function orthonormalLoadings(process: LognormalProcess, ends: readonly number[]): (t: number) => number[] {
  const { covarianceWithIntegral } = logarithmOf(process);
  const withIntegral = (t: number, end: number): number =>
    covarianceWithIntegral(Math.min(t, end), end) * Math.exp(-process.meanReversion * Math.max(t - end, 0));
  const between = (x: number, y: number): number => {
    const { times, weights } = timeRule(0, Math.min(x, y), Math.max(VARIANCE_NODES, nodesInTime(process, x)));
    return dot(
      weights,
      times.map((t) => withIntegral(t, Math.max(x, y))),
    );
  };
  const rows: number[][] = [];
  const solve = (covariances: readonly number[]): number[] => {
    const found: number[] = [];
    for (const [k, row] of rows.entries()) found.push((covariances[k] - dot(found, row)) / row[k]);
    return found;
  };
  for (const end of ends) {
    const row = solve(ends.map((other) => between(other, end)));
    const left = between(end, end) - dot(row, row);
    rows.push([...row, left > 0 ? Math.sqrt(left) : Number.POSITIVE_INFINITY]);
  }
  return (t: number): number[] => solve(ends.map((end) => withIntegral(t, end)));
}

/** The more `issuers`, the more sharply the first variable decides the loss, and the finer its step. */
export function scenariosOf(
  process: LognormalProcess,
  correlation: number,
  horizon: number,
  issuers: number,
  detail: Detail,
): Scenarios {
  const own = orthonormalLoadings(process, [horizon, ...detail.map(({ share }) => share * horizon)]);
  const loadings = (t: number): number[] => own(t).map((loading) => loading * Math.sqrt(correlation));
  const strength = Math.max(loadings(horizon / 2)[0], loadings(horizon)[0]);
  const step = Math.max(FINEST_STEP, Math.min(0.7, 1 / (strength * Math.sqrt(issuers + 4))));
  const half = Math.ceil(REACH / step);
  let others = [{ nodes: [] as number[], weight: 1 }];
  for (const { order } of detail) {
    const rule = gaussHermite(order);
    others = others.flatMap(({ nodes, weight }) =>
      Array.from(rule.nodes, (node, g) => ({ nodes: [...nodes, node], weight: weight * rule.weights[g] })),
    );
  }
  const line = Array.from({ length: 2 * half + 1 }, (_, k) => normalPdf((k - half) * step));
  const mass = line.reduce((sum, density) => sum + density, 0);
  const weights = Float64Array.from(others.flatMap(({ weight }) => line.map((density) => (weight * density) / mass)));
  return { first: -half * step, step, count: line.length, others: others.map(({ nodes }) => nodes), weights, loadings };
}

/** Adds mass·exp(loadings·variables) in every scenario. */
function addTerm(scenarios: Scenarios, mass: number, [leading, ...rest]: readonly number[], out: Float64Array): void {
  const { first, step, count, others } = scenarios;
  const ratio = Math.exp(leading * step);
  others.forEach((nodes, block) => {
    let term = mass * Math.exp(leading * first + dot(rest, nodes));
    for (let k = block * count; k < (block + 1) * count; k++, term *= ratio) out[k] += term;
  });
}

/** In each scenario, the mean of the integral of the process up to `window`, and the variance of its logarithm. */
export function integratedHazard(
  process: LognormalProcess,
  scenarios: Scenarios,
  window: number,
): { readonly means: Float64Array; readonly logVariances: Float64Array } {
  const { mean, covariance } = logarithmOf(process);
  const { times, weights } = timeRule(0, 1, Math.min(MOST_TIME_NODES, nodesInTime(process, window)));
  const pointsUntil = (end: number): { time: number; mass: number; loadings: number[] }[] =>
    times.map((share, i) => {
      const [time, loadings] = [end * share, scenarios.loadings(end * share)];
      const mass = end * weights[i] * Math.exp(mean(time) + (covariance(time, time) - dot(loadings, loadings)) / 2);
      return { time, mass, loadings };
    });
  const [means, variances] = [new Float64Array(scenarios.weights.length), new Float64Array(scenarios.weights.length)];
  for (const later of pointsUntil(window)) {
    addTerm(scenarios, later.mass, later.loadings, means);
    for (const { time, mass, loadings } of pointsUntil(later.time)) {
      const residual = Math.expm1(covariance(later.time, time) - dot(later.loadings, loadings));
      const both = loadings.map((loading, k) => loading + later.loadings[k]);
      addTerm(scenarios, 2 * later.mass * mass * residual, both, variances);
    }
  }
  return { means, logVariances: variances.map((variance, k) => Math.log1p(Math.max(0, variance / means[k] / means[k]))) };
}

// Given a few integrals of an issuer's log hazard, the integral of the hazard itself has little variance left.
import { type LognormalProcess, logarithmOf, nodesInTime, timeRule } from "@x/conditioning";
import { dot } from "@x/solvers/internal";
import type { States } from "./scenarios.js";

/** The covariances of the log hazard at t with the variables. */
export type Loadings = (t: number) => number[];

const MOST_TIME_NODES: number = 48;
const VARIANCE_NODES: number = 24;

/** The loadings of the logarithm on its integrals up to each of the `ends`, made orthonormal in that order. */
export function orthonormalLoadings(process: LognormalProcess, ends: readonly number[]): Loadings {
  const { covarianceWithIntegral } = logarithmOf(process);
  const withIntegral = (t: number, end: number): number =>
    covarianceWithIntegral(Math.min(t, end), end) * Math.exp(-process.meanReversion * Math.max(t - end, 0));
  const between = (x: number, y: number): number => {
    const { times, weights } = timeRule(
      0,
      Math.min(x, y),
      Math.max(VARIANCE_NODES, nodesInTime(process, x)),
      process.breaks,
    );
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

/** Adds mass·exp(loadings·variables) in every state. */
function addTerm(
  { step, count, others }: States,
  mass: number,
  [leading, ...rest]: readonly number[],
  out: Float64Array,
): void {
  const first = (-step * (count - 1)) / 2;
  const ratio = Math.exp(leading * step);
  others.forEach((nodes, block) => {
    let term = mass * Math.exp(leading * first + dot(rest, nodes));
    for (let k = block * count; k < (block + 1) * count; k++, term *= ratio) out[k] += term;
  });
}

/**
 * The integral of the process up to `window` in each state. It is lognormal, with its true mean and variance given the
 * variables that have loadings, and the last variable of a state says where in that law it falls.
 */
export function integratedHazard(
  process: LognormalProcess,
  states: States,
  loadingsAt: Loadings,
  window: number,
): Float64Array {
  const { mean, covariance } = logarithmOf(process);
  const order = Math.min(MOST_TIME_NODES, nodesInTime(process, window));
  const pointsUntil = (end: number): { time: number; mass: number; loadings: number[] }[] => {
    const { times, weights } = timeRule(0, end, order, process.breaks);
    return times.map((time, i) => {
      const loadings = loadingsAt(time);
      const mass = weights[i] * Math.exp(mean(time) + (covariance(time, time) - dot(loadings, loadings)) / 2);
      return { time, mass, loadings };
    });
  };
  const [means, variances] = [new Float64Array(states.weights.length), new Float64Array(states.weights.length)];
  for (const later of pointsUntil(window)) {
    addTerm(states, later.mass, later.loadings, means);
    for (const { time, mass, loadings } of pointsUntil(later.time)) {
      const residual = Math.expm1(covariance(later.time, time) - dot(later.loadings, loadings));
      const both = loadings.map((loading, k) => loading + later.loadings[k]);
      addTerm(states, 2 * later.mass * mass * residual, both, variances);
    }
  }
  return means.map((average, k) => {
    const variance = average > 0 ? Math.log1p(Math.max(0, variances[k] / average / average)) : 0;
    const residual = states.others[Math.floor(k / states.count)].at(-1) as number;
    return average * Math.exp(Math.sqrt(variance) * residual - variance / 2);
  });
}

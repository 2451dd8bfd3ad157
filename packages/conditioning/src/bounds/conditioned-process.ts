import { gaussLegendre } from "@x/quadrature";
import { expm1 } from "@x/special-fns/internal";

/** A Gaussian process X on t ≥ 0. Both functions should be smooth, save that the covariance may bend at s = t. */
export interface GaussianProcess {
  mean(t: number): number;
  /** Cov(X(s), X(t)). It is only called with s ≥ t. */
  covariance(s: number, t: number): number;
  /** Cov(X(t), ∫ X over [0, horizon]), if known in closed form. Otherwise it is found by quadrature. */
  covarianceWithIntegral?(t: number, horizon: number): number;
  /** The rising times at which the functions may bend or jump all the same. Integrals are cut there. */
  readonly breaks?: readonly number[];
}

/** A process that has a faster way to the inner integral of `integralVariance`, up to the time s. */
export interface WithPastCovariance extends GaussianProcess {
  covarianceOverPast?(s: number, order: number): number;
}

/** A process at the nodes of a rule in time, given a standard normal Z, such as its own integral scaled. */
export interface ConditionedProcess {
  /** The order that the rule was asked for. */
  readonly order: number;
  /** The rule's weight times E exp X(t). */
  readonly masses: Float64Array;
  /** Cov(X(t), Z). */
  readonly loadings: Float64Array;
}

/** A short piece of a rule gets this many nodes more than its share, since its integrand may hold most of the variance. */
const SPARE_NODES: number = 4;

/**
 * Gauss–Legendre nodes and weights on [from, to]. Cut at the rising `breaks`, each piece gets the order that keeps the
 * accuracy, which grows like the root of its length.
 * @internal
 */
export function timeRule(
  from: number,
  to: number,
  order: number,
  breaks: readonly number[] = [],
): { times: number[]; weights: number[] } {
  const times: number[] = [];
  const weights: number[] = [];
  for (let k = 0, start = from; k <= breaks.length; k++) {
    const end = k < breaks.length && breaks[k] < to ? breaks[k] : to;
    if (end <= start && end !== to) continue;
    const share = end - start < to - from ? Math.sqrt((end - start) / (to - from)) : 1;
    const count = Math.min(order, Math.ceil(share * (order + SPARE_NODES) + Math.min(order / 4, SPARE_NODES)));
    const rule = gaussLegendre(count);
    const half = (end - start) / 2;
    for (let i = 0; i < count; i++) {
      times.push(start + half * (1 + rule.nodes[i]));
      weights.push(half * rule.weights[i]);
    }
    if (end === to) break;
    start = end;
  }
  return { times, weights };
}

/** E exp X(t). */
export function expectedLevel(process: GaussianProcess, t: number): number {
  return Math.exp(process.mean(t) + process.covariance(t, t) / 2);
}

function covarianceWithIntegral(
  process: GaussianProcess,
  t: number,
  horizon: number,
  order: number,
  weight?: (u: number) => number,
): number {
  if (process.covarianceWithIntegral && !weight) return process.covarianceWithIntegral(t, horizon);
  const before = timeRule(0, t, order, process.breaks);
  const after = timeRule(t, horizon, order, process.breaks);
  let sum = 0;
  for (const [i, u] of before.times.entries()) sum += before.weights[i] * (weight?.(u) ?? 1) * process.covariance(t, u);
  for (const [i, u] of after.times.entries()) sum += after.weights[i] * (weight?.(u) ?? 1) * process.covariance(u, t);
  return sum;
}

/** Cov(X(t), Z), for a standard normal Z that is linear in X. */
export type Loading = (t: number) => number;

/** The loading on Z ∝ ∫ weight(u)·X(u) du over [0, horizon]. */
export function loadingOn(
  process: GaussianProcess,
  horizon: number,
  order: number,
  weight?: (u: number) => number,
): Loading {
  const covariance = (t: number): number => covarianceWithIntegral(process, t, horizon, order, weight);
  const { times, weights } = timeRule(0, horizon, order, process.breaks);
  const variance = times.reduce((sum, t, i) => sum + weights[i] * (weight?.(t) ?? 1) * covariance(t), 0);
  return variance > 0 ? (t) => covariance(t) / Math.sqrt(variance) : () => 0;
}

/** Without a `loading`, Z is the integral over the same horizon. */
export function conditionProcess(
  process: GaussianProcess,
  horizon: number,
  order: number,
  loading?: Loading,
): ConditionedProcess {
  const { times, weights } = timeRule(0, horizon, order, process.breaks);
  const masses = new Float64Array(times.length);
  const loadings = new Float64Array(times.length);
  let variance = 0;
  for (let i = 0; i < times.length; i++) {
    masses[i] = weights[i] * expectedLevel(process, times[i]);
    loadings[i] = loading ? loading(times[i]) : covarianceWithIntegral(process, times[i], horizon, order);
    variance += weights[i] * loadings[i];
  }
  if (loading) return { order, masses, loadings };
  const scale = variance > 0 ? 1 / Math.sqrt(variance) : 0;
  for (let i = 0; i < times.length; i++) loadings[i] *= scale;
  return { order, masses, loadings };
}

/** E(I | Z = z), where I = ∫ exp X. */
export function conditionalMean({ masses, loadings }: ConditionedProcess, z: number): number {
  let sum = 0;
  for (let i = 0; i < masses.length; i++) sum += masses[i] * Math.exp(loadings[i] * (z - loadings[i] / 2));
  return sum;
}

function pastByRule(process: GaussianProcess, s: number, order: number): number {
  const { times, weights } = timeRule(0, s, order, process.breaks);
  let sum = 0;
  for (let k = 0; k < times.length; k++)
    sum += weights[k] * expectedLevel(process, times[k]) * expm1(process.covariance(s, times[k]));
  return sum;
}

/** Var I, on the triangle t < s, where the covariance is smooth. */
export function integralVariance(
  process: WithPastCovariance,
  horizon: number,
  { order, masses }: ConditionedProcess,
): number {
  const outer = timeRule(0, horizon, order, process.breaks).times;
  let sum = 0;
  for (let i = 0; i < outer.length; i++)
    sum += masses[i] * (process.covarianceOverPast?.(outer[i], order) ?? pastByRule(process, outer[i], order));
  return 2 * sum;
}

/** Var E(I | Z): the part of the variance that conditioning explains. */
export function explainedVariance({ masses, loadings }: ConditionedProcess): number {
  let sum = 0;
  for (let i = 0; i < masses.length; i++)
    for (let k = 0; k <= i; k++) sum += (k === i ? 1 : 2) * masses[i] * masses[k] * expm1(loadings[i] * loadings[k]);
  return sum;
}

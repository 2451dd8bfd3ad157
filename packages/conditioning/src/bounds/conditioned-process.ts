import { gaussLegendre } from "@x/quadrature";

/** A Gaussian process X on t ≥ 0. Both functions should be smooth, save that the covariance may bend at s = t. */
export interface GaussianProcess {
  mean(t: number): number;
  /** Cov(X(s), X(t)). It is only called with s ≥ t. */
  covariance(s: number, t: number): number;
  /** Cov(X(t), ∫ X over [0, horizon]), if known in closed form. Otherwise it is found by quadrature. */
  covarianceWithIntegral?(t: number, horizon: number): number;
}

/** A process at the nodes of a rule in time, given a standard normal Z, such as its own integral scaled. */
export interface ConditionedProcess {
  /** The rule's weight times E exp X(t). */
  readonly masses: Float64Array;
  /** Cov(X(t), Z). */
  readonly loadings: Float64Array;
}

/**
 * Gauss–Legendre nodes and weights on [from, to].
 * @internal
 */
export function timeRule(from: number, to: number, order: number): { times: number[]; weights: number[] } {
  const rule = gaussLegendre(order);
  const half = (to - from) / 2;
  const times: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < order; i++) {
    times.push(from + half * (1 + rule.nodes[i]));
    weights.push(half * rule.weights[i]);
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
  const before = timeRule(0, t, order);
  const after = timeRule(t, horizon, order);
  let sum = 0;
  for (let i = 0; i < order; i++)
    sum +=
      before.weights[i] * (weight?.(before.times[i]) ?? 1) * process.covariance(t, before.times[i]) +
      after.weights[i] * (weight?.(after.times[i]) ?? 1) * process.covariance(after.times[i], t);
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
  const { times, weights } = timeRule(0, horizon, order);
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
  const { times, weights } = timeRule(0, horizon, order);
  const masses = new Float64Array(order);
  const loadings = new Float64Array(order);
  let variance = 0;
  for (let i = 0; i < order; i++) {
    masses[i] = weights[i] * expectedLevel(process, times[i]);
    loadings[i] = loading ? loading(times[i]) : covarianceWithIntegral(process, times[i], horizon, order);
    variance += weights[i] * loadings[i];
  }
  if (loading) return { masses, loadings };
  const scale = variance > 0 ? 1 / Math.sqrt(variance) : 0;
  for (let i = 0; i < order; i++) loadings[i] *= scale;
  return { masses, loadings };
}

/** E(I | Z = z), where I = ∫ exp X. */
export function conditionalMean({ masses, loadings }: ConditionedProcess, z: number): number {
  let sum = 0;
  for (let i = 0; i < masses.length; i++) sum += masses[i] * Math.exp(loadings[i] * (z - loadings[i] / 2));
  return sum;
}

/** Var I, on the triangle t < s, where the covariance is smooth. */
export function integralVariance(process: GaussianProcess, horizon: number, { masses }: ConditionedProcess): number {
  const order = masses.length;
  const { times, weights } = timeRule(0, 1, order);
  let sum = 0;
  for (let i = 0; i < order; i++) {
    const s = horizon * times[i];
    let inner = 0;
    for (let k = 0; k < order; k++)
      inner += weights[k] * expectedLevel(process, s * times[k]) * Math.expm1(process.covariance(s, s * times[k]));
    sum += masses[i] * s * inner;
  }
  return 2 * sum;
}

/** Var E(I | Z): the part of the variance that conditioning explains. */
export function explainedVariance({ masses, loadings }: ConditionedProcess): number {
  let sum = 0;
  for (let i = 0; i < masses.length; i++)
    for (let k = 0; k <= i; k++)
      sum += (k === i ? 1 : 2) * masses[i] * masses[k] * Math.expm1(loadings[i] * loadings[k]);
  return sum;
}

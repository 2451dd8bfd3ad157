import { integrate } from "@x/quadrature";
import { ArgumentError, findRoot, NumericalError, requireNumber } from "@x/solvers";
import { normalPdf } from "@x/special-fns";
import {
  type ConditionedProcess,
  conditionalMean,
  conditionProcess,
  explainedVariance,
  type GaussianProcess,
  integralVariance,
} from "./conditioned-process.js";

/** Proven bounds on an expectation. */
export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/** A convex function on x ≥ 0. The upper bound needs `curvature` or `slopeRange`, and is infinite without either. */
export interface ConvexFunction {
  value(x: number): number;
  /** A bound on the second derivative. */
  readonly curvature?: number;
  /** The greatest slope less the least: 1 for a call or a put. */
  readonly slopeRange?: number;
  /** Where the slope jumps, such as a strike. */
  readonly kinks?: readonly number[];
}

export const DEFAULT_NODES: number = 32;
/** Standard deviations of Z that are integrated over. They leave out a mass of 1e-15. */
const REACH: number = 8;

export function requireHorizon(horizon: number, nodes: number): void {
  requireNumber("horizon", horizon, 0);
  if (!(Number.isInteger(nodes) && nodes >= 2 && nodes <= 2048))
    throw new ArgumentError("nodes", `must be a whole number from 2 to 2048, got ${nodes}`);
}

function largestLoading({ loadings }: ConditionedProcess): number {
  let largest = 0;
  for (let i = 0; i < loadings.length; i++) largest = Math.max(largest, Math.abs(loadings[i]));
  return largest;
}

/** E Var(I | Z), or infinity if the moments overflow. */
function residualVariance(process: GaussianProcess, horizon: number, conditioned: ConditionedProcess): number {
  const residual = integralVariance(process, horizon, conditioned) - explainedVariance(conditioned);
  return Number.isNaN(residual) ? Number.POSITIVE_INFINITY : Math.max(0, residual);
}

function requireFiniteMean({ masses }: ConditionedProcess): void {
  if (!masses.every(Number.isFinite))
    throw new NumericalError("the mean of the exponentiated process overflows, so conditioning cannot bound it");
}

/** The values of Z, among whole-number brackets, at which E(I | Z) crosses a kink. */
function kinksInFactor(conditioned: ConditionedProcess, kinks: readonly number[], reach: number): number[] {
  const breaks: number[] = [];
  for (let z = -reach; z < reach; z++) {
    breaks.push(z);
    for (const kink of kinks) {
      const gap = (at: number): number => conditionalMean(conditioned, at) - kink;
      if (gap(z) * gap(z + 1) < 0) breaks.push(findRoot(gap, z, z + 1));
    }
  }
  return breaks;
}

/**
 * Rogers and Shi's (1995) bounds on E f(I), for convex f and I = ∫ exp X(t) dt over [0, horizon]. Conditioning on
 * Z = ∫ X dt gives the lower bound E f(E(I | Z)) by Jensen's inequality. With V = E Var(I | Z), the upper bound adds
 * the less of curvature·V/2 and slopeRange·√V/2. `nodes` is the order of the Gauss rule in each time variable.
 * @example
 * // An Asian call on geometric Brownian motion, before discounting
 * const logPrice = { mean: (t) => 0.03 * t, covariance: (s, t) => 0.04 * Math.min(s, t) };
 * conditioningBounds(logPrice, 1, { value: (x) => Math.max(x - 1, 0), slopeRange: 1, kinks: [1] });
 */
export function conditioningBounds(
  process: GaussianProcess,
  horizon: number,
  f: ConvexFunction,
  nodes: number = DEFAULT_NODES,
): Bounds {
  requireHorizon(horizon, nodes);
  const { curvature = Number.POSITIVE_INFINITY, slopeRange = Number.POSITIVE_INFINITY, kinks = [] } = f;
  if (f.curvature !== undefined) requireNumber("curvature", curvature, 0);
  if (f.slopeRange !== undefined) requireNumber("slopeRange", slopeRange, 0);
  const conditioned = conditionProcess(process, horizon, nodes);
  requireFiniteMean(conditioned);
  // A function that grows like x² moves the mass out by twice the loading.
  const reach = Math.ceil(REACH + 2 * largestLoading(conditioned));
  const lower = integrate((z) => normalPdf(z) * f.value(conditionalMean(conditioned, z)), -reach, reach, {
    breaks: kinksInFactor(conditioned, kinks, reach),
  }).value;
  const residual = residualVariance(process, horizon, conditioned);
  if (residual === 0 || curvature === 0 || slopeRange === 0) return { lower, upper: lower };
  return { lower, upper: lower + Math.min(curvature * residual, slopeRange * Math.sqrt(residual)) / 2 };
}

/** E exp(−E(I | Z)) by the trapezoid rule, whose error is about exp(−π² / (loading·step)). */
export function conditionedDiscount(conditioned: ConditionedProcess): number {
  const { masses, loadings } = conditioned;
  const step = Math.min(0.5, 0.3 / largestLoading(conditioned));
  const half = Math.ceil(REACH / step);
  const means = new Float64Array(2 * half + 1);
  for (let i = 0; i < masses.length; i++) {
    const growth = Math.exp(loadings[i] * step);
    const decay = 1 / growth;
    let above = masses[i] * Math.exp((-loadings[i] * loadings[i]) / 2);
    let below = above;
    means[half] += above;
    for (let k = 1; k <= half; k++) {
      above *= growth;
      below *= decay;
      means[half + k] += above;
      means[half - k] += below;
    }
  }
  let sum = 0;
  for (let k = -half; k <= half; k++) sum += Math.exp(-0.5 * k * k * step * step - means[half + k]);
  return Math.min(1, (sum * step) / Math.sqrt(2 * Math.PI));
}

/**
 * `conditioningBounds` for f(x) = e⁻ˣ, made faster and capped at 1: bounds on a zero bond whose short rate is exp X.
 * @example discountBounds({ mean: () => Math.log(0.05), covariance: (s, t) => 0.04 * Math.min(s, t) }, 10)
 */
export function discountBounds(process: GaussianProcess, horizon: number, nodes: number = DEFAULT_NODES): Bounds {
  requireHorizon(horizon, nodes);
  return discountBoundsGiven(process, horizon, conditionProcess(process, horizon, nodes));
}

/** The same bounds from any conditioning variable. */
export function discountBoundsGiven(
  process: GaussianProcess,
  horizon: number,
  conditioned: ConditionedProcess,
): Bounds {
  requireFiniteMean(conditioned);
  const lower = conditionedDiscount(conditioned);
  return { lower, upper: Math.min(1, lower + residualVariance(process, horizon, conditioned) / 2) };
}

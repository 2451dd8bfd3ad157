// gaussian:      dv = κ (θ − v) dt + ξ dU
// cir:           dv = κ (θ − v) dt + ξ √v dU
// three-halves:  dv = κ (θ − v) v dt + ξ v^1.5 dU
import { ArgumentError, requireNumber, requirePositive } from "@x/solvers";
import { decayIntegral, normalCdf } from "@x/special-fns";

export interface StochasticVariance {
  readonly type: "gaussian" | "cir" | "three-halves";
  readonly initial: number;
  readonly meanReversion: number;
  readonly longRun: number;
  readonly volatility: number;
  /** Between the spread and its variance (0). */
  readonly correlation?: number;
}

/** The variance of the spread's logarithm, a year: 0.16 is a volatility of 40%. */
export type SpreadVariance = { readonly type: "constant"; readonly initial: number } | StochasticVariance;

/** Any kind of variance, with the constant kind as one of no drift and no volatility. */
export interface VarianceProcess extends Required<Omit<StochasticVariance, "type">> {
  readonly type: SpreadVariance["type"];
}

const STOCHASTIC_TYPES: readonly string[] = ["gaussian", "cir", "three-halves"];
const NEGATIVE_CHECKS: number = 8;
const NEGATIVE_CHANCE_TO_WARN: number = 0.001;

export function varianceProcess(variance: SpreadVariance): VarianceProcess {
  requireNumber("variance.initial", variance.initial, 0);
  if (variance.type === "constant") {
    const { type, initial } = variance;
    return { type, initial, meanReversion: 0, longRun: initial, volatility: 0, correlation: 0 };
  }
  const { type, initial, meanReversion, longRun, volatility, correlation = 0 } = variance;
  if (!STOCHASTIC_TYPES.includes(type))
    throw new ArgumentError("variance.type", `must be constant, gaussian, cir or three-halves, got ${type}`);
  requireNumber("variance.meanReversion", meanReversion, 0);
  requireNumber("variance.longRun", longRun, 0);
  requireNumber("variance.volatility", volatility, 0);
  requireNumber("variance.correlation", correlation, -1, 1);
  if (type === "three-halves") {
    requirePositive("variance.initial", initial);
    const most = meanReversion / volatility + volatility / 2;
    if (correlation > most)
      throw new ArgumentError(
        "variance.correlation",
        `must be at most meanReversion/volatility + volatility/2 = ${most}, or the discounted spread is no martingale; got ${correlation}`,
      );
  }
  return { type, initial, meanReversion, longRun, volatility, correlation };
}

/** Whether the variance has no noise, and so follows its drift. */
export function isSteady({ type, initial, meanReversion, longRun, volatility }: VarianceProcess): boolean {
  return volatility === 0 || (type === "cir" && initial === 0 && meanReversion * longRun === 0);
}

export function driftAt({ type, meanReversion, longRun }: VarianceProcess, v: number): number {
  return meanReversion * (longRun - v) * (type === "three-halves" ? v : 1);
}

export function noiseAt({ type, volatility }: VarianceProcess, v: number): number {
  return type === "gaussian" ? volatility : volatility * Math.sqrt(v) * (type === "three-halves" ? v : 1);
}

/** The variance at t if it follows its drift; for `gaussian` and `cir` that is also its mean. */
export function steadyVariance({ type, initial, meanReversion, longRun }: VarianceProcess, t: number): number {
  if (type !== "three-halves") return initial * Math.exp(-meanReversion * t) - longRun * Math.expm1(-meanReversion * t);
  const speed = meanReversion * longRun;
  return initial / (Math.exp(-speed * t) + initial * meanReversion * decayIntegral(speed, t));
}

/** The integral of `steadyVariance` from 0 to t. */
export function steadyIntegral({ type, initial, meanReversion, longRun }: VarianceProcess, t: number): number {
  if (meanReversion === 0) return initial * t;
  if (type !== "three-halves") {
    const span = decayIntegral(meanReversion, t);
    return initial * span + longRun * Math.max(t - span, 0);
  }
  const speed = meanReversion * longRun;
  if (speed * t < 30) return Math.log1p(initial * meanReversion * decayIntegral(-speed, t)) / meanReversion;
  return longRun * t + Math.log(Math.exp(-speed * t) - (initial / longRun) * Math.expm1(-speed * t)) / meanReversion;
}

/** The standard deviation at t of a Gaussian variance. */
export function gaussianDeviation({ meanReversion, volatility }: VarianceProcess, t: number): number {
  return volatility * Math.sqrt(decayIntegral(2 * meanReversion, t));
}

export function negativeVarianceWarnings(variance: VarianceProcess, expiry: number): string[] | undefined {
  if (variance.type !== "gaussian") return undefined;
  let chance = 0;
  for (let i = 1; i <= NEGATIVE_CHECKS; i++) {
    const t = (i * expiry) / NEGATIVE_CHECKS;
    const deviation = gaussianDeviation(variance, t);
    if (deviation > 0) chance = Math.max(chance, normalCdf(-steadyVariance(variance, t) / deviation));
  }
  if (chance <= NEGATIVE_CHANCE_TO_WARN) return undefined;
  return [
    `The Gaussian variance is negative with a chance of up to ${(100 * chance).toPrecision(2)}% before expiry; the spread has no noise of its own while it is.`,
  ];
}

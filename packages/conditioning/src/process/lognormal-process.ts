import { ArgumentError, requireNumber, requirePositive } from "@x/solvers";
import { decayIntegral } from "@x/special-fns";
import type { GaussianProcess } from "../bounds/conditioned-process.js";

/**
 * A short rate or default intensity level·exp(drift·t + volatility·Y(t)), where dY = −meanReversion·Y dt + dW.
 * Y is called the state. It starts at 0 (`known`), or is drawn from its `stationary` law.
 */
export interface LognormalProcess {
  readonly level: number;
  readonly drift: number;
  readonly volatility: number;
  readonly meanReversion: number;
  readonly start: "known" | "stationary";
  /** A smooth function of time that is added to the exponent, as a change of measure does, and how fast it bends. */
  readonly shift?: { at(t: number): number; readonly speed: number };
}

/** The fields of a `LognormalProcess` other than its level, with their defaults of 0 and `known` left optional. */
export interface LognormalDynamics {
  readonly volatility: number;
  readonly drift?: number;
  readonly meanReversion?: number;
  readonly start?: "known" | "stationary";
}

/**
 * Checks the parameters and fills in the defaults. `levelName` is what an error calls the level.
 * @example lognormalProcess(0.04, { volatility: 0.25, meanReversion: 0.1 })
 */
export function lognormalProcess(
  level: number,
  dynamics: LognormalDynamics,
  levelName: string = "level",
): LognormalProcess {
  const { volatility, drift = 0, meanReversion = 0, start = "known" } = dynamics;
  requirePositive(levelName, level);
  requireNumber("drift", drift);
  requireNumber("volatility", volatility, 0);
  requireNumber("meanReversion", meanReversion, 0);
  if (start !== "known" && start !== "stationary")
    throw new ArgumentError("start", `must be "known" or "stationary", got ${JSON.stringify(start)}`);
  if (start === "stationary" && meanReversion === 0)
    throw new ArgumentError("meanReversion", "must be positive for a stationary start, got 0");
  return { level, drift, volatility, meanReversion, start };
}

/** Var Y(t). */
export function stateVariance({ meanReversion, start }: LognormalProcess, t: number): number {
  return start === "known" ? decayIntegral(2 * meanReversion, t) : 1 / (2 * meanReversion);
}

/** The process at time t in the state 0. */
export function medianLevel({ level, drift, shift }: LognormalProcess, t: number): number {
  return drift === 0 && !shift ? level : level * Math.exp(drift * t + (shift?.at(t) ?? 0));
}

/** The logarithm of the process, as the bounds take it. */
export function logarithmOf(process: LognormalProcess): Required<GaussianProcess> {
  const { drift, shift, meanReversion: a } = process;
  const logLevel = Math.log(process.level);
  const variance = process.volatility ** 2;
  return {
    mean: (t: number): number => logLevel + drift * t + (shift?.at(t) ?? 0),
    covariance: (s: number, t: number): number =>
      variance * stateVariance(process, t) * (s === t ? 1 : Math.exp(-a * (s - t))),
    covarianceWithIntegral(t: number, horizon: number): number {
      const past = decayIntegral(a, t);
      const before = process.start === "known" ? (past * past) / 2 : past / (2 * a);
      return variance * (before + stateVariance(process, t) * decayIntegral(a, horizon - t));
    },
  };
}

const MOST_NODES: number = 512;

/**
 * The order of a Gauss rule that integrates the process's moments over [0, horizon] to rounding. Such a rule
 * integrates e⁻ˣ over a range X with an error of about exp(−4·order²/X), and X here adds up every exponent.
 * @internal
 */
export function nodesInTime(process: LognormalProcess, horizon: number, otherRate: number = 0): number {
  const variance = process.volatility ** 2 * stateVariance(process, horizon);
  const rates = 2 * process.meanReversion + Math.abs(process.drift) + Math.abs(otherRate) + (process.shift?.speed ?? 0);
  const range = rates * horizon + 6 * Math.sqrt(variance) + 3 * variance;
  return Math.min(MOST_NODES, 4 * Math.ceil(2 + 0.75 * Math.sqrt(range)));
}

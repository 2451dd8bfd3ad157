import { ArgumentError, requireNumber, requirePositive, type VolatilityChange } from "@x/solvers";
import { requireChanges } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import type { GaussianProcess } from "../bounds/conditioned-process.js";
import {
  changingNoise,
  covarianceWithPast,
  type NoiseStretch,
  noiseOf,
  peakVariance,
  sharesOver,
  stateVariance,
} from "./noise.js";

/** What a fitted process reproduces: discount factors for a short rate, or chances of survival for a hazard rate. */
export interface FittedCurve {
  /** E exp(−∫ process) up to t. It must not rise. */
  discount(t: number): number;
  /** The rising times at which its slope may jump. */
  readonly pillars: readonly number[];
}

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
  /** If the volatility changes with time, `volatility` is the largest one, and dW is scaled by each stretch's share. */
  readonly noise?: readonly NoiseStretch[];
  /** If given, the process is multiplied by the function of time that makes it reproduce this curve. */
  readonly curve?: FittedCurve;
  /** That function, once it has been found. A lattice does without it, for it fits its own steps. */
  readonly scale?: (t: number) => number;
  /** The rising times at which the volatility or the scale may jump. */
  readonly breaks?: readonly number[];
}

/** The fields of a `LognormalProcess` other than its level, with their defaults of 0 and `known` left optional. */
export interface LognormalDynamics {
  readonly volatility: number;
  readonly drift?: number;
  readonly meanReversion?: number;
  readonly start?: "known" | "stationary";
  /** Later values of the volatility, by rising time. A stationary start is drawn at the first `volatility`. */
  readonly changes?: readonly VolatilityChange[];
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
  const { volatility, drift = 0, meanReversion = 0, start = "known", changes } = dynamics;
  requirePositive(levelName, level);
  requireNumber("drift", drift);
  requireNumber("volatility", volatility, 0);
  requireNumber("meanReversion", meanReversion, 0);
  if (start !== "known" && start !== "stationary")
    throw new ArgumentError("start", `must be "known" or "stationary", got ${JSON.stringify(start)}`);
  if (start === "stationary" && meanReversion === 0)
    throw new ArgumentError("meanReversion", "must be positive for a stationary start, got 0");
  const process = { level, drift, volatility, meanReversion, start };
  if (!changes) return process;
  requireChanges("changes", changes);
  const changing = changingNoise(process, volatility, changes);
  return { ...process, ...changing, breaks: changing.noise?.slice(1).map(({ from }) => from) };
}

/**
 * The process φ(t)·exp(volatility·Y(t)), with the function φ that makes it reproduce a curve. As a short rate it is
 * Black and Karasinski's model.
 * @example fittedProcess({ discount: (t) => Math.exp(-0.04 * t), pillars: [] }, { volatility: 0.25 })
 */
export function fittedProcess(curve: FittedCurve, dynamics: Omit<LognormalDynamics, "drift">): LognormalProcess {
  const process = lognormalProcess(1, { ...dynamics, drift: 0 });
  const breaks = [...new Set([...(process.breaks ?? []), ...curve.pillars])].sort((x, y) => x - y);
  return { ...process, curve, breaks };
}

/** The process from a time on, with its state known to be 0 then, and with that time as today. */
export function restartedAt(process: LognormalProcess, time: number): LognormalProcess {
  const { level, drift, meanReversion, shift, noise, scale, breaks } = process;
  const shares = sharesOver(process, time, Number.MAX_VALUE).map((part) => ({
    from: part.from - time,
    share: part.parameters,
  }));
  return {
    ...process,
    start: "known",
    level: level * Math.exp(drift * time),
    shift: shift && { ...shift, at: (t: number): number => shift.at(time + t) },
    noise: noise && noiseOf(shares, meanReversion, 0),
    scale: scale && ((t: number): number => scale(time + t)),
    breaks: breaks?.filter((one) => one > time).map((one) => one - time),
  };
}

/** The process at time t in the state 0, without the scale that fits it to a curve. */
export function medianLevel({ level, drift, shift }: LognormalProcess, t: number): number {
  return drift === 0 && !shift ? level : level * Math.exp(drift * t + (shift?.at(t) ?? 0));
}

const NO_BREAKS: readonly number[] = [];

/** The logarithm of the process, as the bounds take it. */
export function logarithmOf(process: LognormalProcess): Required<GaussianProcess> {
  const { drift, shift, scale, meanReversion: a, breaks = NO_BREAKS } = process;
  if (process.curve && !scale) throw new ArgumentError("process", "is fitted to a curve, so it needs withScale first");
  const logLevel = Math.log(process.level);
  const variance = process.volatility ** 2;
  return {
    breaks,
    mean: (t: number): number => logLevel + drift * t + (shift?.at(t) ?? 0) + (scale ? Math.log(scale(t)) : 0),
    covariance: (s: number, t: number): number =>
      variance * stateVariance(process, t) * (s === t ? 1 : Math.exp(-a * (s - t))),
    covarianceWithIntegral: (t: number, horizon: number): number =>
      variance * (covarianceWithPast(process, t) + stateVariance(process, t) * decayIntegral(a, horizon - t)),
  };
}

const MOST_NODES: number = 512;

/**
 * The order of a Gauss rule that integrates the process's moments over [0, horizon] to rounding. Such a rule
 * integrates e⁻ˣ over a range X with an error of about exp(−4·order²/X), and X here adds up every exponent.
 * @internal
 */
export function nodesInTime(process: LognormalProcess, horizon: number, otherRate: number = 0): number {
  const variance = process.volatility ** 2 * peakVariance(process, horizon);
  const rates = 2 * process.meanReversion + Math.abs(process.drift) + Math.abs(otherRate) + (process.shift?.speed ?? 0);
  const range = rates * horizon + 6 * Math.sqrt(variance) + 3 * variance;
  return Math.min(MOST_NODES, 4 * Math.ceil(2 + 0.75 * Math.sqrt(range)));
}

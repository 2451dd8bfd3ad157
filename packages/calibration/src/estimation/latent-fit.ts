// The parameters under which the filter finds a history likeliest.
import { decayIntegral } from "@x/special-fns";
import { FittingError } from "../fitting-error.js";
import { type LikelihoodTerms, maximiseTerms, sandwichErrors } from "./likelihood.js";
import type { Timing } from "./steps.js";
import {
  type Filtered,
  filterVariance,
  type LatentModel,
  type Observations,
  type VarianceType,
} from "./variance-filter.js";

type Parameter = Exclude<keyof LatentModel, "type">;

export interface LatentFit extends Filtered, Timing {
  readonly model: LatentModel;
  /** Which parameters were free, the drift's first. */
  readonly free: readonly Parameter[];
  readonly observations: Observations;
}

/** The search runs in coordinates that have no bounds. */
function coordinateOf(name: Parameter, value: number): number {
  if (name === "inflow" || name === "reversion") return value;
  return name === "correlation" ? Math.atanh(value) : Math.log(value);
}

function parameterAt(name: Parameter, coordinate: number): number {
  if (name === "inflow" || name === "reversion") return coordinate;
  return name === "correlation" ? Math.tanh(coordinate) : Math.exp(coordinate);
}

function modelAt(model: LatentModel, free: readonly Parameter[], x: readonly number[]): LatentModel {
  return { ...model, ...Object.fromEntries(free.map((name, k) => [name, parameterAt(name, x[k])])) };
}

function termsOf(model: LatentModel, free: readonly Parameter[], observations: Observations): LikelihoodTerms {
  return (x) => {
    const terms = new Float64Array(observations.steps.length);
    filterVariance(modelAt(model, free, x), observations, terms);
    return terms;
  };
}

/** The mean square of the moves, a year. */
function realisedVariance({ states, steps }: Observations): number {
  return steps.reduce((sum, step, i) => sum + (states[i + 1] - states[i]) ** 2 / step, 0) / steps.length;
}

/** The log likelihood of normal moves with a constant variance, and the drift of `model`. */
export function constantVarianceLikelihood(
  { inflow, reversion }: LatentModel,
  { states, steps }: Observations,
): number {
  const spreads = steps.map((step) => decayIntegral(2 * reversion, step));
  const squares = steps.map(
    (step, i) => (states[i + 1] - states[i] - (inflow - reversion * states[i]) * decayIntegral(reversion, step)) ** 2,
  );
  const variance = squares.reduce((sum, square, i) => sum + square / spreads[i], 0) / steps.length;
  return -spreads.reduce((sum, spread) => sum + 1 + Math.log(2 * Math.PI * variance * spread), 0) / 2;
}

/** The likeliest of a few variances that revert within weeks or within years, and stray little or far. */
export function firstGuess(type: VarianceType, observations: Observations): LatentModel {
  const level = realisedVariance(observations);
  const guesses = [0.3, 1.5, 8].flatMap((speed) =>
    [0.4, 0.9].map((spread): LatentModel => {
      // `spread` is the stationary standard deviation over the mean.
      const noise = spread * Math.sqrt(2 * speed);
      const volatility = {
        gaussian: noise * level,
        cir: noise * Math.sqrt(level),
        "three-halves": noise / Math.sqrt(level),
      }[type];
      const meanReversion = type === "three-halves" ? speed / level : speed;
      return { type, inflow: 0, reversion: 0, meanReversion, longRun: level, volatility, correlation: 0 };
    }),
  );
  const heights = guesses.map((guess) => filterVariance(guess, observations).logLikelihood);
  return guesses[Math.max(heights.indexOf(Math.max(...heights)), 0)];
}

/** Maximises over the variance's parameters and the given ones of the drift. */
export function fitLatent(
  start: LatentModel,
  drift: readonly Parameter[],
  observations: Observations,
  timing: Timing,
): LatentFit {
  const free: Parameter[] = [...drift, "meanReversion", "longRun", "volatility", "correlation"];
  const x = maximiseTerms(
    termsOf(start, free, observations),
    free.map((name) => coordinateOf(name, start[name])),
  );
  const model = modelAt(start, free, x);
  return { ...timing, ...filterVariance(model, observations), model, free, observations };
}

/**
 * The standard error of each free parameter. That under `inflow` is of the level inflow/reversion, if both are free.
 * @throws FittingError if the fit is no strict maximum.
 */
export function latentErrors({ model, free, observations }: LatentFit): Partial<Record<Parameter, number>> {
  const terms = termsOf(model, free, observations);
  const x = free.map((name) => coordinateOf(name, model[name]));
  const reverts = free.includes("reversion");
  const errors = reverts
    ? sandwichErrors((at) => terms(at.with(0, at[0] * at[1])), x.with(0, x[0] / x[1]))
    : sandwichErrors(terms, x);
  if (!errors?.every(Number.isFinite))
    throw new FittingError(
      `the likelihood has no clear maximum under a ${model.type} variance, whose parameters this history cannot tell apart`,
    );
  const slope = (name: Parameter): number =>
    name === "inflow" || name === "reversion" ? 1 : name === "correlation" ? 1 - model[name] ** 2 : model[name];
  return Object.fromEntries(free.map((name, k) => [name, errors[k] * slope(name)]));
}

import { FittingError } from "../fitting-error.js";
import { type Estimated, reversionCaveats, timingCaveats } from "./caveats.js";
import { type Dynamics, gaussianLikelihood, likeliestGaussian } from "./gaussian.js";
import { estimateFongVasicek, estimateSpreadSv } from "./latent-variance.js";
import { type LogLikelihood, standardErrors } from "./likelihood.js";
import { likeliestSquareRoot, squareRootLikelihood } from "./square-root.js";
import { type Clock, type History, type Timing, timingsOf, usualStep } from "./steps.js";
import type { VarianceType } from "./variance-filter.js";

/** The models that can be estimated from a history. */
export type EstimatedType = "vasicek" | "cir" | "longstaff-schwartz" | "fong-vasicek" | "spread-sv";

/** What to estimate, and from which observations. */
export interface EstimateOptions {
  readonly type: EstimatedType;
  /** For daily data that skips weekends; by default, the clock under which the history is likelier. */
  readonly clock?: Clock;
  /** The first and last dates to use, as `YYYY-MM-DD`. */
  readonly from?: string;
  readonly to?: string;
  /** Leaves out values of 0 or less, which `cir` and the spread models cannot take. */
  readonly dropNonpositive?: boolean;
  /** The constant rate that a spread model discounts at (0). It is not estimated. */
  readonly riskFreeRate?: number;
  /** The kind of variance of `spread-sv` (`cir`). */
  readonly variance?: VarianceType;
}

/** The outcome of `estimate`. */
export interface Estimate {
  /** A `model` of a pricing request, starting from the last observation. */
  readonly model: { readonly type: EstimatedType; readonly [field: string]: unknown };
  /** By the path of each estimated field of the model, such as `volatility` or `variance.longRun`. */
  readonly standardErrors: Readonly<Record<string, number>>;
  /** Given the first observation. For a spread it is that of the logarithms. */
  readonly logLikelihood: number;
  readonly observations: number;
  readonly warnings: readonly string[];
}

type ObservedType = Exclude<EstimatedType, "fong-vasicek" | "spread-sv">;

const SPREADS: readonly EstimatedType[] = ["longstaff-schwartz", "spread-sv"];
const TYPES: readonly EstimatedType[] = ["vasicek", "cir", "fong-vasicek", ...SPREADS];

interface Estimator {
  readonly levelField: string;
  state(value: number): number;
  likelihood(states: readonly number[], steps: readonly number[]): LogLikelihood;
  /** Improves on the Gaussian estimate, where that is not exact. */
  refine?(states: readonly number[], steps: readonly number[], meanReversion: number): Dynamics;
  present(last: number, options: EstimateOptions): object;
}

const SHORT_RATE = { levelField: "longRunRate", state: Number, present: (rate: number): object => ({ rate }) } as const;
const ESTIMATORS: Readonly<Record<ObservedType, Estimator>> = {
  vasicek: { ...SHORT_RATE, likelihood: gaussianLikelihood },
  cir: { ...SHORT_RATE, likelihood: squareRootLikelihood, refine: likeliestSquareRoot },
  "longstaff-schwartz": {
    levelField: "longRunLogSpread",
    state: Math.log,
    likelihood: gaussianLikelihood,
    present: (spread, { riskFreeRate: rate = 0 }) => ({ spread, rates: { type: "constant", rate } }),
  },
};
const LEAST_OBSERVATIONS: number = 10;
const MOST_OBSERVATIONS: number = 200_000;

function selected(history: History, options: EstimateOptions, warnings: string[]): History {
  const { values, dates, times } = history;
  const { type, from, to } = options;
  const label = (i: number): string => dates?.[i] ?? `observation ${i + 1}`;
  if ((from ?? to) !== undefined && !dates) throw new FittingError("from and to need a history with dates");
  if ((dates ?? times)?.length !== values.length)
    throw new FittingError(`the history needs a date or a time for each of its ${values.length} values`);
  const broken = values.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0) throw new FittingError(`the value of ${label(broken)} is ${values[broken]}`);
  let kept = [...values.keys()].filter((i) => !(from && label(i) < from) && !(to && label(i) > to));
  const low = type === "cir" || SPREADS.includes(type) ? kept.filter((i) => values[i] <= 0) : [];
  if (low.length > 0) {
    const which = `${low.length} ${low.length > 1 ? "values are" : "value is"} 0 or less, the first on ${label(low[0])}`;
    if (!options.dropNonpositive)
      throw new FittingError(
        `${type} takes only positive values, and ${which}; choose other dates with --from and --to, or pass --drop-nonpositive`,
      );
    warnings.push(`Left out: ${which}. The model cannot produce them, so it is at best a rough description.`);
    kept = kept.filter((i) => values[i] > 0);
  }
  if (kept.length < LEAST_OBSERVATIONS || kept.length > MOST_OBSERVATIONS)
    throw new FittingError(
      `an estimate needs from ${LEAST_OBSERVATIONS} to ${MOST_OBSERVATIONS} observations, got ${kept.length}`,
    );
  if (kept.every((i) => values[i] === values[kept[0]])) throw new FittingError("the series never moves");
  const pick = <Item>(list: readonly Item[]): Item[] => kept.map((i) => list[i]);
  return { values: pick(values), dates: dates && pick(dates), times: times && pick(times) };
}

interface Fit extends Timing {
  readonly dynamics: Dynamics;
  readonly logLikelihood: number;
  readonly years: number;
}

/** Below this mean reversion times the years of data, or above this times the usual step, the data cannot tell k from 0 or ∞. */
const SLOWEST: number = 1e-3;
const FASTEST: number = 10;

function fitOn(timing: Timing, states: readonly number[], { likelihood, refine }: Estimator): Fit {
  const { steps } = timing;
  const years = steps.reduce((sum, step) => sum + step, 0);
  const gaussian = likeliestGaussian(states, steps, SLOWEST / years / 10, (2 * FASTEST) / usualStep(steps));
  const dynamics = refine?.(states, steps, Math.max(gaussian[0], 1 / years)) ?? gaussian;
  return { ...timing, dynamics, years, logLikelihood: likelihood(states, steps)(dynamics) };
}

function estimateObserved(
  type: ObservedType,
  values: readonly number[],
  timings: readonly Timing[],
  options: EstimateOptions,
): Estimated {
  const estimator = ESTIMATORS[type];
  const states = values.map((value) => estimator.state(value));
  const [fit] = timings
    .map((timing) => fitOn(timing, states, estimator))
    .sort((a, b) => b.logLikelihood - a.logLikelihood);
  const [meanReversion, level, volatility] = fit.dynamics;
  if (meanReversion * fit.years < SLOWEST)
    throw new FittingError(`the series shows no mean reversion, so ${type} has no estimate; try a longer history`);
  if (meanReversion * usualStep(fit.steps) > FASTEST)
    throw new FittingError("each value is unrelated to the one before, so the mean reversion is too fast to estimate");
  const errors = standardErrors(estimator.likelihood(states, fit.steps), fit.dynamics);
  if (!errors) throw new FittingError(`the likelihood of ${type} has no clear maximum on this history`);
  const { levelField } = estimator;
  return {
    ...fit,
    fields: {
      ...estimator.present(values[values.length - 1], options),
      meanReversion,
      [levelField]: level,
      volatility,
    },
    standardErrors: { meanReversion: errors[0], [levelField]: errors[1], volatility: errors[2] },
    caveats: [
      ...reversionCaveats(meanReversion, errors[0], fit.years),
      type === "cir" &&
        2 * meanReversion * level < volatility ** 2 &&
        "The estimates violate Feller's condition, so the rate can reach 0.",
    ],
  };
}

/**
 * Maximum-likelihood estimates, with standard errors. Where the state is observed the likelihood is exact. Under
 * `fong-vasicek` and `spread-sv` it comes from a filter for the variance, which also estimates today's.
 * @throws FittingError when the history cannot be used, or the model has no estimate on it.
 * @example estimate({ dates, values }, { type: "vasicek" }).model // { type, rate, meanReversion, longRunRate, volatility }
 */
export function estimate(history: History, options: EstimateOptions): Estimate {
  const { type, variance, riskFreeRate } = options;
  if (!TYPES.includes(type))
    throw new FittingError(`"${type}" cannot be estimated; the models that can are ${TYPES.join(", ")}`);
  if (variance !== undefined && type !== "spread-sv")
    throw new FittingError(`only spread-sv has a choice of variance, and ${type} has none`);
  const warnings: string[] = [];
  const used = selected(history, options, warnings);
  const timings = timingsOf(used, options.clock);
  const found =
    type === "fong-vasicek"
      ? estimateFongVasicek(used.values, timings)
      : type === "spread-sv"
        ? estimateSpreadSv(used.values, timings, variance ?? "cir", riskFreeRate ?? 0)
        : estimateObserved(type, used.values, timings, options);
  const caveats = [
    "These are real-world parameters, not risk-neutral ones: pricing with them assumes that there is no risk premium.",
    ...found.caveats,
    ...timingCaveats(found, options.clock !== undefined),
    SPREADS.includes(type) &&
      riskFreeRate === undefined &&
      "The risk-free rate is not estimated, and is 0 in this model; --risk-free-rate sets it.",
  ];
  return {
    model: { type, ...found.fields },
    standardErrors: found.standardErrors,
    logLikelihood: found.logLikelihood,
    observations: used.values.length,
    warnings: [...caveats.filter((text) => text !== false), ...warnings],
  };
}

// Estimates of the two models whose variance is not observed.
import { FittingError } from "../fitting-error.js";
import { type Estimated, reversionCaveats } from "./caveats.js";
import { constantVarianceLikelihood, firstGuess, fitLatent, type LatentFit, latentErrors } from "./latent-fit.js";
import { type Timing, usualStep } from "./steps.js";
import type { Observations, VarianceType } from "./variance-filter.js";

export const VARIANCE_TYPES: readonly VarianceType[] = ["cir", "gaussian", "three-halves"];

/** A filter learns of the variance only from the sizes of many moves. */
const LEAST_OBSERVATIONS: number = 100;
/** Three more parameters gain up to this much log likelihood by chance, 19 times in 20: half of χ²(3) at 95%. */
const CHANCE_GAIN: number = 3.9;
/** The filter neglects how a move's own sign bears on its variance, which shows once a step spans this much reversion. */
const COARSE_STEP: number = 0.5;
const MANY_STILL: number = 0.1;

/** A series that did not move, to the digits that it is published in, moved by up to half of its smallest tick. */
function observationsOf(values: readonly number[], steps: readonly number[], inLogs: boolean): Observations {
  const sizes = steps.map((_, i) => Math.abs(values[i + 1] - values[i]));
  const tick = sizes.reduce((least, size) => (size > 0 ? Math.min(least, size) : least), Number.POSITIVE_INFINITY);
  const hidden = sizes.map((size, i) => (size > 0 ? 0 : (tick / (inLogs ? values[i] : 1)) ** 2 / 12));
  return { states: inLogs ? values.map(Math.log) : values, steps, hidden };
}

function likeliest(
  values: readonly number[],
  timings: readonly Timing[],
  type: VarianceType,
  isSpread: boolean,
): LatentFit {
  if (values.length < LEAST_OBSERVATIONS)
    throw new FittingError(
      `a variance that is not observed needs at least ${LEAST_OBSERVATIONS} observations, got ${values.length}`,
    );
  const fits: LatentFit[] = [];
  for (const timing of timings) {
    const observations = observationsOf(values, timing.steps, isSpread);
    const start = fits[0]?.model ?? firstGuess(type, observations);
    fits.push(fitLatent(start, isSpread ? ["inflow"] : ["inflow", "reversion"], observations, timing));
  }
  const [best] = fits.sort((a, b) => b.logLikelihood - a.logLikelihood);
  // The model cannot hold a rate that runs away from its level. The nearest that it can is one with no drift.
  const fit =
    best.model.reversion > 0 || isSpread
      ? best
      : fitLatent({ ...best.model, inflow: 0, reversion: 0 }, [], best.observations, best);
  if (!(fit.logLikelihood - constantVarianceLikelihood(fit.model, fit.observations) > CHANCE_GAIN))
    throw new FittingError(
      `a constant variance explains this history as well as a moving one; estimate ${isSpread ? "longstaff-schwartz" : "vasicek"} instead`,
    );
  return fit;
}

function caveatsOf({ model, observations: { steps, hidden } }: LatentFit, speedError: number): (string | false)[] {
  const { type, meanReversion, longRun, volatility } = model;
  const speed = type === "three-halves" ? meanReversion * longRun : meanReversion;
  const still = hidden.filter((square) => square > 0).length / steps.length;
  return [
    "The variance is not observed. Today's is the filter's estimate, and its error is the filter's own uncertainty.",
    meanReversion < 2 * speedError &&
      "The variance's mean reversion is within two standard errors of 0, so its long-run level is barely identified.",
    speed * usualStep(steps) > COARSE_STEP &&
      "The variance reverts within about two observations, so its parameters are rough; use more frequent data.",
    type === "cir" &&
      2 * meanReversion * longRun < volatility ** 2 &&
      "The estimates violate Feller's condition, so the variance can reach 0.",
    type === "gaussian" &&
      longRun < (2 * volatility) / Math.sqrt(2 * meanReversion) &&
      "A Gaussian variance with these estimates is often negative; cir suits this history better.",
    still > MANY_STILL &&
      `The series stands still on ${Math.round(100 * still)}% of its steps, so rounding blurs the lowest variances; less frequent data blurs them less.`,
  ];
}

export function estimateFongVasicek(values: readonly number[], timings: readonly Timing[]): Estimated {
  const fit = likeliest(values, timings, "cir", false);
  const { model, clock, steps } = fit;
  const errors = latentErrors(fit) as Required<ReturnType<typeof latentErrors>>;
  const rate = values[values.length - 1];
  const reverts = model.reversion > 0;
  const years = steps.reduce((sum, step) => sum + step, 0);
  return {
    clock,
    steps,
    fields: {
      rate,
      meanReversion: model.reversion,
      longRunRate: reverts ? model.inflow / model.reversion : rate,
      variance: fit.variance,
      varianceMeanReversion: model.meanReversion,
      longRunVariance: model.longRun,
      volOfVariance: model.volatility,
      correlation: model.correlation,
    },
    standardErrors: {
      ...(reverts && { meanReversion: errors.reversion, longRunRate: errors.inflow }),
      variance: fit.deviation,
      varianceMeanReversion: errors.meanReversion,
      longRunVariance: errors.longRun,
      volOfVariance: errors.volatility,
      correlation: errors.correlation,
    },
    logLikelihood: fit.logLikelihood,
    caveats: [
      ...(reverts
        ? reversionCaveats(model.reversion, errors.reversion, years)
        : ["The rate shows no mean reversion, so meanReversion is held at 0, and longRunRate has no effect."]),
      ...caveatsOf(fit, errors.meanReversion),
    ],
  };
}

/** The log spread is given a constant drift of its own, which the pricing model replaces by the risk-free rate. */
export function estimateSpreadSv(
  values: readonly number[],
  timings: readonly Timing[],
  type: VarianceType,
  rate: number,
): Estimated {
  if (!VARIANCE_TYPES.includes(type))
    throw new FittingError(`the variance must be one of ${VARIANCE_TYPES.join(", ")}, got "${type}"`);
  const fit = likeliest(values, timings, type, true);
  const { meanReversion, longRun, volatility, correlation } = fit.model;
  const { inflow: _drift, ...errors } = latentErrors(fit);
  return {
    clock: fit.clock,
    steps: fit.steps,
    fields: {
      spread: values[values.length - 1],
      variance: { type, initial: fit.variance, meanReversion, longRun, volatility, correlation },
      rates: { type: "constant", rate },
    },
    standardErrors: Object.fromEntries(
      Object.entries({ initial: fit.deviation, ...errors }).map(([name, error]) => [`variance.${name}`, error]),
    ),
    logLikelihood: fit.logLikelihood,
    caveats: caveatsOf(fit, errors.meanReversion as number),
  };
}

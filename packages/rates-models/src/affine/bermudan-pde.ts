import { NumericalError, planeStepper, REFINEMENT_LEVELS, richardson } from "@x/solvers";
import { exerciseOn } from "../bermudan/kink.js";
import { type BermudanOption, bestForwardValue, exerciseFlows } from "../bermudan/option.js";
import { DEFAULT_TOLERANCE, type Valuation } from "../cashflows.js";
import { type BondCoefficients, bondCoefficients, type GriddedModel, type Period, type RatePlane } from "./model.js";
import { type GridValues, regrid } from "./regrid.js";

interface ExerciseDate extends BondCoefficients {
  readonly time: number;
  /** From the date before, or from today. */
  readonly period: Period;
  readonly amounts: readonly number[];
  /** The time steps since the date before, at level 1. */
  readonly steps: number;
}

const FEWEST_STEPS: number = 3;
/** The step from today is read at one point, with no later smoothing, so it takes more. */
const FIRST_PERIOD_STEPS: number = 5;
const STEPS_A_YEAR: number = 2;
/** No finer grid is tried once one has taken this many points times steps. */
const MOST_WORK: number = 8e6;
/** Coarser grids than the last few do not resolve the kinks, and would spoil the extrapolation. */
const EXTRAPOLATED_GRIDS: number = 3;
const PROBE_LEVEL: number = 6;
/** Below this variance of the rate, rounding hides the time value. */
const NO_VARIANCE: number = 1e-30;

/** What exercise pays, times the discount factor along the plane's centre. */
function payoffOn({ x, diffusion: { y }, centre, centreIntegral }: RatePlane, date: ExerciseDate): Float64Array {
  const { time, amounts, a, b, c } = date;
  const values = new Float64Array(x.length * y.length);
  amounts.forEach((amount, k) => {
    const line = x.map((point) => Math.exp(-a[k] * point));
    const level = c[k] - a[k] * centre(time) - centreIntegral(time);
    for (let j = 0, at = 0; j < y.length; j++) {
      const factor = amount * Math.exp(level + b[k] * y[j]);
      for (let i = 0; i < line.length; i++) values[at++] += factor * line[i];
    }
  });
  return values;
}

function rollBack(model: GriddedModel, dates: readonly ExerciseDate[], level: number): { value: number; work: number } {
  let later: GridValues | undefined;
  let work = 0;
  for (let k = dates.length - 1; k >= 0; k--) {
    const { from, to } = dates[k].period;
    const plane = model.plane(dates[k].period, level);
    const [x, y] = [plane.x, plane.diffusion.y];
    const values = later ? regrid(later, x, y) : new Float64Array(x.length * y.length);
    exerciseOn(x.length, values, payoffOn(plane, dates[k]));
    // The first steps are short, to smooth the kink that exercise leaves.
    const count = dates[k].steps * level;
    const times = Array.from({ length: count + 1 }, (_, n) => to - (to - from) * (n / count) ** 3);
    planeStepper(x, plane.diffusion)(values, times);
    work += count * values.length;
    later = { x, y, values };
    if (k === 0) {
      const today = [model.rate - plane.centre(0), model.variance.initial].map((state) => Float64Array.of(state));
      later = { x: today[0], y: today[1], values: regrid(later, today[0], today[1]) };
    }
  }
  return { value: later?.values[0] ?? 0, work };
}

function extrapolated(model: GriddedModel, dates: readonly ExerciseDate[], tolerance: number): Valuation {
  const results: [number, number][] = [];
  let [price, change, error] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (const [round, level] of REFINEMENT_LEVELS.slice(1).entries()) {
    const { value, work } = rollBack(model, dates, level);
    results.push([level, value]);
    const extrapolate = richardson(2);
    const next = results
      .slice(-EXTRAPOLATED_GRIDS)
      .map((result) => extrapolate(...result))
      .at(-1) as number;
    // One small change may be luck, so the one before it counts too.
    const latest = Math.abs(next - price);
    error = Math.max(latest, change / 3);
    // Grids that run out before they settle are converging slowly, with more to come than the last change.
    const spent = work > MOST_WORK || level === REFINEMENT_LEVELS.at(-1);
    if (spent && error > tolerance) error = 2 * Math.max(latest, change / 2);
    [price, change] = [next, latest];
    if (round >= 2 && (!(error > tolerance) || spent)) break;
  }
  if (!Number.isFinite(price + error))
    throw new NumericalError("the bond prices are too volatile for a grid of states; monte-carlo can price it");
  return { price, error };
}

/** Choosing a date gains no more over the best forward value than the payoffs' deviations, added in squares. */
function mostTimeValue(model: GriddedModel, dates: readonly ExerciseDate[]): number {
  const deviations = dates.map(({ time, amounts, a, b, c }) => {
    const size = (k: number): number =>
      Math.abs(amounts[k]) * Math.exp(c[k] - a[k] * model.rate + b[k] * model.variance.initial);
    const exposure = amounts.reduce((sum, _, k) => sum + size(k) * (a[k] + time), 0);
    return model.discount(time) * exposure * Math.sqrt(model.rateVariance(time));
  });
  return Math.hypot(...deviations);
}

function isBlind(model: GriddedModel, period: Period): boolean {
  const { x } = model.plane(period, PROBE_LEVEL);
  const noise = Math.sqrt(model.rateVariance(period.to));
  return x.every((point, i) => i === 0 || point - x[i - 1] > noise);
}

/** A Bermudan option under CIR or Fong–Vasicek, by finite differences on finer and finer grids, extrapolated. */
export function affineBermudan(
  model: GriddedModel,
  option: BermudanOption,
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation {
  const floor = bestForwardValue(model, option);
  // On a date that is today, or as good as today, the choice is between two known values.
  const exercises = option.exercises.filter(({ time }) => model.rateVariance(time) > NO_VARIANCE);
  if (exercises.length === 0) return floor;
  const dates = exercises.map(({ time }, k): ExerciseDate => {
    const flows = exerciseFlows({ ...option, exercises }, k);
    const coefficients = bondCoefficients(
      model,
      flows.map((flow) => flow.time - time),
    );
    const period = { from: exercises[k - 1]?.time ?? 0, to: time };
    const steps = Math.max(
      k === 0 ? FIRST_PERIOD_STEPS : FEWEST_STEPS,
      Math.round(STEPS_A_YEAR * (time - period.from)),
    );
    return { time, period, amounts: flows.map(({ amount }) => amount), steps, ...coefficients };
  });
  const most = mostTimeValue(model, dates);
  // Where the drift spreads the grid so wide that a cell hides all the noise, the grid knows less than that bound.
  if (dates.some(({ period }) => isBlind(model, period)) || most < tolerance / 10)
    return { price: floor.price, error: most + floor.error };
  const { price, error } = extrapolated(model, dates, tolerance);
  return { price: Math.max(price, floor.price), error: error + floor.error };
}

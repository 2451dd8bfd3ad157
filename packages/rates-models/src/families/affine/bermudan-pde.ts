import { NumericalError, planeStepper, REFINEMENT_LEVELS } from "@x/solvers";
import { converge, DEFAULT_TOLERANCE, type Span } from "@x/solvers/internal";
import {
  type BermudanOption,
  certainValue,
  type Exercise,
  type ExerciseSchedule,
  exercisesOf,
  rightsOn,
  withCertainDates,
} from "../../claims/bermudan-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { applyExercise } from "../../methods/backward-induction/apply-exercise.js";
import { backwardInduction, type Layer } from "../../methods/backward-induction/induction.js";
import { type BondCoefficients, bondCoefficients, type GriddedModel, type RateGrid } from "./model.js";
import { regrid } from "./regrid.js";

interface GridRight extends BondCoefficients {
  readonly sign: number;
  readonly amounts: readonly number[];
}

interface ExerciseDate {
  readonly time: number;
  /** From the date before, or from today. */
  readonly period: Span;
  readonly rights: readonly GridRight[];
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

/** What exercise pays, times the discount factor along the grid's centre. */
function payoffOn(
  { x, diffusion: { y }, centre, centreIntegral }: RateGrid,
  { amounts, a, b, c }: GridRight,
  { time }: ExerciseDate,
): Float64Array {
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

/** The values at the start of a date's period, on the given points. */
function stepBack(
  { date, grid, values }: Layer<ExerciseDate, RateGrid, Float64Array>,
  level: number,
  x: Float64Array,
  y: Float64Array,
): Float64Array {
  const { from, to } = date.period;
  const count = date.steps * level;
  // The first steps are short, to smooth the kink that exercise leaves.
  const times = Array.from({ length: count + 1 }, (_, n) => to - (to - from) * (n / count) ** 3);
  planeStepper(grid.x, grid.diffusion)(values, times);
  return regrid({ x: grid.x, y: grid.diffusion.y, values }, x, y);
}

function extrapolated(model: GriddedModel, dates: readonly ExerciseDate[], tolerance: number): Valuation {
  let work = 0;
  const { values, error } = converge({
    levels: REFINEMENT_LEVELS.slice(1),
    order: 2,
    window: EXTRAPOLATED_GRIDS,
    tolerance,
    // Kinks make the changes ragged, so none is believed to fall faster than this. The sweeps of Bermudans check it.
    fastestRatio: 1 / 3,
    isSpent: () => work > MOST_WORK,
    evaluate(level: number): number[] {
      work = 0;
      const first = backwardInduction<ExerciseDate, RateGrid, Float64Array>(dates, {
        layout: ({ period }) => model.plane(period, level),
        stepBack: (later, { x, diffusion: { y } }) =>
          later ? stepBack(later, level, x, y) : new Float64Array(x.length * y.length),
        payoff: payoffOn,
        choose({ x }, waiting, choices, { steps }) {
          work += steps * level * waiting.length;
          return applyExercise(x.length, waiting, choices);
        },
      });
      const [x, y] = [model.rate - first.grid.centre(0), model.variance.initial].map((state) => Float64Array.of(state));
      return [stepBack(first, level, x, y)[0]];
    },
  });
  if (!Number.isFinite(values[0] + error))
    throw new NumericalError("the bond prices are too volatile for a grid of states; monte-carlo can price it");
  return { price: values[0], error };
}

/** Choosing a date gains no more over the best forward value than the payoffs' deviations, added in squares. */
function mostTimeValue(model: GriddedModel, dates: readonly ExerciseDate[]): number {
  const deviations = dates.map(({ time, rights: [{ amounts, a, b, c }] }) => {
    const size = (k: number): number =>
      Math.abs(amounts[k]) * Math.exp(c[k] - a[k] * model.rate + b[k] * model.variance.initial);
    const exposure = amounts.reduce((sum, _, k) => sum + size(k) * (a[k] + time), 0);
    return model.discount(time) * exposure * Math.sqrt(model.rateVariance(time));
  });
  return Math.hypot(...deviations);
}

function isBlind(model: GriddedModel, period: Span): boolean {
  const { x } = model.plane(period, PROBE_LEVEL);
  const noise = Math.sqrt(model.rateVariance(period.to));
  return x.every((point, i) => i === 0 || point - x[i - 1] > noise);
}

function exerciseDates(model: GriddedModel, exercises: readonly Exercise[]): ExerciseDate[] {
  return exercises.map((exercise, k): ExerciseDate => {
    const { time } = exercise;
    const rights = rightsOn(exercise).map(({ sign, cashflows }): GridRight => {
      const tenors = cashflows.map((flow) => flow.time - time);
      return { sign, amounts: cashflows.map(({ amount }) => amount), ...bondCoefficients(model, tenors, time) };
    });
    const period = { from: exercises[k - 1]?.time ?? 0, to: time };
    const fewest = k === 0 ? FIRST_PERIOD_STEPS : FEWEST_STEPS;
    return { time, period, rights, steps: Math.max(fewest, Math.round(STEPS_A_YEAR * (time - period.from))) };
  });
}

/** A Bermudan option under CIR or Fong–Vasicek, by finite differences on finer and finer grids, extrapolated. */
export function affineBermudan(
  model: GriddedModel,
  option: BermudanOption | ExerciseSchedule,
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation {
  const isRandom = (time: number): boolean => model.rateVariance(time) > NO_VARIANCE;
  return withCertainDates(model, exercisesOf(option), isRandom, (exercises, curve) => {
    const dates = exerciseDates(model, exercises);
    const most = mostTimeValue(model, dates);
    // Where the drift spreads the grid so wide that a cell hides all the noise, the grid knows less than that bound.
    if (dates.some(({ period }) => isBlind(model, period)) || most < tolerance / 10)
      return { price: certainValue(curve, exercises), error: most };
    return extrapolated(model, dates, tolerance);
  });
}

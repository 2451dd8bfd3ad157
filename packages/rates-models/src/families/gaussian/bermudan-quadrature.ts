import { NumericalError } from "@x/solvers";
import { converge, DEFAULT_TOLERANCE } from "@x/solvers/internal";
import {
  type BermudanOption,
  type ExerciseSchedule,
  exercisesOf,
  withCertainDates,
} from "../../claims/bermudan-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { applyExercise } from "../../methods/backward-induction/apply-exercise.js";
import { backwardInduction, type Layer } from "../../methods/backward-induction/induction.js";
import { type ExerciseDate, exerciseDates, gridOf, payoffOn, TODAY } from "./exercise-date.js";
import type { GaussianHjm } from "./exponential-factors.js";
import { averageOverStep, resample, type StateGrid } from "./state-grid.js";

/** Grid points to a standard deviation of a step. The error falls with about their eighth power. */
const DENSITIES: readonly number[] = [1.2, 1.6, 2.2, 3, 4.2, 6, 8.5, 12];
/** The most standard deviations of a step that a grid resolves across the boundary, with one state and with two. */
const WIDEST: readonly number[] = [2000, 400];
/** No finer grid is tried once one has taken this many points over all dates. */
const MOST_POINTS: number = 2e6;
/** Valuing this many payments at a point costs as much as all else that is done there. */
const TERMS_PER_POINT: number = 150;
/** A state with less variance than this is a constant. */
const NO_VARIANCE: number = 1e-60;

/** With densities 1.4 apart, the eighth power makes each change about a fifteenth of the last: at best half of that, at worst a quarter. */
const FASTEST_RATIO: number = 1 / 30;
const LEAST_TAIL_RATIO: number = 1 / 4;

function waitingOn(later: Layer<ExerciseDate, StateGrid, Float64Array> | undefined, grid: StateGrid): Float64Array {
  if (!later) return new Float64Array(grid.across.count * grid.along.count);
  averageOverStep(later.grid, later.values);
  return resample(later.grid, later.values, grid, later.date.kept);
}

function refined(dates: readonly ExerciseDate[], widest: number, tolerance: number): Valuation {
  let points = 0;
  const { values, error } = converge({
    levels: DENSITIES,
    tolerance,
    fewestLevels: 2,
    fastestRatio: FASTEST_RATIO,
    leastTailRatio: LEAST_TAIL_RATIO,
    isSpent: () => points > MOST_POINTS,
    evaluate(density: number): number[] {
      points = 0;
      const first = backwardInduction(dates, {
        layout: (date) => gridOf(date, density, widest),
        stepBack: waitingOn,
        payoff: payoffOn,
        choose(grid, waiting, choices, { rights }) {
          points += waiting.length * (1 + rights[0].terms.length / TERMS_PER_POINT);
          return applyExercise(grid.across.count, waiting, choices);
        },
      });
      return [waitingOn(first, TODAY)[0]];
    },
  });
  if (!Number.isFinite(values[0])) throw new NumericalError("the bond prices are too volatile for a grid of states");
  return { price: values[0], error };
}

/**
 * A Bermudan option by backward normal convolution on a grid; undefined if more than two states move.
 * @example gaussianBermudan(model, { right: "put", exercises: [{ time: 1, strike: 1 }, { time: 2, strike: 1 }], cashflows })
 */
export function gaussianBermudan(
  model: GaussianHjm,
  option: BermudanOption | ExerciseSchedule,
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation | undefined {
  const exercises = exercisesOf(option);
  const variances = (time: number): number[] => model.stateCovariance(time).map((row, k) => row[k]);
  const states = variances(exercises[exercises.length - 1].time).flatMap((v, k) => (v > NO_VARIANCE ? [k] : []));
  if (states.length > 2) return undefined;
  return withCertainDates(
    model,
    exercises,
    (time) => Math.max(...variances(time)) > NO_VARIANCE,
    (random, curve) => refined(exerciseDates(model, curve, states, random), WIDEST[states.length - 1], tolerance),
  );
}

import { NumericalError } from "@x/solvers";
import { exerciseOn } from "../bermudan/kink.js";
import { type BermudanOption, bestForwardValue } from "../bermudan/option.js";
import { DEFAULT_TOLERANCE, type Valuation } from "../cashflows.js";
import { type ExerciseDate, exerciseDates, gridOf, payoffOn, TODAY } from "./exercise-date.js";
import type { GaussianHjm } from "./model.js";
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

function rollBack(dates: readonly ExerciseDate[], density: number, widest: number): { value: number; points: number } {
  let later: { grid: StateGrid; values: Float64Array; date: ExerciseDate } | undefined;
  let points = 0;
  const waitingOn = (grid: StateGrid): Float64Array =>
    later
      ? resample(later.grid, later.values, grid, later.date.kept)
      : new Float64Array(grid.across.count * grid.along.count);
  for (const date of dates.toReversed()) {
    const grid = gridOf(date, density, widest);
    const values = waitingOn(grid);
    exerciseOn(grid.across.count, values, payoffOn(grid, date));
    averageOverStep(grid, values);
    later = { grid, values, date };
    points += values.length * (1 + date.terms.length / TERMS_PER_POINT);
  }
  return { value: waitingOn(TODAY)[0], points };
}

function refined(dates: readonly ExerciseDate[], widest: number, tolerance: number): Valuation {
  let [price, change, error] = [rollBack(dates, DENSITIES[0], widest).value, 0, Number.POSITIVE_INFINITY];
  for (const density of DENSITIES.slice(1)) {
    const { value, points } = rollBack(dates, density, widest);
    // The error is the rest of a geometric series. Two grids may agree by luck, so the change before counts too.
    const latest = Math.max(Math.abs(value - price), change / 30);
    error = latest * (latest < change ? Math.min(Math.max((3 * latest) / change, 0.3), 2) : 2);
    change = Math.abs(value - price);
    price = value;
    if (!(error > tolerance) || points > MOST_POINTS) break;
  }
  if (!Number.isFinite(price)) throw new NumericalError("the bond prices are too volatile for a grid of states");
  return { price, error };
}

/**
 * A Bermudan option by backward normal convolution on a grid; undefined if more than two states move.
 * @example gaussianBermudan(model, { right: "put", exercises: [{ time: 1, strike: 1 }, { time: 2, strike: 1 }], cashflows })
 */
export function gaussianBermudan(
  model: GaussianHjm,
  option: BermudanOption,
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation | undefined {
  const { exercises } = option;
  const variances = (time: number): number[] => model.stateCovariance(time).map((row, k) => row[k]);
  const states = variances(exercises[exercises.length - 1].time).flatMap((v, k) => (v > NO_VARIANCE ? [k] : []));
  if (states.length > 2) return undefined;
  const floor = bestForwardValue(model, option);
  if (states.length === 0) return floor;
  // On a date that is today, or as good as today, the choice is between two known values.
  const first = exercises.findIndex(({ time }) => Math.max(...variances(time)) > NO_VARIANCE);
  const dates = exerciseDates(model, states, { ...option, exercises: exercises.slice(first) });
  const { price, error } = refined(dates, WIDEST[states.length - 1], tolerance);
  return { price: Math.max(price, floor.price), error: error + floor.error };
}

// What early exercise adds to a call or put, from finite differences on finer and finer grids. The European option is
// solved on each grid too and taken off, so that most of what the grid's ends and the payoff's kink cost cancels.
import { type PlaneDiffusion, stopOnPlane } from "./adi.js";
import { converge } from "./converge.js";
import { derivativeStencils } from "./stencil.js";
import { type LineDiffusion, type StoppingProblem, stopOnLine } from "./stopping.js";

/**
 * Exercise at time t is worth max(sign·(asset(t)·eˣ − cash(t)), 0) today, where the state x starts at 0. `asset` should
 * take up the drift of the price, so that x has little of it.
 */
export interface ExerciseRight {
  /** 1 for a call, −1 for a put. */
  readonly sign: number;
  readonly expiry: number;
  asset(t: number): number;
  cash(t: number): number;
  /** How far x can go, down and up. */
  readonly reach: readonly [down: number, up: number];
  /** The width around x = 0 within which the grid is finest; about a standard deviation. */
  readonly focus: number;
}

/** A second state y, on a grid that is smooth in s from 0 to 1. */
export interface SecondState extends Omit<PlaneDiffusion, "y"> {
  grid(s: number): number;
  /** The s of today's y. */
  readonly today: number;
}

export interface ExercisePremium {
  /** The American value less the European, and its first two derivatives by x. */
  readonly value: number;
  readonly slope: number;
  readonly curvature: number;
  readonly error: number;
  /** Whether the last two grids both say to exercise today. */
  readonly isExercised: boolean;
  /** The points in x of the finest grid. */
  readonly points: number;
}

interface Refinement {
  readonly levels: readonly number[];
  /** At level 1: cells in x for each unit of asinh(x/focus), cells in y, and time steps. */
  readonly density: number;
  readonly rows: number;
  readonly steps: number;
}

const ON_LINE: Refinement = { levels: [1, 2, 4, 8, 16, 32], density: 12, rows: 0, steps: 24 };
const ON_PLANE: Refinement = { levels: [1, 2, 4, 8], density: 10, rows: 8, steps: 16 };
const MOST_STRETCH: number = 7;
/**
 * On a line nothing averages out where the boundary falls in its cell, and three prices in a hundred miss by up to this
 * many times their estimate, in the sweep of American spread options of `pnpm accuracy`. The allowance stops short of the
 * tolerance, which those misses stayed within, so that it calls for no finer grid.
 */
const RAGGED_SAFETY: number = 3;
const MOST_OF_TOLERANCE: number = 0.95;

function problemAt(
  right: ExerciseRight,
  { density, steps }: Refinement,
  level: number,
): Required<StoppingProblem> & { origin: number } {
  const { sign, expiry, reach } = right;
  const focus = Math.max(right.focus, Math.max(...reach) / Math.sinh(MOST_STRETCH));
  const [below, above] = reach.map((side) => level * Math.ceil(density * Math.asinh(side / focus)));
  const x = Float64Array.from(
    { length: below + above + 1 },
    (_, i) => focus * Math.sinh((i - below) / (level * density)),
  );
  const growth = x.map(Math.exp);
  const exercise = (t: number, out: Float64Array): void => {
    const [asset, cash] = [sign * right.asset(t), sign * right.cash(t)];
    for (let i = 0; i < out.length; i++) out[i] = asset * growth[i] - cash;
  };
  const payoff = new Float64Array(x.length);
  exercise(expiry, payoff);
  const kink = Math.log(right.cash(expiry) / right.asset(expiry));
  for (let i = 0; i < x.length; i++) {
    // Averaging the kink over its cell makes the error the same wherever in the cell it lies.
    const [from, to] = [(x[i - 1] + x[i]) / 2, (x[i] + x[i + 1]) / 2];
    const rounded =
      kink > from && kink < to
        ? (right.cash(expiry) * (kink < x[i] ? kink - from : to - kink) ** 2) / (2 * (to - from))
        : 0;
    payoff[i] = Math.max(payoff[i], 0) + rounded;
  }
  // Short steps near expiry follow the exercise boundary's square root; near today, a price that drifts fast.
  const times = Float64Array.from(
    { length: level * steps + 1 },
    (_, n) => expiry * Math.cos((Math.PI * n) / (2 * level * steps)) ** 2,
  );
  times[level * steps] = 0;
  return { x, times, payoff, exercise, origin: below };
}

/** The values along x at today's y, by cubic interpolation in s. */
function onPlane(problem: StoppingProblem, state: SecondState, rows: number): Float64Array {
  const y = Float64Array.from({ length: rows + 1 }, (_, j) => state.grid(j / rows));
  const values = stopOnPlane(problem, { ...state, y });
  const first = Math.min(Math.max(Math.floor(state.today * rows) - 1, 0), rows - 3);
  const offset = state.today * rows - first;
  const nodes = [0, 1, 2, 3];
  const weights = nodes.map((j) =>
    nodes.reduce((weight, k) => (k === j ? weight : (weight * (offset - k)) / (j - k)), 1),
  );
  return problem.x.map((_, i) =>
    weights.reduce((sum, weight, j) => sum + weight * values[(first + j) * problem.x.length + i], 0),
  );
}

/** The premium on the one grid of a whole `level`, whose error is not known. */
export function premiumOnGrid(
  right: ExerciseRight,
  dynamics: LineDiffusion | SecondState,
  level: number,
): ExercisePremium {
  const refinement = "grid" in dynamics ? ON_PLANE : ON_LINE;
  const { origin, ...problem } = problemAt(right, refinement, level);
  const [american, european] = [problem, { ...problem, exercise: undefined }].map((one) =>
    "grid" in dynamics ? onPlane(one, dynamics, level * refinement.rows) : stopOnLine(one, dynamics),
  );
  const [below, value, above] = [-1, 0, 1].map((i) => american[origin + i] - european[origin + i]);
  const { first, second } = derivativeStencils(problem.x.subarray(origin - 1, origin + 2));
  const [slope, curvature] = [first, second].map(
    ({ lower, centre, upper }) => lower[1] * below + centre[1] * value + upper[1] * above,
  );
  const paid = (i: number): number => right.sign * (right.asset(0) * Math.exp(problem.x[i]) - right.cash(0));
  const isExercised = [origin - 1, origin, origin + 1].every(
    (i) => paid(i) > 0 && american[i] - paid(i) < 1e-12 * paid(i),
  );
  return { value, slope, curvature, error: Number.POSITIVE_INFINITY, isExercised, points: problem.x.length };
}

/**
 * The early-exercise premium of a call or put under one or two state variables. It halves the steps and extrapolates
 * until `error` is within `tolerance`, or the finest grid is reached.
 * @example
 * // A Black–Scholes put: spot 1, strike 1.1, rate 5%, volatility 20%
 * const right = { sign: -1, expiry: 1, asset: () => 1, cash: (t) => 1.1 * Math.exp(-0.05 * t), reach: [1.2, 1.2], focus: 0.2 };
 * exercisePremium(right, { drift: () => -0.02, variance: 0.04 }, 1e-6).value
 */
export function exercisePremium(
  right: ExerciseRight,
  dynamics: LineDiffusion | SecondState,
  tolerance: number,
): ExercisePremium {
  const refinement = "grid" in dynamics ? ON_PLANE : ON_LINE;
  const grids: ExercisePremium[] = [];
  const isExercised = (): boolean => grids.slice(-2).every((grid) => grid.isExercised);
  const { values, error } = converge({
    levels: refinement.levels,
    tolerance,
    // The exercise boundary falls anywhere in its cell, so the limit is ragged: only two grids are extrapolated.
    order: 2,
    window: 2,
    fastestRatio: 1 / 8,
    evaluate(level: number): number[] {
      const grid = premiumOnGrid(right, dynamics, level);
      grids.push(grid);
      return [grid.value, grid.slope, grid.curvature];
    },
    distance: (next, last) => Math.abs(next[0] - last[0]),
    leastError: () => Math.abs(grids[grids.length - 1].value - (grids.at(-2)?.value ?? 0)) / 4,
    isSpent: isExercised,
  });
  const [value, slope, curvature] = values;
  const allowance = "grid" in dynamics ? 0 : Math.min(RAGGED_SAFETY * error, MOST_OF_TOLERANCE * tolerance);
  return {
    value,
    slope,
    curvature,
    error: Math.max(error, allowance),
    isExercised: isExercised(),
    points: grids[grids.length - 1].points,
  };
}

import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import {
  type BermudanOption,
  type Exercise,
  type ExerciseSchedule,
  exercisesOf,
} from "../../claims/bermudan-option.js";
import type { Discounting } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { sizeOf } from "../../methods/backward-induction/grid.js";
import {
  type GridMethod,
  type GridSettings,
  remembered,
  valueOnGrids,
} from "../../methods/backward-induction/grid-valuation.js";
import { stagesOf } from "../../methods/backward-induction/stages.js";
import { bondsUnder, droppedValue, lawsAt, NO_VARIANCE, type StateLaw, stagingOf } from "./bermudan-states.js";
import type { GaussianHjm } from "./exponential-factors.js";
import { DENSITIES, oneFactorGrids, oneFactorScheme, oneFactorWork } from "./one-factor-grid.js";
import { oneFactorNearby } from "./one-factor-slopes.js";
import { shearsOf, TWO_FACTOR_LEVELS, twoFactorGrids, twoFactorScheme } from "./two-factor-grid.js";

/** An option, and what both grids need to know of it. */
interface Problem {
  readonly model: GaussianHjm;
  readonly curve: Discounting;
  readonly exercises: readonly Exercise[];
  /** The time of the last payment. */
  readonly last: number;
  /** The indices of the states that move. */
  readonly states: readonly number[];
}

/** No change is believed to be less than this share of the one before. A bent boundary makes two states less even. */
const FASTEST_RATIO: readonly number[] = [1 / 40, 1 / 12];

/** A date with less than this share of new variance starts no stage: the grid grows with the inverse of its root. */
const LEAST_NEWS: readonly number[] = [1e-7, 1e-5];
/** The products that one state's grid of density 1 may take, in all and for each date. A century of days needs 3e4 each. */
const COARSE_WORK: readonly [number, number] = [2e7, 6e4];
/** No finer grid is tried after one has taken this many products with one state, or this many points with two. */
const MOST_WORK: readonly number[] = [2e9, 2e7];

function oneFactorMethod({ model, curve, exercises, last, states }: Problem): GridMethod<GaussianHjm> {
  const decay = model.decays[states[0]];
  const dates = lawsAt(model, states, exercises);
  const isTooFine = (laws: readonly StateLaw[]): boolean =>
    oneFactorWork(laws, oneFactorGrids(laws, decay, last, 1)) > COARSE_WORK[0] + COARSE_WORK[1] * dates.length;
  let staging = stagingOf(dates, LEAST_NEWS[0]);
  for (let least = LEAST_NEWS[0]; least < 1e-3 && isTooFine(staging.laws); ) {
    least *= 4;
    staging = stagingOf(dates, least);
  }
  const { laws } = staging;
  const stages = stagesOf(exercises, staging.starts, true);
  return {
    stages,
    bondsOf: (_, { index }) => bondsUnder([decay], last, laws[index]),
    levels: DENSITIES,
    start: 0.3,
    layOut(level) {
      const { density } = DENSITIES[level];
      const grids = oneFactorGrids(laws, decay, last, density);
      const scheme = oneFactorScheme(laws, grids, decay, last, density);
      return { schemeOf: () => scheme, work: oneFactorWork(laws, grids) / MOST_WORK[0] };
    },
    fastestRatio: FASTEST_RATIO[0],
    bias: droppedValue(curve, exercises[0], [decay], last, staging),
    nearby: (forward, { grids }) => oneFactorNearby({ exercises, curve, decay, last, stages, laws, grids, forward }),
  };
}

function twoFactorMethod({ model, curve, exercises, last, states }: Problem): GridMethod<GaussianHjm> {
  // The lines are laid across the state that moves the bonds less.
  const [start] = exercises;
  const middle = model.stateCovariance((start.time + last) / 2);
  const weight = (k: number): number => middle[k][k] * decayIntegral(model.decays[k], (last - start.time) / 2) ** 2;
  const ordered = states.toSorted((a, b) => weight(b) - weight(a));
  const decaysOf = (one: GaussianHjm): number[] => ordered.map((k) => one.decays[k]);
  const staging = stagingOf(lawsAt(model, ordered, exercises), LEAST_NEWS[1]);
  const stages = stagesOf(exercises, staging.starts, true);
  const known = new WeakMap([[model, staging.laws]]);
  const lawsOf = (one: GaussianHjm): readonly StateLaw[] =>
    known.get(one) ?? (known.set(one, lawsAt(one, ordered, stages)).get(one) as readonly StateLaw[]);
  const shears = shearsOf(staging.laws, decaysOf(model), last);
  return {
    stages,
    bondsOf: (one, { index }) => bondsUnder(decaysOf(one), last, lawsOf(one)[index]),
    levels: TWO_FACTOR_LEVELS,
    start: 3,
    layOut(level) {
      const grids = twoFactorGrids(staging.laws, shears, decaysOf(model), last, TWO_FACTOR_LEVELS[level]);
      const work = grids.reduce((sum, grid) => sum + sizeOf(grid), 0) / MOST_WORK[1];
      return { schemeOf: (one) => twoFactorScheme(lawsOf(one), staging.laws, grids), work };
    },
    fastestRatio: FASTEST_RATIO[1],
    bias: droppedValue(curve, start, decaysOf(model), last, staging),
  };
}

/**
 * A Bermudan option by backward normal convolution on a grid; undefined if more than two states move.
 * @example gaussianBermudan(model, { right: "put", exercises: [{ time: 1, strike: 1 }, { time: 2, strike: 1 }], cashflows })
 */
export function gaussianBermudan(
  model: GaussianHjm,
  option: BermudanOption | ExerciseSchedule,
  tolerance: number = DEFAULT_TOLERANCE,
  settings: GridSettings = {},
): Valuation | undefined {
  const exercises = exercisesOf(option);
  const covariance = model.stateCovariance(exercises[exercises.length - 1].time);
  const moving = model.decays.map((_, k) => k).filter((k) => covariance[k][k] > NO_VARIANCE);
  if (moving.length > 2) return undefined;
  const last = exercises.reduce((latest, { time, cashflows }) => Math.max(latest, cashflows.at(-1)?.time ?? time), 0);
  const curve = remembered(model);
  const problem = { model, curve, exercises, last, states: moving.length > 0 ? moving : [0] };
  const method = moving.length > 1 ? twoFactorMethod(problem) : oneFactorMethod(problem);
  // A nearby model has other states where a factor is still, or shares its decay with another.
  const isStable = moving.length === (model.factorCount ?? model.decays.length);
  return valueOnGrids(model, curve, exercises, isStable ? method : { ...method, nearby: false }, tolerance, settings);
}

// One exercise date of a Bermudan under one or two Gaussian states, with the last bond as numeraire. The states x then
// have mean 0, and a bond is worth forward·exp(g·x − Var(g·x)/2), with g = B(β, last − t) − B(β, maturity − t).

import { dot, type Span } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { type Exercise, rightsOn } from "../../claims/bermudan-option.js";
import type { Cashflow, Discounting } from "../../claims/cashflow-option.js";
import { POINTS, REACH } from "../../methods/backward-induction/stencils.js";
import type { GaussianHjm } from "./exponential-factors.js";
import type { Axis, Pair, StateGrid } from "./state-grid.js";

type Covariance = readonly [Pair, Pair];

/** A right whose payoff is Σ weight·exp(exposure·x). */
export interface GridRight {
  readonly sign: number;
  readonly terms: readonly { readonly weight: number; readonly exposure: Pair }[];
}

export interface ExerciseDate {
  readonly rights: readonly GridRight[];
  /** The exposure of the earliest payment, which is the largest. */
  readonly steepest: Pair;
  /** What is left of each state since the date before. */
  readonly kept: Pair;
  readonly total: Covariance;
  readonly stepCovariance: Covariance;
  /** The covariance accumulated until the next date, which sets how smooth the value of waiting is. */
  readonly ahead: Covariance;
  /** Roughly the direction in which the advantage of exercising grows. */
  readonly normal: Pair;
}

/** Standard deviations that a grid spans on each side. They leave out a mass of 8e-11. */
const SPAN: number = 6.5;
/** The advantage of exercising moves like a bond that spans the next period and this share of the rest. */
const BLEND: number = 0.3;
/** Along the boundary values change slowly, so the grid there is this much thinner, and resolves so many deviations. */
const ALONG_DENSITY: number = 0.45;
const WIDEST_ALONG: number = 45;
/** A coordinate with less than this share of the other's variance moves no price. */
const STILL: number = 1e-13;

function applied(matrix: Covariance, x: Pair): Pair {
  return [dot(matrix[0], x), dot(matrix[1], x)];
}

function varianceOf(matrix: Covariance, x: Pair): number {
  return Math.max(dot(x, applied(matrix, x)), 0);
}

/** `states` are the indices of the one or two states that move. */
export function exerciseDates(
  model: GaussianHjm,
  curve: Discounting,
  states: readonly number[],
  exercises: readonly Exercise[],
): ExerciseDate[] {
  const pair = (of: (state: number) => number): Pair => [of(states[0]), states.length > 1 ? of(states[1]) : 0];
  const covariance = ({ from, to }: Span): Covariance => {
    const matrix = model.stateCovariance(to - from, from);
    return [pair((l) => matrix[states[0]][l]), states.length > 1 ? pair((l) => matrix[states[1]][l]) : [0, 0]];
  };
  const last = exercises.reduce((latest, { time, cashflows }) => Math.max(latest, cashflows.at(-1)?.time ?? time), 0);
  return exercises.map((exercise, date): ExerciseDate => {
    const { time } = exercise;
    const spans = (maturity: number): Pair => pair((k) => decayIntegral(model.decays[k], maturity - time));
    const [whole, total] = [spans(last), covariance({ from: 0, to: time })];
    const termOf = (flow: Cashflow): GridRight["terms"][number] => {
      const own = spans(flow.time);
      const exposure: Pair = [whole[0] - own[0], whole[1] - own[1]];
      return { weight: flow.amount * curve.discount(flow.time) * Math.exp(-varianceOf(total, exposure) / 2), exposure };
    };
    const [before, next] = [exercises[date - 1]?.time ?? 0, exercises[date + 1]?.time];
    return {
      rights: rightsOn(exercise).map(({ sign, cashflows }) => ({ sign, terms: cashflows.map(termOf) })),
      steepest: whole,
      kept: pair((k) => Math.exp(-model.decays[k] * (time - before))),
      total,
      stepCovariance: covariance({ from: before, to: time }),
      ahead: covariance({ from: time, to: next ?? last }),
      normal: spans(next === undefined ? last : next + BLEND * (last - next)),
    };
  });
}

function axisOf(date: ExerciseDate, functional: Pair, direction: Pair, density: number, most: number): Axis {
  const spread = Math.sqrt(varianceOf(date.total, functional));
  const deviation = Math.sqrt(varianceOf(date.stepCovariance, functional));
  // The weight of the steepest payment moves the mass that matters.
  const exposure = date.steepest;
  const shift = dot(functional, applied(date.total, exposure));
  const [low, high] = [Math.min(shift, 0) - SPAN * spread, Math.max(shift, 0) + SPAN * spread];
  const smoothness = Math.min(
    deviation,
    Math.sqrt(varianceOf(date.ahead, functional)),
    1 / Math.abs(dot(exposure, direction)),
  );
  const cells = Math.ceil(Math.min((density * (high - low)) / smoothness, most));
  const step = (high - low) / cells;
  const tilt = Math.abs(dot(functional, applied(date.stepCovariance, exposure))) / deviation;
  return { functional, direction, first: low - (REACH - 1) * step, step, count: cells + POINTS - 1, deviation, tilt };
}

/** The axis of a coordinate that stays at 0. */
const FIXED: Axis = { functional: [0, 0], direction: [0, 0], first: 0, step: 1, count: 1, deviation: 0, tilt: 0 };
export const TODAY: StateGrid = { across: FIXED, along: FIXED };

/** A grid with `density` points to each standard deviation of a step, and at most `widest` of those deviations across. */
export function gridOf(date: ExerciseDate, density: number, widest: number): StateGrid {
  const { stepCovariance, total } = date;
  const size = Math.hypot(...date.normal);
  const normal: Pair = [date.normal[0] / size, date.normal[1] / size];
  const turned: Pair = [-normal[1], normal[0]];
  // Two states can cancel in the payoff, and then only the other direction moves.
  const [u, side] =
    varianceOf(stepCovariance, normal) > 1e-6 * varianceOf(stepCovariance, turned)
      ? [normal, turned]
      : [turned, normal];
  const lean = dot(side, applied(stepCovariance, u)) / varianceOf(stepCovariance, u);
  const w: Pair = [side[0] - lean * u[0], side[1] - lean * u[1]];
  const across = axisOf(date, u, [u[0] + lean * side[0], u[1] + lean * side[1]], density, density * widest);
  const moves = varianceOf(total, w) > STILL * (total[0][0] + total[1][1]);
  const thinner = ALONG_DENSITY * density;
  return { across, along: moves ? axisOf(date, w, side, thinner, thinner * WIDEST_ALONG) : FIXED };
}

export function payoffOn({ across, along }: StateGrid, { terms }: GridRight): Float64Array {
  const values = new Float64Array(across.count * along.count);
  const line = new Float64Array(across.count);
  for (const { weight, exposure } of terms) {
    const [u, w] = [dot(exposure, across.direction), dot(exposure, along.direction)];
    const ratio = Math.exp(u * across.step);
    line[0] = weight * Math.exp(u * across.first);
    for (let i = 1; i < line.length; i++) line[i] = line[i - 1] * ratio;
    for (let j = 0, at = 0; j < along.count; j++) {
      const factor = Math.exp(w * (along.first + j * along.step));
      for (let i = 0; i < line.length; i++) values[at++] += factor * line[i];
    }
  }
  return values;
}

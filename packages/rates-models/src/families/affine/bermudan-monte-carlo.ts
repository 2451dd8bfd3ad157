import type { PathBlock, Row } from "@x/montecarlo";
import {
  type BermudanOption,
  type Exercise,
  type ExerciseSchedule,
  exercisesOf,
} from "../../claims/bermudan-option.js";
import type { Cashflow } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { hasHeavyTailOn } from "../../methods/heavy-tails.js";
import type { BermudanDynamics, BermudanPaths, PathValuer } from "../../methods/least-squares/dynamics.js";
import { type LeastSquaresSettings, leastSquaresBermudan } from "../../methods/least-squares/least-squares.js";
import { type AffineModel, bondCoefficients, type ShortRatePaths } from "./model.js";
import { type TimeGrid, timeGrid } from "./time-grid.js";
import { deflatedLogMoment } from "./transform.js";

interface RatePaths extends BermudanPaths, ShortRatePaths {
  readonly scratch: readonly Row[];
}

function rateDynamics(
  model: AffineModel,
  exercises: readonly Exercise[],
  { legs, taken }: TimeGrid<unknown>,
): BermudanDynamics<RatePaths> {
  return {
    drivers: new Array(model.drivers).fill(taken),
    steps: taken,
    heavyTailed: hasHeavyTailOn(exercises, (expiry, tenor) => deflatedLogMoment(model, expiry, tenor)),
    start(block: PathBlock): RatePaths {
      const [rate, variance, integral] = [block.row(model.rate), block.row(model.variance.initial), block.row()];
      const scratch = Array.from({ length: model.scratchRows }, () => block.row());
      const features = model.variance.volatility > 0 ? [variance] : [];
      return { rate, variance, integral, scratch, state: [rate, variance, integral], features };
    },
    advance(block: PathBlock, paths: RatePaths, date: number): void {
      for (const step of legs[date].steps) step(block, paths, paths.scratch);
    },
    valuer(date: number, cashflows: readonly Cashflow[]): PathValuer<RatePaths> {
      const tenors = cashflows.map(({ time }) => time - exercises[date].time);
      const { a, b, c } = bondCoefficients(model, tenors, exercises[date].time);
      const weights = cashflows.map(({ amount }, i) => amount * Math.exp(c[i]));
      return (block, { rate, variance, integral, scratch: [discount] }, out) => {
        block.fill(out, 0);
        for (let i = 0; i < a.length; i++) block.addExponential(out, weights[i], -a[i], rate, b[i], variance);
        block.exp(discount, 0, -1, integral);
        block.multiply(out, out, discount);
      };
    },
  };
}

/** A Bermudan option under an affine short rate, by least-squares Monte Carlo, between two bounds. */
export function affineBermudanMonteCarlo(
  model: AffineModel,
  option: BermudanOption | ExerciseSchedule,
  settings: LeastSquaresSettings = {},
): Valuation {
  const exercises = exercisesOf(option);
  const grid = timeGrid(model, exercises, settings.steps, false);
  const valuation = leastSquaresBermudan(model, rateDynamics(model, exercises, grid), exercises, settings);
  return { ...valuation, warnings: [...grid.warnings, ...(valuation.warnings ?? [])] };
}

// What the grids of all models with a square-root variance share.
import type { Span } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { certainValue, type Exercise } from "../../claims/bermudan-option.js";
import type { Discounting } from "../../claims/cashflow-option.js";
import type { Bonds } from "./grid.js";
import type { GridMethod } from "./grid-valuation.js";
import { randomDates, type Stage, stagesOf } from "./stages.js";
import { type StageShape, VARIANCE_LEVELS, type VarianceGrid, varianceGrids } from "./variance-grid.js";
import { type VarianceDynamics, type VarianceLaw, varianceLaws } from "./variance-law.js";
import { MOST_DISPERSION } from "./variance-nodes.js";
import { type VarianceMove, varianceScheme } from "./variance-step.js";

/** A kind of model with one state and its variance. */
export interface VarianceModel<Model> {
  dynamicsOf(model: Model): VarianceDynamics;
  bondsOf(model: Model, stage: Stage): Bonds;
  moveOf(model: Model, earlier: VarianceGrid, later: VarianceGrid, span: Span): VarianceMove;
  /** Whether the bond prices depend on the accumulated variance y, as exp(−bx − b²y/2). */
  readonly accumulates: boolean;
}

/** The shear is Σ w·b² / (2 Σ w·b), over the payments' values w and exposures b. The payoff then barely depends on y. */
function shapeOf(curve: Discounting, decay: number, { time, rights }: Stage, last: number): Required<StageShape> {
  let [first, second] = [0, 0];
  for (const flow of rights[0].cashflows) {
    const [value, exposure] = [flow.amount * curve.discount(flow.time), decayIntegral(decay, flow.time - time)];
    first += value * exposure;
    second += value * exposure * exposure;
  }
  const steepest = decayIntegral(decay, last - time);
  return { shear: Math.min(Math.max(second / (2 * first) || 0, 0), steepest), steepest, side: -Math.sign(first) };
}

/** No finer grid is tried after one has taken this many complex products, which is about a quarter of a second. */
const MOST_WORK: number = 1e8;
/** The usual errors of the levels are those of a payoff with this deviation. */
const USUAL_DEVIATION: number = 0.03;
/** Past this many of them the changes between grids are large, and speak for themselves. */
const MOST_DEVIATIONS: number = 3;

/**
 * Errors grow with the payoff's deviation or intrinsic value, with the dispersion of a variance that then stays near 0 for long, and with a
 * correlation that leaves little independent noise to smooth the kinks.
 */
function hardnessOf(
  dynamics: VarianceDynamics,
  laws: readonly VarianceLaw[],
  shapes: readonly StageShape[],
  intrinsic: number,
): number {
  let [deviation, dispersion, correlation] = [Math.abs(intrinsic), 0, 0];
  for (const [k, law] of laws.entries()) {
    deviation = Math.max(deviation, shapes[k].steepest * Math.sqrt(law.total));
    dispersion = Math.max(dispersion, Math.min(law.dispersion || 0, MOST_DISPERSION));
    for (const { parameters } of dynamics.stretches(law))
      if (parameters.volOfVariance > 0) correlation = Math.max(correlation, Math.abs(parameters.correlation));
  }
  return (Math.min(deviation / USUAL_DEVIATION, MOST_DEVIATIONS) * (0.5 + dispersion ** 2)) / (1.1 - correlation ** 2);
}

function workOf({ modes, steps, variances, accumulated }: VarianceGrid): number {
  return 6 * steps * modes * variances.length ** 2 * (variances.length / 3 + accumulated.length);
}

export function varianceMethod<Model>(
  kind: VarianceModel<Model>,
  model: Model,
  curve: Discounting,
  exercises: readonly Exercise[],
): GridMethod<Model> {
  const dynamics = kind.dynamicsOf(model);
  const stages = stagesOf(
    exercises,
    randomDates(exercises, (time) => time > 0),
    false,
  );
  const times = stages.map(({ time }) => time);
  const last = exercises.reduce((latest, { time, cashflows }) => Math.max(latest, cashflows.at(-1)?.time ?? time), 0);
  const laws = varianceLaws(dynamics, times.slice(1));
  const shapes = stages.slice(1).map((stage): StageShape => {
    const shape = shapeOf(curve, dynamics.decay, stage, last);
    return kind.accumulates ? shape : { ...shape, shear: undefined };
  });
  return {
    stages,
    bondsOf: kind.bondsOf,
    levels: VARIANCE_LEVELS,
    start: Number.POSITIVE_INFINITY,
    hardness: hardnessOf(dynamics, laws, shapes, certainValue(curve, exercises)),
    layOut(level) {
      const grids = varianceGrids(dynamics, laws, shapes, VARIANCE_LEVELS[level]);
      return {
        schemeOf: (one) =>
          varianceScheme(kind.dynamicsOf(one), times, grids, (earlier, later, span) =>
            kind.moveOf(one, earlier, later, span),
          ),
        work: grids.reduce((sum, grid) => sum + workOf(grid), 0) / MOST_WORK,
      };
    },
    fastestRatio: 1 / 8,
  };
}

// A Bermudan under one factor. The state is the variance v, with x = σ ∫ e^(−β(t − s)) √v dW and y = σ² ∫ e^(−2β(t − s)) v ds,
// each under its date's forward measure. Values at t are multiplied by P(0, t).
import { stretchesOf } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { type BermudanOption, type ExerciseSchedule, exercisesOf } from "../../claims/bermudan-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { type GridSettings, remembered, valueOnGrids } from "../../methods/backward-induction/grid-valuation.js";
import { type VarianceModel, varianceMethod } from "../../methods/backward-induction/variance-method.js";
import { type Factor, hasKernel, inflowOf, type Usv } from "./model.js";

/** What stands for a model in which nothing moves. */
const STILL: Factor = {
  volatility: 0,
  decay: 0,
  variance: 1,
  varianceMeanReversion: 0,
  longRunVariance: 0,
  volOfVariance: 0,
  correlation: 0,
  kernel: "exponential",
  correlationDecay: 0,
};

const ONE_FACTOR: VarianceModel<Usv> = {
  accumulates: true,
  dynamicsOf: ({ factors: [factor = STILL] }) => ({
    decay: factor.decay,
    premium: 0,
    initial: factor.variance,
    inflow: inflowOf(factor),
    reversion: factor.varianceMeanReversion,
    stretches: (span) => stretchesOf(factor, span),
  }),
  bondsOf:
    ({ factors: [{ decay } = STILL] }, { time }) =>
    (maturity) => {
      const exposure = decayIntegral(decay, maturity - time);
      return [0, -exposure, (-exposure * exposure) / 2];
    },
  // With e = exp(−βΔ) and b = B(Δ), waiting is worth exp(−bx − b²y/2)·E[V(e(x + by) + dx, e²y + dy, v′)].
  moveOf({ factors: [{ decay } = STILL] }, { lines, shear: before }, { shear }, { from, to }) {
    const [kept, b] = [Math.exp(-decay * (to - from)), decayIntegral(decay, to - from)];
    return {
      offsets: lines.map((y) => kept * (b + shear * kept - before) * y),
      levels: lines.map((y) => b * (before - b / 2) * y),
      slope: -b,
      potential: (a) => [0, a * a * shear],
    };
  },
};

/** The grid's cost grows fast with its accuracy, so it aims at a hundredth of a basis point unless it is told otherwise. */
export const USV_GRID_TOLERANCE: number = 1e-6;

/** Whether `usvBermudan` prices under a model. */
export function hasUsvGrid(model: Usv): boolean {
  return model.factors.length <= 1 && model.jumps.length === 0 && !hasKernel(model);
}

/**
 * A Bermudan option by Fourier modes on a grid of the states; undefined unless the model is one factor, with no kernel
 * and no jumps. The `tolerance` is 1e-6 if left out.
 * @example usvBermudan(model, { right: "put", exercises: [{ time: 1, strike: 1 }, { time: 2, strike: 1 }], cashflows })
 */
export function usvBermudan(
  model: Usv,
  option: BermudanOption | ExerciseSchedule,
  tolerance: number = USV_GRID_TOLERANCE,
  settings: GridSettings = {},
): Valuation | undefined {
  if (!hasUsvGrid(model)) return undefined;
  const [exercises, curve] = [exercisesOf(option), remembered(model)];
  return valueOnGrids(
    model,
    curve,
    exercises,
    varianceMethod(ONE_FACTOR, model, curve, exercises),
    tolerance,
    settings,
  );
}

// The derivatives of a Bermudan's price by the law of one Gaussian state. Scaled by exp(βt) the state is a martingale, and
// the price depends only on its variance at each date and on each bond's exposure to it.
import type { Exercise } from "../../claims/bermudan-option.js";
import type { Discounting } from "../../claims/cashflow-option.js";
import type { ForwardPass } from "../../methods/backward-induction/forward-pass.js";
import type { StateGrid } from "../../methods/backward-induction/grid.js";
import type { Stage } from "../../methods/backward-induction/stages.js";
import { exposureOf, lawsAt, type StateLaw } from "./bermudan-states.js";
import type { GaussianHjm } from "./exponential-factors.js";

/** An option, as one level of the grid has valued it. */
export interface OneFactorPass {
  readonly exercises: readonly Exercise[];
  readonly curve: Discounting;
  readonly decay: number;
  readonly last: number;
  readonly stages: readonly Stage[];
  readonly laws: readonly StateLaw[];
  readonly grids: readonly StateGrid[];
  readonly forward: ForwardPass;
}

/**
 * Raising the variance at one date alone smooths the values before it as much as it sharpens those after. All that
 * is left is the kink: half its change of slope, times the density there. It belongs to the earlier of its two rights.
 */
function slopesByVariance({ exercises, stages, grids, forward }: OneFactorPass): number[] {
  const slopes = exercises.map(() => 0);
  for (const { index, rights } of stages)
    for (const { left, right, slope, density } of forward.crossings[index])
      slopes[rights[Math.max(left, right) - 1].date] += (slope * density) / (2 * grids[index].step ** 2);
  return slopes;
}

/** Σ over the payments of the derivative by each one's exposure, times that exposure under another decay. */
function exposureTerm(pass: OneFactorPass, other: number): number {
  const { exercises, curve, decay, last, stages, laws, forward } = pass;
  let sum = 0;
  for (const { index, time, rights } of stages) {
    const term = (maturity: number, amount: number, probability: number, moment: number): number =>
      amount *
      curve.discount(maturity) *
      (moment - probability * laws[index].total[0] * exposureOf(decay, time, maturity, last)) *
      exposureOf(other, time, maturity, last);
    let own = 0;
    rights.forEach(({ date }, c) => {
      if (date === rights[c - 1]?.date) return;
      const [exercise, { probabilities, moments, cancelled, penaltyMoment }] = [exercises[date], forward.endings[date]];
      exercise.cashflows.forEach((flow, m) => {
        own += term(flow.time, flow.amount, probabilities[m], moments[m]);
      });
      if (exercise.penalty) own += term(exercise.time, exercise.penalty, cancelled, penaltyMoment);
    });
    sum += own * Math.exp((decay - other) * time);
  }
  return sum;
}

/** `Sensitivities.nearby`. It is linear in the variances, so it also holds for a span that has none. */
export function oneFactorNearby(pass: OneFactorPass): (model: GaussianHjm) => number {
  const { exercises, decay, stages } = pass;
  const slopes = slopesByVariance(pass);
  const stageTimes = exercises.map(() => 0);
  for (const { time, rights } of stages) for (const { date } of rights) stageTimes[date] = time;
  let unmoved: number | undefined;
  return (model) => {
    const other = model.decays[0];
    let sum = 0;
    lawsAt(model, [0], exercises).forEach(({ time, total }, date) => {
      if (slopes[date] !== 0) sum += slopes[date] * total[0] * Math.exp(2 * (other * time - decay * stageTimes[date]));
    });
    if (other === decay) return sum;
    unmoved ??= exposureTerm(pass, decay);
    return sum + exposureTerm(pass, other) - unmoved;
  };
}

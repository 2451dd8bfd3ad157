// A Bermudan on a grid of the variance and of x, the rate less the path that it would take without noise or premium.
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { type BermudanOption, type ExerciseSchedule, exercisesOf } from "../../claims/bermudan-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { affineBonds, curveOf } from "../../families/affine/bermudan-bonds.js";
import { type GridSettings, valueOnGrids } from "../../methods/backward-induction/grid-valuation.js";
import { type VarianceModel, varianceMethod } from "../../methods/backward-induction/variance-method.js";
import type { FongVasicek } from "./model.js";

function centreOf({ rate, dynamics: { alpha, longRunRate } }: FongVasicek, time: number): number {
  return longRunRate + (rate - longRunRate) * Math.exp(-alpha * time);
}

const FONG_VASICEK: VarianceModel<FongVasicek> = {
  accumulates: false,
  dynamicsOf({ variance, dynamics: { alpha, lambda, mu, kappa, xi, rho } }) {
    const parameters = { volatility: 1, volOfVariance: xi, correlation: rho };
    const stretches = (span: { from: number; to: number }) => [{ ...span, parameters }];
    return { decay: alpha, premium: lambda, initial: variance.initial, inflow: mu, reversion: kappa, stretches };
  },
  bondsOf: (model, { time }) => affineBonds(model, time, centreOf(model, time)),
  // Discounted, the mode exp(ωx) becomes exp(Ax), with A = ωa − b. It then grows at the rate v·(A²/2 + λA).
  moveOf(model, { lines }, _later, { from, to }) {
    const { alpha, longRunRate, lambda } = model.dynamics;
    const span = decayIntegral(alpha, to - from);
    const level = -longRunRate * (to - from) - (centreOf(model, from) - longRunRate) * span;
    return {
      offsets: lines.map(() => 0),
      levels: lines.map(() => level),
      slope: -span,
      potential: (a, b) => [b * (b / 2 - lambda), a * (lambda - b)],
    };
  },
};

/**
 * A Bermudan option by Fourier modes in the rate, on a few nodes of the variance.
 * @example fongVasicekBermudan(model, { right: "put", exercises: [{ time: 1, strike: 1 }, { time: 2, strike: 1 }], cashflows })
 */
export function fongVasicekBermudan(
  model: FongVasicek,
  option: BermudanOption | ExerciseSchedule,
  tolerance: number = DEFAULT_TOLERANCE,
  settings: GridSettings = {},
): Valuation {
  const [exercises, curve] = [exercisesOf(option), curveOf(model)];
  const method = varianceMethod(FONG_VASICEK, model, curve, exercises);
  return valueOnGrids(model, curve, exercises, method, tolerance, settings);
}

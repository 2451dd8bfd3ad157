import { decayIntegral } from "@x/special-fns";
import { type CashflowOption, hasOneExerciseRate } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { affineBermudan } from "../../families/affine/bermudan-pde.js";
import { affineEdgeworth, type PreciseTransform } from "../../families/affine/edgeworth.js";
import { affineFourier } from "../../families/affine/fourier.js";
import { ddRiccatiSolution, equalSteps } from "../../math/riccati/double-double-solution.js";
import type { FongVasicek } from "./model.js";
import { equationOf } from "./transform.js";

/** With several exercise rates the transform has no one boundary to invert at, and the grid gives the true price. */
function truePrice(model: FongVasicek, option: CashflowOption, tolerance?: number): Valuation {
  if (hasOneExerciseRate(option)) return affineFourier(model, option, tolerance);
  const { right, expiry: time, strike, cashflows } = option;
  return affineBermudan(model, { right, exercises: [{ time, strike }], cashflows }, tolerance);
}

/**
 * Repplinger's integrated Edgeworth expansion under Fong–Vasicek, up to the cumulant `order`, or else to the critical
 * order. Its error is its distance from the true price.
 */
export function fongVasicekEdgeworth(
  model: FongVasicek,
  option: CashflowOption,
  order?: number,
  tolerance?: number,
): Valuation {
  const equation = equationOf(model.dynamics);
  const transform: PreciseTransform = (expiry, largest) => {
    const steps = equalSteps(equation, expiry, largest + decayIntegral(equation.decay, expiry));
    return { steps: steps.count, logMoment: (a) => ddRiccatiSolution(equation, steps, a, 1, model.variance) };
  };
  return affineEdgeworth(model, option, order, transform, truePrice(model, option, tolerance));
}

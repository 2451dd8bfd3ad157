import { ddProduct, doubleDouble } from "@x/special-fns/internal";
import type { CashflowOption } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { affineEdgeworth, type PreciseTransform } from "../../families/affine/edgeworth.js";
import { ddRiccatiSolution, equalSteps } from "../../math/riccati/double-double-solution.js";
import { refusal } from "../../methods/edgeworth/raw-moments.js";
import { cirClosedForm } from "./closed-form.js";
import type { Cir } from "./model.js";

const MOST_STEPS: number = 5000;

/**
 * Repplinger's integrated Edgeworth expansion under CIR, up to the cumulant `order`, or else to the critical order.
 * Its error is its distance from the true price.
 */
export function cirEdgeworth(model: Cir, option: CashflowOption, order?: number): Valuation {
  // D′ = σ² D²/2 − α D − 1 from D = −a, which is the shared equation with its own a held at 1.
  const equation = {
    g: 0.5 * model.volatility ** 2,
    speed: model.meanReversion,
    leverage: 0,
    decay: 0,
    square: 0,
    linear: 1,
    scale: 0,
  };
  const rate = { initial: model.rate, inflow: model.meanReversion * model.longRunRate };
  const transform: PreciseTransform = (expiry) => {
    const steps = equalSteps(equation, expiry, 1);
    if (steps.count > MOST_STEPS) throw refusal("edgeworth takes too many steps at these parameters");
    const solution = ddRiccatiSolution(equation, steps, doubleDouble(1), 0, rate);
    return { steps: 0, logMoment: (a) => () => solution(ddProduct(a, doubleDouble(-1))) };
  };
  return affineEdgeworth(model, option, order, transform, cirClosedForm(model, option));
}

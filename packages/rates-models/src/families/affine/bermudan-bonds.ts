import type { Discounting } from "../../claims/cashflow-option.js";
import type { Bonds } from "../../methods/backward-induction/grid.js";
import { remembered } from "../../methods/backward-induction/grid-valuation.js";
import { type AffineModel, newState, resetState } from "./model.js";

const CURVES: WeakMap<AffineModel, Discounting> = /* @__PURE__ */ new WeakMap();

/** The model's own discount factors, each found once. */
export function curveOf(model: AffineModel): Discounting {
  if (!CURVES.has(model)) CURVES.set(model, remembered(model));
  return CURVES.get(model) as Discounting;
}

/** Bond prices in the money of a time, on a grid of the rate less `centre` and of the variance. The parameters are constant. */
export function affineBonds(model: AffineModel, time: number, centre: number): Bonds {
  const [curve, state] = [curveOf(model), newState()];
  let reached = time;
  return (maturity) => {
    // Today's price comes first, for it is refused where a bond's is infinite.
    const today = curve.discount(maturity);
    if (maturity < reached) {
      resetState(state, 0, 0, 0, 0);
      reached = time;
    }
    model.propagate(state, maturity - reached, 1, 0, false);
    reached = maturity;
    return [state.cRe - state.aRe * centre - Math.log(today), -state.aRe, state.bRe];
  };
}

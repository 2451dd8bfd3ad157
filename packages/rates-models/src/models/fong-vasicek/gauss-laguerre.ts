// Tahani and Li's method: Gil-Pelaez inversion by an unscaled Gauss–Laguerre rule, on a transform found by any route.
import { gaussLaguerre } from "@x/quadrature";
import { type CashflowOption, signOf } from "../../claims/cashflow-option.js";
import { type AffineModel, type AffineState, newState, resetState } from "../../families/affine/model.js";

/** Steps a state back by a time, discounting at the short rate. */
export type TransformRoute = (state: AffineState, time: number) => void;

/** The price of an option on one positive payment, struck above zero. */
export function laguerrePrice(
  model: AffineModel,
  route: TransformRoute,
  option: CashflowOption,
  order: number,
): number {
  const {
    expiry,
    cashflows: [{ time, amount }],
  } = option;
  const strike = option.strike / amount;
  const bond = newState();
  route(bond, time - expiry);
  const state = newState();
  /** Im E[discount·bond^z·strike^(−z)] at z = re + i·im, or its modulus on the real axis. */
  const moment = (re: number, im: number): number => {
    route(resetState(state, re * bond.aRe, im * bond.aRe, re * bond.bRe, im * bond.bRe), expiry);
    const moneyness = bond.cRe - Math.log(strike);
    const size = Math.exp(re * moneyness + state.cRe - state.aRe * model.rate + state.bRe * model.variance.initial);
    return im === 0
      ? size
      : size * Math.sin(im * moneyness + state.cIm - state.aIm * model.rate + state.bIm * model.variance.initial);
  };
  const { nodes, weights } = gaussLaguerre(order);
  const integral = nodes.reduce((sum, x, j) => sum + (weights[j] * Math.exp(x) * (moment(1, x) - moment(0, x))) / x, 0);
  return option.strike * ((signOf(option) * (moment(1, 0) - moment(0, 0))) / 2 + integral / Math.PI);
}

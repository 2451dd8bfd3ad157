// Tahani and Li's method: Gil-Pelaez inversion by an unscaled Gauss–Laguerre rule, on a transform found by any route.
import { gaussLaguerre } from "@x/quadrature";
import { type CashflowOption, signOf } from "../../claims/cashflow-option.js";
import { type AffineModel, type AffineState, newState, resetState } from "../../families/affine/model.js";

/** Steps a state back by a time, discounting at the short rate. */
export type TransformRoute = (state: AffineState, time: number) => void;

/** The price of an option on one positive payment, struck above zero, and its two chances of exercise: Tahani and Li's Π₂ and Π₁. */
export function laguerrePrice(
  model: AffineModel,
  route: TransformRoute,
  option: CashflowOption,
  order: number,
): { price: number; probabilities: number[] } {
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
  const [cash, paid] = [0, 1].map((power) => {
    const integral = nodes.reduce((sum, x, j) => sum + (weights[j] * Math.exp(x) * moment(power, x)) / x, 0);
    const whole = moment(power, 0);
    return { whole, chance: 0.5 + (signOf(option) * integral) / (Math.PI * whole) };
  });
  const price = signOf(option) * option.strike * (paid.whole * paid.chance - cash.whole * cash.chance);
  return { price, probabilities: [cash.chance, paid.chance] };
}

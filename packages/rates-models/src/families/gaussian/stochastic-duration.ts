import { findRoot, NumericalError } from "@x/solvers";
import { type CashflowOption, presentValue } from "../../claims/cashflow-option.js";
import { measuredAgainst, type Valuation } from "../../claims/valuation.js";
import type { GaussianModel } from "./model.js";
import { gaussianQuadrature } from "./quadrature.js";

/** The maturity of the zero bond whose return is as volatile today as that of the payments. */
function durationOf(model: GaussianModel, { expiry, cashflows }: CashflowOption): number {
  const last = cashflows[cashflows.length - 1].time;
  const total = presentValue(model, cashflows);
  const shares = cashflows.map(({ time, amount }) => (amount * model.discount(time)) / total);
  let target = 0;
  for (let i = 0; i < shares.length; i++)
    for (let j = 0; j <= i; j++)
      target +=
        (i === j ? 1 : 2) * shares[i] * shares[j] * model.returnCovariance(cashflows[i].time, cashflows[j].time);
  const excess = (t: number): number => model.returnCovariance(t, t) - target;
  if (cashflows.length === 1 || Math.abs(excess(last)) <= 1e-15 * target) return last;
  if (!(excess(expiry) < 0 && excess(last) > 0))
    throw new NumericalError(
      "no zero bond that matures after the expiry is as volatile as these payments, so they have no stochastic duration; a swap that starts after the expiry has none",
    );
  return findRoot(excess, expiry, last, 1e-13);
}

/** Munk's approximation: the option on one zero bond of the same value and volatility. Amounts must be positive. */
export function gaussianDuration(model: GaussianModel, option: CashflowOption, tolerance?: number): Valuation {
  if (option.cashflows.some(({ amount }) => amount < 0) || option.cashflows.every(({ amount }) => amount === 0))
    throw new NumericalError("the stochastic duration needs payments that are positive");
  const duration = durationOf(model, option);
  const amount = presentValue(model, option.cashflows) / model.discount(duration);
  const { price } = gaussianQuadrature(model, { ...option, cashflows: [{ time: duration, amount }] });
  return measuredAgainst(gaussianQuadrature(model, option, tolerance), price, { duration });
}

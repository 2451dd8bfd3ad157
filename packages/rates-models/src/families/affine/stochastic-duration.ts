import { findRoot, NumericalError } from "@x/solvers";
import type { CashflowOption } from "../../claims/cashflow-option.js";
import { measuredAgainst, type Valuation } from "../../claims/valuation.js";
import { affineFourier } from "./fourier.js";
import { type AffineModel, bondCoefficients, discountFactors } from "./model.js";

/** The search for the first root walks out in this many steps to the last payment, and four times as far beyond. */
const SEARCH_STEPS: number = 16;

/** The option on one zero bond that has today's value and volatility of the payments (Munk, 1999). */
export function durationEquivalent(model: AffineModel, option: CashflowOption): CashflowOption {
  const { expiry, cashflows } = option;
  if (cashflows.length === 1) return option;
  const times = cashflows.map(({ time }) => time);
  const values = discountFactors(model, times).map((factor, i) => factor * cashflows[i].amount);
  const total = values.reduce((sum, value) => sum + value);
  const { volatility: xi, correlation: rho } = model.variance;
  const variance = (a: number, b: number): number => a * a - 2 * rho * xi * a * b + (xi * b) ** 2;
  const average = (of: readonly number[]): number => values.reduce((sum, value, i) => sum + value * of[i], 0) / total;
  const { a, b } = bondCoefficients(model, times, 0);
  const target = variance(average(a), average(b));
  const excess = (t: number): number => {
    const bond = bondCoefficients(model, [t], 0);
    return variance(bond.a[0], bond.b[0]) - target;
  };
  const at = (step: number): number => expiry + ((times[times.length - 1] - expiry) * step) / SEARCH_STEPS;
  const startSign = Math.sign(excess(expiry));
  for (let step = 1; startSign !== 0 && step <= 5 * SEARCH_STEPS; step++) {
    if (!(startSign * excess(at(step)) <= 0)) continue;
    const time = findRoot(excess, at(step - 1), at(step), 1e-13);
    return { ...option, cashflows: [{ time, amount: total / model.discount(time) }] };
  }
  throw new NumericalError(
    "no zero bond that matures after the expiry is as volatile as these payments, so they have no stochastic duration; a swap that starts after the expiry has none",
  );
}

/** Munk's approximation. Its error is its distance from the true price, and `details.duration` the bond's maturity. */
export function affineDuration(model: AffineModel, option: CashflowOption, tolerance?: number): Valuation {
  const single = durationEquivalent(model, option);
  const { price } = affineFourier(model, single, tolerance);
  return measuredAgainst(affineFourier(model, option, tolerance), price, { duration: single.cashflows[0].time });
}

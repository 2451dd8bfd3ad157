import { requireNumber, requirePositive } from "@x/solvers";
import type { DiscountCurve } from "./discount-curve.js";
import { annuityOf, parBond } from "./par-swap.js";

/** About half a minute: short enough to be an instant, long enough to keep ten digits of a rate. */
const INSTANT: number = 1e-6;

/**
 * The continuously compounded rate between two times; the instantaneous forward rate if `to` is left out.
 * @example forwardRate(buildCurve({ type: "flat", rate: 0.04 }), 2, 3) // 0.04
 */
export function forwardRate(curve: DiscountCurve, from: number, to: number = from): number {
  requireNumber("from", from, 0);
  requireNumber("to", to, from);
  const end = Math.max(to, from + INSTANT);
  return Math.log(curve.discount(from) / curve.discount(end)) / (end - from);
}

/** The continuously compounded rate from today to t. */
export function zeroRate(curve: DiscountCurve, t: number): number {
  requireNumber("t", t, 0);
  return forwardRate(curve, 0, t);
}

/** The coupon rate at which a bond is worth 1. Coupons step back from maturity, and a short first one earns its share. */
export function parYield(curve: DiscountCurve, maturity: number, frequency: number = 2): number {
  requirePositive("maturity", maturity);
  requirePositive("frequency", frequency);
  requireNumber("maturity × frequency", maturity * frequency, 0, 1e6);
  return (1 - curve.discount(maturity)) / annuityOf(parBond(maturity, 0, frequency), (t) => curve.discount(t));
}

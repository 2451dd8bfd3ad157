import type { DiscountCurve } from "@x/curves";
import { gaussLegendre, integrate } from "@x/quadrature";
import type { Cashflow } from "@x/rates-models";
import type { MethodValuation } from "../../models/definition.js";
import type { BondClaim } from "../../resolve/claims.js";

const ROUNDING: number = 64 * Number.EPSILON;

/** A default-free bond, from a discount function that is exact to rounding. */
export function discountedBond(
  curve: Pick<DiscountCurve, "discount"> & Partial<DiscountCurve>,
  bond: BondClaim,
): MethodValuation {
  let [price, error] = [0, 0];
  for (const { time, amount } of bond.cashflows) {
    const value = amount * curve.discount(time);
    price += value;
    error += ROUNDING * Math.abs(value);
  }
  if (bond.continuousCoupon === 0) return { price, error };
  const annuity = integrate((t) => curve.discount(t), 0, bond.maturity, { breaks: curve.pillars });
  return {
    price: price + bond.continuousCoupon * annuity.value,
    error: error + Math.abs(bond.continuousCoupon) * annuity.error,
  };
}

/** The bond's payments, with a continuous coupon as three Gauss–Legendre payments a year. */
export function discretePayments({ cashflows, continuousCoupon, maturity }: BondClaim): readonly Cashflow[] {
  if (continuousCoupon === 0) return cashflows;
  const { nodes, weights } = gaussLegendre(3);
  const panels = Math.ceil(maturity);
  const half = maturity / panels / 2;
  const coupons = Array.from({ length: 3 * panels }, (_, i) => ({
    time: half * (2 * Math.floor(i / 3) + 1 + nodes[i % 3]),
    amount: continuousCoupon * half * weights[i % 3],
  }));
  return [...coupons, ...cashflows];
}

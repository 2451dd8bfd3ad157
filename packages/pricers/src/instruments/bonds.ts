import type { Cashflow } from "@x/rates-models";
import type { BondClaim } from "../claims.js";
import { invalid } from "../errors.js";
import type { Market } from "../market.js";
import type { CouponBond, ZeroBond } from "../schema/instrument.js";
import { requireFewPeriods, yearsOf } from "./schedule.js";
import { NO_WARNINGS, type Trade } from "./trade.js";

export function zeroBondTrade(bond: ZeroBond): Trade {
  const maturity = yearsOf(bond.maturity, "maturity");
  const claim: BondClaim = {
    kind: "zero-bond",
    maturity,
    cashflows: [{ time: maturity, amount: 1 }],
    continuousCoupon: 0,
    recovery: 0,
  };
  return { claim, details: {}, warnings: NO_WARNINGS };
}

/** Coupons step back from maturity while they are after today. A short first period pays a full coupon. */
function couponsWithPrincipal(maturity: number, couponRate: number, frequency: number): Cashflow[] {
  const count = Math.max(Math.ceil(maturity * frequency - 1e-9), 0);
  requireFewPeriods(count);
  if (count === 0) return [{ time: maturity, amount: 1 }];
  return Array.from({ length: count }, (_, i) => ({
    time: maturity - (count - 1 - i) / frequency,
    amount: couponRate / frequency + (i === count - 1 ? 1 : 0),
  }));
}

export function couponBondTrade(bond: CouponBond, { definition }: Market): Trade {
  const { couponRate, frequency, recovery = 0 } = bond;
  if (recovery !== 0 && !definition.defaultable)
    throw invalid(
      "instrument.recovery",
      `needs a model with default, such as lognormal-hazard: bonds do not default under ${definition.type}`,
    );
  const maturity = yearsOf(bond.maturity, "maturity");
  const continuous = frequency === "continuous";
  const cashflows = continuous
    ? [{ time: maturity, amount: 1 }]
    : couponsWithPrincipal(maturity, couponRate, frequency);
  const claim: BondClaim = {
    kind: "coupon-bond",
    maturity,
    cashflows,
    continuousCoupon: continuous ? couponRate : 0,
    recovery,
  };
  return { claim, details: {}, warnings: NO_WARNINGS };
}

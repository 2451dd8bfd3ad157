import type { Market } from "../engine/market.js";
import { invalid } from "../request/errors.js";
import type { CouponBond, ZeroBond } from "../request/instrument.js";
import type { BondClaim } from "./claims.js";
import { type Clock, yearsOf } from "./clock.js";
import { couponsOf } from "./coupons.js";
import { redemptionClaim, redemptionField } from "./redemption.js";
import { requireKind } from "./support.js";
import { expiredTrade, NO_WARNINGS, type Trade } from "./trade.js";

function singlePayment(kind: BondClaim["kind"], maturity: number, coupon: number, recovery: number): BondClaim {
  return { kind, maturity, cashflows: [{ time: maturity, amount: 1 }], continuousCoupon: coupon, recovery };
}

export function zeroBondTrade(bond: ZeroBond, clock: Clock): Trade {
  const maturity = yearsOf(bond.maturity, "maturity", bond, clock);
  if (maturity < 0) return expiredTrade("maturity", bond.maturity);
  return { claim: singlePayment("zero-bond", maturity, 0, 0), details: {}, warnings: NO_WARNINGS };
}

function continuousBondTrade(bond: CouponBond, clock: Clock): Trade {
  const field = redemptionField(bond) ?? (["start", "dayCount", "stub"] as const).find((name) => name in bond);
  if (field && bond[field] !== undefined)
    throw invalid(`instrument.${field}`, "needs coupon dates, and a continuous coupon has none");
  const maturity = yearsOf(bond.maturity, "maturity", bond, clock);
  if (maturity < 0) return expiredTrade("maturity", bond.maturity);
  const claim = singlePayment("coupon-bond", maturity, bond.couponRate, bond.recovery ?? 0);
  return { claim, details: {}, accrued: 0, warnings: NO_WARNINGS };
}

export function couponBondTrade(bond: CouponBond, { definition }: Market, clock: Clock): Trade {
  const { frequency, recovery = 0 } = bond;
  if (recovery !== 0 && !definition.defaultable)
    throw invalid(
      "instrument.recovery",
      `needs a model with default, such as lognormal-hazard: bonds do not default under ${definition.type}`,
    );
  if (frequency === "continuous") return continuousBondTrade(bond, clock);
  const field = redemptionField(bond);
  if (field) requireKind(definition, "bermudan", field);
  const coupons = couponsOf(bond, frequency, clock);
  const { maturity, cashflows } = coupons;
  if (maturity < 0) return expiredTrade("maturity", bond.maturity);
  const straight: BondClaim = { kind: "coupon-bond", maturity, cashflows, continuousCoupon: 0, recovery };
  const accrued = coupons.accruedAt(0);
  const option = field && redemptionClaim(bond, field, coupons, clock);
  if (!option) return { claim: straight, details: {}, accrued, warnings: NO_WARNINGS };
  const host: Trade["host"] = { bond: straight, sign: option.right === "call" ? -1 : 1 };
  return { claim: option, host, details: {}, accrued, warnings: NO_WARNINGS };
}

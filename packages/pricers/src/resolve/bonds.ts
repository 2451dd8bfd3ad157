import { addBusinessDays } from "@x/curves";
import type { Cashflow } from "@x/rates-models";
import type { AnyDefinition } from "../models/definition.js";
import { invalid } from "../request/errors.js";
import type { CouponBond, ZeroBond } from "../request/instrument.js";
import type { BondClaim } from "./claims.js";
import { type Clock, yearsOf } from "./clock.js";
import { couponsOf } from "./coupons.js";
import { type RedemptionDay, redemptionClaim, redemptionField, redemptionsOf } from "./redemption.js";
import { parRateOn, redemptionSwaps } from "./redemption-swaps.js";
import { requireKind } from "./support.js";
import { type Contract, expired, NO_WARNINGS, type QuotedSwaps, type Trade } from "./trade.js";
import { bondYields, continuousYields } from "./yields.js";

function singlePayment(kind: BondClaim["kind"], maturity: number, coupon: number, recovery: number): BondClaim {
  return { kind, maturity, cashflows: [{ time: maturity, amount: 1 }], continuousCoupon: coupon, recovery };
}

export function zeroBondContract(bond: ZeroBond, clock: Clock): Contract {
  const maturity = yearsOf(bond.maturity, "maturity", bond, clock);
  if (maturity < 0) return expired("maturity", bond.maturity);
  const claim = singlePayment("zero-bond", maturity, 0, 0);
  return () => ({ claim, details: {}, warnings: NO_WARNINGS });
}

/** The bond with a spread added to its discount rate. Payments on dates can simply be scaled. */
function withSpread(bond: BondClaim, spread: number): BondClaim {
  if (spread === 0) return bond;
  if (bond.continuousCoupon !== 0 || bond.recovery !== 0) return { ...bond, spread };
  return {
    ...bond,
    cashflows: bond.cashflows.map(({ time, amount }) => ({ time, amount: amount * Math.exp(-spread * time) })),
  };
}

const NEED_COUPON_DATES = ["start", "dayCount", "stub", "firstCoupon", "settlementDays"] as const;

function continuousBondContract(bond: CouponBond, clock: Clock): Contract {
  const field = redemptionField(bond) ?? NEED_COUPON_DATES.find((name) => bond[name] !== undefined);
  if (field) throw invalid(`instrument.${field}`, "needs coupon dates, and a continuous coupon has none");
  const maturity = yearsOf(bond.maturity, "maturity", bond, clock);
  if (maturity < 0) return expired("maturity", bond.maturity);
  const straight = singlePayment("coupon-bond", maturity, bond.couponRate, bond.recovery ?? 0);
  const { marketPrice: price } = bond;
  const quote = price ? { price, yields: () => continuousYields(maturity, bond.couponRate, price) } : undefined;
  return (_market, { spread = bond.spread ?? 0 } = {}) => ({
    claim: withSpread(straight, spread),
    details: {},
    settlement: { time: 0, accrued: 0, paid: [], spread, quote },
    warnings: NO_WARNINGS,
  });
}

export function couponBondContract(bond: CouponBond, definition: AnyDefinition, clock: Clock): Contract {
  const { frequency, recovery = 0, settlementDays = 0, marketPrice: price } = bond;
  if (recovery !== 0 && !definition.defaultable)
    throw invalid(
      "instrument.recovery",
      `needs a creditCurve, or a model with default such as lognormal-hazard${definition.type === "no model" ? "" : `: bonds do not default under ${definition.type}`}`,
    );
  if (frequency === "continuous") return continuousBondContract(bond, clock);
  const field = redemptionField(bond);
  if (field) requireKind(definition, bond.type, "bermudan", field);
  const coupons = couponsOf(bond, frequency, clock, settlementDays > 0);
  const { maturity, cashflows, today } = coupons;
  if (maturity < 0) return expired("maturity", bond.maturity);
  const warnings: string[] = [];
  const rights = redemptionsOf(bond, coupons, clock, warnings);
  const day = coupons.on(settlementDays > 0 ? addBusinessDays(today, settlementDays, bond.calendar) : today, false);
  const paid = cashflows.filter(({ time }) => time > 0 && time <= day.time);
  const quote = price ? { price, yields: () => bondYields(coupons, rights.calls, day, price, frequency) } : undefined;
  const straight: BondClaim = { kind: "coupon-bond", maturity, cashflows, continuousCoupon: 0, recovery };
  let unit: readonly Cashflow[] | undefined;
  const unitCoupons = (): readonly Cashflow[] => {
    unit ??= couponsOf({ ...bond, couponRate: 1 }, frequency, clock, settlementDays > 0).cashflows;
    return unit;
  };
  return (market, { spread = bond.spread ?? 0 } = {}) => {
    const settlement = { time: day.time, accrued: day.accrued, paid, spread, quote };
    const host = withSpread(straight, spread);
    if (rights.calls.length + rights.puts.length === 0) return { claim: host, details: {}, settlement, warnings };
    const claim = redemptionClaim(rights, cashflows, spread);
    const quotedSwaps = (): QuotedSwaps => {
      const swaps = redemptionSwaps(rights, coupons, unitCoupons(), spread, market);
      return { rolling: coupons.day === 1 ? bond : undefined, swaps };
    };
    const parRate: Trade["parRate"] = (date, bonds) => {
      const isOn = ({ time }: RedemptionDay): boolean => time === claim.exercises[date].time;
      return parRateOn(
        (rights.calls.find(isOn) ?? rights.puts.find(isOn)) as RedemptionDay,
        unitCoupons(),
        market,
        bonds,
      );
    };
    const sign = rights.puts.length > 0 ? 1 : -1;
    return { claim, host: { bond: host, sign }, details: {}, settlement, warnings, quotedSwaps, parRate };
  };
}

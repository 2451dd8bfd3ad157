// What a discount curve and a credit curve price on their own: default swaps, forward swaps and bonds.
import type { CreditCurve, DiscountCurve } from "@x/curves";
import { type DefaultSwapDates, legsOf, type PremiumPeriod, rebateOf, standardLegs } from "@x/curves/internal";
import { type BondValuation, type DefaultableBond, maturityOf } from "../hazard/bond.js";

/** Default is independent of interest rates. */
export interface CreditMarket {
  readonly curve: DiscountCurve;
  readonly credit: CreditCurve;
}

/** A sum over a leg gathers a few roundings from each piece. */
export const LEG_ROUNDING: number = 256 * Number.EPSILON;

/** A standard swap's value to the buyer of protection, with the whole running coupon and no upfront. */
export function defaultSwapValue(
  { curve, credit }: CreditMarket,
  swap: DefaultSwapDates,
  coupon: number,
): BondValuation {
  const { atDefault, premium } = standardLegs(swap, curve, credit);
  const protection = (1 - credit.recovery) * atDefault;
  const annuity = premium - rebateOf(swap, curve);
  // A swap that ends today protects nothing, and may have no annuity.
  const parSpread = protection === 0 ? 0 : protection / annuity;
  const upfront = (protection - coupon * annuity) / curve.discount(swap.settlement);
  return {
    price: protection - coupon * premium,
    error: LEG_ROUNDING * (protection + coupon * premium),
    details: { parSpread, upfront, annuity },
  };
}

/** The right to buy (call) or sell (put) protection at a running spread, from the first period on, if the name survives. */
export interface DefaultSwapOption {
  readonly right: "call" | "put";
  readonly expiry: number;
  readonly strike: number;
  readonly periods: readonly PremiumPeriod[];
  /** Without it, a call also collects the loss from a default before the expiry. */
  readonly knockOut: boolean;
}

export interface ForwardSwap {
  /** Today's value of a running spread of 1. */
  readonly annuity: number;
  readonly spread: number;
}

export function forwardSwapOf({ curve, credit }: CreditMarket, periods: readonly PremiumPeriod[]): ForwardSwap {
  const { atDefault, premium } = legsOf(periods, curve, credit);
  return { annuity: premium, spread: premium > 0 ? ((1 - credit.recovery) * atDefault) / premium : 0 };
}

/** Today's value of what an option gets if the name defaults before its expiry. */
export function valueAtDefault(
  { curve, credit }: CreditMarket,
  { right, expiry, knockOut }: DefaultSwapOption,
): number {
  return right === "call" && !knockOut ? (1 - credit.recovery) * curve.discount(expiry) : 0;
}

/** The part of an option's price that comes from a default before its expiry. */
export function frontEndProtection(market: CreditMarket, option: DefaultSwapOption): number {
  return valueAtDefault(market, option) * (1 - market.credit.survival(option.expiry));
}

/** A bond on the two curves. It recovers its own `recovery`, and not the credit curve's. */
export function bondOnCurves({ curve, credit }: CreditMarket, bond: DefaultableBond): BondValuation {
  const { cashflows, continuousCoupon = 0, recovery = 0 } = bond;
  let [price, size] = [0, 0];
  for (const { time, amount } of cashflows) {
    const value = amount * curve.discount(time) * credit.survival(time);
    price += value;
    size += Math.abs(value);
  }
  if (continuousCoupon === 0 && recovery === 0) return { price, error: LEG_ROUNDING * size };
  const to = maturityOf(bond);
  const { atDefault, flow } = legsOf([{ from: 0, to, payment: to, fraction: 0, accruedAtEnd: 0 }], curve, credit);
  return {
    price: price + recovery * atDefault + continuousCoupon * flow,
    error: LEG_ROUNDING * (size + atDefault + Math.abs(continuousCoupon) * flow),
  };
}

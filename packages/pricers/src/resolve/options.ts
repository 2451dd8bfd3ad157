// Options struck on a price: of a bond, a spot asset or a spread.

import { rolledDate } from "@x/curves/internal";
import { type Cashflow, cashflowOption } from "@x/rates-models";
import { tradeDiscounts } from "../engine/discounts.js";
import { invalid, toPricingError, under } from "../request/errors.js";
import type { BondTerms, CouponBondOption, UnderlyingOption, ZeroBondOption } from "../request/instrument.js";
import type { AssetOption } from "./claims.js";
import { type Clock, yearsOf } from "./clock.js";
import { couponsOf, pointOf } from "./coupons.js";
import { type Contract, expired, NO_WARNINGS, strikeOf } from "./trade.js";

/** A strike this many times the forward price is probably per hundred where the amounts are per unit, or the reverse. */
const UNLIKELY_RATIO: number = 30;

function scaleWarnings(strike: number, forward: number): readonly string[] {
  const ratio = strike / forward;
  return ratio > UNLIKELY_RATIO || (ratio > 0 && ratio < 0.5 / UNLIKELY_RATIO)
    ? [`instrument.strike is ${strike} beside a forward price of ${forward.toPrecision(4)}; are they in the same unit?`]
    : NO_WARNINGS;
}

/** `accrued` is added to the strike, which is then a clean price. */
function bondOption(
  { right, strike: given }: ZeroBondOption | CouponBondOption,
  expiry: number,
  cashflows: readonly Cashflow[],
  accrued: number = 0,
): Contract {
  const times = [expiry, ...cashflows.map(({ time }) => time)];
  const kind = cashflows.length > 1 ? "coupon-options" : "zero-options";
  const plain = cashflows.every(({ amount }) => amount >= 0);
  return (market, overrides) => {
    const factors = tradeDiscounts(market, times);
    const forward = cashflows.reduce((sum, { amount }, i) => sum + amount * factors[i + 1], 0) / factors[0];
    const strike = strikeOf(given, forward - accrued, overrides) + accrued;
    return {
      claim: { kind, options: [{ weight: 1, option: { right, expiry, strike, cashflows } }] },
      details: { forwardPrice: forward - accrued },
      optionlets: [{ right, annuity: factors[0], forward, strike, expiry }],
      warnings: plain && kind === "coupon-options" ? scaleWarnings(strike - accrued, forward - accrued) : NO_WARNINGS,
    };
  };
}

export function zeroBondOptionContract(option: ZeroBondOption, clock: Clock): Contract {
  const expiry = yearsOf(option.expiry, "expiry", option, clock);
  if (expiry < 0) return expired("expiry", option.expiry);
  const time = yearsOf(option.maturity, "maturity", option, clock);
  if (!(time > expiry))
    throw invalid("instrument.maturity", `must come after the expiry, ${option.expiry}, got ${option.maturity}`);
  return bondOption(option, expiry, [{ time, amount: 1 }]);
}

function optionOnTerms(option: CouponBondOption, bond: BondTerms, clock: Clock): Contract {
  const { frequency, spread = 0 } = bond;
  if (frequency === "continuous")
    throw invalid("instrument.bond.frequency", "must be a number under an option, got continuous");
  const rolls = (option.calendar ?? option.businessDayRule) !== undefined;
  const coupons = under("bond", () => couponsOf(bond, frequency, clock, rolls));
  const point = pointOf(coupons, option.expiry, "expiry", clock);
  const { time: expiry, accrued } = coupons.on(rolls ? rolledDate(point, option) : point, false);
  if (expiry < 0) return expired("expiry", option.expiry);
  if (!(coupons.maturity > expiry))
    throw invalid("instrument.bond.maturity", `must come after the expiry, ${option.expiry}, got ${bond.maturity}`);
  const later = coupons.cashflows.filter(({ time }) => time > expiry);
  const cashflows = later.map(({ time, amount }) => ({ time, amount: amount * Math.exp(-spread * (time - expiry)) }));
  return bondOption(option, expiry, cashflows, accrued);
}

export function couponBondOptionContract(option: CouponBondOption, clock: Clock): Contract {
  const { right, bond, cashflows } = option;
  if (bond && cashflows) throw invalid("instrument.bond", "cannot go with cashflows: give one of them");
  if (bond) return optionOnTerms(option, bond, clock);
  if (!cashflows) throw invalid("instrument.cashflows", "is missing: list the payments, or give a bond by its terms");
  const expiry = yearsOf(option.expiry, "expiry", option, clock);
  if (expiry < 0) return expired("expiry", option.expiry);
  const payments = cashflows.map(({ time, amount }, i) => ({
    time: yearsOf(time, `cashflows[${i}].time`, option, clock),
    amount,
  }));
  try {
    return bondOption(option, expiry, cashflowOption({ right, expiry, strike: 0, cashflows: payments }).cashflows);
  } catch (error) {
    throw toPricingError(error, "instrument");
  }
}

export function underlyingOptionContract(option: UnderlyingOption, clock: Clock): Contract {
  const { right } = option;
  const expiry = yearsOf(option.expiry, "expiry", option, clock);
  if (expiry < 0) return expired("expiry", option.expiry);
  const american = option.exercise === "american";
  const plain = option.type === "spread-option" ? "spread-option" : "spot-option";
  return ({ definition, model }, overrides) => {
    const { forward, discount } = definition.forward?.(model, expiry) ?? { forward: Number.NaN, discount: Number.NaN };
    const strike = strikeOf(option.strike, forward, overrides);
    const claim: AssetOption = { kind: american ? `american-${plain}` : plain, right, expiry, strike };
    const optionlets = american ? undefined : [{ right, annuity: discount, forward, strike, expiry }];
    return { claim, details: { forwardPrice: forward }, optionlets, warnings: scaleWarnings(strike, forward) };
  };
}

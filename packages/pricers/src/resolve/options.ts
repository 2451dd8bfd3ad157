// Options struck on a price: of a bond, a spot asset or a spread.
import { type Cashflow, cashflowOption } from "@x/rates-models";
import { discountFactors, type Market } from "../engine/market.js";
import { invalid, restated } from "../request/errors.js";
import type { CouponBondOption, Right, UnderlyingOption, ZeroBondOption } from "../request/instrument.js";
import type { AssetOption } from "./claims.js";
import { type Clock, yearsOf } from "./clock.js";
import { expiredTrade, NO_WARNINGS, type Trade } from "./trade.js";

function bondOptionTrade(
  right: Right,
  expiry: number,
  given: number | "atm",
  cashflows: readonly Cashflow[],
  market: Market,
): Trade {
  const [discount, ...factors] = discountFactors(market, [expiry, ...cashflows.map(({ time }) => time)]);
  const forward = cashflows.reduce((sum, { amount }, i) => sum + amount * factors[i], 0) / discount;
  const strike = given === "atm" ? forward : given;
  return {
    claim: {
      kind: cashflows.length > 1 ? "coupon-options" : "zero-options",
      options: [{ weight: 1, option: { right, expiry, strike, cashflows } }],
    },
    details: { forwardPrice: forward },
    optionlets: [{ right, annuity: discount, forward, strike, expiry }],
    warnings: NO_WARNINGS,
  };
}

export function zeroBondOptionTrade(option: ZeroBondOption, market: Market, clock: Clock): Trade {
  const expiry = yearsOf(option.expiry, "expiry", option, clock);
  if (expiry < 0) return expiredTrade("expiry", option.expiry);
  const time = yearsOf(option.maturity, "maturity", option, clock);
  if (!(time > expiry))
    throw invalid("instrument.maturity", `must come after the expiry, ${option.expiry}, got ${option.maturity}`);
  return bondOptionTrade(option.right, expiry, option.strike, [{ time, amount: 1 }], market);
}

export function couponBondOptionTrade(option: CouponBondOption, market: Market, clock: Clock): Trade {
  const { right, strike } = option;
  const expiry = yearsOf(option.expiry, "expiry", option, clock);
  if (expiry < 0) return expiredTrade("expiry", option.expiry);
  const payments = option.cashflows.map(({ time, amount }, i) => ({
    time: yearsOf(time, `cashflows[${i}].time`, option, clock),
    amount,
  }));
  try {
    return bondOptionTrade(
      right,
      expiry,
      strike,
      cashflowOption({ right, expiry, strike: 0, cashflows: payments }).cashflows,
      market,
    );
  } catch (error) {
    throw restated(error, "instrument");
  }
}

export function underlyingOptionTrade(option: UnderlyingOption, { definition, model }: Market, clock: Clock): Trade {
  const { right } = option;
  const expiry = yearsOf(option.expiry, "expiry", option, clock);
  if (expiry < 0) return expiredTrade("expiry", option.expiry);
  const american = option.exercise === "american";
  const plain = option.type === "spread-option" ? "spread-option" : "spot-option";
  const { forward, discount } = definition.forward?.(model, expiry) ?? { forward: Number.NaN, discount: Number.NaN };
  const strike = option.strike === "atm" ? forward : option.strike;
  const claim: AssetOption = { kind: american ? `american-${plain}` : plain, right, expiry, strike };
  const optionlets = american ? undefined : [{ right, annuity: discount, forward, strike, expiry }];
  return { claim, details: { forwardPrice: forward }, optionlets, warnings: NO_WARNINGS };
}

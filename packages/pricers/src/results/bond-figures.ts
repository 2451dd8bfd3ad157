// What a purchase of a bond costs, and what a market price says of it.

import type { Cashflow } from "@x/rates-models";
import { valueClaim } from "../engine/dispatch.js";
import { fixedSettings, type Priced } from "../engine/priced.js";
import { valueTrade } from "../engine/value-trade.js";
import type { BondClaim } from "../resolve/claims.js";
import type { BondSettlement } from "../resolve/trade.js";
import { lastTimeOf, tradeIn } from "../resolve/trades.js";
import { fitToQuotes } from "../volatilities/fit.js";

/** The search for an option-adjusted spread stays within this of 0. */
const WIDEST_SPREAD: number = 2;
const MOST_SECANTS: number = 12;

/** The value at settlement of the payments after it, less the accrued interest. */
export function cleanPriceOf(
  { market, settings, instrument }: Priced,
  { time, paid, spread, accrued }: BondSettlement,
  price: number,
): number {
  if (time === 0) return price - accrued;
  const worth = (cashflows: readonly Cashflow[]): number => {
    const scaled = cashflows.map((flow) => ({ time: flow.time, amount: flow.amount * Math.exp(-spread * flow.time) }));
    const claim: BondClaim = {
      kind: "coupon-bond",
      maturity: time,
      cashflows: scaled,
      continuousCoupon: 0,
      recovery: 0,
    };
    return valueClaim(market, claim, "auto", { ...settings, priceOnly: true }, instrument.type).valuation.price;
  };
  return (price - (paid.length > 0 ? worth(paid) : 0)) / worth([{ time, amount: 1 }]) - accrued;
}

/** The spread at which the clean price is `target`. The price falls as it rises, so secants lead straight to it. */
function spreadFor(priced: Priced, settlement: BondSettlement, target: number): number | undefined {
  const { contract, type, instrument, named, fit } = priced;
  const settings = { ...fixedSettings(priced), tolerance: priced.settings.tolerance };
  const excess = (spread: number): number => {
    const trade = tradeIn(contract, priced.market, { spread });
    // The strikes that a model is fitted at move with the spread.
    const { market } = (fit && fitToQuotes(priced.market, instrument, trade, fit.surface, settings)) ?? priced;
    const { price } = valueTrade(market, trade, type, settings, instrument.type).valuation;
    return cleanPriceOf(priced, trade.settlement as BondSettlement, price) - target;
  };
  const precision = Math.min(Math.max(named.valuation.error / 10, 1e-13), 1e-7);
  let [x, y] = [settlement.spread, cleanPriceOf(priced, settlement, named.valuation.price) - target];
  let [below, above] = [-WIDEST_SPREAD, WIDEST_SPREAD];
  for (let round = 0, slope = -Math.max(lastTimeOf(priced.trade), 0.1) / 2; round < 5 * MOST_SECANTS; round++) {
    if (Math.abs(y) <= precision) return x;
    if (y > 0) below = x;
    else above = x;
    if (above - below < precision) return Math.abs(x) < WIDEST_SPREAD - 2 * precision ? x : undefined;
    const secant = x - y / slope;
    const next = secant > below && secant < above && round < MOST_SECANTS ? secant : (below + above) / 2;
    const value = excess(next);
    [slope, x, y] = [(value - y) / (next - x), next, value];
  }
  return undefined;
}

/** Adds the accrued interest and the clean price, and with a market price the yields and the option-adjusted spread. */
export function addBondFigures(
  priced: Priced,
  settlement: BondSettlement,
  notional: number,
  details: Record<string, number>,
  warnings: string[],
): void {
  details.accruedInterest = notional * settlement.accrued;
  details.cleanPrice = notional * cleanPriceOf(priced, settlement, priced.named.valuation.price);
  const { quote } = settlement;
  if (!quote) return;
  Object.assign(details, quote.yields());
  if (details.yield === undefined) {
    warnings.push(
      "instrument.marketPrice gives no yield: nothing is paid after settlement, or no rate leads to that price.",
    );
    return;
  }
  const spread = spreadFor(priced, settlement, quote.price);
  if (spread !== undefined) details.optionAdjustedSpread = spread;
  else
    warnings.push(
      `No spread within ${100 * WIDEST_SPREAD}% makes the clean price instrument.marketPrice, ${quote.price}, so there is no optionAdjustedSpread.`,
    );
}

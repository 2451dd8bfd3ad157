import { tradeDiscounts } from "../engine/discounts.js";
import type { Market } from "../engine/market.js";
import type { InstrumentSpec } from "../request/instrument.js";
import { couponBondContract, zeroBondContract } from "./bonds.js";
import { stripContract } from "./caps.js";
import { distinctTimes, mapPayments, type PaymentMap, timesOf } from "./claims.js";
import { cdsContract, cdsOptionContract } from "./default-swaps.js";
import { couponBondOptionContract, underlyingOptionContract, zeroBondOptionContract } from "./options.js";
import { portfolioContract } from "./portfolio.js";
import { requireSupport } from "./support.js";
import { swapContract } from "./swaps.js";
import { swaptionContract } from "./swaptions.js";
import { type Contract, type Overrides, type Trade, timeLeft } from "./trade.js";

/** Resolves the dates of a valid instrument, once. Of the market, only its kind of model and its valuation date matter. */
export function contractOf(instrument: InstrumentSpec, market: Market): Contract {
  const { definition, clock } = market;
  requireSupport(definition, instrument);
  switch (instrument.type) {
    case "zero-bond":
      return zeroBondContract(instrument, clock);
    case "coupon-bond":
      return couponBondContract(instrument, definition, clock);
    case "bond-portfolio":
      return portfolioContract(instrument, market);
    case "zero-bond-option":
      return zeroBondOptionContract(instrument, clock);
    case "coupon-bond-option":
      return couponBondOptionContract(instrument, clock);
    case "swap":
      return swapContract(instrument, clock);
    case "swaption":
      return swaptionContract(instrument, clock);
    case "cap":
    case "floor":
    case "collar":
      return stripContract(instrument, clock);
    case "european-option":
    case "spread-option":
      return underlyingOptionContract(instrument, clock);
    case "cds":
      return cdsContract(instrument, clock);
    case "cds-option":
      return cdsOptionContract(instrument, clock);
  }
}

/** The trade once the market's clock has moved on. What falls due today has earned interest meanwhile. */
function afterElapsed(trade: Trade, market: Market): Trade {
  const [grown] = market.definition.curve === "unused" ? [1] : tradeDiscounts(market, [0]);
  const map: PaymentMap = { time: (t) => timeLeft(t, market), factor: (t) => (t === 0 ? grown : 1) };
  const { claim, host } = trade;
  return {
    ...trade,
    claim: claim && mapPayments(claim, map),
    host: host && { ...host, bond: mapPayments(host.bond, map) },
  };
}

/** What a contract comes to in a market. A model that is a quoted volatility sees only its optionlets. */
export function tradeIn(contract: Contract, market: Market, overrides?: Overrides): Trade {
  const trade = contract(market, overrides);
  const { optionlets } = trade;
  if (optionlets && market.definition.methods.optionlets)
    return { ...trade, claim: { kind: "optionlets", optionlets, times: tradeTimes(trade) }, certain: undefined };
  return market.clock.elapsed > 0 ? afterElapsed(trade, market) : trade;
}

/** Reduces a valid instrument to its trade. */
export function tradeOf(instrument: InstrumentSpec, market: Market): Trade {
  return tradeIn(contractOf(instrument, market), market);
}

/** Every time at which a trade pays, reads a curve or can be exercised, rising. */
export function tradeTimes({ claim, host, certain }: Trade): number[] {
  const times = claim ? timesOf(claim) : [];
  return host || certain ? distinctTimes(times.concat(host ? timesOf(host.bond) : [], certain?.times ?? [])) : times;
}

/** The last of `tradeTimes`, without listing them where that would take long. */
export function lastTimeOf(trade: Trade): number {
  const { claim, host, certain } = trade;
  if (host) return host.bond.maturity;
  if (claim && "options" in claim) return claim.options.at(-1)?.option.cashflows.at(-1)?.time ?? 0;
  if (claim && "exercises" in claim) return claim.exercises[0].cashflows.at(-1)?.time ?? 0;
  if (claim && "periods" in claim)
    return Math.max(claim.periods[claim.periods.length - 1].payment, "settlement" in claim ? claim.settlement : 0);
  return (claim ? tradeTimes(trade) : certain?.times)?.at(-1) ?? 0;
}

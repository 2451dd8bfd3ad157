import type { Market } from "../engine/market.js";
import type { InstrumentSpec } from "../request/instrument.js";
import { couponBondTrade, zeroBondTrade } from "./bonds.js";
import { stripTrade } from "./caps.js";
import type { Clock } from "./clock.js";
import { couponBondOptionTrade, underlyingOptionTrade, zeroBondOptionTrade } from "./options.js";
import { portfolioTrade } from "./portfolio.js";
import { requireSupport } from "./support.js";
import { swaptionTrade } from "./swaptions.js";
import type { Trade } from "./trade.js";

/** Reduces a valid instrument to its claim. */
export function tradeOf(instrument: InstrumentSpec, market: Market, clock: Clock): Trade {
  requireSupport(market.definition, instrument);
  switch (instrument.type) {
    case "zero-bond":
      return zeroBondTrade(instrument, clock);
    case "coupon-bond":
      return couponBondTrade(instrument, market, clock);
    case "bond-portfolio":
      return portfolioTrade(instrument, market, clock);
    case "zero-bond-option":
      return zeroBondOptionTrade(instrument, market, clock);
    case "coupon-bond-option":
      return couponBondOptionTrade(instrument, market, clock);
    case "swaption":
      return swaptionTrade(instrument, market, clock);
    case "cap":
    case "floor":
    case "collar":
      return stripTrade(instrument, market, clock);
    case "european-option":
    case "spread-option":
      return underlyingOptionTrade(instrument, market, clock);
  }
}

import type { Market } from "../market.js";
import type { InstrumentSpec } from "../schema/instrument.js";
import { couponBondTrade, zeroBondTrade } from "./bonds.js";
import { couponBondOptionTrade, underlyingOptionTrade, zeroBondOptionTrade } from "./options.js";
import { requireSupport } from "./support.js";
import { stripTrade, swaptionTrade } from "./swaps.js";
import type { Trade } from "./trade.js";

/** Reduces a valid instrument to its claim. */
export function tradeOf(instrument: InstrumentSpec, market: Market): Trade {
  requireSupport(market.definition, instrument);
  switch (instrument.type) {
    case "zero-bond":
      return zeroBondTrade(instrument);
    case "coupon-bond":
      return couponBondTrade(instrument, market);
    case "zero-bond-option":
      return zeroBondOptionTrade(instrument, market);
    case "coupon-bond-option":
      return couponBondOptionTrade(instrument, market);
    case "swaption":
      return swaptionTrade(instrument, market);
    case "cap":
    case "floor":
    case "collar":
      return stripTrade(instrument, market);
    case "european-option":
    case "spread-option":
      return underlyingOptionTrade(instrument, market);
  }
}

import type { Market } from "../engine/market.js";
import { PricingError } from "../request/errors.js";
import { type TradeRequest, validateInstrument } from "../request/request.js";
import { timesOf } from "../resolve/claims.js";
import type { Trade } from "../resolve/trade.js";
import { lastTimeOf, tradeOf } from "../resolve/trades.js";

export function requestTrade({ instrument }: TradeRequest, market: Market): Trade {
  return tradeOf(validateInstrument(instrument, "instrument"), market);
}

function lastDecision(trade: Trade): number {
  const { claim } = trade;
  if (!claim) return lastTimeOf(trade);
  if ("expiry" in claim) return claim.expiry;
  if ("options" in claim) return Math.max(0, ...claim.options.map(({ option }) => option.expiry));
  if ("exercises" in claim) return claim.exercises[claim.exercises.length - 1].time;
  return timesOf(claim).at(-1) ?? 0;
}

/** The last expiry of a request's options, or else its last payment. */
export function horizonOf(request: TradeRequest, market: Market): number {
  const horizon = lastDecision(requestTrade(request, market));
  if (horizon > 0) return horizon;
  throw new PricingError("unsupported", "instrument", "instrument has no time left to run");
}

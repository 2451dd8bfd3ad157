import type { Market } from "../engine/market.js";
import { PricingError } from "../request/errors.js";
import { type PricingRequest, validateInstrument } from "../request/request.js";
import { timesOf } from "../resolve/claims.js";
import { clockOf } from "../resolve/clock.js";
import type { Trade } from "../resolve/trade.js";
import { tradeOf } from "../resolve/trades.js";

export function tradeIn({ instrument, valuationDate }: PricingRequest, market: Market): Trade {
  return tradeOf(validateInstrument(instrument, "instrument"), market, clockOf(valuationDate));
}

function lastDecision({ claim }: Trade): number {
  if (!claim) return 0;
  if ("expiry" in claim) return claim.expiry;
  if ("options" in claim) return Math.max(0, ...claim.options.map(({ option }) => option.expiry));
  if ("exercises" in claim) return Math.max(0, ...claim.exercises.map(({ time }) => time));
  return timesOf(claim).at(-1) ?? 0;
}

/** The last expiry of a request's options, or else its last payment. */
export function horizonOf(request: PricingRequest, market: Market): number {
  const horizon = lastDecision(tradeIn(request, market));
  if (horizon > 0) return horizon;
  throw new PricingError("unsupported", "instrument", "instrument has no time left to run");
}

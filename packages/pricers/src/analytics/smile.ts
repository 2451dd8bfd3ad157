import { withValue } from "../api/parameters.js";
import { price, priceAll } from "../api/price.js";
import { priceStrikes } from "../api/strikes.js";
import { freshMarket } from "../engine/market.js";
import { PricingError } from "../request/errors.js";
import { type TradeRequest, validateEnvelope } from "../request/request.js";
import type { PricingFailure, PricingResult } from "../results/result.js";
import { requestTrade } from "./horizon.js";

/** A volatility is left out where the price implies none. */
export interface SmilePoint {
  readonly strike: number;
  readonly normalVolatility?: number;
  readonly blackVolatility?: number;
}

export interface Smile {
  /** Whether the strikes are interest rates, and not prices or spreads. */
  readonly onRate: boolean;
  readonly forward: number;
  /** The instrument's own. */
  readonly strike: number;
  readonly points: readonly SmilePoint[];
}

const EACH_SIDE: number = 12;
const DEVIATIONS: number = 2;

function pricesAt(request: TradeRequest, path: string, strikes: number[]): (PricingResult | PricingFailure)[] {
  try {
    return priceStrikes(request, strikes);
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    return priceAll(strikes.map((strike) => withValue(request, path, strike)));
  }
}

/**
 * The volatilities that the model's true prices imply for a request's option, at 25 strikes from two standard
 * deviations below the forward to two above.
 * @throws PricingError, `unsupported` if the instrument implies no volatility.
 */
export function volatilitySmile(request: TradeRequest): Smile {
  const { optionlets = [], details } = requestTrade(request, freshMarket(validateEnvelope(request)));
  const last = optionlets.at(-1);
  if (!last || last.annuity < 0)
    throw new PricingError(
      "unsupported",
      "instrument",
      "instrument has no smile: it is no European option of one strike",
    );
  const plain = { ...request, method: undefined, greeks: false };
  const path = "fixedRate" in request.instrument ? "instrument.fixedRate" : "instrument.strike";
  const {
    forwardRate,
    forwardSpread,
    forwardPrice = forwardSpread,
    normalVolatility,
    blackVolatility,
  } = price(withValue(plain, path, "atm")).details;
  const onRate = forwardRate !== undefined;
  const [forward, volatility] = onRate ? [forwardRate, normalVolatility] : [forwardPrice, blackVolatility];
  if (!(volatility * last.expiry > 0))
    throw new PricingError("unsupported", "instrument", "instrument has no smile: it has no time value at the money");
  const strikes = Array.from({ length: 2 * EACH_SIDE + 1 }, (_, i) => {
    const move = DEVIATIONS * (i / EACH_SIDE - 1) * volatility * Math.sqrt(last.expiry);
    return onRate ? forward + move : forward * Math.exp(move);
  });
  const points = pricesAt(plain, path, strikes).map((row, i): SmilePoint => {
    const { normalVolatility, blackVolatility } = "failure" in row ? ({} as PricingResult["details"]) : row.details;
    return { strike: strikes[i], normalVolatility, blackVolatility };
  });
  // An optionlet's strike leaves out a spread, and includes accrued interest.
  const offset =
    optionlets.length === 1 ? (details.forwardRate ?? details.forwardPrice ?? last.forward) - last.forward : 0;
  return { onRate, forward, strike: last.strike + offset, points };
}

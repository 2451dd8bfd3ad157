// Prices one trade again and again, with all but the thing that is moved held still.
import { type Market, marketOf } from "../engine/market.js";
import { fixedSettings, type Priced } from "../engine/priced.js";
import { valueTrade } from "../engine/value-trade.js";
import type { MethodValuation } from "../models/definition.js";
import { hasChanges } from "../resolve/changes.js";
import { tradeIn } from "../resolve/trades.js";

/** The trade's value, for a notional of 1, in another market or after some time. */
export type Revalue = (market: Market, elapsed?: number) => MethodValuation;

export function revaluer(priced: Priced): Revalue {
  const { contract, trade, type, instrument } = priced;
  const overrides = { atm: trade.details.forwardRate ?? trade.details.forwardPrice ?? trade.details.forwardSpread };
  const settings = fixedSettings(priced);
  return (given, elapsed = 0) => {
    const clock = { today: given.clock.today, elapsed };
    const market =
      elapsed === 0
        ? given
        : given.scaling || hasChanges(given.spec)
          ? marketOf(given.spec, clock, given)
          : { ...given, clock };
    return valueTrade(market, tradeIn(contract, market, overrides), type, settings, instrument.type).valuation;
  };
}

/** What differences start from. */
export interface Baseline {
  /** The price under the settings of the moved ones. */
  readonly base: number;
  /** Whether the prices have noise, so that the moves must be wide. */
  readonly rough: boolean;
  /** Those that the trade depends on, rising. */
  readonly times: readonly number[];
}

// Prices one trade again and again, with all but the thing that is moved held still.

import { type NamedValuation, valueTrade } from "../engine/dispatch.js";
import { type Market, marketOf } from "../engine/market.js";
import type { MethodSettings, MethodValuation } from "../models/definition.js";
import type { InstrumentSpec } from "../request/instrument.js";
import type { MethodType } from "../request/method.js";
import type { PricingRequest } from "../request/request.js";
import { hasChanges } from "../resolve/changes.js";
import type { Clock } from "../resolve/clock.js";
import type { Trade } from "../resolve/trade.js";
import { tradeOf } from "../resolve/trades.js";

/** A request that has been priced. */
export interface Priced {
  readonly request: PricingRequest;
  readonly market: Market;
  readonly instrument: InstrumentSpec;
  readonly clock: Clock;
  readonly trade: Trade;
  readonly type: MethodType;
  readonly settings: MethodSettings;
  readonly named: NamedValuation;
}

/** The trade's value, for a notional of 1, in another market or after some time. */
export type Revalue = (market: Market, elapsed?: number) => MethodValuation;

/** A difference of prices loses digits, so each is made this much more accurate where it can be. */
const TIGHTENING: number = 0.01;

/** A strike at the money stays where today's market puts it. */
function withFixedStrikes(instrument: InstrumentSpec, { details }: Trade): InstrumentSpec {
  const forward = details.forwardRate ?? details.forwardPrice;
  return Object.fromEntries(
    Object.entries(instrument).map(([field, value]) => [field, value === "atm" ? forward : value]),
  ) as unknown as InstrumentSpec;
}

/** What the method chose for itself is fixed too, so that a simulation draws the same numbers for the same steps. */
function fixedSettings({ settings, named: { method, valuation } }: Priced): MethodSettings {
  const { paths, steps, order } = valuation.details ?? {};
  const { tolerance, simulation } = settings;
  if (method === "monte-carlo")
    return {
      tolerance,
      simulation: {
        ...simulation,
        tolerance: undefined,
        paths: simulation.tolerance === undefined ? simulation.paths : paths,
        steps: simulation.steps ?? steps,
      },
      priceOnly: true,
    };
  return {
    tolerance: valuation.error > tolerance ? tolerance : TIGHTENING * tolerance,
    order: settings.order ?? (method === "edgeworth" ? order : undefined),
    simulation,
    priceOnly: true,
  };
}

export function revaluer(priced: Priced): Revalue {
  const instrument = withFixedStrikes(priced.instrument, priced.trade);
  const settings = fixedSettings(priced);
  return (given, elapsed = 0) => {
    const clock = { today: priced.clock.today, elapsed };
    const market =
      elapsed > 0 && hasChanges(given.spec) ? marketOf(given.spec, clock, given.curve, given.projection) : given;
    const trade = tradeOf(instrument, market, clock);
    return valueTrade(market, trade, priced.type, settings, instrument.type).valuation;
  };
}

import type { MethodSettings, NamedValuation } from "../models/definition.js";
import type { InstrumentSpec } from "../request/instrument.js";
import type { MethodType } from "../request/method.js";
import type { TradeRequest } from "../request/request.js";
import type { Contract, Trade } from "../resolve/trade.js";
import type { QuoteFit } from "../volatilities/fit.js";
import type { Market } from "./market.js";

/** A request that has been priced. */
export interface Priced {
  readonly request: TradeRequest;
  readonly market: Market;
  readonly instrument: InstrumentSpec;
  readonly contract: Contract;
  readonly trade: Trade;
  readonly type: MethodType;
  readonly settings: MethodSettings;
  readonly named: NamedValuation;
  /** What the request's volatilities did to the market. */
  readonly fit?: QuoteFit;
}

/** A difference of prices loses digits, so each is made this much more accurate where it can be. */
const TIGHTENING: number = 0.01;

/** What the method chose for itself is fixed too, so that a simulation draws the same numbers for the same steps. */
export function fixedSettings({ settings, trade, named: { method, valuation } }: Priced): MethodSettings {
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
  // A grid costs several times as much for each digit, and most of its error cancels in a difference.
  const kept = valuation.error > tolerance || trade.claim?.kind === "bermudan";
  return {
    tolerance: kept ? tolerance : TIGHTENING * tolerance,
    order: settings.order ?? (method === "edgeworth" ? order : undefined),
    simulation,
    priceOnly: true,
  };
}

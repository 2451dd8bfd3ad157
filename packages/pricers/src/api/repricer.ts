// Prices the same instruments under one model after another. A rate option's dates and amounts are resolved only once.
import type { Optionlet } from "../analytics/implied-volatility.js";
import { type Market, sharedMarkets } from "../engine/market.js";
import { settingsOf } from "../engine/settings.js";
import { valueTrade } from "../engine/value-trade.js";
import { PricingError } from "../request/errors.js";
import type { InstrumentSpec } from "../request/instrument.js";
import { type PricingRequest, validateInstrument, validateMethod } from "../request/request.js";
import type { OptionStrip } from "../resolve/claims.js";
import type { Contract, Trade } from "../resolve/trade.js";
import { contractOf, tradeIn } from "../resolve/trades.js";
import type { PricingFailure, PricingResult } from "../results/result.js";
import { sharedSurfaces } from "../volatilities/surface.js";
import { failureOf, resultFor, valueRequest } from "./price.js";

/** A European swaption, cap or floor on a given curve. */
export interface RateOption {
  /** Those that have time left to run, for a notional of 1. */
  readonly optionlets: readonly Optionlet[];
  /** The option on bonds that each of them is; none where they are not that. */
  readonly options?: OptionStrip["options"];
  /** The price of the whole at no volatility, and what it gains with theirs. */
  readonly intrinsic: number;
  readonly size: number;
  /** The forward rate of the whole, and the strike less that. */
  readonly forward: number;
  readonly distance: number;
  readonly market: Market;
}

/** The requests must not change while it is in use, and may differ only in their model, instrument and method. */
export interface Repricer {
  price(request: PricingRequest): PricingResult | PricingFailure;
  /** Undefined for any other instrument, and for a request that `price` refuses. */
  rateOption(request: PricingRequest): RateOption | undefined;
}

interface Resolved {
  readonly market: Market;
  readonly instrument: InstrumentSpec;
  readonly contract: Contract;
  readonly trade: Trade;
}

/** A model may hold megabytes of transforms, and a search seldom comes back to one. */
const MOST_MODELS: number = 4;

function rateOptionOf({ market, instrument, trade }: Resolved): RateOption | undefined {
  const { claim, optionlets: all = [], details } = trade;
  if (claim?.kind === "bermudan" || all.some(({ annuity }) => !(annuity > 0))) return undefined;
  const optionlets = all.filter(({ expiry }) => expiry > 0);
  const size = (instrument.notional ?? 1) * (trade.size ?? 1);
  const gain = ({ right, annuity, forward, strike }: Optionlet): number =>
    annuity * Math.max(right === "call" ? forward - strike : strike - forward, 0);
  const given = instrument.type === "swaption" ? instrument.fixedRate : (instrument as { strike: unknown }).strike;
  return {
    optionlets,
    // The periods that are already fixed come first.
    options: claim && "options" in claim ? claim.options.slice(claim.options.length - optionlets.length) : undefined,
    intrinsic: size * all.reduce((sum, one) => sum + gain(one), 0),
    size,
    forward: details.forwardRate,
    distance: typeof given === "number" ? given - details.forwardRate : 0,
    market,
  };
}

export function repricer(): Repricer {
  const sources = { markets: sharedMarkets(MOST_MODELS), surfaces: sharedSurfaces() };
  const known = new WeakMap<object, Resolved>();
  const resolve = ({ instrument: given }: PricingRequest, market: Market): Resolved | undefined => {
    const { curve, definition } = market;
    if (!curve || definition.defaultable || !["swaption", "cap", "floor"].includes(given?.type)) return undefined;
    if (known.get(given)?.market.definition !== definition) {
      const instrument = validateInstrument(given, "instrument");
      const contract = contractOf(instrument, market);
      known.set(given, { market, instrument, contract, trade: tradeIn(contract, market) });
    }
    return known.get(given);
  };
  return {
    price(request) {
      try {
        const market = sources.markets(request);
        const resolved = resolve(request, market);
        if (!resolved) return resultFor(valueRequest(request, sources));
        const { instrument, contract } = resolved;
        const trade = { ...resolved.trade, details: { ...resolved.trade.details } };
        const method = validateMethod(request.method);
        const settings = settingsOf(method, market, request.method !== undefined);
        const named = valueTrade(market, trade, method.type, settings, instrument.type);
        return resultFor({ request, market, instrument, contract, trade, type: method.type, settings, named });
      } catch (error) {
        return failureOf(request, error);
      }
    },
    rateOption(request) {
      try {
        const resolved = resolve(request, sources.markets(request));
        return resolved && rateOptionOf(resolved);
      } catch (error) {
        if (error instanceof PricingError) return undefined;
        throw error;
      }
    },
  };
}

// Why a trade's value changed between two days. It is priced again with the date moved, and then with each part of the market.
import type { CurveSpec } from "@x/curves";
import { yearsBetween } from "@x/curves/internal";
import { type Ageing, failureOf, resultFor, type Sources, sharedSources, valueRequest } from "../api/price.js";
import { invalid } from "../request/errors.js";
import type { TradeRequest } from "../request/request.js";
import { clockOf, todayOf } from "../resolve/clock.js";
import type { PricingFailure, PricingResult } from "../results/result.js";
import { fixingsAt, paidBy } from "./ageing.js";

/** One trade on two days. Of `to`, only the date, the curves and the volatilities are read. */
export interface TwoDays {
  readonly from: TradeRequest;
  readonly to: Omit<TradeRequest, "instrument">;
}

/** `change` is `price` less `previousPrice`, plus `paid`; and it is the sum of the four parts. */
export interface Explanation {
  readonly id?: string | number;
  readonly price: number;
  readonly previousPrice: number;
  /** The coupons that fell due after the first day, until the second. */
  readonly paid: number;
  readonly change: number;
  /** The gain, with `paid`, had every quote stayed as it was. */
  readonly time: number;
  /** The gain on the second day from the curves' move alone, and from the volatilities' alone. */
  readonly curve: number;
  readonly volatility: number;
  /** What the two moves do together beyond their sum. */
  readonly remainder: number;
  /** The sum of the errors of the two prices. */
  readonly error: number;
  readonly warnings: readonly string[];
}

/** An earlier day's curve on a later day, by which some of its futures may have begun. */
function carried(curve: CurveSpec | undefined, date: string): CurveSpec | undefined {
  if (curve?.type !== "quotes") return curve;
  const quotes = curve.quotes.filter((quote) => quote.type !== "future" || quote.start >= date);
  return quotes.length < curve.quotes.length ? { ...curve, quotes } : curve;
}

function explain({ from, to }: TwoDays, sources: Sources): Explanation {
  const first = valueRequest({ ...from, greeks: false }, sources);
  const [tradeDate, today] = [first.market.clock, clockOf(to.valuationDate)].map(todayOf);
  if (today < tradeDate) throw invalid("valuationDate", `of the second day must not come before ${from.valuationDate}`);
  const elapsed = yearsBetween(tradeDate, today);
  const { forwardRate, forwardPrice, forwardSpread } = first.trade.details;
  const ageing: Ageing = { tradeDate, atm: forwardRate ?? forwardPrice ?? forwardSpread };
  const fixings = fixingsAt(first, elapsed);
  const instrument = first.trade.running
    ? { ...from.instrument, fixing: fixings.length > 0 ? fixings : undefined }
    : from.instrument;
  const date = to.valuationDate as string;
  const later = (curves: TwoDays["to"], { volatilities }: TwoDays["to"]): PricingResult => {
    const [curve, projectionCurve] = [carried(curves.curve, date), carried(curves.projectionCurve, date)];
    const market = { valuationDate: date, curve, projectionCurve, creditCurve: curves.creditCurve, volatilities };
    return resultFor(
      valueRequest({ ...from, ...market, instrument, greeks: false }, sources, undefined, { ageing }),
      false,
    );
  };
  const [before, after, still] = [resultFor(first, false), later(to, to), later(from, from).price];
  const hasVolatilities = first.fit !== undefined && from.volatilities !== to.volatilities;
  const curve = (hasVolatilities ? later(to, from) : after).price - still;
  const volatility = hasVolatilities ? later(from, to).price - still : 0;
  const paid = (first.instrument.notional ?? 1) * (first.trade.size ?? 1) * paidBy(first, elapsed) + 0;
  const ownRates = first.trade.running?.floating.leg.fixingTimes.some((time) => time > 0 && time < elapsed);
  return {
    ...(from.id !== undefined && { id: from.id }),
    price: after.price,
    previousPrice: before.price,
    paid,
    change: after.price - before.price + paid,
    time: still - before.price + paid,
    curve,
    volatility,
    remainder: after.price - still - curve - volatility,
    error: before.error + after.error,
    warnings: [
      ...new Set([...before.warnings, ...after.warnings]),
      ...(ownRates
        ? ["A floating rate was set between the two days, and is taken as the first day's forward rate."]
        : []),
    ],
  };
}

/**
 * Splits each trade's change in value into time, curve, volatility and a remainder. Its terms, such as `5y` and `atm`, are
 * those of the first day. A trade that cannot be priced on either day gets a `failure` row.
 */
export function explainAll(trades: readonly TwoDays[]): (Explanation | PricingFailure)[] {
  const sources = sharedSources();
  return trades.map((trade) => {
    try {
      return explain(trade, sources);
    } catch (error) {
      return failureOf(trade?.from, error);
    }
  });
}

import type { Discounting } from "@x/rates-models";
import { FRESH, valueRequest } from "../api/price.js";
import { discountFactors, modelDiscountFactors } from "../engine/discounts.js";
import type { Market } from "../engine/market.js";
import { invalid, PricingError } from "../request/errors.js";
import type { TradeRequest } from "../request/request.js";
import { decisionsOf } from "../results/exercise-figures.js";

/** One right on one date. */
export interface BoundaryPoint {
  /** In years from today. */
  readonly time: number;
  /**
   * The swap rate for the rest of the trade at which using the right and waiting are worth the same. With several states
   * it is that of the mean state on the boundary. It is left out where the boundary is hardly ever reached.
   */
  readonly rate?: number;
  /** Today's forward of that rate. */
  readonly forwardRate: number;
  /** The chance that the trade ends so, under the date's forward measure. */
  readonly probability: number;
}

/** The boundary of one right. */
export interface BoundaryLine {
  /** A swaption's `exercise`, or a bond's `call` or `put`. */
  readonly right: "exercise" | "call" | "put";
  /** The side of the boundary on which it is used. */
  readonly when: "above" | "below";
  readonly points: readonly BoundaryPoint[];
}

/** A model that makes its own curve was priced with its payments scaled to the given one, so its bonds are scaled too. */
function shifted(market: Market, bonds: Discounting, from: number): Discounting {
  if (!(market.curve && market.definition.curve === "optional")) return bonds;
  const ratio = (time: number): number => discountFactors(market, [time])[0] / modelDiscountFactors(market, [time])[0];
  const start = ratio(from);
  return { discount: (time) => (bonds.discount(time) * ratio(time)) / start };
}

/**
 * The swap rates at which a Bermudan or American swaption is exercised, or a bond is called or put: one line for each
 * right. A right that holds on every day is given on the days that its price used.
 * @throws PricingError if the trade has no early exercise, and under `lognormal-rate`.
 * @example
 * exerciseBoundary({
 *   curve: { type: "flat", rate: 0.04 },
 *   model: { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] },
 *   instrument: { type: "swaption", side: "payer", expiry: 1, tenor: 9, frequency: 1, fixedRate: 0.04, exercise: "bermudan" },
 * })[0].points[8].rate // 0.04, the strike, on the last date
 */
export function exerciseBoundary(request: TradeRequest): BoundaryLine[] {
  const priced = valueRequest({ ...request, greeks: false }, FRESH, undefined, { decisions: true });
  const { market, trade, instrument } = priced;
  const { claim, host, parRate } = trade;
  if (!(claim?.kind === "bermudan" && parRate))
    throw invalid(
      "instrument",
      "has no exercise boundary: that needs a Bermudan or American swaption, or a bond with a call or put, with dates still to come",
    );
  const decisions = decisionsOf(priced);
  if (decisions.length === 0)
    throw new PricingError(
      "unsupported",
      "model.type",
      `model.type ${market.definition.type} gives no exercise boundary`,
    );
  const today = { discount: (time: number): number => discountFactors(market, [time])[0] };
  return [1, -1].flatMap((sign): BoundaryLine[] => {
    const points = decisions
      .filter((decision) => decision.sign === sign)
      .map(({ date, probability, boundary }): BoundaryPoint => {
        const point = { time: claim.exercises[date].time, forwardRate: parRate(date, today), probability };
        const bonds = boundary();
        const rate = bonds && parRate(date, shifted(market, bonds, claim.exercises[date].time));
        return Number.isFinite(rate) ? { ...point, rate } : point;
      })
      .filter(({ forwardRate }) => Number.isFinite(forwardRate));
    const isPayer = host ? sign * host.sign > 0 : instrument.type === "swaption" && instrument.side === "payer";
    const right = host ? (isPayer ? "put" : "call") : "exercise";
    return points.length > 0 ? [{ right, when: isPayer ? "above" : "below", points }] : [];
  });
}

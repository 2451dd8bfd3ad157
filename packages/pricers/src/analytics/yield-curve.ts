import { discountFactors } from "../engine/discounts.js";
import { valueClaim } from "../engine/dispatch.js";
import { freshMarket, type Market } from "../engine/market.js";
import { settingsOf } from "../engine/settings.js";
import { invalid, PricingError } from "../request/errors.js";
import { LIMITS } from "../request/limits.js";
import { type TradeRequest, validateEnvelope } from "../request/request.js";
import { requestTrade } from "./horizon.js";

/** Rates are compounded continuously. */
export interface CurvePoint {
  readonly time: number;
  readonly discount: number;
  readonly zeroRate: number;
  /** From the point before, or from today. */
  readonly forwardRate: number;
}

export interface YieldCurve {
  /** Whether it is the curve of an issuer that may default, with no recovery. */
  readonly defaultable: boolean;
  readonly points: readonly CurvePoint[];
}

function zeroBonds(request: TradeRequest, market: Market, times: readonly number[]): number[] {
  const { definition, model, credit } = market;
  if (credit) return discountFactors(market, times).map((factor, i) => factor * credit.survival(times[i]));
  if (market.curve || definition.discountFactors) return discountFactors(market, times);
  const settings = { ...settingsOf({ type: "auto" }, market, false), priceOnly: true };
  return times.map((maturity) => {
    if (definition.forward) return definition.forward(model, maturity).discount;
    const { claim } = requestTrade({ ...request, instrument: { type: "zero-bond", maturity } }, market);
    return claim ? valueClaim(market, claim, "auto", settings, "zero-bond").valuation.price : 1;
  });
}

/**
 * The curve that a request discounts with, at rising times: the one it gives, or else its model's own.
 * @throws PricingError
 * @example yieldCurve(request, [1, 2, 5, 10]).points[3].zeroRate
 */
export function yieldCurve(request: TradeRequest, times: readonly number[]): YieldCurve {
  const market = freshMarket(validateEnvelope(request));
  const isInOrder = (time: number, i: number): boolean => time > (times[i - 1] ?? 0) && time <= LIMITS.years;
  if (!(Array.isArray(times) && times.length > 0 && times.length <= LIMITS.cashflows && times.every(isInOrder)))
    throw invalid("times", `must be 1 to ${LIMITS.cashflows} rising times, above 0 and at most ${LIMITS.years} years`);
  const factors = zeroBonds(request, market, times);
  const points = factors.map((discount, i): CurvePoint => {
    const time = times[i];
    if (!(discount > 0 && Number.isFinite(discount)))
      throw new PricingError(
        "numerical-failure",
        "model",
        `model: the discount factor at ${time} years is ${discount}`,
      );
    const forwardRate = Math.log((factors[i - 1] ?? 1) / discount) / (time - (times[i - 1] ?? 0));
    return { time, discount, zeroRate: -Math.log(discount) / time, forwardRate };
  });
  return { defaultable: market.definition.defaultable === true, points };
}

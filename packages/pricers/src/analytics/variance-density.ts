import { averageVarianceDensity, averageVarianceRange } from "@x/credit-spread";
import { freshMarket } from "../engine/market.js";
import { PricingError, toPricingError } from "../request/errors.js";
import { type TradeRequest, validateEnvelope } from "../request/request.js";
import { horizonOf } from "./horizon.js";

export interface VarianceDensity {
  /** The years that the variance is averaged over. */
  readonly horizon: number;
  /** The variance today. */
  readonly initial: number;
  /** Evenly spaced across the bulk of the law. */
  readonly points: readonly { readonly variance: number; readonly density: number }[];
}

const POINTS: number = 161;

/**
 * The risk-neutral density of the model's variance, averaged from today to the instrument's last expiry.
 * @throws PricingError, `unsupported` unless the model has one Gaussian, CIR or 3/2 variance.
 */
export function varianceDensity(request: TradeRequest): VarianceDensity {
  const market = freshMarket(validateEnvelope(request));
  const process = market.definition.variance?.(market.spec);
  if (!process || process.volatility === 0)
    throw new PricingError("unsupported", "model", "model has no single random variance whose average has a known law");
  const horizon = horizonOf(request, market);
  try {
    const density = averageVarianceDensity(process, horizon);
    const [low, high] = averageVarianceRange(process, horizon);
    const variances = Array.from({ length: POINTS }, (_, i) => low + ((high - low) * i) / (POINTS - 1));
    const points = variances.map((variance) => ({ variance, density: density(variance) }));
    return { horizon, initial: process.initial, points };
  } catch (error) {
    throw toPricingError(error, "model");
  }
}

// Derivatives by the parameters of the model.

import type { Sensitivities } from "@x/rates-models";
import { type ModelParameter, parametersIn, withValue } from "../api/parameters.js";
import { type Market, marketOf } from "../engine/market.js";
import type { Priced } from "../engine/priced.js";
import { NO_MODEL } from "../models/quoted.js";
import { invalid } from "../request/errors.js";
import { type Derivatives, derivatives, type Moved } from "./differences.js";
import type { Baseline, Revalue } from "./scenario.js";

/** Steps as a share of what is moved: for prices that are exact to rounding, and for those with noise. */
export const FINE_STEP: number = 5e-4;

export const COARSE_STEP: number = 1e-2;

/** The error, per unit of notional, above which a price counts as noisy. */
const NOISY: number = 1e-9;

export const APPROXIMATIONS: readonly string[] = [
  "stochastic-duration",
  "edgeworth",
  "frobenius",
  "conditioning",
  "taylor-bounds",
  "variance-proxy",
];

/** The error of an approximation is a bias that moves smoothly, and no noise. */
export function isNoisy({ named, market }: Priced, error: number): boolean {
  return error > NOISY * (market.definition.unit?.(market.spec) ?? 1) && !APPROXIMATIONS.includes(named.method);
}

function scaleOf({ value, typical, exclusiveMinimum }: ModelParameter): { scale: number; width: number } {
  const width = Math.min(typical[1] - typical[0], 1);
  return { scale: Math.max(Math.abs(value), exclusiveMinimum && value > 0 ? 0 : 0.05 * width), width };
}

/** The market with one parameter moved. It throws `PricingError` where the model does not allow that. */
function withParameter(
  market: Market,
  { path, value, minimum, maximum, exclusiveMinimum }: ModelParameter,
  move: number,
): Market {
  const moved = value + move;
  if (moved < minimum || moved > maximum || (exclusiveMinimum && moved === minimum))
    throw invalid(`model.${path}`, "is out of range");
  return marketOf(withValue(market.spec, path, moved), market.clock, market);
}

function byDifferences(
  priced: Priced,
  revalue: Revalue,
  { base, rough }: Baseline,
  parameter: ModelParameter,
): Derivatives | undefined {
  const { scale, width } = scaleOf(parameter);
  let error = 0;
  const moved = (move: number): number => {
    const valuation = revalue(withParameter(priced.market, parameter, move));
    error = Math.max(error, valuation.error);
    return valuation.price;
  };
  const fine = rough ? undefined : derivatives(moved, base, FINE_STEP * scale);
  if (!rough && !isNoisy(priced, error)) return fine;
  // A move may take the model off its exact route, as that of a correlation of 0 can.
  return derivatives(moved, base, COARSE_STEP * Math.max(scale, parameter.exclusiveMinimum ? 0 : 0.5 * width)) ?? fine;
}

/** A covariance or a transform is smooth to rounding, so its differences can be this fine. */
export const NEARBY_STEP: number = 2e-5;

/**
 * The derivatives by each parameter, under its path. `nearby` gives them from what the price has already found, where
 * the method has that. What cannot be found goes to `warnings`.
 */
export function parameterRisk(
  priced: Priced,
  revalue: Revalue,
  baseline: Baseline,
  nearby: Sensitivities["nearby"],
  warnings: string[],
): Map<string, Derivatives> {
  const { market } = priced;
  const found = new Map<string, Derivatives>();
  const level = nearby ? nearby(market.model) : 0;
  for (const parameter of parametersOf(priced)) {
    const near: Moved | undefined = nearby && ((move) => nearby(withParameter(market, parameter, move).model));
    const carried = near && derivatives(near, level, NEARBY_STEP * scaleOf(parameter).scale);
    const both = Number.isFinite(carried?.slope) ? carried : byDifferences(priced, revalue, baseline, parameter);
    if (both) found.set(parameter.path, both);
    else warnings.push(`The Greeks leave out model.${parameter.path}: no value near it can be priced.`);
  }
  return found;
}

/** The volatility of a model that was not asked for is no parameter: the fit settles it. */
function parametersOf({ market: { spec, definition }, request }: Priced): ModelParameter[] {
  if (spec.type === NO_MODEL.type) return [];
  return parametersIn(spec, definition).filter(({ path }) => request.model !== undefined || path.endsWith("decay"));
}

import { buildCurve, type CurveSpec, type DiscountCurve } from "@x/curves";
import type { AnyDefinition } from "../models/definition.js";
import { definitionOf, type ModelSpec } from "../models/table.js";
import { invalid, restated } from "../request/errors.js";
import { type PricingRequest, validateCurve, validateModel } from "../request/request.js";
import { withChangesInYears } from "../resolve/changes.js";
import { type Clock, clockOf } from "../resolve/clock.js";

/** A model with its curves, checked and built: all that a price depends on but the trade and the method. */
export interface Market {
  readonly definition: AnyDefinition;
  readonly spec: ModelSpec;
  readonly model: unknown;
  readonly clock: Clock;
  readonly curve?: DiscountCurve;
  readonly projection?: DiscountCurve;
}

export function curveFrom(input: unknown, path: string): DiscountCurve {
  try {
    return buildCurve(validateCurve(input, path));
  } catch (error) {
    throw restated(error, path);
  }
}

/** Builds the model of a valid `spec` on the given curves. */
export function marketOf(spec: ModelSpec, clock: Clock, curve?: DiscountCurve, projection?: DiscountCurve): Market {
  const definition = definitionOf(spec.type);
  if (definition.curve === "required" && !curve)
    throw invalid("curve", `is missing: ${spec.type} is fitted to a curve, so it needs one`);
  try {
    const model = definition.build(withChangesInYears(spec, clock), curve as DiscountCurve);
    if (definition.curve === "unused")
      return { definition, spec, model, clock, curve: undefined, projection: undefined };
    return { definition, spec, model, clock, curve, projection };
  } catch (error) {
    throw restated(error, "model");
  }
}

export type MarketSource = (request: PricingRequest) => Market;

export function freshMarket({ model, curve, projectionCurve, valuationDate }: PricingRequest): Market {
  return marketOf(
    validateModel(model, "model"),
    clockOf(valuationDate),
    curve === undefined ? undefined : curveFrom(curve, "curve"),
    projectionCurve === undefined ? undefined : curveFrom(projectionCurve, "projectionCurve"),
  );
}

const MOST_REMEMBERED: number = 256;

function remembered<Value>(memory: Map<string, Value>, key: string, make: () => Value): Value {
  const known = memory.get(key);
  if (known !== undefined) return known;
  if (memory.size === MOST_REMEMBERED) memory.clear();
  const value = make();
  memory.set(key, value);
  return value;
}

/** A source that builds each distinct curve and model once. The requests must not change while it is in use. */
export function sharedMarkets(): MarketSource {
  const curves = new Map<string, DiscountCurve>();
  const markets = new Map<string, Market>();
  let last: { request: PricingRequest; market: Market } | undefined;
  const keyOf = (input: CurveSpec | undefined, path: string): string =>
    input === undefined ? "" : JSON.stringify(validateCurve(input, path));
  const curveOf = (key: string, input: unknown, path: string): DiscountCurve | undefined =>
    key ? remembered(curves, key, () => curveFrom(input, path)) : undefined;
  return (request) => {
    const { model, curve, projectionCurve, valuationDate } = request;
    if (
      last &&
      last.request.model === model &&
      last.request.valuationDate === valuationDate &&
      last.request.curve === curve &&
      last.request.projectionCurve === projectionCurve
    )
      return last.market;
    const spec = validateModel(model, "model");
    const keys = [keyOf(curve, "curve"), keyOf(projectionCurve, "projectionCurve")];
    const market = remembered(markets, `${JSON.stringify(spec)}${keys.join("/")}${valuationDate}`, () =>
      marketOf(
        spec,
        clockOf(valuationDate),
        curveOf(keys[0], curve, "curve"),
        curveOf(keys[1], projectionCurve, "projectionCurve"),
      ),
    );
    last = { request, market };
    return market;
  };
}

function usable(factors: number[], times: readonly number[], part: "curve" | "model"): number[] {
  for (let i = 0; i < factors.length; i++)
    if (!(factors[i] > 1e-150 && factors[i] < 1e150))
      throw invalid(
        part,
        `gives a discount factor at ${times[i]} years that is too extreme to price with; are its rates decimals?`,
      );
  return factors;
}

/** The model's own discount factors, for rising times. */
export function modelDiscountFactors({ definition, model }: Market, times: readonly number[]): number[] {
  try {
    return usable(definition.discountFactors?.(model, times) ?? [], times, "model");
  } catch (error) {
    throw restated(error, "model");
  }
}

/** Today's prices of 1 at rising times: the curve's, or else the model's own. */
export function discountFactors(market: Market, times: readonly number[]): number[] {
  const { curve } = market;
  if (!curve) return modelDiscountFactors(market, times);
  const factors = new Array<number>(times.length);
  for (let i = 0; i < times.length; i++) factors[i] = curve.discount(times[i]);
  return usable(factors, times, "curve");
}

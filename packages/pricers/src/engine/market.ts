import { buildCurve, type CreditCurve, type CurveSpec, type DiscountCurve, formatDate } from "@x/curves";
import type { AnyDefinition } from "../models/definition.js";
import { onCreditCurve } from "../models/on-credit-curve.js";
import { AT_QUOTES, NO_MODEL } from "../models/quoted.js";
import { definitionOf, type ModelSpec } from "../models/table.js";
import { invalid, toPricingError } from "../request/errors.js";
import {
  checkCurve,
  checkModel,
  type TradeRequest,
  validateCreditCurve,
  validateCurve,
  validateModel,
} from "../request/request.js";
import type { Validator } from "../request/validate.js";
import { withChangesInYears } from "../resolve/changes.js";
import { type Clock, clockOf } from "../resolve/clock.js";
import { type Scaling, scaled } from "../resolve/scaling.js";
import { creditCurveOf, creditSpecOf, refittedCredit } from "./credit-curve.js";

export interface Curves {
  readonly curve?: DiscountCurve;
  readonly projection?: DiscountCurve;
  /** What a model that is fitted to a trade has its volatilities multiplied by. */
  readonly scaling?: Scaling;
  readonly credit?: CreditCurve;
}

/** A model with its curves, checked and built: all that a price depends on but the trade and the method. */
export interface Market extends Curves {
  readonly definition: AnyDefinition;
  readonly spec: ModelSpec;
  readonly model: unknown;
  readonly clock: Clock;
  /** About the request's model and curves, whatever the trade. */
  readonly warnings?: readonly string[];
}

/** Builds a valid curve. As a projection curve its swaps are discounted on `discountCurve`. */
export function curveOf(spec: CurveSpec, path: string, { today }: Clock, discountCurve?: DiscountCurve): DiscountCurve {
  if (spec.type === "quotes" && (today ?? spec.date) === undefined)
    throw invalid("valuationDate", `is missing: ${path} of quotes needs it`);
  try {
    return spec.type === "quotes"
      ? buildCurve(spec, { valuationDate: today === undefined ? undefined : formatDate(today), discountCurve })
      : buildCurve(spec);
  } catch (error) {
    throw toPricingError(error, path);
  }
}

/** Builds the model of a valid `spec` on the given curves. */
export function marketOf(
  spec: ModelSpec,
  clock: Clock,
  { curve, projection, scaling, credit }: Curves,
  warnings?: readonly string[],
): Market {
  const definition = credit ? onCreditCurve(definitionOf(spec.type)) : definitionOf(spec.type);
  if (definition.curve === "required" && !curve)
    throw definition === NO_MODEL
      ? invalid("model", "is missing, and so is curve: a request needs at least one of them")
      : invalid("curve", `is missing: ${spec.type} is fitted to a curve, so it needs one`);
  try {
    const inYears = withChangesInYears(spec, clock);
    const model = definition.build(scaling ? scaled(inYears, scaling, clock) : inYears, curve as DiscountCurve, credit);
    if (definition.curve === "unused")
      return { definition, spec, model, clock, curve: undefined, projection: undefined, scaling, credit, warnings };
    return { definition, spec, model, clock, curve, projection, scaling, credit, warnings };
  } catch (error) {
    throw toPricingError(error, "model");
  }
}

/** Whether the model makes its own curve, and reprices the given one by the deterministic shift. */
export function isShifted({ curve, definition, spec }: Market): boolean {
  return curve !== undefined && definition.curve === "optional" && !definition.curveShapesLaw?.(spec);
}

/** The same model on other curves of interest rates. A credit curve keeps its quotes. */
export function withCurves(market: Market, curves: Curves): Market {
  const { spec, clock, definition, credit } = market;
  if (credit)
    return marketOf(spec, clock, { ...curves, credit: refittedCredit(credit, curves.curve as DiscountCurve) });
  return (definition.curve === "required" && definition !== AT_QUOTES) || definition.curveShapesLaw?.(spec)
    ? marketOf(spec, clock, { curve: curves.curve, projection: curves.projection, scaling: market.scaling })
    : { ...market, ...curves };
}

const NO_MODEL_SPEC: ModelSpec = { type: NO_MODEL.type } as ModelSpec;

/** The same curves, with a normal volatility for each optionlet of a trade in place of a model. */
export function atQuotes(market: Market, volatilities: readonly number[]): Market {
  return { ...market, definition: AT_QUOTES, spec: NO_MODEL_SPEC, model: volatilities };
}

function modelOf({ model }: TradeRequest): ModelSpec {
  return model === undefined ? NO_MODEL_SPEC : validateModel(model, "model");
}

interface CheckedCurves extends Curves {
  readonly warnings: readonly string[];
}

function curvesOf(request: TradeRequest, clock: Clock): CheckedCurves {
  const warnings: string[] = [];
  const build = (path: "curve" | "projectionCurve", discountCurve?: DiscountCurve): DiscountCurve | undefined => {
    if (request[path] === undefined) return undefined;
    const spec = validateCurve(request[path], path);
    checkCurve(spec, path, warnings);
    return curveOf(spec, path, clock, discountCurve);
  };
  const curve = build("curve");
  return { curve, projection: build("projectionCurve", curve), warnings };
}

/** The curves of interest rates, with the request's credit curve if it has one that matters. */
function withCredit(curves: CheckedCurves, request: TradeRequest, clock: Clock): CheckedCurves {
  const input = creditSpecOf(request);
  if (input === undefined) return curves;
  const warnings = curves.warnings.slice();
  return { ...curves, credit: creditCurveOf(input, clock, curves.curve, warnings), warnings };
}

function checkedMarket(spec: ModelSpec, clock: Clock, curves: CheckedCurves): Market {
  const unused = definitionOf(spec.type).curve === "unused" && !curves.credit && (curves.curve || curves.projection);
  const warnings = unused
    ? [`${spec.type} uses no curve, so the request's curve is ignored.`]
    : curves.warnings.slice();
  if (spec !== NO_MODEL_SPEC) checkModel(spec, "model", warnings);
  return marketOf(spec, clock, curves, warnings);
}

export type MarketSource = (request: TradeRequest) => Market;

export function freshMarket(request: TradeRequest): Market {
  const spec = modelOf(request);
  const clock = clockOf(request.valuationDate);
  return checkedMarket(spec, clock, withCredit(curvesOf(request, clock), request, clock));
}

const MOST_REMEMBERED: number = 256;

function remembered<Value>(
  memory: Map<string, Value>,
  key: string,
  make: () => Value,
  most: number = MOST_REMEMBERED,
): Value {
  const known = memory.get(key);
  if (known !== undefined) return known;
  if (memory.size === most) memory.clear();
  const value = make();
  memory.set(key, value);
  return value;
}

/** A source that builds each distinct curve and model once. The requests must not change while it is in use. */
export function sharedMarkets(mostModels?: number): MarketSource {
  const curves = new Map<string, CheckedCurves>();
  const markets = new Map<string, Market>();
  const texts = new WeakMap<object, string>();
  let last: { request: TradeRequest; credit: unknown; market: Market } | undefined;
  const keyOf = (input: object | undefined, path: string, validate: Validator<object> = validateCurve): string => {
    if (input === undefined) return "";
    const text = texts.get(input) ?? JSON.stringify(validate(input, path));
    texts.set(input, text);
    return text;
  };
  return (request) => {
    const { model, curve, projectionCurve, valuationDate } = request;
    const credit = creditSpecOf(request);
    if (
      last &&
      last.credit === credit &&
      last.request.model === model &&
      last.request.valuationDate === valuationDate &&
      last.request.curve === curve &&
      last.request.projectionCurve === projectionCurve
    )
      return last.market;
    const spec = modelOf(request);
    const key = `${keyOf(curve, "curve")}/${keyOf(projectionCurve, "projectionCurve")}/${valuationDate}`;
    const name = keyOf(credit, "creditCurve", validateCreditCurve);
    const build = (): Market => {
      const clock = clockOf(valuationDate);
      const rates = remembered(curves, key, () => curvesOf(request, clock));
      return checkedMarket(spec, clock, withCredit(rates, request, clock));
    };
    const market = remembered(markets, `${JSON.stringify(spec)}${key}${name}`, build, mostModels);
    last = { request, credit, market };
    return market;
  };
}

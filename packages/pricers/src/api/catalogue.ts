// What can be priced, as plain data for help texts and forms.
import * as z from "zod/mini";
import { methodsOf } from "../engine/dispatch.js";
import { freshMarket } from "../engine/market.js";
import type { AnyDefinition, Preset } from "../models/definition.js";
import { onCreditCurve } from "../models/on-credit-curve.js";
import { MODELS, type ModelSpec } from "../models/table.js";
import { CREDIT_CURVE_SCHEMAS } from "../request/credit.js";
import { CURVE_SCHEMAS } from "../request/curve.js";
import type { InstrumentType } from "../request/instrument.js";
import { INSTRUMENT_SCHEMAS } from "../request/instrument-schemas.js";
import { type MethodType, methodSchema } from "../request/method.js";
import { type TradeRequest, validateEnvelope, validateInstrument } from "../request/request.js";
import { volatilitiesSchema } from "../request/volatilities.js";
import { kindUnder, PLAIN_KINDS, VARIANT_KINDS } from "../resolve/support.js";
import { tradeOf } from "../resolve/trades.js";
import { marketForQuotes } from "../volatilities/fit.js";
import { freshSurface } from "../volatilities/surface.js";

/** A JSON Schema (draft 2020-12). A number's schema may also give `typical`, the range that a slider should span. */
export interface JsonSchema {
  readonly type?: string;
  readonly description?: string;
  readonly typical?: readonly [number, number];
  /** Outside this range a number carries a warning. Where it is not given, it is about ten times the typical one. */
  readonly plausible?: readonly [number, number];
  readonly examples?: readonly unknown[];
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly exclusiveMinimum?: number;
  readonly maximum?: number;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly items?: JsonSchema;
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly [keyword: string]: unknown;
}

export interface InstrumentInfo {
  readonly type: InstrumentType;
  /** For a variant, the fields that make it one: `{ exercise: "bermudan" }`. */
  readonly variant?: Readonly<Record<string, string>>;
  readonly methods: readonly MethodType[];
}

export interface ModelInfo {
  readonly type: ModelSpec["type"];
  readonly title: string;
  readonly description: string;
  readonly curve: "required" | "optional" | "unused";
  readonly schema: JsonSchema;
  readonly instruments: readonly InstrumentInfo[];
  /** What it prices in a request with a `creditCurve`, if it is a model of credit. */
  readonly creditInstruments?: readonly InstrumentInfo[];
  readonly presets: readonly Preset<ModelSpec>[];
}

function jsonSchemaOf(schema: z.ZodMiniType): JsonSchema {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io: "input" });
  return rest as JsonSchema;
}

function instrumentsOf(definition: AnyDefinition): InstrumentInfo[] {
  return (Object.keys(PLAIN_KINDS) as InstrumentType[])
    .flatMap((type): InstrumentInfo[] => [
      { type, methods: methodsOf(definition, kindUnder(definition, type, PLAIN_KINDS[type])) },
      ...VARIANT_KINDS.filter((variant) => variant.type === type).map(({ field, value, kind }) => ({
        type,
        variant: { [field]: value },
        methods: methodsOf(definition, kindUnder(definition, type, kind)),
      })),
    ])
    .filter(({ methods }) => methods.length > 0);
}

/** Every model, with its fields, the instruments that it prices, their methods, and requests to start from. */
export function listModels(): ModelInfo[] {
  return MODELS.map((definition) => {
    const { type, title, description, curve, presets } = definition;
    const credit = onCreditCurve(definition);
    const info = {
      type,
      title,
      description,
      curve,
      schema: jsonSchemaOf(definition.schema()),
      instruments: instrumentsOf(definition),
      ...(credit.methods["default-swap-option"] && { creditInstruments: instrumentsOf(credit) }),
    };
    return { ...info, presets: structuredClone(presets) } as unknown as ModelInfo;
  });
}

/**
 * The methods that the model has for a request's instrument, `auto` first. One may still refuse these parameters.
 * @throws PricingError if the request is not valid.
 */
export function methodsFor(request: TradeRequest): MethodType[] {
  const given = freshMarket(validateEnvelope(request));
  const [instrument, { volatilities }] = [validateInstrument(request.instrument, "instrument"), request];
  const market = volatilities ? marketForQuotes(given, instrument, freshSurface(volatilities, given)) : given;
  const { claim } = tradeOf(instrument, market);
  return claim ? methodsOf(market.definition, claim.kind) : ["auto"];
}

/** The JSON Schema of each type of instrument: the part of `requestJsonSchema` that a reader of books needs. */
export function instrumentJsonSchemas(): JsonSchema[] {
  return Object.values(INSTRUMENT_SCHEMAS).map((build) => jsonSchemaOf(build()));
}

/** The JSON Schema of a request. `model`, `instrument` and the curves are each `oneOf` their types. */
export function requestJsonSchema(): JsonSchema {
  const oneOf = (builders: readonly (() => z.ZodMiniType)[]): JsonSchema => ({
    oneOf: builders.map((build) => jsonSchemaOf(build())),
  });
  const curve = oneOf(Object.values(CURVE_SCHEMAS));
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "Tenor pricing request",
    type: "object",
    properties: {
      id: { description: "Repeated in the result", anyOf: [{ type: "string" }, { type: "number" }] },
      valuationDate: { description: "Today, as YYYY-MM-DD; needed when the instrument has dates", type: "string" },
      curve: { description: "The discount curve", ...curve },
      projectionCurve: {
        description: "The curve that floating rates are read from, if not the discount curve",
        ...curve,
      },
      volatilities: jsonSchemaOf(volatilitiesSchema()),
      creditCurve: {
        description: "The chances that the name of a default swap, or the issuer of a bond, survives",
        ...oneOf(Object.values(CREDIT_CURVE_SCHEMAS)),
      },
      model: oneOf(MODELS.map(({ schema }) => schema)),
      instrument: { oneOf: instrumentJsonSchemas() },
      method: jsonSchemaOf(methodSchema()),
      greeks: { description: "Whether to add sensitivities to the result", type: "boolean" },
      probabilities: { description: "Whether to add a European option's exercise probabilities", type: "boolean" },
    },
    required: ["instrument"],
    additionalProperties: false,
  };
}

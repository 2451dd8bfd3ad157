import type { CreditCurveSpec, CurveSpec } from "@x/curves";
import { type FittedModelSpec, MODELS, type ModelSpec } from "../models/table.js";
import { CREDIT_CURVE_SCHEMAS } from "./credit.js";
import { CURVE_SCHEMAS } from "./curve.js";
import { invalid } from "./errors.js";
import { shown, unknownField } from "./explain.js";
import type { InstrumentSpec } from "./instrument.js";
import { INSTRUMENT_SCHEMAS } from "./instrument-schemas.js";
import { LIMITS } from "./limits.js";
import { type MethodSpec, methodSchema } from "./method.js";
import { type Check, plausibility } from "./plausible.js";
import { requireObject, type Validator, type Variants, validator, variantValidator } from "./validate.js";
import type { Volatilities } from "./volatilities.js";

/** What to price, as plain JSON. Times are in years from today, and rates and volatilities are decimals. */
export interface PricingRequest {
  readonly id?: string | number;
  /** Today, as `YYYY-MM-DD`. Needed only when the instrument has dates. */
  readonly valuationDate?: string;
  /** The discount curve. */
  readonly curve?: CurveSpec;
  /** The curve that floating rates are read from, if not the discount curve. */
  readonly projectionCurve?: CurveSpec;
  /** Quotes that price a European swaption or a cap which has no model, and that early exercise is fitted to. */
  readonly volatilities?: Volatilities;
  /** The chances that the name of a default swap, or the issuer of a bond, survives. */
  readonly creditCurve?: CreditCurveSpec;
  readonly model: ModelSpec;
  readonly instrument: InstrumentSpec;
  readonly method?: MethodSpec;
  readonly greeks?: boolean;
  /** Adds `details.exerciseProbabilities` to a European option on cash flows. */
  readonly probabilities?: boolean;
}

/** A request that may leave the model out, as one for a swap or a plain bond can, or the fields that its curves set. */
export interface TradeRequest extends Omit<PricingRequest, "model"> {
  readonly model?: ModelSpec | FittedModelSpec;
}

const FIELDS: ReadonlySet<string> = new Set([
  "id",
  "valuationDate",
  "curve",
  "projectionCurve",
  "volatilities",
  "creditCurve",
  "model",
  "instrument",
  "method",
  "greeks",
  "probabilities",
]);
const AUTO: MethodSpec = { type: "auto" };

export const validateCurve: Validator<CurveSpec> = /* @__PURE__ */ variantValidator(CURVE_SCHEMAS);
export const validateCreditCurve: Validator<CreditCurveSpec> = /* @__PURE__ */ variantValidator(CREDIT_CURVE_SCHEMAS);
export const validateInstrument: Validator<InstrumentSpec> = /* @__PURE__ */ variantValidator(INSTRUMENT_SCHEMAS);
const MODEL_SCHEMAS: Variants<ModelSpec> = /* @__PURE__ */ Object.fromEntries(
  /* @__PURE__ */ MODELS.map(({ type, schema }) => [type, schema]),
) as Variants<ModelSpec>;
export const validateModel: Validator<ModelSpec> = /* @__PURE__ */ variantValidator(MODEL_SCHEMAS);
export const checkCurve: Check = /* @__PURE__ */ plausibility(CURVE_SCHEMAS);
export const checkCreditCurve: Check = /* @__PURE__ */ plausibility(CREDIT_CURVE_SCHEMAS);
export const checkInstrument: Check = /* @__PURE__ */ plausibility(INSTRUMENT_SCHEMAS);
export const checkModel: Check = /* @__PURE__ */ plausibility(MODEL_SCHEMAS);

const validateMethodFields: Validator<MethodSpec> = /* @__PURE__ */ validator(methodSchema);

export function validateMethod(input: unknown): MethodSpec {
  if (input === undefined) return AUTO;
  const method = validateMethodFields(input, "method");
  if ((method.paths ?? 1) * (method.steps ?? 1) > LIMITS.pathSteps)
    throw invalid(
      "method.paths",
      `times method.steps may be at most ${LIMITS.pathSteps.toExponential()}, got ${method.paths} times ${method.steps}`,
    );
  return method;
}

/** Checks the request's own fields. Its parts are checked where they are first used, so that a book checks its model once. */
export function validateEnvelope(input: unknown): TradeRequest {
  const request = requireObject(input, "");
  for (const key in request) if (!FIELDS.has(key)) throw unknownField("", key, [...FIELDS]);
  const { id, greeks, probabilities, valuationDate } = request;
  if (id !== undefined && typeof id !== "string" && !Number.isFinite(id))
    throw invalid("id", `must be text or a number, got ${shown(id)}`);
  if (greeks !== undefined && typeof greeks !== "boolean")
    throw invalid("greeks", `must be true or false, got ${shown(greeks)}`);
  if (probabilities !== undefined && typeof probabilities !== "boolean")
    throw invalid("probabilities", `must be true or false, got ${shown(probabilities)}`);
  if (valuationDate !== undefined && typeof valuationDate !== "string")
    throw invalid("valuationDate", `must be a date written YYYY-MM-DD, got ${shown(valuationDate)}`);
  return request as unknown as TradeRequest;
}

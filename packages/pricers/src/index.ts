export type { CurveSpec } from "@x/curves";
export {
  type InstrumentInfo,
  instrumentJsonSchemas,
  type JsonSchema,
  listModels,
  type ModelInfo,
  methodsFor,
  requestJsonSchema,
} from "./catalogue.js";
export type { Preset } from "./definition.js";
export { type FailureCode, PricingError } from "./errors.js";
export { impliedVolatility, type Optionlet, optionletPrice, type VolatilityKind } from "./implied.js";
export { LIMITS } from "./limits.js";
export type { ModelSpec } from "./models/table.js";
export { type ModelParameter, modelParameters, withValue } from "./parameters.js";
export type { StateUnit } from "./paths/walk.js";
export { bookPricer, price, priceAll } from "./price.js";
export type { PricingRequest } from "./request.js";
export type { Greeks, PillarDv01, PricingFailure, PricingResult } from "./result.js";
export type { InstrumentSpec, InstrumentType } from "./schema/instrument.js";
export type { MethodSpec, MethodType } from "./schema/method.js";
export * from "./strikes.js";
export { type PathOptions, type SampledState, type SamplePaths, samplePaths } from "./views/sample-paths.js";
export { type Smile, type SmilePoint, volatilitySmile } from "./views/smile.js";
export { type VarianceDensity, varianceDensity } from "./views/variance-density.js";
export { type CurvePoint, type YieldCurve, yieldCurve } from "./views/yield-curve.js";

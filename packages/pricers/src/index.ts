export type { CurveSpec } from "@x/curves";
export {
  impliedVolatility,
  type Optionlet,
  optionletPrice,
  type VolatilityKind,
} from "./analytics/implied-volatility.js";
export type { StateUnit } from "./analytics/paths/walk.js";
export { type PathOptions, type SampledState, type SamplePaths, samplePaths } from "./analytics/sample-paths.js";
export { type Smile, type SmilePoint, volatilitySmile } from "./analytics/smile.js";
export { type VarianceDensity, varianceDensity } from "./analytics/variance-density.js";
export { type CurvePoint, type YieldCurve, yieldCurve } from "./analytics/yield-curve.js";
export {
  type InstrumentInfo,
  instrumentJsonSchemas,
  type JsonSchema,
  listModels,
  type ModelInfo,
  methodsFor,
  requestJsonSchema,
} from "./api/catalogue.js";
export { type ModelParameter, modelParameters, withValue } from "./api/parameters.js";
export { bookPricer, price, priceAll } from "./api/price.js";
export * from "./api/strikes.js";
export type { Preset } from "./models/definition.js";
export type { ModelSpec } from "./models/table.js";
export { type FailureCode, PricingError } from "./request/errors.js";
export type { InstrumentSpec, InstrumentType } from "./request/instrument.js";
export { LIMITS } from "./request/limits.js";
export type { MethodSpec, MethodType } from "./request/method.js";
export type { PricingRequest } from "./request/request.js";
export type { Greeks, PillarDv01, PricingFailure, PricingResult } from "./results/result.js";

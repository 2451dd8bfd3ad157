export type { CdsCurveSpec, CreditCurveSpec, CurveQuote, CurveSpec, HazardCurveSpec, QuotesCurveSpec } from "@x/curves";
export { type BondDensity, bondDensity } from "./analytics/bond-density.js";
export { creditRiskByName, type NameRisk } from "./analytics/credit-totals.js";
export { type BoundaryLine, type BoundaryPoint, exerciseBoundary } from "./analytics/exercise-boundary.js";
export {
  impliedVolatility,
  type Optionlet,
  optionletPrice,
  type VolatilityKind,
} from "./analytics/implied-volatility.js";
export type { StateUnit } from "./analytics/paths/walk.js";
export { type PathOptions, type SampledState, type SamplePaths, samplePaths } from "./analytics/sample-paths.js";
export { type Smile, type SmilePoint, volatilitySmile } from "./analytics/smile.js";
export { type SurvivalCurve, type SurvivalPoint, survivalCurve } from "./analytics/survival-curve.js";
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
export { priceStrikes, type StrikeLadder, type StrikeResult } from "./api/strikes.js";
export { type Explanation, explainAll, type TwoDays } from "./book/explain.js";
export { type Hedge, type HedgedRisk, hedgeBook } from "./book/hedge.js";
export { type BookTotals, bookTotals } from "./book/totals.js";
export type { SpreadRatesSpec } from "./engine/methods/spreads.js";
export type { CirSpec } from "./models/cir.js";
export type { Preset } from "./models/definition.js";
export type { FongVasicekSpec } from "./models/fong-vasicek.js";
export type { GaussianHjmSpec } from "./models/gaussian-hjm.js";
export type { LognormalHazardSpec } from "./models/lognormal-hazard.js";
export type { BlackKarasinskiSpec, LognormalRateSpec } from "./models/lognormal-rate.js";
export type { LognormalSvSpec } from "./models/lognormal-sv.js";
export type { LongstaffSchwartzSpec } from "./models/longstaff-schwartz.js";
export type { FittedHazardSpec, ForwardSpreadSvSpec } from "./models/on-credit-curve.js";
export type { BachelierSpec, BlackSpec } from "./models/quoted.js";
export type { RandomFieldSpec } from "./models/random-field.js";
export type { SpreadSvSpec } from "./models/spread-sv.js";
export type { FittedModelSpec, ModelSpec } from "./models/table.js";
export type { UsvSpec } from "./models/usv.js";
export type { VasicekSpec } from "./models/vasicek.js";
export { type FailureCode, PricingError } from "./request/errors.js";
export type * from "./request/instrument.js";
export { LIMITS } from "./request/limits.js";
export type { MethodSpec, MethodType } from "./request/method.js";
export type { PricingRequest, TradeRequest } from "./request/request.js";
export type { Volatilities, VolatilityQuote } from "./request/volatilities.js";
export type {
  DetailLists,
  ExerciseProbability,
  FittedQuote,
  Greeks,
  PillarCs01,
  PillarDv01,
  PricingFailure,
  PricingResult,
  QuoteVega,
} from "./results/result.js";

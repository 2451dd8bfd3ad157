export { type Estimate, type EstimatedType, type EstimateOptions, estimate } from "./estimation/estimate.js";
export type { Clock, History } from "./estimation/steps.js";
export type { VarianceType } from "./estimation/variance-filter.js";
export {
  type Calibration,
  type CalibrationProgress,
  type CalibrationRequest,
  calibrate,
  type FittedCalibrationRequest,
  type FittedQuote,
} from "./fit/calibrate.js";
export type { ChangeTimes } from "./fit/changes.js";
export type { Quote, QuoteMeasure, QuotePlace } from "./fit/quotes.js";
export type { QuoteSelection } from "./fit/selection.js";
export type { FittedParameter } from "./fit/verdict.js";
export { FittingError } from "./fitting-error.js";

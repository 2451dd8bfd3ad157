export { buildCurve } from "./build-curve.js";
export {
  addBusinessDays,
  adjustDate,
  BUSINESS_DAY_RULES,
  type BusinessDayRule,
  CALENDARS,
  type Calendar,
  isBusinessDay,
} from "./calendar.js";
export {
  buildCreditCurve,
  type CdsCurveSpec,
  type CreditCurveSpec,
  type HazardCurveSpec,
} from "./credit/build-credit-curve.js";
export type { CreditCurve } from "./credit/hazard-curve.js";
export { cdsMaturity } from "./credit/swap-dates.js";
export { addMonths, type DateParts, type Day, dateParts, dayOf, formatDate, parseDate } from "./date.js";
export { DAY_COUNTS, type DayCount, yearFraction } from "./day-count.js";
export type {
  CurveContext,
  CurveQuote,
  CurveSpec,
  DiscountCurve,
  Interpolation,
  QuotesCurveSpec,
} from "./discount-curve.js";
export { RATE_INDICES, type RateIndex, type RateIndexName, rateIndex, type SwapConventions } from "./rate-index.js";
export { forwardRate, parYield, zeroRate } from "./rates.js";
export { buildSchedule, couponFraction, type Period, type ScheduleTerms, STUBS, type Stub } from "./schedule.js";
export { parseTerm, splitTerm, type Term } from "./term.js";

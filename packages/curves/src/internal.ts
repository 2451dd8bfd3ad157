// For the other packages of Tenor. Nothing here is promised to stay.

export { endsMonth, type Rolling, rolledDate } from "./calendar.js";
export { MOST_SPREADS, requireSpread, USUAL_RECOVERY } from "./credit/build-credit-curve.js";
export { creditUntil, isQuoted, refitted, slopesBySpread } from "./credit/hazard-bootstrap.js";
export { hazardCurve } from "./credit/hazard-curve.js";
export { type Legs, legsOf, rebateOf, standardLegs } from "./credit/legs.js";
export {
  ACCRUAL_RATE,
  type DefaultSwapDates,
  forwardSwapPeriods,
  type PremiumPeriod,
  standardSwapDates,
} from "./credit/swap-dates.js";
export { DAYS_A_YEAR, yearsBetween } from "./day-count.js";
export { annuityOf, floatingValueOf, type ParSwap, pillarOf } from "./par-swap.js";
export { isPillarCurve, type PillarCurve, withRisenQuotes } from "./pillar-curve.js";
export { type Exposure, type QuoteRisk, quoteRisk } from "./quote-risk.js";
export { MOST_QUOTES, quoteName, quoteSwaps } from "./quote-swaps.js";
export { conventionsOf, type FullConventions } from "./rate-index.js";
export { monthsPerPeriod } from "./schedule.js";
export { addTerm, type LegDates, legDates, spotDate } from "./swap-dates.js";

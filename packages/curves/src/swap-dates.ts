// The dates of a swap under its conventions, for trades and for the quotes of a curve alike.

import { addBusinessDays, type Calendar, endsMonth, type Rolling, rolledDate } from "./calendar.js";
import { addMonths, type Day, monthEnd } from "./date.js";
import { DAYS_A_YEAR, type DayCount, yearFraction } from "./day-count.js";
import type { FullConventions } from "./rate-index.js";
import { scheduleDates } from "./schedule.js";
import type { Term } from "./term.js";

/** The date `lag` business days on. With no lag, a holiday rolls forward. */
export function spotDate(date: Day, lag: number, calendar?: Calendar): Day {
  return lag > 0 ? addBusinessDays(date, lag, calendar) : rolledDate(date, { calendar, businessDayRule: "following" });
}

/** The unrolled date a term after another. Part of a month counts as its share of a year's days. */
export function addTerm(
  from: Day,
  { months, days }: Term,
  rules: Rolling & { readonly endOfMonth?: boolean; readonly index?: unknown } = {},
): Day {
  const whole = Math.floor(months + 1e-4);
  const rest = Math.round(days + ((months - whole) * DAYS_A_YEAR) / 12);
  const date = addMonths(from, whole);
  if (!(rules.endOfMonth && whole > 0 && rest === 0)) return date + rest;
  // Only a named index takes a month's last business day for its end.
  return endsMonth(from, rules.index ? rules : {}) ? monthEnd(date) : date;
}

/** Consecutive periods: period i runs from bounds[i] to bounds[i + 1]. */
export interface LegDates {
  readonly bounds: readonly Day[];
  readonly payments: readonly Day[];
  /** The share of a year's interest that each earns. */
  readonly accruals: readonly number[];
}

/** A leg between two unrolled dates. `monthEnds` says whether it keeps to month ends. */
export function legDates(
  { calendar, businessDayRule, stub, paymentLag }: FullConventions,
  { start, end, monthEnds }: { readonly start: Day; readonly end: Day; readonly monthEnds: boolean },
  frequency: number,
  dayCount: DayCount,
): LegDates {
  const bounds = scheduleDates({ start, end, frequency, calendar, businessDayRule, stub, endOfMonth: monthEnds });
  const [payments, accruals] = [new Array<Day>(bounds.length - 1), new Array<number>(bounds.length - 1)];
  for (let i = 1; i < bounds.length; i++) {
    payments[i - 1] = paymentLag > 0 ? addBusinessDays(bounds[i], paymentLag, calendar) : bounds[i];
    accruals[i - 1] = yearFraction(bounds[i - 1], bounds[i], dayCount, monthEnds);
  }
  return { bounds, payments, accruals };
}

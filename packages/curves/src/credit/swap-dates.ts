// The dates of the standard default swap, which knows no holidays, and of the swap that an option on one enters.
import { ArgumentError } from "@x/solvers";
import { type Day, dateParts, dayOf, parseDate, weekday } from "../date.js";
import { DAYS_A_YEAR } from "../day-count.js";
import { splitTerm } from "../term.js";
import { firstAfter } from "./hazard-curve.js";

/** One coupon of a default swap. Times are in years from today, and amounts are for a coupon of 1 a year. */
export interface PremiumPeriod {
  /** A default between these times falls in this period. */
  readonly from: number;
  readonly to: number;
  readonly payment: number;
  /** What is paid if the name survives to `to`. */
  readonly fraction: number;
  /** What a default at `to` pays. One that comes earlier pays less by `ACCRUAL_RATE` a year. */
  readonly accruedAtEnd: number;
}

/** A standard swap, seen from one day. */
export interface DefaultSwapDates {
  readonly periods: readonly PremiumPeriod[];
  /** The part of the first coupon that has accrued by step-in. */
  readonly accrued: number;
  /** When cash settles. */
  readonly settlement: number;
}

const COUPON_YEAR: number = 360;
/** What a coupon of 1 accrues in a year of time. */
export const ACCRUAL_RATE: number = DAYS_A_YEAR / COUPON_YEAR;
const COUPON_DAY: number = 20;
const LONGEST_YEARS: number = 500;
const SETTLEMENT_DAYS: number = 3;

/** A Saturday or Sunday moves to Monday. */
function moved(date: Day): Day {
  const day = weekday(date);
  return day === 6 ? date + 2 : day === 0 ? date + 1 : date;
}

/** Quarters count from the year 0: the 20th of March is the first of each year. */
function twentieth(quarter: number): Day {
  return dayOf(0, 3 * quarter + 3, COUPON_DAY);
}

/** The last quarter whose 20th, unmoved, is on or before a date. */
function quarterOf(date: Day): number {
  const { year, month, day } = dateParts(date);
  return Math.floor((12 * year + month - (day < COUPON_DAY ? 4 : 3)) / 3);
}

/**
 * The day on which a default swap ends. `maturity` is a date, or a term of whole quarters (a number is years). A term
 * counts from three months after the latest 20 March or 20 September. The day is never moved off a weekend.
 * @throws ArgumentError for the `field`.
 * @example formatDate(cdsMaturity("5y", dayOf(2025, 3, 19))) // "2029-12-20"
 */
export function cdsMaturity(maturity: string | number, today: Day, field: string = "maturity"): Day {
  let date = typeof maturity === "string" ? parseDate(maturity) : undefined;
  if (date === undefined) {
    const term = typeof maturity === "string" ? splitTerm(maturity) : { months: 12 * maturity, days: 0 };
    if (!(term && term.days === 0 && term.months >= 0 && Number.isInteger(term.months / 3)))
      throw new ArgumentError(
        field,
        `must be a date YYYY-MM-DD, or a term of whole quarters such as 6m or 5y, got ${JSON.stringify(maturity)?.slice(0, 60)}`,
      );
    date = twentieth(2 * Math.floor(quarterOf(today) / 2) + term.months / 3 + 1);
  }
  if (date - today <= 366 * LONGEST_YEARS) return date;
  throw new ArgumentError(field, `must lie within ${LONGEST_YEARS} years, got ${maturity}`);
}

/** The quarter of the latest coupon date on or before a date. */
function couponQuarter(date: Day): number {
  const quarter = quarterOf(date);
  return moved(twentieth(quarter)) > date ? quarter - 1 : quarter;
}

/** The latest coupon date on or before `start`, and all the later ones. Every coupon date comes before the maturity. */
function couponDates(start: Day, maturity: Day): Day[] {
  let quarter = couponQuarter(Math.min(start, maturity - 1));
  const dates: Day[] = [];
  for (let date = moved(twentieth(quarter)); date < maturity; date = moved(twentieth(++quarter))) dates.push(date);
  return dates;
}

/** Protection runs from the start of each day, so a period's risk ends a day before its accrual, and a default accrues half a day more. */
function standardPeriod(today: Day, start: Day, end: Day, payment: Day): PremiumPeriod {
  return {
    from: Math.max(start - 1 - today, 0) / DAYS_A_YEAR,
    to: (end - 1 - today) / DAYS_A_YEAR,
    payment: (payment - today) / DAYS_A_YEAR,
    fraction: (end - start) / COUPON_YEAR,
    accruedAtEnd: (end - start + 0.5) / COUPON_YEAR,
  };
}

/** What all the standard swaps of one day share: every period but their last. The lists grow as they are needed. */
interface Schedule {
  readonly today: Day;
  readonly firstQuarter: number;
  readonly starts: Day[];
  readonly periods: PremiumPeriod[];
  readonly settlement: number;
}

let latestSchedule: Schedule | undefined;

function scheduleOn(today: Day): Schedule {
  if (latestSchedule?.today === today) return latestSchedule;
  const firstQuarter = couponQuarter(today + 1);
  let settles = today;
  for (let k = 0; k < SETTLEMENT_DAYS; k++) settles = moved(settles + 1);
  const [starts, settlement] = [[moved(twentieth(firstQuarter))], (settles - today) / DAYS_A_YEAR];
  latestSchedule = { today, firstQuarter, starts, periods: [], settlement };
  return latestSchedule;
}

/** The standard contract under the ISDA standard model. The last period includes the maturity. */
export function standardSwapDates(today: Day, maturity: Day): DefaultSwapDates {
  const { firstQuarter, starts, periods: regular, settlement } = scheduleOn(today);
  for (let start = starts[regular.length]; start < maturity; start = starts[regular.length]) {
    const end = moved(twentieth(firstQuarter + starts.length));
    regular.push(standardPeriod(today, start, end, end));
    starts.push(end);
  }
  const count = firstAfter(starts, maturity - 1);
  // A swap that ends by step-in may still be in the period before.
  const start = count > 0 ? starts[count - 1] : couponDates(today, maturity)[0];
  const periods = regular.slice(0, count);
  periods[Math.max(count - 1, 0)] = standardPeriod(today, start, maturity + 1, moved(maturity));
  return { periods, accrued: (today + 1 - Math.min(start, starts[0])) / COUPON_YEAR, settlement };
}

/** The swap that starts at an option's expiry, before the maturity. It has no step-in, lag or extra days. */
export function forwardSwapPeriods(today: Day, expiry: Day, maturity: Day): PremiumPeriod[] {
  const starts = couponDates(expiry, maturity).with(0, expiry);
  return starts.map((start, k): PremiumPeriod => {
    const end = starts[k + 1] ?? maturity;
    const [to, fraction] = [(end - today) / DAYS_A_YEAR, (end - start) / COUPON_YEAR];
    return { from: (start - today) / DAYS_A_YEAR, to, payment: to, fraction, accruedAtEnd: fraction };
  });
}

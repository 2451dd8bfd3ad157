import { ArgumentError } from "@x/solvers";
import { type Day, dateParts, dayOf, monthEnd } from "./date.js";

/** The day counts, as JSON spells them. */
export const DAY_COUNTS = ["ACT/360", "ACT/365F", "ACT/ACT", "30/360", "30E/360", "30/360-US"] as const;
export type DayCount = (typeof DAY_COUNTS)[number];

/** Curves and models count time as ACT/365F. */
export const DAYS_A_YEAR: number = 365;

/** The time between two dates, as curves and models count it. */
export function yearsBetween(from: Day, to: Day): number {
  return (to - from) / DAYS_A_YEAR;
}

function actualActual(from: Day, to: Day): number {
  const shareOfYear = (date: Day, year: number): number =>
    (date - dayOf(year, 1, 1)) / (dayOf(year + 1, 1, 1) - dayOf(year, 1, 1));
  const [first, last] = [dateParts(from).year, dateParts(to).year];
  return last - first + (shareOfYear(to, last) - shareOfYear(from, first));
}

/** Months of 30 days. The rules differ in when the last day of a month counts as its 30th. */
function thirtyDayMonths(from: Day, to: Day, dayCount: DayCount, endOfMonth: boolean): number {
  const [start, end] = [dateParts(from), dateParts(to)];
  const endsFebruary = (date: Day, month: number): boolean =>
    dayCount === "30/360-US" && endOfMonth && month === 2 && date === monthEnd(date);
  const startDay = endsFebruary(from, start.month) ? 30 : Math.min(start.day, 30);
  let endDay = startDay === 30 || dayCount === "30E/360" ? Math.min(end.day, 30) : end.day;
  if (endsFebruary(from, start.month) && endsFebruary(to, end.month)) endDay = 30;
  return (360 * (end.year - start.year) + 30 * (end.month - start.month) + endDay - startDay) / 360;
}

/**
 * The years between two dates. ACT/ACT is the ISDA rule (`couponFraction` has the ICMA rule of bonds), and 30/360 is
 * the bond basis. Under 30E/360 every 31st counts as the 30th. Under 30/360-US so does February's last day, for a bond
 * that pays at the `endOfMonth`.
 * @example yearFraction(dayOf(2025, 1, 1), dayOf(2025, 4, 1), "ACT/360") // 0.25
 */
export function yearFraction(from: Day, to: Day, dayCount: DayCount, endOfMonth: boolean = false): number {
  switch (dayCount) {
    case "ACT/360":
      return (to - from) / 360;
    case "ACT/365F":
      return yearsBetween(from, to);
    case "ACT/ACT":
      return actualActual(from, to);
    case "30/360":
    case "30E/360":
    case "30/360-US":
      return thirtyDayMonths(from, to, dayCount, endOfMonth);
    default:
      throw new ArgumentError("dayCount", `must be one of ${DAY_COUNTS.join(", ")}, got "${dayCount}"`);
  }
}

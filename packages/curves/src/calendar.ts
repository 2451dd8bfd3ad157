import { ArgumentError, requireNumber } from "@x/solvers";
import { type Day, dateParts, monthEnd, weekday } from "./date.js";
import { japanHolidays, targetHolidays, ukHolidays, usHolidays } from "./holidays.js";

/** The calendars, as JSON spells them. `US` is the government bond market's. */
export const CALENDARS = ["US", "TARGET", "UK", "JP"] as const;
export type Calendar = (typeof CALENDARS)[number];

/** The ways to move a date off a holiday. A modified rule turns back rather than leave the month. */
export const BUSINESS_DAY_RULES = [
  "unadjusted",
  "following",
  "modified-following",
  "preceding",
  "modified-preceding",
] as const;
export type BusinessDayRule = (typeof BUSINESS_DAY_RULES)[number];

const HOLIDAY_RULES: Readonly<Record<Calendar, (year: number) => Day[]>> = {
  US: usHolidays,
  TARGET: targetHolidays,
  UK: ukHolidays,
  JP: japanHolidays,
};
/** The days from 1970 to 2170 are looked up once: 1 is open, 2 is closed, and 0 is not known yet. */
const TABLE_DAYS: number = 73_050;
const knownDays: Partial<Record<Calendar, Uint8Array>> = {};
const knownYears: Record<Calendar, Day[][]> = { US: [], TARGET: [], UK: [], JP: [] };

function isOpen(date: Day, calendar?: Calendar): boolean {
  if (calendar === undefined) return weekday(date) % 6 !== 0;
  knownDays[calendar] ??= new Uint8Array(TABLE_DAYS);
  const table = knownDays[calendar];
  const inTable = date >= 0 && date < TABLE_DAYS;
  if (inTable && table[date] > 0) return table[date] === 1;
  const { year } = dateParts(date);
  knownYears[calendar][year] ??= HOLIDAY_RULES[calendar](year);
  const open = weekday(date) % 6 !== 0 && !knownYears[calendar][year].includes(date);
  if (inTable) table[date] = open ? 1 : 2;
  return open;
}

function requireCalendar(calendar?: Calendar): void {
  if (calendar !== undefined && !CALENDARS.includes(calendar))
    throw new ArgumentError("calendar", `must be one of ${CALENDARS.join(", ")}, got "${calendar}"`);
}

/** Whether a market is open on a date. With no calendar, only weekends are closed. */
export function isBusinessDay(date: Day, calendar?: Calendar): boolean {
  requireCalendar(calendar);
  return isOpen(date, calendar);
}

function roll(date: Day, step: number, calendar?: Calendar): Day {
  let rolled = date;
  while (!isOpen(rolled, calendar)) rolled += step;
  return rolled;
}

/** How dates move off weekends and holidays. */
export interface Rolling {
  readonly calendar?: Calendar;
  /** `modified-following` with a calendar, and `unadjusted` without. */
  readonly businessDayRule?: BusinessDayRule;
}

/** `adjustDate` for arguments that have been checked. */
export function rolledDate(date: Day, { calendar, businessDayRule }: Rolling): Day {
  const rule = businessDayRule ?? (calendar ? "modified-following" : "unadjusted");
  if (rule === "unadjusted" || isOpen(date, calendar)) return date;
  const step = rule === "following" || rule === "modified-following" ? 1 : -1;
  const rolled = roll(date, step, calendar);
  const modified = rule === "modified-following" || rule === "modified-preceding";
  return modified && dateParts(rolled).month !== dateParts(date).month ? roll(date, -step, calendar) : rolled;
}

export function requireRolling({ calendar, businessDayRule: rule }: Rolling): void {
  if (rule !== undefined && !BUSINESS_DAY_RULES.includes(rule))
    throw new ArgumentError("businessDayRule", `must be one of ${BUSINESS_DAY_RULES.join(", ")}, got "${rule}"`);
  requireCalendar(calendar);
}

/** Whether no business day follows a date in its month. With no calendar and no rule, every day is one. */
export function endsMonth(date: Day, { calendar, businessDayRule = "unadjusted" }: Rolling): boolean {
  const last = monthEnd(date);
  return (
    date === last ||
    ((calendar !== undefined || businessDayRule !== "unadjusted") && roll(date + 1, 1, calendar) > last)
  );
}

/**
 * The business day that a rule puts in a date's place.
 * @example formatDate(adjustDate(dayOf(2025, 5, 31), "modified-following", "US")) // "2025-05-30"
 */
export function adjustDate(date: Day, rule: BusinessDayRule, calendar?: Calendar): Day {
  const rolling = { calendar, businessDayRule: rule };
  requireRolling(rolling);
  if (rule !== "unadjusted") requireNumber("date", date, -1e7, 1e7);
  return rolledDate(date, rolling);
}

/** The date a number of business days later, or earlier if the number is negative. */
export function addBusinessDays(date: Day, count: number, calendar?: Calendar): Day {
  requireNumber("date", date, -1e7, 1e7);
  requireNumber("count", count, -1e6, 1e6);
  requireCalendar(calendar);
  const step = Math.sign(count);
  let moved = date;
  for (let done = 0; done < Math.abs(count); done++) moved = roll(moved + step, step, calendar);
  return moved;
}

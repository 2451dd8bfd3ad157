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
const knownYears: Record<Calendar, Day[][]> = { US: [], TARGET: [], UK: [], JP: [] };

/** Whether a market is open on a date. With no calendar, only weekends are closed. */
export function isBusinessDay(date: Day, calendar?: Calendar): boolean {
  if (calendar !== undefined && !CALENDARS.includes(calendar))
    throw new ArgumentError("calendar", `must be one of ${CALENDARS.join(", ")}, got "${calendar}"`);
  if (weekday(date) % 6 === 0) return false;
  if (calendar === undefined) return true;
  const { year } = dateParts(date);
  knownYears[calendar][year] ??= HOLIDAY_RULES[calendar](year);
  return !knownYears[calendar][year].includes(date);
}

function roll(date: Day, step: number, calendar?: Calendar): Day {
  let rolled = date;
  while (!isBusinessDay(rolled, calendar)) rolled += step;
  return rolled;
}

/**
 * The business day that a rule puts in a date's place.
 * @example formatDate(adjustDate(dayOf(2025, 5, 31), "modified-following", "US")) // "2025-05-30"
 */
export function adjustDate(date: Day, rule: BusinessDayRule, calendar?: Calendar): Day {
  if (!BUSINESS_DAY_RULES.includes(rule))
    throw new ArgumentError("businessDayRule", `must be one of ${BUSINESS_DAY_RULES.join(", ")}, got "${rule}"`);
  if (rule === "unadjusted") return date;
  requireNumber("date", date, -1e7, 1e7);
  const step = rule.endsWith("following") ? 1 : -1;
  const rolled = roll(date, step, calendar);
  const turnsBack = rolled !== date && rule.startsWith("modified") && monthEnd(rolled) !== monthEnd(date);
  return turnsBack ? roll(date, -step, calendar) : rolled;
}

/** The date a number of business days later, or earlier if the number is negative. */
export function addBusinessDays(date: Day, count: number, calendar?: Calendar): Day {
  requireNumber("date", date, -1e7, 1e7);
  requireNumber("count", count, -1e6, 1e6);
  const step = Math.sign(count);
  let moved = date;
  for (let done = 0; done < Math.abs(count); done++) moved = roll(moved + step, step, calendar);
  return moved;
}

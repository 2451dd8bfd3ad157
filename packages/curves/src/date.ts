/** A calendar date, as whole days since 1970-01-01. Subtract two to count the days between them. */
export type Day = number;

/** A date by its parts; January is month 1. */
export interface DateParts {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const ISO_DATE: RegExp = /^(\d{4})-(\d\d)-(\d\d)$/;
/** Days from 0000-03-01 to 1970-01-01. Years that start in March put the leap day last. */
const EPOCH: number = 719468;

function firstOfMarch(year: number): number {
  return 365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

/** The date of a year, month and day. Months and days out of range carry over, so day 0 ends the month before. */
export function dayOf(year: number, month: number, day: number): Day {
  const months = 12 * year + month - 3;
  const marchYear = Math.floor(months / 12);
  return firstOfMarch(marchYear) + Math.floor((153 * (months - 12 * marchYear) + 2) / 5) + day - 1 - EPOCH;
}

/** The year, month and day of a date. */
export function dateParts(date: Day): DateParts {
  const days = date + EPOCH;
  let year = Math.floor((days + 2) / 365.2425);
  if (firstOfMarch(year) > days) year--;
  const dayOfYear = days - firstOfMarch(year);
  const months = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - Math.floor((153 * months + 2) / 5) + 1;
  return months < 10 ? { year, month: months + 3, day } : { year: year + 1, month: months - 9, day };
}

/**
 * The date that `YYYY-MM-DD` spells, or undefined if the text is none or there is no such day.
 * @example parseDate("2025-02-30") // undefined
 */
export function parseDate(text: string): Day | undefined {
  const match = ISO_DATE.exec(text);
  if (!match) return undefined;
  const [year, month, day] = [Number(match[1]), Number(match[2]), Number(match[3])];
  const date = dayOf(year, month, day);
  return month >= 1 && month <= 12 && day >= 1 && date < dayOf(year, month + 1, 1) ? date : undefined;
}

/** A date as `YYYY-MM-DD`. */
export function formatDate(date: Day): string {
  const { year, month, day } = dateParts(date);
  return `${String(year).padStart(4, "0")}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

/** 0 for Sunday to 6 for Saturday. */
export function weekday(date: Day): number {
  return (((date + 4) % 7) + 7) % 7;
}

/** The last day of the date's month. */
export function monthEnd(date: Day): Day {
  const { year, month } = dateParts(date);
  return dayOf(year, month + 1, 0);
}

/** The same day of the month, whole months later or earlier; a shorter month gives its last day. */
export function addMonths(date: Day, months: number): Day {
  const { year, month, day } = dateParts(date);
  return Math.min(dayOf(year, month + months, day), dayOf(year, month + months + 1, 0));
}

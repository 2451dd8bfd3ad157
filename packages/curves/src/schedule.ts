import { ArgumentError } from "@x/solvers";
import { adjustDate, type BusinessDayRule, type Calendar } from "./calendar.js";
import { addMonths, type Day, formatDate, monthEnd } from "./date.js";
import { type DayCount, yearFraction } from "./day-count.js";

/** Where a schedule puts the days that make no whole period, and whether it joins them to their neighbour. */
export const STUBS = ["short-first", "long-first", "short-last", "long-last"] as const;
export type Stub = (typeof STUBS)[number];

/** The terms of a leg. `start` and `end` are given before adjustment. */
export interface ScheduleTerms {
  readonly start: Day;
  readonly end: Day;
  /** Periods a year; each must be a whole number of months. */
  readonly frequency: number;
  readonly calendar?: Calendar;
  /** `modified-following` with a calendar, and `unadjusted` without. */
  readonly businessDayRule?: BusinessDayRule;
  /** `short-first` by default: dates step back from the end. */
  readonly stub?: Stub;
  /** If the date that the schedule steps from ends its month, so does every regular date. */
  readonly endOfMonth?: boolean;
}

/** One period of a leg, between adjusted dates. */
export interface Period {
  readonly start: Day;
  readonly end: Day;
  readonly frequency: number;
  /** The bounds of the whole periods that cover this one: just `start` and `end`, unless it is a stub. */
  readonly regularDates: readonly Day[];
}

const MOST_DAYS: number = 366_000;

function monthsPerPeriod(frequency: number): number {
  const months = Math.round(12 / frequency);
  if (months >= 1 && months <= 1200 && Math.abs(months * frequency - 12) < 1e-9) return months;
  throw new ArgumentError("frequency", `must be 1, 2, 3, 4, 6 or 12 for a schedule of dates, got ${frequency}`);
}

/** Whole periods from one end of the leg until they reach or pass the other, in rising order. */
function regularGrid(terms: ScheduleTerms, backward: boolean, adjust: (date: Day) => Day): Day[] {
  const step = (backward ? -1 : 1) * monthsPerPeriod(terms.frequency);
  const [seed, goal] = backward ? [terms.end, terms.start] : [terms.start, terms.end];
  const keepsMonthEnd = terms.endOfMonth && (seed === monthEnd(seed) || seed === adjust(monthEnd(seed)));
  const grid = [seed];
  while ((goal - grid[grid.length - 1]) * step > 0) {
    const date = addMonths(seed, step * grid.length);
    grid.push(keepsMonthEnd ? monthEnd(date) : date);
  }
  return backward ? grid.reverse() : grid;
}

/**
 * The periods of a leg, in order.
 * @example buildSchedule({ start: dayOf(2025, 1, 15), end: dayOf(2027, 3, 31), frequency: 2, calendar: "TARGET" })
 */
export function buildSchedule(terms: ScheduleTerms): Period[] {
  const { frequency, calendar, stub = "short-first" } = terms;
  if (!STUBS.includes(stub)) throw new ArgumentError("stub", `must be one of ${STUBS.join(", ")}, got "${stub}"`);
  const rule = terms.businessDayRule ?? (calendar ? "modified-following" : "unadjusted");
  const adjust = (date: Day): Day => adjustDate(date, rule, calendar);
  const [start, end] = [adjust(terms.start), adjust(terms.end)];
  if (!(end > start && end - start <= MOST_DAYS))
    throw new ArgumentError("end", `must lie within 1000 years after ${formatDate(start)}, got ${formatDate(end)}`);
  const grid = regularGrid(terms, stub.endsWith("first"), adjust).map(adjust);
  const inner = grid.filter((date) => date > start && date < end);
  if (stub === "long-first" && !grid.includes(start)) inner.shift();
  if (stub === "long-last" && !grid.includes(end)) inner.pop();
  const bounds = [start, ...inner, end];
  let first = 0;
  return bounds.slice(1).map((periodEnd, i): Period => {
    while (grid[first + 1] <= bounds[i]) first++;
    let last = first + 1;
    while (grid[last] < periodEnd) last++;
    return { start: bounds[i], end: periodEnd, frequency, regularDates: grid.slice(first, last + 1) };
  });
}

/**
 * The share of a year's coupon that a bond earns from the start of a period until a date within it, by default its
 * end. ACT/ACT is here the ICMA rule, under which every whole period earns the same.
 */
export function couponFraction(period: Period, dayCount: DayCount, until: Day = period.end): number {
  const end = Math.max(period.start, Math.min(until, period.end));
  if (dayCount !== "ACT/ACT") return yearFraction(period.start, end, dayCount);
  let periods = 0;
  for (let i = 1; i < period.regularDates.length; i++) {
    const [from, to] = [period.regularDates[i - 1], period.regularDates[i]];
    periods += Math.max(0, Math.min(to, end) - Math.max(from, period.start)) / (to - from);
  }
  return periods / period.frequency;
}

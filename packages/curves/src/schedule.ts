import { ArgumentError, requireNumber } from "@x/solvers";
import { type Rolling, requireRolling, rolledDate } from "./calendar.js";
import { type Day, dateParts, dayOf, formatDate, monthEnd } from "./date.js";
import { type DayCount, yearFraction } from "./day-count.js";

/** Where a schedule puts the days that make no whole period, and whether it joins them to their neighbour. */
export const STUBS = ["short-first", "long-first", "short-last", "long-last"] as const;
export type Stub = (typeof STUBS)[number];

/** The terms of a leg. `start` and `end` are given before adjustment. */
export interface ScheduleTerms extends Rolling {
  readonly start: Day;
  readonly end: Day;
  /** Periods a year; each must be a whole number of months. */
  readonly frequency: number;
  /** `short-first` by default: dates step back from the end. */
  readonly stub?: Stub;
  /** If the date that the schedule steps from ends its month, so does every regular date. */
  readonly endOfMonth?: boolean;
  /** The end of the first period. Dates then step forward from it, so both ends may have a stub. */
  readonly firstCoupon?: Day;
}

/** One period of a leg, between adjusted dates. */
export interface Period {
  readonly start: Day;
  readonly end: Day;
  readonly frequency: number;
  /** The bounds of the whole periods that cover this one: just `start` and `end`, unless it is a stub. */
  readonly regularDates: readonly Day[];
  /** Set if the schedule keeps to month ends. */
  readonly endOfMonth?: true;
}

const MOST_DAYS: number = 366_000;

export function monthsPerPeriod(frequency: number, field: string = "frequency"): number {
  const months = Math.round(12 / frequency);
  if (months >= 1 && months <= 1200 && Math.abs(months * frequency - 12) < 1e-9) return months;
  throw new ArgumentError(field, `must be 1, 2, 3, 4, 6 or 12 for a schedule of dates, got ${frequency}`);
}

/** The date that a schedule steps from, and whether it keeps to month ends. */
function seedOf(terms: ScheduleTerms): { seed: Day; monthEnds: boolean } {
  const seed =
    terms.firstCoupon ?? (terms.stub === "short-last" || terms.stub === "long-last" ? terms.start : terms.end);
  const last = terms.endOfMonth ? monthEnd(seed) : undefined;
  return { seed, monthEnds: last !== undefined && (seed === last || seed === rolledDate(last, terms)) };
}

/** Rolled dates whole periods apart, rising, from the last that is not after the start to the first not before the end. */
function regularGrid(terms: ScheduleTerms): Day[] {
  const { seed, monthEnds } = seedOf(terms);
  const months = monthsPerPeriod(terms.frequency);
  const { year, month, day } = dateParts(seed);
  const dateAt = (periods: number): Day => {
    const last = dayOf(year, month + months * periods + 1, 0);
    return monthEnds ? last : Math.min(dayOf(year, month + months * periods, day), last);
  };
  const grid = [rolledDate(seed, terms)];
  for (let date = seed, k = -1; date > terms.start; k--) {
    date = dateAt(k);
    grid.push(rolledDate(date, terms));
  }
  grid.reverse();
  for (let date = seed, k = 1; date < terms.end; k++) {
    date = dateAt(k);
    grid.push(rolledDate(date, terms));
  }
  return grid;
}

function boundsOn(grid: readonly Day[], terms: ScheduleTerms): Day[] {
  const [start, end] = [rolledDate(terms.start, terms), rolledDate(terms.end, terms)];
  const first = terms.firstCoupon === undefined ? start : rolledDate(terms.firstCoupon, terms);
  const bounds = [start];
  for (const date of grid) if (date > start && date >= first && date < end) bounds.push(date);
  if (terms.stub === "long-first" && terms.firstCoupon === undefined && !grid.includes(start)) bounds.splice(1, 1);
  if (terms.stub === "long-last" && !grid.includes(end) && bounds[bounds.length - 1] > first) bounds.pop();
  bounds.push(end);
  return bounds;
}

function requireTerms(terms: ScheduleTerms): void {
  const { stub = "short-first", firstCoupon } = terms;
  if (!STUBS.includes(stub)) throw new ArgumentError("stub", `must be one of ${STUBS.join(", ")}, got "${stub}"`);
  requireRolling(terms);
  requireNumber("start", terms.start, -1e7, 1e7);
  requireNumber("end", terms.end, -1e7, 1e7);
  const [start, end] = [rolledDate(terms.start, terms), rolledDate(terms.end, terms)];
  if (!(end > start && end - start <= MOST_DAYS))
    throw new ArgumentError("end", `must lie within 1000 years after ${formatDate(start)}, got ${formatDate(end)}`);
  if (firstCoupon !== undefined && !(firstCoupon > terms.start && firstCoupon <= terms.end))
    throw new ArgumentError(
      "firstCoupon",
      `must come after ${formatDate(terms.start)} and not after ${formatDate(terms.end)}, got ${formatDate(firstCoupon)}`,
    );
}

/** The rolled dates that bound the periods of a leg: its start, and the end of each. */
export function scheduleDates(terms: ScheduleTerms): Day[] {
  requireTerms(terms);
  return boundsOn(regularGrid(terms), terms);
}

/**
 * The periods of a leg, in order.
 * @example buildSchedule({ start: dayOf(2025, 1, 15), end: dayOf(2027, 3, 31), frequency: 2, calendar: "TARGET" })
 */
export function buildSchedule(terms: ScheduleTerms): Period[] {
  requireTerms(terms);
  const grid = regularGrid(terms);
  const bounds = boundsOn(grid, terms);
  const { seed, monthEnds } = seedOf(terms);
  const onMonthEnds = monthEnds || dateParts(seed).day === 31;
  const shared = { frequency: terms.frequency, ...(onMonthEnds && { endOfMonth: true as const }) };
  let first = 0;
  return bounds.slice(1).map((periodEnd, i): Period => {
    while (grid[first + 1] <= bounds[i]) first++;
    let last = first + 1;
    while (grid[last] < periodEnd) last++;
    return { start: bounds[i], end: periodEnd, ...shared, regularDates: grid.slice(first, last + 1) };
  });
}

/**
 * The share of a year's coupon that a bond earns from the start of a period until a date within it, by default its
 * end. ACT/ACT is here the ICMA rule, under which every whole period earns the same.
 */
export function couponFraction(period: Period, dayCount: DayCount, until: Day = period.end): number {
  const end = Math.max(period.start, Math.min(until, period.end));
  if (dayCount !== "ACT/ACT") return yearFraction(period.start, end, dayCount, period.endOfMonth);
  let periods = 0;
  for (let i = 1; i < period.regularDates.length; i++) {
    const [from, to] = [period.regularDates[i - 1], period.regularDates[i]];
    periods += Math.max(0, Math.min(to, end) - Math.max(from, period.start)) / (to - from);
  }
  return periods / period.frequency;
}

import { buildSchedule, type Day, formatDate, type Period, yearFraction } from "@x/curves";
import { invalid, restated } from "../request/errors.js";
import type { Conventions, Time } from "../request/instrument.js";
import { LIMITS } from "../request/limits.js";
import { type Clock, dateOf, isDate, lengthOf, remaining, todayOf, yearsTo } from "./clock.js";

/** Consecutive periods: period i runs from times[i] to times[i + 1], and earns accruals[i] of a year's interest. */
export interface Periods {
  /** Years from today; negative if past. */
  readonly times: number[];
  readonly accruals: number[];
  /** Of the period that is running today, the share of a year's interest that it has earned. */
  readonly earned: number;
}

export interface Leg extends Conventions {
  readonly frequency: number;
}

/** Where a leg starts and ends, with the fields to blame. A length in `tenor` counts from the start. */
export interface LegBounds {
  readonly start: Time;
  readonly startField: string;
  readonly end: Time;
  readonly endField: "tenor" | "maturity";
}

/** How far a count of periods may lie from a whole number, as when a third of a year is typed 0.333333. */
const WHOLE_SLACK: number = 1e-5;

export function hasConventions({ dayCount, calendar, businessDayRule, stub, endOfMonth }: Conventions): boolean {
  return (dayCount ?? calendar ?? businessDayRule ?? stub ?? endOfMonth) !== undefined;
}

export function requireFewPeriods(count: number): void {
  if (count > LIMITS.cashflows)
    throw invalid("instrument.frequency", `gives ${count} payments, and the limit is ${LIMITS.cashflows}`);
}

export function requireFewExercises(count: number, field: string): void {
  if (count > LIMITS.exercises)
    throw invalid(`instrument.${field}`, `gives ${count} exercise dates, and the limit is ${LIMITS.exercises}`);
}

function outOfOrder({ start, startField, end, endField }: LegBounds): Error {
  const rule = endField === "tenor" ? "end" : "come";
  return invalid(`instrument.${endField}`, `must ${rule} after the ${startField}, ${start}, got ${end}`);
}

function equalPeriods(bounds: LegBounds, frequency: number, clock: Clock): Periods {
  const start = lengthOf(bounds.start, bounds.startField);
  const length = lengthOf(bounds.end, bounds.endField) - (bounds.endField === "tenor" ? 0 : start);
  if (!(length > 0)) throw outOfOrder(bounds);
  const count = Math.round(length * frequency);
  if (count < 1 || Math.abs(length * frequency - count) > WHOLE_SLACK)
    throw invalid(
      `instrument.${bounds.endField}`,
      `must give a whole number of periods: ${length} years at ${frequency} a year is ${length * frequency}; for a stub, give dates`,
    );
  requireFewPeriods(count);
  const times = new Array<number>(count + 1);
  for (let i = 0; i <= count; i++) times[i] = remaining(start + i / frequency, clock);
  return { times, accruals: new Array<number>(count).fill(1 / frequency), earned: 0 };
}

/** The adjusted periods of a leg between two dates. */
export function scheduleOf(leg: Leg, start: Day, end: Day, endField: string): Period[] {
  const { frequency, calendar, businessDayRule, stub, endOfMonth } = leg;
  try {
    const schedule = buildSchedule({ start, end, frequency, calendar, businessDayRule, stub, endOfMonth });
    requireFewPeriods(schedule.length);
    return schedule;
  } catch (error) {
    if ((error as { field?: string }).field !== "end") throw restated(error, "instrument");
    throw invalid(`instrument.${endField}`, `must fall on a business day after ${formatDate(start)}`);
  }
}

function datedPeriods(bounds: LegBounds, leg: Leg, clock: Clock): Periods {
  const today = todayOf(clock);
  const start = dateOf(bounds.start, bounds.startField, clock);
  const end = dateOf(bounds.end, bounds.endField, clock, bounds.endField === "tenor" ? start : today);
  if (!(end > start)) throw outOfOrder(bounds);
  const { dayCount = "ACT/365F" } = leg;
  const schedule = scheduleOf(leg, start, end, bounds.endField);
  const running = schedule.find((period) => period.start < today && today < period.end);
  return {
    times: [yearsTo(schedule[0].start, clock), ...schedule.map((period) => yearsTo(period.end, clock))],
    accruals: schedule.map((period) => yearFraction(period.start, period.end, dayCount)),
    earned: running ? yearFraction(running.start, today, dayCount) : 0,
  };
}

/** The periods of a swap or a cap: equal ones in years, or a schedule of dates if it has a date or a convention. */
export function periodsOf(bounds: LegBounds, leg: Leg, clock: Clock): Periods {
  return isDate(bounds.start) || isDate(bounds.end) || hasConventions(leg)
    ? datedPeriods(bounds, leg, clock)
    : equalPeriods(bounds, leg.frequency, clock);
}

/** The periods from index `first` on. */
export function periodsFrom(periods: Periods, first: number): Periods {
  if (first === 0) return periods;
  return { times: periods.times.slice(first), accruals: periods.accruals.slice(first), earned: periods.earned };
}

// A trade counts time in years, or on a calendar. A timeline hides which, so that each leg is laid out by one piece of code.

import { addBusinessDays, type Day, type DayCount, formatDate, yearFraction } from "@x/curves";
import {
  DAYS_A_YEAR,
  endsMonth,
  type FullConventions,
  legDates,
  monthsPerPeriod,
  rolledDate,
  spotDate,
  yearsBetween,
} from "@x/curves/internal";
import { invalid, toPricingError } from "../request/errors.js";
import type { Conventions, IndexConventions, Time } from "../request/instrument.js";
import { LIMITS } from "../request/limits.js";
import { ageOf, type Clock, dateOf, isDate, lengthOf, todayOf, tradeDateOf } from "./clock.js";

/** Consecutive periods, in years from today: period i runs from bounds[i] to bounds[i + 1]. */
export interface Periods {
  readonly bounds: readonly number[];
  readonly payments: readonly number[];
  /** The share of a year's interest that each earns. */
  readonly accruals: readonly number[];
  /** Whether each is paid at its end. */
  readonly unlagged: boolean;
}

/** The unrolled ends of a leg, with the field to blame for each. */
export interface Life {
  readonly start: number;
  readonly end: number;
  readonly startField: string;
  readonly endField: "tenor" | "maturity";
}

/** Its points are dates, or years. */
export interface Timeline {
  readonly dated: boolean;
  /** What an expiry counts from: today, unless the trade has aged. */
  readonly tradeDate: number;
  readonly spot: number;
  /** The unrolled point that a time stands for; a length counts from `from`. An `exempt` one ignores month ends. */
  at(time: Time, field: string, from: number, exempt?: boolean): number;
  roll(point: number): number;
  years(point: number): number;
  /** A time in years, moved by business days. */
  shift(years: number, days: number): number;
  /** The share of a year's interest between two times in years. */
  accrual(from: number, to: number, dayCount: DayCount): number;
  periods(life: Life, frequency: number, dayCount: DayCount, frequencyField?: string): Periods;
}

/** Times this near, a few seconds, are one. */
export const SAME_TIME: number = 1e-7;
/** How far a count of periods may lie from a whole number, as when a third of a year is typed 0.333333. */
const WHOLE_SLACK: number = 1e-5;

export function hasConventions({ dayCount, calendar, businessDayRule, stub, endOfMonth }: Conventions): boolean {
  return (dayCount ?? calendar ?? businessDayRule ?? stub ?? endOfMonth) !== undefined;
}

export function requireFewPeriods(count: number, field: string = "frequency"): void {
  if (count > LIMITS.cashflows)
    throw invalid(`instrument.${field}`, `gives ${count} payments, and the limit is ${LIMITS.cashflows}`);
}

export function requireFewExercises(count: number, field: string, limit: number = LIMITS.exercises): void {
  if (count > limit) throw invalid(`instrument.${field}`, `gives ${count} exercise dates, and the limit is ${limit}`);
}

function equalPeriods({ start, end, endField }: Life, frequency: number, _: DayCount, field?: string): Periods {
  const length = end - start;
  const count = Math.round(length * frequency);
  if (count < 1 || Math.abs(length * frequency - count) > WHOLE_SLACK) {
    const [years, periods] = [length, length * frequency].map((figure) => Number(figure.toPrecision(12)));
    throw invalid(
      `instrument.${endField}`,
      `must give a whole number of periods: ${years} years at ${frequency} a year is ${periods}; for a stub, give dates`,
    );
  }
  requireFewPeriods(count, field);
  const bounds = new Array<number>(count + 1);
  const payments = new Array<number>(count);
  const accruals = new Array<number>(count);
  bounds[0] = start;
  for (let i = 0; i < count; i++) {
    bounds[i + 1] = payments[i] = start + (i + 1) / frequency;
    accruals[i] = 1 / frequency;
  }
  return { bounds, payments, accruals, unlagged: true };
}

const IN_YEARS: Timeline = {
  dated: false,
  tradeDate: 0,
  spot: 0,
  at: (time, field, from) => from + lengthOf(time, field),
  roll: (point) => point,
  years: (point) => point,
  shift: (years) => years,
  accrual: (from, to) => to - from,
  periods: equalPeriods,
};

/** Runs `build`, and blames an end that comes too soon on the instrument's own field. */
export function scheduled<Schedule>(start: Day, endField: string, build: () => Schedule): Schedule {
  try {
    return build();
  } catch (error) {
    if ((error as { field?: string }).field !== "end") throw toPricingError(error, "instrument");
    throw invalid(`instrument.${endField}`, `must fall on a business day after ${formatDate(start)}`);
  }
}

/** A leg that has been laid out, with all that it depends on but its ends. */
interface KnownLeg {
  readonly conventions: FullConventions;
  readonly today: Day;
  readonly frequency: number;
  readonly dayCount: DayCount;
  readonly periods: Periods;
}

/** A book's trades mostly share a few legs. The last one laid out between each pair of days is kept. */
const knownLegs: Map<number, KnownLeg> = /* @__PURE__ */ new Map();
const MOST_KNOWN_LEGS: number = 2000;
/** More than the days between any two dates that can be written. */
const DAYS_APART: number = 2 ** 22;

function rollsAlike(a: FullConventions, b: FullConventions): boolean {
  return (
    a.index === b.index &&
    a.calendar === b.calendar &&
    a.businessDayRule === b.businessDayRule &&
    a.stub === b.stub &&
    a.endOfMonth === b.endOfMonth &&
    a.paymentLag === b.paymentLag
  );
}

function datedPeriods(
  conventions: FullConventions,
  today: Day,
  { start, end, endField }: Life,
  frequency: number,
  dayCount: DayCount,
  field?: string,
): Periods {
  const key = start + DAYS_APART * (end - start);
  const known = knownLegs.get(key);
  if (
    known?.today === today &&
    known.frequency === frequency &&
    known.dayCount === dayCount &&
    rollsAlike(known.conventions, conventions)
  )
    return known.periods;
  const monthEnds = conventions.endOfMonth && (!conventions.index || endsMonth(start, conventions));
  const { bounds, payments, accruals } = scheduled(start, endField, () => {
    monthsPerPeriod(frequency, field);
    return legDates(conventions, { start, end, monthEnds }, frequency, dayCount);
  });
  requireFewPeriods(accruals.length, field);
  const years = (date: Day): number => yearsBetween(today, date);
  const periods = {
    bounds: bounds.map(years),
    payments: payments.map(years),
    accruals,
    unlagged: conventions.paymentLag === 0,
  };
  if (knownLegs.size === MOST_KNOWN_LEGS) knownLegs.clear();
  knownLegs.set(key, { conventions, today, frequency, dayCount, periods });
  return periods;
}

function onCalendar(conventions: FullConventions, hasSpot: boolean, clock: Clock): Timeline {
  const [today, tradeDate] = [todayOf(clock), tradeDateOf(clock)];
  const { calendar, spotLag } = conventions;
  const years = (date: Day): number => yearsBetween(today, date);
  const dateAt = (time: number): Day => today + Math.round(DAYS_A_YEAR * time);
  return {
    dated: true,
    tradeDate,
    spot: hasSpot ? spotDate(tradeDate, spotLag, calendar) : tradeDate,
    at: (time, field, from, exempt) => dateOf(time, field, clock, from, exempt ? undefined : conventions),
    roll: (date) => rolledDate(date, conventions),
    years,
    shift: (time, days) => (days === 0 ? time : years(addBusinessDays(dateAt(time), days, calendar))),
    accrual: (from, to, dayCount) => yearFraction(dateAt(from), dateAt(to), dayCount),
    periods: (life, frequency, dayCount, field) => datedPeriods(conventions, today, life, frequency, dayCount, field),
  };
}

/** Whether a floating-rate trade has a date or a convention, besides the `times` that only it has. */
function isDated(trade: IndexConventions, conventions: FullConventions, times: readonly (Time | undefined)[]): boolean {
  return (
    conventions.index !== undefined ||
    conventions.spotLag + conventions.paymentLag > 0 ||
    hasConventions(trade) ||
    times.some(isDate) ||
    trade.notionals?.some(({ from }) => isDate(from)) === true
  );
}

/** A trade's timeline: on the calendar if it has a date or a convention, or `needsDates`; and otherwise in years. */
export function timelineOf(
  trade: IndexConventions,
  conventions: FullConventions,
  times: readonly (Time | undefined)[],
  needsDates: boolean,
  clock: Clock,
): Timeline {
  if (!(needsDates || isDated(trade, conventions, times)))
    return clock.tradeDate === undefined ? IN_YEARS : { ...IN_YEARS, tradeDate: -ageOf(clock), spot: -ageOf(clock) };
  return onCalendar(conventions, conventions.index !== undefined || trade.spotLag !== undefined, clock);
}

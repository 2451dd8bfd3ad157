// From the times of an instrument, in whatever spelling, to years from today.
import { type Day, parseDate, parseTerm, splitTerm } from "@x/curves";
import { addTerm, rolledDate, yearsBetween } from "@x/curves/internal";
import { invalid } from "../request/errors.js";
import { shown } from "../request/explain.js";
import type { BusinessDays, Conventions, Time } from "../request/instrument.js";
import { LIMITS } from "../request/limits.js";

export interface Clock {
  /** The valuation date, if the request has one. */
  readonly today?: Day;
  /** Years by which every future time has come nearer. Only theta makes it differ from 0. */
  readonly elapsed: number;
  /** The day that a trade's terms count from, if it is before today. */
  readonly tradeDate?: Day;
}

const DATE_SHAPE: RegExp = /^\d{4}-\d\d-\d\d$/;
const UNDATED: Clock = { today: undefined, elapsed: 0 };

const MOST_REMEMBERED: number = 1000;

/** A book repeats one valuation date and a few terms, and reading them again takes a twentieth of a fast price. */
function remembering<Value>(read: (text: string) => Value | undefined): typeof read {
  const known = new Map<string, Value>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined) return found;
    const value = read(text);
    if (value !== undefined && known.size < MOST_REMEMBERED) known.set(text, value);
    return value;
  };
}

const knownDay: typeof parseDate = /* @__PURE__ */ remembering(parseDate);
const knownTerm: typeof splitTerm = /* @__PURE__ */ remembering(splitTerm);
const termYears: typeof parseTerm = /* @__PURE__ */ remembering(parseTerm);

export function clockOf(valuationDate: string | undefined): Clock {
  if (valuationDate === undefined) return UNDATED;
  const today = knownDay(valuationDate);
  if (today === undefined)
    throw invalid("valuationDate", `must be a day of the calendar written YYYY-MM-DD, got ${shown(valuationDate)}`);
  return { today, elapsed: 0 };
}

export function isDate(time: Time | undefined): boolean {
  return typeof time === "string" && time.length === 10 && DATE_SHAPE.test(time);
}

export function todayOf({ today }: Clock): Day {
  if (today !== undefined) return today;
  throw invalid("valuationDate", "is missing: a request with dates or date conventions needs it");
}

export function tradeDateOf(clock: Clock): Day {
  return clock.tradeDate ?? todayOf(clock);
}

/** The years since the day that a trade's terms count from. */
export function ageOf({ tradeDate, today }: Clock): number {
  return tradeDate === undefined ? 0 : yearsBetween(tradeDate, today as Day);
}

/** A field is the instrument's, unless it names the model. */
function pathOf(field: string): string {
  return field.startsWith("model.") ? field : `instrument.${field}`;
}

function unreadable(time: Time, field: string): Error {
  const reason = isDate(time) ? "is no day of the calendar" : "must be years, a term such as 5y, or a date YYYY-MM-DD";
  return invalid(pathOf(field), `${reason}, got ${shown(time)}`);
}

function tooFar(time: Time, field: string): Error {
  return invalid(pathOf(field), `must lie within ${LIMITS.years} years, got ${shown(time)}`);
}

/** The years in a number or a term. */
export function lengthOf(time: Time, field: string): number {
  const years = typeof time === "number" ? time : termYears(time);
  if (years === undefined) throw unreadable(time, field);
  if (years > LIMITS.years) throw tooFar(time, field);
  return years;
}

/** The date that a time stands for, before it is rolled. A length counts from `from`, in whole months where it can. */
export function dateOf(
  time: Time,
  field: string,
  clock: Clock,
  from: Day = tradeDateOf(clock),
  rules?: Conventions,
): Day {
  if (isDate(time)) {
    const date = knownDay(time as string);
    if (date === undefined) throw unreadable(time, field);
    if (Math.abs(date - from) > 366 * LIMITS.years) throw tooFar(time, field);
    return date;
  }
  const years = lengthOf(time, field);
  return addTerm(from, (typeof time === "string" && knownTerm(time)) || { months: 12 * years, days: 0 }, rules);
}

/** Years from today to one payment or expiry, moved off a holiday if the instrument says how; negative if it is past. */
export function yearsOf(time: Time, field: string, rolling: BusinessDays, clock: Clock): number {
  if (!rolling.calendar && !rolling.businessDayRule && !isDate(time)) return lengthOf(time, field) - ageOf(clock);
  return yearsBetween(todayOf(clock), rolledDate(dateOf(time, field, clock), rolling));
}

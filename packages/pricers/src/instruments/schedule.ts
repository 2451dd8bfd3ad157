import { parseTerm } from "@x/curves";
import { invalid } from "../errors.js";
import { LIMITS } from "../limits.js";
import { shown } from "../schema/explain.js";
import type { Time } from "../schema/instrument.js";

/** Consecutive periods: period i runs from times[i] to times[i + 1], and earns accruals[i] of a year's interest. */
export interface Periods {
  readonly times: number[];
  readonly accruals: number[];
}

/** How far a count of periods may lie from a whole number, as when a third of a year is typed 0.333333. */
export const WHOLE_SLACK: number = 1e-5;

export function yearsOf(time: Time, field: string): number {
  const years = typeof time === "number" ? time : parseTerm(time);
  if (years === undefined)
    throw invalid(`instrument.${field}`, `must be years or a term such as 5y or 6m, got ${shown(time)}`);
  if (years > LIMITS.years)
    throw invalid(`instrument.${field}`, `must be at most ${LIMITS.years} years, got ${shown(time)}`);
  return years;
}

export function requireFewPeriods(count: number): void {
  if (count > LIMITS.cashflows)
    throw invalid("instrument.frequency", `gives ${count} payments, and the limit is ${LIMITS.cashflows}`);
}

/** Equal periods over `length` years from `start`. `field` is the one to blame if they do not fit. */
export function equalPeriods(start: number, length: number, frequency: number, field: string): Periods {
  const count = Math.round(length * frequency);
  if (count < 1 || Math.abs(length * frequency - count) > WHOLE_SLACK)
    throw invalid(
      `instrument.${field}`,
      `must give a whole number of periods, at least one: ${length} years at ${frequency} a year is ${length * frequency}`,
    );
  requireFewPeriods(count);
  const times = new Array<number>(count + 1);
  for (let i = 0; i <= count; i++) times[i] = start + i / frequency;
  return { times, accruals: new Array<number>(count).fill(1 / frequency) };
}

// How much time passes between the observations of a history.
import { type Day, dateParts, parseDate } from "@x/curves";
import { FittingError } from "../fitting-error.js";

/** A rate or a spread as decimals, oldest first, with either its dates (`YYYY-MM-DD`) or its times in years. */
export interface History {
  readonly values: readonly number[];
  readonly dates?: readonly string[];
  readonly times?: readonly number[];
}

/** On the `calendar` clock a weekend lasts three days. On the `trading` clock, each day's step is as long as any other. */
export type Clock = "calendar" | "trading";

/** The years from each observation to the next. */
export interface Timing {
  readonly clock?: Clock;
  readonly steps: readonly number[];
}

/** Longer than a weekend with two holidays. */
const LONGEST_CLOSURE: number = 5;

function differences(values: readonly number[]): number[] {
  return values.slice(1).map((value, i) => value - values[i]);
}

function requireRising(steps: readonly number[], labels: readonly (string | number)[]): void {
  const at = steps.findIndex((step) => !(step > 0 && Number.isFinite(step)));
  if (at >= 0)
    throw new FittingError(`observations must be in order of time, but ${labels[at + 1]} follows ${labels[at]}`);
}

function dayOfText(text: string): Day {
  const day = parseDate(text);
  if (day === undefined) throw new FittingError(`"${text}" is not a date written YYYY-MM-DD`);
  return day;
}

/** Whole months, if the dates keep to one part of the month, as first and last business days do. */
function monthlySteps(days: readonly Day[], gaps: readonly number[]): number[] | undefined {
  const months = differences(days.map(dateParts).map(({ year, month }) => 12 * year + month));
  const isMonthly = months.every((count, i) => count >= 1 && Math.abs(gaps[i] - 30.4375 * count) <= 7);
  return isMonthly ? months.map((count) => count / 12) : undefined;
}

/** The ways to count time that suit a history: both clocks for daily data that skips weekends, or else one. */
export function timingsOf({ dates, times }: History, clock: Clock | undefined): Timing[] {
  const days = dates ? dates.map(dayOfText) : (times as readonly number[]);
  const gaps = differences(days);
  requireRising(gaps, dates ?? days);
  if (!dates) return [{ steps: gaps }];
  const months = monthlySteps(days, gaps);
  if (months) return [{ steps: months }];
  const steps = gaps.map((gap) => gap / 365);
  const short = gaps.filter((gap) => gap <= LONGEST_CLOSURE);
  const mean = short.reduce((sum, gap) => sum + gap, 0) / short.length;
  if (2 * short.length < gaps.length || mean < 1.2) return [{ steps }];
  const timings: Timing[] = [
    { clock: "calendar", steps },
    { clock: "trading", steps: gaps.map((gap) => (gap <= LONGEST_CLOSURE ? mean : gap) / 365) },
  ];
  return timings.filter((timing) => (clock ?? timing.clock) === timing.clock);
}

/** The median. */
export function usualStep(steps: readonly number[]): number {
  return steps.toSorted((a, b) => a - b)[steps.length >> 1];
}

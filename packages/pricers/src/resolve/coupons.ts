// What a bond with discrete coupons still has to pay, and the interest that it has earned on any day.

import { addMonths, buildSchedule, couponFraction, type Day } from "@x/curves";
import { DAYS_A_YEAR, rolledDate, yearsBetween } from "@x/curves/internal";
import type { Cashflow } from "@x/rates-models";
import { invalid } from "../request/errors.js";
import type { BondTerms, Time } from "../request/instrument.js";
import { ageOf, type Clock, dateOf, isDate, lengthOf, todayOf } from "./clock.js";
import { firstFrom } from "./legs.js";
import { hasConventions, requireFewPeriods, SAME_TIME, scheduled } from "./timeline.js";

/** A day in a bond's life. */
export interface BondDay {
  /** Years from today; negative if past. */
  readonly time: number;
  /** The interest earned by then, of the coupons that are paid later. */
  readonly accrued: number;
  /** The same at a coupon rate of 1. */
  readonly accruedShare: number;
  /** The day-count years since a fixed origin, which yields compound over. */
  readonly earned: number;
}

/** Its points are unrolled dates, or years. */
export interface Coupons {
  /** Negative once the bond has been repaid. */
  readonly maturity: number;
  /** The payments after today, the principal included. */
  readonly cashflows: Cashflow[];
  /** The point of each. */
  readonly points: readonly number[];
  readonly today: number;
  /** The length of a day. */
  readonly day: number;
  at(time: Time, field: string): number;
  /** The day of a point, off any holiday if it `rolls` as a payment does. */
  on(point: number, rolls: boolean): BondDay;
}

const WHOLE_SLACK: number = 1e-9;

/** Coupons step back from maturity while they are after today. A short first period pays a full coupon. */
function evenCoupons(bond: BondTerms, frequency: number, age: number): Coupons {
  const at = (time: Time, field: string): number => lengthOf(time, field) - age;
  const maturity = at(bond.maturity, "maturity");
  const start = bond.start === undefined ? Number.NEGATIVE_INFINITY : at(bond.start, "start");
  if (!(maturity > start))
    throw invalid("instrument.maturity", `must come after the start, ${bond.start}, got ${maturity}`);
  const count = Math.max(Math.ceil((maturity - Math.max(start, 0)) * frequency - WHOLE_SLACK), 0);
  requireFewPeriods(count);
  const coupons = Array.from({ length: count }, (_, i): Cashflow => {
    const time = maturity - (count - 1 - i) / frequency;
    return { time, amount: bond.couponRate * Math.min(1 / frequency, time - start) + (i === count - 1 ? 1 : 0) };
  });
  const cashflows = count > 0 ? coupons : [{ time: maturity, amount: 1 }];
  const on = (point: number): BondDay => {
    // A redemption on a coupon date leaves that coupon to the holder.
    const periods = Math.round((maturity - point) * frequency);
    const nearest = maturity - periods / frequency;
    const time = Math.abs(nearest - point) < SAME_TIME && nearest > 0 ? nearest : point;
    const left = (maturity - time) * frequency;
    const share = Math.min((Math.ceil(left - WHOLE_SLACK) - left) / frequency, time - start);
    const accruedShare = share > WHOLE_SLACK ? share : 0;
    return { time, accrued: bond.couponRate * accruedShare + 0, accruedShare, earned: time };
  };
  const points = cashflows.map(({ time }) => time);
  return { maturity, cashflows, points, today: 0, day: 1 / DAYS_A_YEAR, at, on };
}

/** With no start given, whole periods step back from maturity until they are well before today. */
function firstAccrual(bond: BondTerms, frequency: number, end: Day, clock: Clock): Day {
  if (bond.start !== undefined) return dateOf(bond.start, "start", clock, undefined, bond);
  if ((bond.stub ?? bond.firstCoupon) !== undefined)
    throw invalid("instrument.start", "is missing: a bond with a stub needs the day on which its interest starts");
  const periods = Math.ceil(Math.max(yearsBetween(todayOf(clock), end), 0) * frequency) + 2;
  return addMonths(end, -periods * Math.round(12 / frequency));
}

function datedCoupons(bond: BondTerms, frequency: number, clock: Clock): Coupons {
  const { couponRate, dayCount = "ACT/ACT", calendar, stub, endOfMonth } = bond;
  const today = todayOf(clock);
  const at = (time: Time, field: string): Day => dateOf(time, field, clock, undefined, bond);
  const end = at(bond.maturity, "maturity");
  const start = firstAccrual(bond, frequency, end, clock);
  const adjusted = bond.accrual === "adjusted";
  const businessDayRule = adjusted ? bond.businessDayRule : "unadjusted";
  const firstCoupon = bond.firstCoupon === undefined ? undefined : at(bond.firstCoupon, "firstCoupon");
  const terms = { start, end, frequency, calendar, businessDayRule, stub, endOfMonth, firstCoupon };
  const schedule = scheduled(start, "maturity", () => buildSchedule(terms));
  const periods = schedule.filter((period) => Math.max(rolledDate(period.end, bond), period.end) > today);
  requireFewPeriods(periods.length);
  const paid = periods.map((period) => rolledDate(period.end, bond));
  const earnedBefore = [0];
  for (const period of periods)
    earnedBefore.push(earnedBefore[earnedBefore.length - 1] + couponFraction(period, dayCount));
  const on = (point: Day, rolls: boolean): BondDay => {
    const date = rolls ? rolledDate(point, bond) : point;
    const until = adjusted ? date : point;
    let [accruedShare, earned] = [0, 0];
    for (let i = Math.max(firstFrom(paid, Math.min(date, until)) - 1, 0); periods[i]?.start <= until; i++) {
      const share = couponFraction(periods[i], dayCount, until);
      earned = earnedBefore[i] + share;
      if (paid[i] > date) accruedShare += share;
    }
    // Before interest starts there are no periods to count time by.
    if (periods.length > 0 && until < periods[0].start) earned = yearsBetween(periods[0].start, until);
    return { time: yearsBetween(today, date), accrued: couponRate * accruedShare + 0, accruedShare, earned };
  };
  const maturity = yearsBetween(today, rolledDate(end, bond));
  const unpaid = periods.flatMap((_, i) => (paid[i] > today ? [i] : []));
  const cashflows = unpaid.map((i) => ({
    time: yearsBetween(today, paid[i]),
    amount: couponRate * couponFraction(periods[i], dayCount) + (i === periods.length - 1 ? 1 : 0),
  }));
  return {
    maturity,
    cashflows: cashflows.length > 0 ? cashflows : [{ time: maturity, amount: 1 }],
    points: cashflows.length > 0 ? unpaid.map((i) => periods[i].end) : [end],
    today,
    day: 1,
    at,
    on,
  };
}

/** A bond is on the calendar if it has a date or a convention, or `needsDates`; and otherwise in years. */
export function couponsOf(bond: BondTerms, frequency: number, clock: Clock, needsDates: boolean = false): Coupons {
  const dated = isDate(bond.maturity) || isDate(bond.start) || hasConventions(bond) || bond.firstCoupon !== undefined;
  return dated || needsDates ? datedCoupons(bond, frequency, clock) : evenCoupons(bond, frequency, ageOf(clock));
}

/** The day of a time, as `yearsOf` reads it: a date counts from the valuation date even on a bond in years. */
export function pointOf(coupons: Coupons, time: Time, field: string, clock: Clock): number {
  const onOtherClock = coupons.day !== 1 && isDate(time);
  return onOtherClock ? yearsBetween(todayOf(clock), dateOf(time, field, clock)) : coupons.at(time, field);
}

import { addMonths, couponFraction, type Day } from "@x/curves";
import type { Cashflow } from "@x/rates-models";
import { invalid } from "../request/errors.js";
import type { CouponBond } from "../request/instrument.js";
import { type Clock, dateOf, isDate, lengthOf, remaining, todayOf, yearsTo } from "./clock.js";
import { hasConventions, requireFewPeriods, scheduleOf } from "./periods.js";

/** What a bond with discrete coupons still has to pay. */
export interface Coupons {
  /** Negative once the bond has been repaid. */
  readonly maturity: number;
  /** The payments after today, the principal included. */
  readonly cashflows: Cashflow[];
  /** The interest that has accrued at a time from today on; 0 on a coupon date. */
  accruedAt(time: number): number;
}

const SAME_TIME: number = 1e-9;

/** Coupons step back from maturity while they are after today. A short first period pays a full coupon. */
function evenCoupons(bond: CouponBond, frequency: number, clock: Clock): Coupons {
  const life = lengthOf(bond.maturity, "maturity");
  const start = bond.start === undefined ? Number.NEGATIVE_INFINITY : lengthOf(bond.start, "start");
  if (!(life > start)) throw invalid("instrument.maturity", `must come after the start, ${bond.start}, got ${life}`);
  const count = Math.max(Math.ceil((life - Math.max(start, 0)) * frequency - SAME_TIME), 0);
  requireFewPeriods(count);
  const maturity = remaining(life, clock);
  const cashflows = Array.from({ length: count }, (_, i): Cashflow => {
    const time = life - (count - 1 - i) / frequency;
    const coupon = bond.couponRate * Math.min(1 / frequency, time - start);
    return { time: remaining(time, clock), amount: coupon + (i === count - 1 ? 1 : 0) };
  });
  const accruedAt = (time: number): number => {
    const left = (maturity - time) * frequency;
    const share = Math.ceil(left - SAME_TIME) - left;
    const earned = Math.min(share / frequency, time + clock.elapsed - start);
    return earned > SAME_TIME ? bond.couponRate * earned : 0;
  };
  return { maturity, cashflows: count > 0 ? cashflows : [{ time: maturity, amount: 1 }], accruedAt };
}

/** With no start given, whole periods step back from maturity until they are well before today. */
function firstAccrual(bond: CouponBond, frequency: number, end: Day, clock: Clock): Day {
  if (bond.start !== undefined) return dateOf(bond.start, "start", clock);
  if (bond.stub !== undefined)
    throw invalid("instrument.start", "is missing: a bond with a stub needs the day on which its interest starts");
  const periods = Math.ceil((Math.max(end - todayOf(clock), 0) * frequency) / 365) + 2;
  return addMonths(end, -periods * Math.round(12 / frequency));
}

function datedCoupons(bond: CouponBond, frequency: number, clock: Clock): Coupons {
  const { couponRate, dayCount = "ACT/ACT" } = bond;
  const today = todayOf(clock);
  const end = dateOf(bond.maturity, "maturity", clock);
  const schedule = scheduleOf({ ...bond, frequency }, firstAccrual(bond, frequency, end, clock), end, "maturity");
  const maturity = yearsTo(schedule[schedule.length - 1].end, clock);
  const periods = schedule.filter((period) => period.end > today);
  const cashflows = periods.map(
    (period, i): Cashflow => ({
      time: yearsTo(period.end, clock),
      amount: couponRate * couponFraction(period, dayCount) + (i === periods.length - 1 ? 1 : 0),
    }),
  );
  const accruedAt = (time: number): number => {
    const date = today + Math.round(365 * (time + clock.elapsed));
    const period = periods.find((one) => one.end > date);
    return period ? couponRate * couponFraction(period, dayCount, date) : 0;
  };
  return { maturity, cashflows: periods.length > 0 ? cashflows : [{ time: maturity, amount: 1 }], accruedAt };
}

export function isDatedBond(bond: CouponBond): boolean {
  return isDate(bond.maturity) || isDate(bond.start) || hasConventions(bond);
}

export function couponsOf(bond: CouponBond, frequency: number, clock: Clock): Coupons {
  return isDatedBond(bond) ? datedCoupons(bond, frequency, clock) : evenCoupons(bond, frequency, clock);
}

// The rights to redeem a bond early, as one option on its remaining payments.

import { DAYS_A_YEAR } from "@x/curves/internal";
import type { Cashflow } from "@x/rates-models";
import { invalid } from "../request/errors.js";
import type { CouponBond, Right, Time } from "../request/instrument.js";
import { LIMITS } from "../request/limits.js";
import type { BermudanClaim, ClaimExercise } from "./claims.js";
import type { Clock } from "./clock.js";
import { type BondDay, type Coupons, pointOf } from "./coupons.js";
import { firstFrom } from "./legs.js";
import { requireFewExercises, SAME_TIME } from "./timeline.js";

/** A day on which a bond may be redeemed, at a clean price. */
export interface RedemptionDay extends BondDay {
  readonly price: number;
  /** Whether it is just one of the days of a continuous right: no coupon is paid on it, and no price changes. */
  readonly ordinary: boolean;
}

export interface Redemptions {
  readonly calls: readonly RedemptionDay[];
  readonly puts: readonly RedemptionDay[];
}

const RIGHTS: readonly Right[] = ["call", "put"];

/** The field that makes a bond callable or puttable, if it has one. */
function fieldOf(bond: CouponBond, right: Right): `${Right}${"From" | "Schedule"}` | undefined {
  const [from, schedule] = [`${right}From`, `${right}Schedule`] as const;
  if (bond[from] !== undefined && bond[schedule] !== undefined)
    throw invalid(`instrument.${schedule}`, `cannot go with ${from}: give one of them`);
  if (bond[`${right}Price`] !== undefined && bond[from] === undefined)
    throw invalid(`instrument.${right}Price`, `needs ${from}`);
  const field = bond[from] === undefined ? bond[schedule] && schedule : from;
  if (bond[`${right}Style`] && !field) throw invalid(`instrument.${right}Style`, `needs ${from} or ${schedule}`);
  return field;
}

export function redemptionField(bond: CouponBond): string | undefined {
  const [call, put] = RIGHTS.map((right) => fieldOf(bond, right));
  return call ?? put;
}

function daysOf(bond: CouponBond, right: Right, coupons: Coupons, clock: Clock, warnings: string[]): RedemptionDay[] {
  const field = fieldOf(bond, right);
  if (!field) return [];
  const { maturity, points, today, day, on } = coupons;
  const listed = bond[`${right}Schedule`];
  const style = bond[`${right}Style`] ?? (listed ? "dates" : "coupons");
  const given = listed ?? [{ time: bond[`${right}From`] as Time, price: bond[`${right}Price`] ?? 1 }];
  const entries = given.map(({ time, price }, i) => {
    const path = listed ? `${field}[${i}].time` : field;
    const point = pointOf(coupons, time, path, clock);
    const first = on(point, style !== "continuous");
    if (first.time > maturity - SAME_TIME)
      throw invalid(`instrument.${path}`, `must come before the maturity, ${bond.maturity}, got ${time}`);
    return { point, price, first };
  });
  const late = entries.findIndex(({ first }, i) => i > 0 && first.time <= entries[i - 1].first.time);
  if (late >= 0) throw invalid(`instrument.${field}[${late}].time`, "must come after the time before it");
  if (style === "continuous")
    requireFewExercises(
      Math.ceil(DAYS_A_YEAR * (maturity - Math.max(entries[0].first.time, 0))),
      field,
      LIMITS.exerciseDays,
    );
  const days = entries.flatMap(({ point, price, first }, i): RedemptionDay[] => {
    const until = (entries[i + 1]?.first.time ?? maturity) - SAME_TIME;
    const onCoupons = style === "dates" ? [] : points.map((one) => on(one, true));
    const marked = [first, ...onCoupons.filter(({ time }) => time > first.time && time < until)];
    const all = marked.map((one) => ({ ...one, price, ordinary: false }));
    if (style !== "continuous") return all;
    const from = Math.max(point, today);
    for (let k = 0, next = on(from, false); next.time < until; next = on(from + day * ++k, false))
      if (!marked.some(({ time }) => Math.abs(time - next.time) < 0.5 / DAYS_A_YEAR))
        all.push({ ...next, price, ordinary: k > 0 });
    return all.sort((a, b) => a.time - b.time);
  });
  const left = days.filter(({ time }) => time >= 0);
  if (style !== "continuous") requireFewExercises(left.length, field);
  if (left.length === 0 && listed && style === "dates")
    warnings.push(
      `Every date of instrument.${field} has passed, so the bond is priced without that right. If the last price still holds, set ${right}Style to coupons or continuous.`,
    );
  return left;
}

export function redemptionsOf(bond: CouponBond, coupons: Coupons, clock: Clock, warnings: string[]): Redemptions {
  const [calls, puts] = RIGHTS.map((right) => daysOf(bond, right, coupons, clock, warnings));
  return { calls, puts };
}

/**
 * The option of whoever may redeem, with every amount discounted at the `spread`. With both rights it is the holder's
 * put, which the issuer may cancel by paying the call price: max(put, min(call, holding on)).
 */
export function redemptionClaim(
  { calls, puts }: Redemptions,
  cashflows: readonly Cashflow[],
  spread: number,
): BermudanClaim {
  const sign = puts.length > 0 ? 1 : -1;
  const given = cashflows.map(({ time, amount }) => ({ time, amount: -sign * amount * Math.exp(-spread * time) }));
  const times = cashflows.map(({ time }) => time);
  const byTime = (days: readonly RedemptionDay[]): Map<number, RedemptionDay> =>
    new Map(days.map((one) => [one.time, one]));
  const [callAt, putAt] = [byTime(calls), byTime(puts)];
  const exercises = [...new Set([...callAt.keys(), ...putAt.keys()])]
    .sort((a, b) => a - b)
    .map((time): ClaimExercise => {
      const [call, put] = [callAt.get(time), putAt.get(time)];
      const { price, accrued } = (put ?? call) as RedemptionDay;
      const discount = Math.exp(-spread * time);
      const flows = [
        { time, amount: sign * discount * (price + accrued) },
        ...given.slice(firstFrom(times, time + SAME_TIME)),
      ];
      const ordinary = call?.ordinary !== false && put?.ordinary !== false;
      if (!(call && sign > 0)) return { time, cashflows: flows, ordinary };
      const penalty = discount * Math.max(call.price + call.accrued - price - accrued, 0);
      return { time, cashflows: flows, ordinary, penalty, writerOnly: !put };
    });
  return { kind: "bermudan", exercises };
}

// The right to redeem a bond early, as a Bermudan option on its remaining payments.

import { formatDate } from "@x/curves";
import { invalid } from "../request/errors.js";
import type { CouponBond, Right, Time } from "../request/instrument.js";
import type { BermudanClaim } from "./claims.js";
import { type Clock, dateOf, yearsOf } from "./clock.js";
import { type Coupons, isDatedBond } from "./coupons.js";
import { requireFewExercises } from "./periods.js";

const FIELDS = ["callFrom", "callSchedule", "putFrom", "putSchedule"] as const;
type RedemptionField = (typeof FIELDS)[number];

/** Times this near, a few seconds, are one: a call on a coupon date leaves that coupon to the holder. */
const SAME_TIME: number = 1e-7;

/** The one field that makes a bond callable or puttable, if it has one. */
export function redemptionField(bond: CouponBond): RedemptionField | undefined {
  const [field, second] = FIELDS.filter((name) => bond[name] !== undefined);
  if (second)
    throw invalid(`instrument.${second}`, `cannot go with ${field}: a bond takes one of ${FIELDS.join(", ")}`);
  if (bond.callPrice !== undefined && field !== "callFrom") throw invalid("instrument.callPrice", "needs callFrom");
  if (bond.putPrice !== undefined && field !== "putFrom") throw invalid("instrument.putPrice", "needs putFrom");
  return field;
}

/** The claim of the issuer (a call) or the holder (a put); none if every date of it has passed. */
export function redemptionClaim(
  bond: CouponBond,
  field: RedemptionField,
  { cashflows, maturity, accruedAt }: Coupons,
  clock: Clock,
): BermudanClaim | undefined {
  const right: Right = field.startsWith("call") ? "call" : "put";
  const timeOf = (given: Time, path: string): number => {
    // On a bond with dates, "2y" is two calendar years, like its coupons.
    const time = yearsOf(isDatedBond(bond) ? formatDate(dateOf(given, path, clock)) : given, path, bond, clock);
    if (time > maturity - SAME_TIME)
      throw invalid(`instrument.${path}`, `must come before the maturity, ${bond.maturity}, got ${given}`);
    return cashflows.find((flow) => Math.abs(flow.time - time) < SAME_TIME)?.time ?? time;
  };
  let dates: { time: number; price: number }[];
  if (field === "callFrom" || field === "putFrom") {
    const first = timeOf(bond[field] as Time, field);
    const later = cashflows.slice(0, -1).filter(({ time }) => time > first);
    const price = bond.callPrice ?? bond.putPrice ?? 1;
    dates = [{ time: first, price }, ...later.map(({ time }) => ({ time, price }))];
  } else {
    dates = (bond[field] ?? []).map(({ time, price }, i) => ({ time: timeOf(time, `${field}[${i}].time`), price }));
    const late = dates.findIndex(({ time }, i) => i > 0 && time <= dates[i - 1].time);
    if (late >= 0) throw invalid(`instrument.${field}[${late}].time`, "must come after the time before it");
  }
  const exercises = dates
    .filter(({ time }) => time >= 0)
    .map(({ time, price }) => ({ time, strike: price + accruedAt(time) }));
  requireFewExercises(exercises.length, field);
  if (exercises.length === 0) return undefined;
  return { kind: "bermudan", right, exercises, cashflows: cashflows.filter(({ time }) => time > exercises[0].time) };
}

import * as z from "zod/mini";
import { conventions, lag } from "./convention-schemas.js";
import {
  anyNumber,
  between,
  choice,
  described,
  frequency,
  list,
  nonNegative,
  plausibly,
  positive,
  type ShapeOf,
  time,
} from "./fields.js";
import type { BondTerms, BusinessDays, CouponBond, Redemption, RedemptionStyle } from "./instrument.js";
import { LIMITS } from "./limits.js";

export function couponTerms(): ShapeOf<Pick<CouponBond, "maturity" | "couponRate" | "frequency">> {
  return {
    maturity: time("When it repays", [0, 30]),
    couponRate: anyNumber("The coupon a year", [0, 0.1]),
    frequency: plausibly(
      described(z.union([frequency(), z.literal("continuous")]), "Payments a year, or continuous", [1, 12]),
      [0, 366],
    ),
  };
}

export function recovery(): z.ZodMiniOptional<z.ZodMiniType<number>> {
  return z.optional(between(0, 1, "The share of face value paid at default (0)"));
}

export function bondTerms(): ShapeOf<Omit<BondTerms, keyof BusinessDays>> {
  return {
    ...couponTerms(),
    start: z.optional(time("When interest starts", [0, 5])),
    ...conventions("ACT/ACT"),
    firstCoupon: z.optional(time("The first coupon date, from which the schedule steps forward", [0, 5])),
    accrual: z.optional(
      choice(["unadjusted", "adjusted"], "Whether interest runs between unrolled dates (unadjusted) or rolled ones"),
    ),
    spread: z.optional(anyNumber("What is added to the continuous discount rate (0)", [-0.01, 0.05])),
  };
}

function redemptionPrice(description: string): z.ZodMiniType<number> {
  return plausibly(nonNegative(description, [0.95, 1.1]), [0.05, 3]);
}

function schedule(who: string): z.ZodMiniOptional<z.ZodMiniType<Redemption[]>> {
  const entry = z.strictObject({ time: time("When", [0, 30]), price: redemptionPrice("The clean price paid") });
  return z.optional(list(entry, LIMITS.cashflows, `When, and at what price, the ${who} may redeem`));
}

function style(right: string): z.ZodMiniOptional<z.ZodMiniType<RedemptionStyle>> {
  const description = `Whether a price holds on its date, on each coupon date until the next entry, or on every day (dates; coupons with ${right}From)`;
  return z.optional(choice(["dates", "coupons", "continuous"], description));
}

export function couponBondFields(): ShapeOf<Omit<CouponBond, "type" | "notional" | keyof BusinessDays>> {
  return {
    ...bondTerms(),
    recovery: recovery(),
    settlementDays: lag("Business days from today to settlement (0)", 30),
    marketPrice: z.optional(
      plausibly(positive("A clean price per unit, for yields and the option-adjusted spread", [0.8, 1.2]), [0.01, 4]),
    ),
    callFrom: z.optional(time("When the issuer may first redeem, as on each later coupon date", [0, 10])),
    callPrice: z.optional(redemptionPrice("The clean price that goes with callFrom (1)")),
    callSchedule: schedule("issuer"),
    callStyle: style("call"),
    putFrom: z.optional(time("When the holder may first redeem, as on each later coupon date", [0, 10])),
    putPrice: z.optional(redemptionPrice("The clean price that goes with putFrom (1)")),
    putSchedule: schedule("holder"),
    putStyle: style("put"),
  };
}

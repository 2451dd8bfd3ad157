import { BUSINESS_DAY_RULES, CALENDARS, DAY_COUNTS, type DayCount, STUBS } from "@x/curves";
import * as z from "zod/mini";
import {
  anyNumber,
  between,
  choice,
  described,
  list,
  nonNegative,
  positive,
  type TypicalRange,
  time,
  wholeNumber,
} from "./fields.js";
import type {
  BusinessDays,
  Conventions,
  CouponBond,
  InstrumentSpec,
  InstrumentType,
  RateStrip,
  Redemption,
  Right,
  Time,
  UnderlyingOption,
} from "./instrument.js";
import { LIMITS } from "./limits.js";
import type { Variants } from "./validate.js";

function strike(
  description: string,
  typical: TypicalRange,
  level: z.ZodMiniType<number> = z.number(),
): z.ZodMiniType<number | "atm"> {
  return described(z.union([level, z.literal("atm")]), `${description}, or atm`, typical);
}

const frequency = (): z.ZodMiniType<number> =>
  described(z.number().check(z.gt(0), z.lte(366)), "Payments a year", [1, 12]);
const right = (): z.ZodMiniType<Right> => choice(["call", "put"], "The right to buy or to sell");
const expiry = (): z.ZodMiniType<Time> => time("When the option expires", [0, 10]);
const RATES: TypicalRange = [-0.01, 0.1];

function instrument<Type extends InstrumentType, Shape extends z.core.$ZodShape>(
  type: Type,
  shape: Shape,
): z.ZodMiniObject<
  { type: z.ZodMiniLiteral<Type> } & Shape & { notional: z.ZodMiniOptional<z.ZodMiniNumber<number>> }
> {
  const notional = z.optional(anyNumber("The size of the position; negative if short (1)", [1, 1e7]));
  const calendar = z.optional(choice(CALENDARS, "The holidays that dates avoid"));
  const businessDayRule = z.optional(
    choice(BUSINESS_DAY_RULES, "How a date moves off a holiday (modified-following, with a calendar)"),
  );
  return z.strictObject({ type: z.literal(type), ...shape, notional, calendar, businessDayRule }) as never;
}

type ShapeOf<Fields> = {
  [Key in keyof Fields]-?: undefined extends Fields[Key]
    ? z.ZodMiniOptional<z.ZodMiniType<NonNullable<Fields[Key]>>>
    : z.ZodMiniType<Fields[Key]>;
};

function conventions(usual: DayCount): ShapeOf<Omit<Conventions, keyof BusinessDays>> {
  return {
    dayCount: z.optional(choice(DAY_COUNTS, `How interest accrues between dates (${usual})`)),
    stub: z.optional(choice(STUBS, "Where the days that make no whole period go (short-first)")),
    endOfMonth: z.optional(described(z.boolean(), "Whether a schedule from a month's end keeps to month ends")),
  };
}

function couponTerms(): ShapeOf<Pick<CouponBond, "maturity" | "couponRate" | "frequency" | "recovery">> {
  return {
    maturity: time("When it repays", [0, 30]),
    couponRate: anyNumber("The coupon a year", [0, 0.1]),
    frequency: described(z.union([frequency(), z.literal("continuous")]), "Payments a year, or continuous", [1, 12]),
    recovery: z.optional(between(0, 1, "The share of face value paid at default (0)")),
  };
}

function redemptions(description: string): z.ZodMiniOptional<z.ZodMiniType<Redemption[]>> {
  const price = nonNegative("The clean price paid", [0.95, 1.1]);
  return z.optional(list(z.strictObject({ time: time("When", [0, 30]), price }), LIMITS.cashflows, description));
}

function strip(): ShapeOf<Omit<RateStrip, "notional" | keyof BusinessDays>> {
  return {
    start: time("The first reset", [0, 5]),
    maturity: time("The last payment", [1, 30]),
    frequency: frequency(),
    index: z.optional(
      choice(["term", "overnight"], "A rate fixed at the start of each period (term), or compounded through it"),
    ),
    fixing: z.optional(anyNumber("The rate of the period that is running; if overnight, compounded so far", RATES)),
    ...conventions("ACT/365F"),
  };
}

function underlyingOption(type: UnderlyingOption["type"], typical: TypicalRange): z.ZodMiniType<UnderlyingOption> {
  return instrument(type, {
    right: right(),
    expiry: expiry(),
    strike: strike("The strike", typical, nonNegative("The strike", typical)),
    exercise: z.optional(choice(["european", "american"], "At expiry (european), or at any time until then")),
  });
}

export const INSTRUMENT_SCHEMAS: Variants<InstrumentSpec> = {
  "zero-bond": () => instrument("zero-bond", { maturity: time("When it pays", [0, 30]) }),
  "coupon-bond": () =>
    instrument("coupon-bond", {
      ...couponTerms(),
      start: z.optional(time("When interest starts", [0, 5])),
      callFrom: z.optional(time("When the issuer may first redeem, as on each later coupon date", [0, 10])),
      callPrice: z.optional(nonNegative("The clean price that goes with callFrom (1)", [0.95, 1.1])),
      callSchedule: redemptions("When, and at what price, the issuer may redeem"),
      putFrom: z.optional(time("When the holder may first redeem, as on each later coupon date", [0, 10])),
      putPrice: z.optional(nonNegative("The clean price that goes with putFrom (1)", [0.95, 1.1])),
      putSchedule: redemptions("When, and at what price, the holder may redeem"),
      ...conventions("ACT/ACT"),
    }),
  "bond-portfolio": () =>
    instrument("bond-portfolio", {
      bonds: list(
        z.strictObject({
          ...couponTerms(),
          dayCount: conventions("ACT/ACT").dayCount,
          notional: z.optional(positive("The face value held of each issuer (1)", [1, 1e7])),
          issuers: z.optional(
            wholeNumber(1, LIMITS.issuers, "How many issuers, each defaulting on its own (1)", [1, 100]),
          ),
          hazard: z.optional(positive("Their hazard today (the model's)", [0.001, 0.15])),
        }),
        LIMITS.holdings,
        "The bonds that are held",
      ),
      hazardCorrelation: z.optional(between(0, 1, "The correlation of any two issuers' log hazards (1)")),
      horizon: z.optional(time("Until when defaults count as losses (1)", [0.25, 10])),
      confidence: z.optional(
        between(0.5, 0.999999, "The level of the value at risk and the expected shortfall (0.99)", [0.9, 0.999]),
      ),
    }),
  "zero-bond-option": () =>
    instrument("zero-bond-option", {
      right: right(),
      expiry: expiry(),
      maturity: time("When the bond pays, from today", [0, 30]),
      strike: strike("The price paid for the bond", [0.3, 1.1]),
    }),
  "coupon-bond-option": () =>
    instrument("coupon-bond-option", {
      right: right(),
      expiry: expiry(),
      strike: strike("The price paid for the cash flows", [0.5, 1.5]),
      cashflows: list(
        z.strictObject({ time: time("When it is paid", [0, 30]), amount: anyNumber("The amount", [0, 1.1]) }),
        LIMITS.cashflows,
        "The payments, all after the expiry",
      ),
    }),
  swaption: () =>
    instrument("swaption", {
      side: choice(["payer", "receiver"], "Whether the holder would pay or receive the fixed rate"),
      expiry: expiry(),
      tenor: time("The length of the swap", [1, 30]),
      frequency: frequency(),
      fixedRate: strike("The fixed rate", RATES),
      exercise: z.optional(
        choice(["european", "bermudan"], "At expiry (european), or also on each later fixed date but the last"),
      ),
      ...conventions("ACT/365F"),
    }),
  cap: () => instrument("cap", { ...strip(), strike: strike("The cap rate", RATES) }),
  floor: () => instrument("floor", { ...strip(), strike: strike("The floor rate", RATES) }),
  collar: () =>
    instrument("collar", {
      ...strip(),
      capStrike: strike("The rate of the cap that is bought", RATES),
      floorStrike: strike("The rate of the floor that is sold", RATES),
    }),
  "european-option": () => underlyingOption("european-option", [0.5, 1.5]),
  "spread-option": () => underlyingOption("spread-option", [0, 0.06]),
};

import * as z from "zod/mini";
import { bondTerms, couponBondFields, couponTerms, recovery } from "./bond-schemas.js";
import { businessDays, conventions, floatingLegFields, indexFields, lag } from "./convention-schemas.js";
import { cdsOptionSchema, cdsSchema } from "./credit.js";
import {
  anyNumber,
  anySize,
  between,
  choice,
  described,
  frequency,
  list,
  nonNegative,
  plausibly,
  positive,
  RATES,
  type ShapeOf,
  type TypicalRange,
  time,
  wholeNumber,
} from "./fields.js";
import type {
  BusinessDays,
  IndexConventions,
  InstrumentSpec,
  InstrumentType,
  RateStrip,
  Right,
  SwapTerms,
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

const right = (): z.ZodMiniType<Right> => choice(["call", "put"], "The right to buy or to sell");
const expiry = (): z.ZodMiniType<Time> => time("When the option expires", [0, 10]);
function instrument<Type extends InstrumentType, Shape extends z.core.$ZodShape>(
  type: Type,
  shape: Shape,
): z.ZodMiniObject<
  { type: z.ZodMiniLiteral<Type> } & Shape & { notional: z.ZodMiniOptional<z.ZodMiniNumber<number>> }
> {
  const notional = z.optional(anySize(anyNumber("The size of the position; negative if short (1)", [1, 1e7])));
  return z.strictObject({ type: z.literal(type), ...shape, notional, ...businessDays() }) as never;
}

function floatingRate(): ShapeOf<Omit<IndexConventions, keyof BusinessDays>> {
  const fixing = (): z.ZodMiniNumber<number> => anyNumber("The simple rate of a period that has begun", RATES);
  const step = z.strictObject({
    from: time("From when", [0, 30]),
    notional: anySize(anyNumber("The notional of the periods that start from then on", [1, 1e7])),
  });
  return {
    frequency: z.optional(frequency("Payments a year; needed unless an index is named")),
    ...indexFields(),
    fixing: z.optional(
      described(
        z.union([fixing(), list(fixing(), LIMITS.cashflows, "Oldest first")]),
        "The rate of each unpaid period that has begun; if overnight, compounded so far",
        RATES,
      ),
    ),
    notionals: z.optional(list(step, LIMITS.cashflows, "Later notionals, by rising time")),
    ...conventions("the index's, or ACT/365F"),
  };
}

function swapTerms(): ShapeOf<Omit<SwapTerms, "notional" | "side" | keyof BusinessDays>> {
  return {
    tenor: time("The length of the swap", [1, 30]),
    fixedRate: strike("The fixed rate", RATES),
    start: z.optional(time("When the swap starts (spot; for a swaption, spotLag after its expiry)", [0, 10])),
    ...floatingRate(),
    ...floatingLegFields(),
    spread: z.optional(anyNumber("What is added to the floating rate (0)", [-0.01, 0.02])),
  };
}

function strip(): ShapeOf<Omit<RateStrip, "notional" | keyof BusinessDays>> {
  const start = z.optional(
    time("The first reset (spot, with a named index)", [0, 5]),
  ) as z.ZodMiniType as z.ZodMiniType<Time>;
  return { start, maturity: time("The last payment", [1, 30]), ...floatingRate() };
}

function underlyingOption(type: UnderlyingOption["type"], typical: TypicalRange): z.ZodMiniType<UnderlyingOption> {
  const level = strike("The strike", typical, nonNegative("The strike", typical));
  return instrument(type, {
    right: right(),
    expiry: expiry(),
    strike: type === "european-option" ? anySize(level) : level,
    exercise: z.optional(choice(["european", "american"], "At expiry (european), or at any time until then")),
  });
}

export const INSTRUMENT_SCHEMAS: Variants<InstrumentSpec> = {
  "zero-bond": () => instrument("zero-bond", { maturity: time("When it pays", [0, 30]) }),
  "coupon-bond": () => instrument("coupon-bond", couponBondFields()),
  "bond-portfolio": () =>
    instrument("bond-portfolio", {
      bonds: list(
        z.strictObject({
          ...couponTerms(),
          recovery: recovery(),
          dayCount: conventions("ACT/ACT").dayCount,
          notional: z.optional(anySize(positive("The face value held of each issuer (1)", [1, 1e7]))),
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
      strike: plausibly(strike("The price paid for the bond", [0.3, 1.1]), [-3, 3]),
    }),
  "coupon-bond-option": () =>
    instrument("coupon-bond-option", {
      right: right(),
      expiry: expiry(),
      strike: anySize(strike("The price paid for the cash flows; clean, for a bond", [0.5, 1.5])),
      cashflows: z.optional(
        list(
          z.strictObject({
            time: time("When it is paid", [0, 30]),
            amount: anySize(anyNumber("The amount", [0, 1.1])),
          }),
          LIMITS.cashflows,
          "The payments, all after the expiry",
        ),
      ),
      bond: z.optional(
        described(
          z.strictObject({ type: z.optional(z.literal("coupon-bond")), ...bondTerms(), ...businessDays() }),
          "A bond by its terms, in place of cashflows",
        ),
      ),
    }),
  swap: () =>
    instrument("swap", {
      side: choice(["payer", "receiver"], "Whether the fixed rate is paid or received"),
      ...swapTerms(),
    }),
  swaption: () =>
    instrument("swaption", {
      side: choice(["payer", "receiver"], "Whether the holder would pay or receive the fixed rate"),
      expiry: z.optional(time("When the option expires; needed unless exerciseDates are given", [0, 10])),
      ...swapTerms(),
      exercise: z.optional(
        choice(
          ["european", "bermudan", "american"],
          "At expiry (european), also before each later fixed period, or on any day from expiry",
        ),
      ),
      exerciseDates: z.optional(list(time("When", [0, 30]), LIMITS.exercises, "A Bermudan's days of exercise, rising")),
      noticeDays: lag("Business days from a Bermudan's exercise to the period that it enters (spotLag)", 130),
      settlement: z.optional(
        choice(
          ["physical", "cash", "par-yield"],
          "cash is worth the same as physical; par-yield discounts at the swap rate",
        ),
      ),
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
  cds: cdsSchema,
  "cds-option": cdsOptionSchema,
};

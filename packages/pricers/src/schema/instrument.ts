import * as z from "zod/mini";
import { LIMITS } from "../limits.js";
import { anyNumber, between, choice, described, list, nonNegative, type TypicalRange } from "./fields.js";
import type { Variants } from "./validate.js";

/** Years from today, a term such as `5y` or `6m`, or a date `YYYY-MM-DD` (which needs the request's `valuationDate`). */
export type Time = number | string;
/** A decimal, or `atm` for the forward rate. */
export type StrikeRate = number | "atm";
export type Right = "call" | "put";

interface Sized {
  /** Negative for a short position (1). */
  readonly notional?: number;
}

export interface ZeroBond extends Sized {
  readonly type: "zero-bond";
  readonly maturity: Time;
}

export interface CouponBond extends Sized {
  readonly type: "coupon-bond";
  readonly maturity: Time;
  readonly couponRate: number;
  readonly frequency: number | "continuous";
  readonly recovery?: number;
}

export interface ZeroBondOption extends Sized {
  readonly type: "zero-bond-option";
  readonly right: Right;
  readonly expiry: Time;
  readonly maturity: Time;
  readonly strike: number | "atm";
}

export interface CouponBondOption extends Sized {
  readonly type: "coupon-bond-option";
  readonly right: Right;
  readonly expiry: Time;
  readonly strike: number | "atm";
  readonly cashflows: readonly { readonly time: Time; readonly amount: number }[];
}

export interface Swaption extends Sized {
  readonly type: "swaption";
  readonly side: "payer" | "receiver";
  readonly expiry: Time;
  /** The swap's length, or the date on which it ends. */
  readonly tenor: Time;
  readonly frequency: number;
  readonly fixedRate: StrikeRate;
  readonly exercise?: "european" | "bermudan";
}

export interface RateStrip extends Sized {
  readonly start: Time;
  readonly maturity: Time;
  readonly frequency: number;
  /** `term` fixes at the start of each period; `overnight` compounds through it, like SOFR or €STR. */
  readonly index?: "term" | "overnight";
}

export interface CapOrFloor extends RateStrip {
  readonly type: "cap" | "floor";
  readonly strike: StrikeRate;
}

export interface Collar extends RateStrip {
  readonly type: "collar";
  readonly capStrike: StrikeRate;
  readonly floorStrike: StrikeRate;
}

export interface UnderlyingOption extends Sized {
  readonly type: "european-option" | "spread-option";
  readonly right: Right;
  readonly expiry: Time;
  readonly strike: number | "atm";
  readonly exercise?: "european" | "american";
}

export type InstrumentSpec =
  ZeroBond | CouponBond | ZeroBondOption | CouponBondOption | Swaption | CapOrFloor | Collar | UnderlyingOption;
export type InstrumentType = InstrumentSpec["type"];

function time(description: string, typical: TypicalRange): z.ZodMiniType<Time> {
  return described(
    z.union([z.number().check(z.gte(0), z.lte(LIMITS.years)), z.string()]),
    `${description}: years, a term such as 5y, or a date`,
    typical,
  );
}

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
  return z.strictObject({ type: z.literal(type), ...shape, notional }) as never;
}

type ShapeOf<Fields> = {
  [Key in keyof Fields]-?: undefined extends Fields[Key]
    ? z.ZodMiniOptional<z.ZodMiniType<NonNullable<Fields[Key]>>>
    : z.ZodMiniType<Fields[Key]>;
};

function strip(): ShapeOf<Omit<RateStrip, "notional">> {
  return {
    start: time("The first reset", [0, 5]),
    maturity: time("The last payment", [1, 30]),
    frequency: frequency(),
    index: z.optional(
      choice(["term", "overnight"], "A rate fixed at the start of each period (term), or compounded through it"),
    ),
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
      maturity: time("When it repays", [0, 30]),
      couponRate: anyNumber("The coupon a year", [0, 0.1]),
      frequency: described(z.union([frequency(), z.literal("continuous")]), "Payments a year, or continuous", [1, 12]),
      recovery: z.optional(between(0, 1, "The share of face value paid at default (0)")),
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

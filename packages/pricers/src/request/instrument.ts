import type { BusinessDayRule, Calendar, DayCount, Stub } from "@x/curves";

/** Years from today, a term such as `5y` or `6m`, or a date `YYYY-MM-DD` (which needs the request's `valuationDate`). */
export type Time = number | string;
/** A decimal, or `atm` for the forward rate. */
export type StrikeRate = number | "atm";
export type Right = "call" | "put";

/** How dates move off weekends and holidays. With either field, a term such as `5y` counts calendar months. */
export interface BusinessDays {
  readonly calendar?: Calendar;
  /** `modified-following` with a calendar, and `unadjusted` without. */
  readonly businessDayRule?: BusinessDayRule;
}

/** The conventions of a schedule. Any of them makes it one of dates. */
export interface Conventions extends BusinessDays {
  /** `ACT/ACT` for a bond, and `ACT/365F` otherwise. */
  readonly dayCount?: DayCount;
  readonly stub?: Stub;
  readonly endOfMonth?: boolean;
}

/** A day on which a bond may be redeemed early, at a clean price per unit of face value. */
export interface Redemption {
  readonly time: Time;
  readonly price: number;
}

interface Sized extends BusinessDays {
  /** Negative for a short position (1). */
  readonly notional?: number;
}

/** The conventions of a floating rate and of the swap on it. A named `index` sets those that are not given. */
export interface IndexConventions extends Conventions {
  /**
   * `SOFR`, `ESTR`, `SONIA`, `TONA`, `EURIBOR-3M` or `EURIBOR-6M`. Or only the kind of rate: `term` (the default) fixes
   * at the start of each period, and `overnight` compounds through it.
   */
  readonly index?: string;
  /** Business days from today to spot, from which terms count, and from a term rate's fixing to its period. */
  readonly spotLag?: number;
  /** Business days from the end of a period to its payment. */
  readonly paymentLag?: number;
  /** Payments a year; needed unless an index is named. */
  readonly frequency?: number;
  /** The notional of the periods that start on or after each time. */
  readonly notionals?: readonly NotionalStep[];
  /** The simple rate of each unpaid period that has begun, oldest first; for an overnight rate, compounded so far. */
  readonly fixing?: number | readonly number[];
}

export interface NotionalStep {
  readonly from: Time;
  readonly notional: number;
}

export interface ZeroBond extends Sized {
  readonly type: "zero-bond";
  readonly maturity: Time;
}

/** When a right holds: on its `dates` alone, on each of the `coupons` until the next entry, or on every day. */
export type RedemptionStyle = "dates" | "coupons" | "continuous";

/** What a bond pays, and when. */
export interface BondTerms extends Conventions {
  readonly maturity: Time;
  readonly couponRate: number;
  readonly frequency: number | "continuous";
  /** The day on which interest starts. Left out, every period is a whole one. */
  readonly start?: Time;
  /** The schedule steps forward from this date, so both ends may have a stub. */
  readonly firstCoupon?: Time;
  /** Whether interest runs between unrolled dates (the default) or rolled ones. Payments roll in either case. */
  readonly accrual?: "unadjusted" | "adjusted";
  /** What is added to the continuous discount rate (0). */
  readonly spread?: number;
}

export interface CouponBond extends Sized, BondTerms {
  readonly type: "coupon-bond";
  readonly recovery?: number;
  /** Business days from today to the day on which a purchase settles (0). */
  readonly settlementDays?: number;
  /** A clean price per unit of face value, from which yields and the option-adjusted spread follow. */
  readonly marketPrice?: number;
  /** The issuer may redeem then and on each later coupon date, at `callPrice` (1) plus accrued interest. */
  readonly callFrom?: Time;
  readonly callPrice?: number;
  readonly callSchedule?: readonly Redemption[];
  readonly callStyle?: RedemptionStyle;
  /** The holder may redeem then and on each later coupon date, at `putPrice` (1) plus accrued interest. */
  readonly putFrom?: Time;
  readonly putPrice?: number;
  readonly putSchedule?: readonly Redemption[];
  readonly putStyle?: RedemptionStyle;
}

/** One line of a portfolio: like bonds of one or more issuers, each of which defaults on its own. */
export interface PortfolioBond
  extends Pick<CouponBond, "maturity" | "couponRate" | "frequency" | "recovery" | "dayCount"> {
  /** The face value held of each issuer (1). */
  readonly notional?: number;
  /** How many issuers (1). */
  readonly issuers?: number;
  /** Their hazard today (the model's). */
  readonly hazard?: number;
}

export interface BondPortfolio extends Sized {
  readonly type: "bond-portfolio";
  readonly bonds: readonly PortfolioBond[];
  /** The correlation of any two issuers' log hazards: the share of their variance that is common (1). */
  readonly hazardCorrelation?: number;
  /** Defaults until then count as losses (1). */
  readonly horizon?: Time;
  /** The level of the value at risk and the expected shortfall (0.99). */
  readonly confidence?: number;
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
  readonly cashflows?: readonly { readonly time: Time; readonly amount: number }[];
  /** A bond in place of `cashflows`. The strike is then clean: accrued interest at expiry is added to it. */
  readonly bond?: BondTerms & { readonly type?: "coupon-bond" };
}

/** What a swap and a swaption share. `frequency` and `dayCount` are those of the fixed leg. */
export interface SwapTerms extends Sized, IndexConventions {
  readonly side: "payer" | "receiver";
  /** When the swap starts: at spot, or for a swaption `spotLag` after its expiry. */
  readonly start?: Time;
  /** The swap's length, or the date on which it ends. */
  readonly tenor: Time;
  readonly fixedRate: StrikeRate;
  readonly floatFrequency?: number;
  readonly floatDayCount?: DayCount;
  /** What is added to the floating rate, and not compounded (0). */
  readonly spread?: number;
}

export interface Swap extends SwapTerms {
  readonly type: "swap";
}

export interface Swaption extends SwapTerms {
  readonly type: "swaption";
  /** The first day of exercise; it may be left to `exerciseDates`. */
  readonly expiry?: Time;
  readonly exercise?: "european" | "bermudan" | "american";
  /** A Bermudan's days of exercise, in place of one before each fixed period. */
  readonly exerciseDates?: readonly Time[];
  /** Business days from a Bermudan's exercise to the fixed period that it enters (`spotLag`). */
  readonly noticeDays?: number;
  /** `cash` has the price of `physical` (the default); `par-yield` discounts at the swap rate itself. */
  readonly settlement?: "physical" | "cash" | "par-yield";
}

export interface RateStrip extends Sized, IndexConventions {
  /** `0d` is spot. A request on a named index may leave it out for that. */
  readonly start: Time;
  readonly maturity: Time;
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

/** The standard credit default swap. It needs the request's `creditCurve` and `valuationDate`. */
export interface Cds {
  readonly type: "cds";
  /** Of protection. */
  readonly side: "buyer" | "seller";
  /** A date, or a term of whole quarters from the latest roll. */
  readonly maturity: Time;
  /** The running spread that the buyer pays. */
  readonly coupon: number;
  readonly notional?: number;
}

/** The right to enter a default swap on one name at a running spread, if that name survives to the expiry. */
export interface CdsOption {
  readonly type: "cds-option";
  /** A payer would buy protection. */
  readonly side: "payer" | "receiver";
  readonly expiry: Time;
  readonly maturity: Time;
  readonly strike: StrikeRate;
  /** If false, a payer also collects the loss from a default before the expiry (true). */
  readonly knockOut?: boolean;
  readonly notional?: number;
}

export type InstrumentSpec =
  | ZeroBond
  | CouponBond
  | BondPortfolio
  | ZeroBondOption
  | CouponBondOption
  | Swap
  | Swaption
  | CapOrFloor
  | Collar
  | UnderlyingOption
  | Cds
  | CdsOption;
export type InstrumentType = InstrumentSpec["type"];

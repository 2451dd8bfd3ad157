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

export interface ZeroBond extends Sized {
  readonly type: "zero-bond";
  readonly maturity: Time;
}

export interface CouponBond extends Sized, Conventions {
  readonly type: "coupon-bond";
  readonly maturity: Time;
  readonly couponRate: number;
  readonly frequency: number | "continuous";
  readonly recovery?: number;
  /** The day on which interest starts. Left out, every period is a whole one. */
  readonly start?: Time;
  /** The issuer may redeem then and on each later coupon date, at `callPrice` (1) plus accrued interest. */
  readonly callFrom?: Time;
  readonly callPrice?: number;
  readonly callSchedule?: readonly Redemption[];
  /** The holder may redeem then and on each later coupon date, at `putPrice` (1) plus accrued interest. */
  readonly putFrom?: Time;
  readonly putPrice?: number;
  readonly putSchedule?: readonly Redemption[];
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
  readonly cashflows: readonly { readonly time: Time; readonly amount: number }[];
}

export interface Swaption extends Sized, Conventions {
  readonly type: "swaption";
  readonly side: "payer" | "receiver";
  readonly expiry: Time;
  /** The swap's length, or the date on which it ends. */
  readonly tenor: Time;
  readonly frequency: number;
  readonly fixedRate: StrikeRate;
  readonly exercise?: "european" | "bermudan";
}

export interface RateStrip extends Sized, Conventions {
  readonly start: Time;
  readonly maturity: Time;
  readonly frequency: number;
  /** `term` fixes at the start of each period; `overnight` compounds through it, like SOFR or €STR. */
  readonly index?: "term" | "overnight";
  /** The rate of the period that is running; for an overnight index, the compounded rate so far. */
  readonly fixing?: number;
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
  | ZeroBond
  | CouponBond
  | BondPortfolio
  | ZeroBondOption
  | CouponBondOption
  | Swaption
  | CapOrFloor
  | Collar
  | UnderlyingOption;
export type InstrumentType = InstrumentSpec["type"];

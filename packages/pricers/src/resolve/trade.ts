import type { Rolling } from "@x/curves/internal";
import type { Cashflow, Discounting } from "@x/rates-models";
import type { Optionlet } from "../analytics/implied-volatility.js";
import type { Market } from "../engine/market.js";
import type { Time } from "../request/instrument.js";
import type { BondClaim, Claim } from "./claims.js";
import type { CurveExposures, ProjectedLeg } from "./floating-coupons.js";

/** What an instrument comes to in one market, for a notional of 1. */
export interface Trade {
  /** What a method prices. There is none if the curves alone give the value, or once the trade has expired. */
  readonly claim?: Claim;
  /** The bond that the claim is embedded in, and whether its holder owns (1) or has written (−1) the claim. */
  readonly host?: { readonly bond: BondClaim; readonly sign: 1 | -1 };
  /** The payments that no model bears on, besides the claim. */
  readonly certain?: CertainValue;
  /** What the value is multiplied by, besides the notional (1). */
  readonly size?: number;
  /** The instrument's own figures, such as its forward rate. */
  readonly details: Record<string, number>;
  readonly settlement?: BondSettlement;
  /** The plain options whose common volatility the price implies. One that is sold has a negative annuity. */
  readonly optionlets?: readonly Optionlet[];
  /** For a cap, when the period of each optionlet ends. */
  readonly periodEnds?: readonly number[];
  /** The part of the price that is not theirs: what a default before the expiry pays. */
  readonly frontEndProtection?: number;
  readonly warnings: readonly string[];
  /** For a swap or a cap, its floating leg, and what it pays before a time if the forward rates come true. */
  readonly running?: { readonly floating: ProjectedLeg; paidBy(time: number): number };
  /** For a swaption or a bond that can be redeemed early, the swaps whose volatilities bear on it. */
  quotedSwaps?(): QuotedSwaps;
  /** For early exercise, the swap rate for the rest of the trade from one of its dates, at given bond prices. */
  parRate?(date: number, bonds: Discounting): number;
  /**
   * Adds what the curves do to the amounts of the claim and to the certain value, given the chance that a payment of
   * each option or exercise date changes hands. There is none if the amounts are fixed.
   */
  exposeAmounts?(chanceAt: (option: number, time: number) => number, risk: CurveExposures): void;
  /** Adds the exposures of an optionlet's value, given its derivative by the forward rate. There is none where that is not enough. */
  exposeOptionlet?(optionlet: number, value: number, byForward: number, risk: CurveExposures): void;
}

export interface CertainValue {
  readonly value: number;
  /** The sum of the sizes of what was added up. */
  readonly size: number;
  /** The rising times at which it reads the curves. */
  readonly times: readonly number[];
}

/** What a purchase of a coupon bond settles on. */
export interface BondSettlement {
  readonly time: number;
  readonly accrued: number;
  /** The payments until then, which stay with the seller. */
  readonly paid: readonly Cashflow[];
  readonly spread: number;
  /** The clean price in the market, with the yields that it gives. */
  readonly quote?: { readonly price: number; yields(): Record<string, number> };
}

/** What may be set otherwise than the instrument has it. */
export interface Overrides {
  /** What `atm` stands for, so that it stays where today's market puts it. */
  readonly atm?: number;
  /** A bond's spread. */
  readonly spread?: number;
}

/** An instrument whose dates have been resolved. It gives its trade in any market. */
export type Contract = (market: Market, overrides?: Overrides) => Trade;

export const NO_WARNINGS: readonly string[] = [];

export function expired(field: string, time: Time): Contract {
  const warnings = [`The trade has expired and is worth 0: instrument.${field}, ${time}, has passed.`];
  return () => ({ details: {}, warnings });
}

export function strikeOf(given: number | "atm", forward: number, overrides?: Overrides): number {
  return given === "atm" ? (overrides?.atm ?? forward) : given;
}

/** What is left of a time once the market's clock has moved on. */
export function timeLeft(time: number, { clock }: Market): number {
  return Math.max(time - clock.elapsed, 0);
}

/** A value's derivatives by what describes a swap. */
export interface SwapSlopes {
  readonly annuity: number;
  readonly forward: number;
  readonly strike: number;
  readonly tenor: number;
}

export interface QuotedSwap {
  readonly expiry: number;
  /** That of the plain swap with the same annuity, in years. */
  readonly tenor: number;
  readonly annuity: number;
  readonly forward: number;
  readonly strike: number;
  /** Whether the curves bear on the strike. */
  readonly strikeMoves: boolean;
  /** The right to enter it as the payer (1) or the receiver (−1) of a rate. */
  european(sign: number, rate: number): Trade;
  expose(slopes: SwapSlopes, risk: CurveExposures): void;
}

export interface QuotedSwaps {
  /** How the trade's dates roll; undefined if it counts in years. */
  readonly rolling?: Rolling;
  /** One for each exercise date after today, but for the ordinary days of a continuous right. */
  readonly swaps: readonly QuotedSwap[];
}

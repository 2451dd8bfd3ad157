import type { Optionlet } from "../analytics/implied-volatility.js";
import type { BondClaim, Claim } from "./claims.js";

/** What an instrument comes to, for a notional of 1. */
export interface Trade {
  /** None once the trade has expired. */
  readonly claim?: Claim;
  /** The bond that the claim is embedded in, and whether its holder owns (1) or has written (−1) the claim. */
  readonly host?: { readonly bond: BondClaim; readonly sign: 1 | -1 };
  /** What the claim is multiplied by, besides the notional (1). */
  readonly size?: number;
  /** The instrument's own figures, such as its forward rate. */
  readonly details: Record<string, number>;
  /** A coupon bond's accrued interest. */
  readonly accrued?: number;
  /** The plain options whose common volatility the price implies. */
  readonly optionlets?: readonly Optionlet[];
  readonly warnings: readonly string[];
}

export const NO_WARNINGS: readonly string[] = [];

export function expiredTrade(field: string, time: number | string): Trade {
  return {
    details: {},
    warnings: [`The trade has expired and is worth 0: instrument.${field}, ${time}, has passed.`],
  };
}

/** A strike of 100% or more is almost surely a percentage typed as a decimal. */
export function strikeWarnings(field: string, rate: number): readonly string[] {
  return Math.abs(rate) < 1
    ? NO_WARNINGS
    : [`instrument.${field} is ${100 * rate}%; rates are decimals, so ${rate}% is written ${rate / 100}.`];
}

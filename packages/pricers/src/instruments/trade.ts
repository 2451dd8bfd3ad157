import type { Claim } from "../claims.js";
import type { Optionlet } from "../implied.js";

/** What an instrument comes to, for a notional of 1. */
export interface Trade {
  /** None once the trade has expired. */
  readonly claim?: Claim;
  /** The instrument's own figures, such as its forward rate. */
  readonly details: Record<string, number>;
  /** The plain options whose common volatility the price implies. */
  readonly optionlets?: readonly Optionlet[];
  readonly warnings: readonly string[];
}

export const NO_WARNINGS: readonly string[] = [];

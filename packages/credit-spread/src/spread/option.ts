import { ArgumentError, requireNumber } from "@x/solvers";

/** Pays max(S − strike, 0) if a call and max(strike − S, 0) if a put, on the spread S. */
export interface SpreadOption {
  readonly right: "call" | "put";
  readonly expiry: number;
  readonly strike: number;
}

/** A price for a notional of 1. */
export interface SpreadValuation {
  readonly price: number;
  /** An estimate of the distance to the model's true price; one standard error for a simulation. */
  readonly error: number;
  /** The route that gave the price. */
  readonly method: "closed-form" | "fourier" | "pde" | "laplace-density" | "variance-proxy" | "monte-carlo";
  readonly details?: Readonly<Record<string, number>>;
  readonly warnings?: readonly string[];
}

/** Plain derivatives of the price: by the spread (twice), today's volatility, the passing of time, and today's rate. */
export interface SpreadGreeks {
  readonly delta: number;
  readonly gamma: number;
  readonly vega: number;
  readonly theta: number;
  readonly rho: number;
}

/** Checks an option, and returns 1 for a call and −1 for a put. */
export function signOf({ right, expiry, strike }: SpreadOption): number {
  requireNumber("expiry", expiry, 0);
  requireNumber("strike", strike, 0);
  if (right !== "call" && right !== "put") throw new ArgumentError("right", `must be call or put, got ${right}`);
  return right === "call" ? 1 : -1;
}

import type { Estimate } from "@x/montecarlo";

/** A present value with an estimate of its distance from the model's true price. */
export interface Valuation {
  readonly price: number;
  readonly error: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly details?: Readonly<Record<string, number>>;
  readonly warnings?: readonly string[];
}

/** An approximation's value, with its distance from the true price as its error. */
export function measuredAgainst(truth: Valuation, price: number, details?: Valuation["details"]): Valuation {
  return { price, error: Math.abs(price - truth.price) + truth.error, details, warnings: truth.warnings };
}

/** A simulation's estimate as the valuation `known + scale·mean`; the error is one standard error. */
export function valuationOf(estimate: Estimate, scale: number = 1, known: number = 0): Valuation {
  return {
    price: known + scale * estimate.mean,
    error: Math.abs(scale) * estimate.standardError,
    details: { paths: estimate.paths },
    warnings: estimate.warnings,
  };
}

import type { Estimate } from "@x/montecarlo";

/** A present value with an estimate of its distance from the model's true price. */
export interface Valuation {
  readonly price: number;
  readonly error: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly details?: Readonly<Record<string, number>>;
  readonly warnings?: readonly string[];
  /** Only where they were asked for. */
  readonly sensitivities?: Sensitivities;
}

/** What a method can tell of a price's derivatives, for little more than the price. */
export interface Sensitivities {
  /**
   * For each option or exercise date, the chance that each of its payments changes hands, under the forward measure of that
   * payment's time. That is the derivative of the price by today's value of the payment, as the holder gets it. An option
   * lists its strike first, and an exercise date just its cash flows.
   */
  readonly probabilities: readonly (readonly number[])[];
  /** How far they may be from the true ones; one standard error for a simulation. */
  readonly error: number;
  /** For each exercise date, the same chance for the writer's `penalty`. */
  readonly cancellations?: readonly number[];
  /**
   * The price, up to a constant and to first order, under a model whose parameters are near these, while today's value of
   * every payment stays. Its differences give the derivatives by the parameters.
   */
  nearby?(model: unknown): number;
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

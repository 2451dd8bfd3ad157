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
  /** For an option with many exercise dates: each right of each date, in order, the holder's before the writer's. */
  readonly decisions?: readonly ExerciseDecision[];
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
  /**
   * The derivative of the price, a year, as the expiry, every payment and every change of the model come nearer together,
   * while today's value of every payment stays.
   */
  timeSlope?(): number;
}

/** How one side uses its right on one exercise date. */
export interface ExerciseDecision {
  /** The index of the date. */
  readonly date: number;
  /** 1 for the holder, and −1 for the writer. */
  readonly sign: number;
  /** The chance that the option ends so, under the date's forward measure. */
  readonly probability: number;
  /**
   * The bond prices of that date, by the time of payment from today, at which ending the option and waiting are worth the
   * same. With several states they are those of the mean state on the boundary. A boundary that is hardly reached has none.
   */
  boundary(): { discount(t: number): number } | undefined;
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

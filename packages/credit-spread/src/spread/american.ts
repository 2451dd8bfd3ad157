import { ArgumentError, type ExercisePremium } from "@x/solvers";
import type { SpreadGreeks, SpreadValuation } from "./option.js";
import type { GaussianRates } from "./rates.js";

/** An American option's price. Its delta and gamma come from the same grid, but need those of the European option. */
export interface AmericanValuation extends SpreadValuation {
  readonly amounts: { readonly europeanPrice: number; readonly exercisePremium: number };
  greeks(): Pick<SpreadGreeks, "delta" | "gamma">;
}

export interface European {
  readonly valuation: SpreadValuation;
  greeks(): SpreadGreeks;
}

/** Standard deviations of the log spread that a grid spans each way. */
export const REACH: number = 6;

export function constantRate({ constant }: GaussianRates): number {
  if (constant === undefined)
    throw new ArgumentError("rates.type", "must be constant for an American option, got vasicek");
  return constant;
}

/** A premium that is known to lie between 0 and `most`, with no grid. */
export function boundedPremium(most: number, isExercised: boolean = false): ExercisePremium {
  return { value: 0, slope: 0, curvature: 0, error: most, isExercised, points: 0 };
}

/** The European price and the premium, or else today's `payoff`. The premium's state is the log spread. */
export function americanValuation(
  sign: number,
  spread: number,
  payoff: number,
  european: European,
  premium: ExercisePremium,
): AmericanValuation {
  const { valuation } = european;
  const held = valuation.price + Math.max(premium.value, 0);
  const price = Math.max(premium.isExercised ? valuation.price : held, payoff);
  const exercised = payoff > 0 && price === payoff;
  return {
    price,
    error:
      premium.isExercised && premium.points > 0
        ? 4 * Number.EPSILON * (spread + payoff)
        : valuation.error + premium.error,
    method: premium.points > 0 ? "pde" : valuation.method,
    details: premium.points > 0 ? { spreadPoints: premium.points } : undefined,
    amounts: { europeanPrice: valuation.price, exercisePremium: price - valuation.price },
    warnings: valuation.warnings,
    greeks(): Pick<SpreadGreeks, "delta" | "gamma"> {
      if (exercised) return { delta: sign, gamma: 0 };
      const { delta, gamma } = european.greeks();
      return {
        delta: delta + premium.slope / spread,
        gamma: gamma + (premium.curvature - premium.slope) / spread ** 2,
      };
    },
  };
}

// What the lognormal rate, hazard and volatility models share.
import type { BoundedValue, PathSimulation } from "@x/conditioning";
import { type MonteCarloSettings, simulate } from "@x/montecarlo";
import type { ZodMiniNumber, ZodMiniType } from "zod/mini";
import type { MethodValuation } from "../../models/definition.js";
import { changesOf } from "../../request/changes.js";
import { anyNumber, choice, nonNegative, type TypicalRange, withDefault } from "../../request/fields.js";

/** The fields of a lognormal process other than its level. `name` is what the process stands for. */
export function dynamicsFields(
  name: string,
  volatilities: TypicalRange,
): Record<"drift" | "volatility" | "meanReversion", ZodMiniType<number>> & {
  start: ZodMiniType<"known" | "stationary">;
  changes: ReturnType<typeof changesOf<"volatility">>;
} {
  const volatility = (): ZodMiniNumber<number> =>
    nonNegative(`The volatility σ of the logarithm of the ${name}; 0.25 is 25%`, volatilities);
  return {
    drift: withDefault(anyNumber(`The growth μ of the median ${name}, a year`, [-0.1, 0.1]), 0),
    volatility: volatility(),
    meanReversion: withDefault(nonNegative("The speed a at which that logarithm returns, a year", [0, 1]), 0),
    start: withDefault(
      choice(["known", "stationary"], `Whether today's ${name} is known, or drawn from its long-run law`),
      "known",
    ),
    changes: changesOf({ volatility: volatility() }),
  };
}

/** Bounds further apart than this, per unit of notional, say little about a price. */
const USELESS_WIDTH: number = 0.01;

/** A value between proven bounds. Its error is the larger distance to one of them. */
export function betweenBounds({ value, lower, upper, clipped }: BoundedValue): MethodValuation {
  const error = Math.max(upper - value, value - lower) + 1e-13 * Math.abs(value);
  if (!clipped && upper - lower <= USELESS_WIDTH) return { price: value, error, lower, upper };
  const why = clipped ? "one had to be cut back to the range of a discount factor" : "they are over 1% of par apart";
  const warning = `The bounds are too wide to be of use, and far above the tolerance: ${why}. The method auto gives the true price.`;
  return { price: value, error, lower, upper, warnings: [warning], explainsError: true };
}

export function simulated(simulation: PathSimulation, settings: MonteCarloSettings): MethodValuation {
  const { mean, standardError, paths, warnings } = simulate(simulation, settings);
  return { price: mean, error: standardError, details: { paths, steps: simulation.steps }, warnings };
}

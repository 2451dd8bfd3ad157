import { NumericalError, type VolatilityChange } from "@x/solvers";
import { type Span, stretchesOf } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";

/** Refuses a variance of a log price that has overflowed, as a strongly negative decay makes it. */
export function checkedVariance(variance: number): number {
  if (variance < 1e100) return variance;
  throw new NumericalError(
    "the variance of the bond prices overflows: a decay is too negative, or a volatility too large, for these dates",
  );
}

interface Volatile {
  readonly volatility: number;
  readonly changes?: readonly VolatilityChange[];
}

/** ∫ σ(t)² F′(to − t) dt over a span: what is σ² F(length) under a constant volatility. */
export function accumulatedVariance(part: Volatile, span: Span, integral: (time: number) => number): number {
  let sum = 0;
  for (const { from, to, parameters } of stretchesOf(part, span))
    if (parameters.volatility > 0)
      sum += parameters.volatility ** 2 * (integral(span.to - from) - (to < span.to ? integral(span.to - to) : 0));
  return sum;
}

/** ∫ e^(−rate·(end − t)) dt from `from` to `to`. */
export function decayedLength(rate: number, from: number, to: number, end: number): number {
  return (to < end ? Math.exp(-rate * (end - to)) : 1) * decayIntegral(rate, to - from);
}

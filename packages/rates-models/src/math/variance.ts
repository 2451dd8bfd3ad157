import { NumericalError } from "@x/solvers";

/** Refuses a variance of a log price that has overflowed, as a strongly negative decay makes it. */
export function checkedVariance(variance: number): number {
  if (variance < 1e100) return variance;
  throw new NumericalError(
    "the variance of the bond prices overflows: a decay is too negative, or a volatility too large, for these dates",
  );
}

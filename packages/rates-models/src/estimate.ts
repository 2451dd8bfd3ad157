import type { Estimate } from "@x/montecarlo";
import type { Valuation } from "./cashflows.js";

/** A simulation's estimate as the valuation `known + scale·mean`; the error is one standard error. */
export function valuationOf(estimate: Estimate, scale: number = 1, known: number = 0): Valuation {
  return {
    price: known + scale * estimate.mean,
    error: Math.abs(scale) * estimate.standardError,
    details: { paths: estimate.paths },
    warnings: estimate.warnings,
  };
}

// df(t,s) = drift dt + Σₖ σₖ exp(−βₖ (s − t)) dWₖ(t),  dWₖ dWₗ = ρₖₗ dt.  One factor is Hull–White, and two are G2++.
import { ArgumentError, requireNumber } from "@x/solvers";
import { requireChanges } from "@x/solvers/internal";
import type { Discounting } from "../../claims/cashflow-option.js";
import {
  exponentialFactors,
  type GaussianFactor,
  type GaussianHjm,
} from "../../families/gaussian/exponential-factors.js";
import { requireCorrelationMatrix } from "./correlation.js";

export interface GaussianHjmParameters {
  readonly factors: readonly GaussianFactor[];
  /** The factors' correlation matrix; the identity if left out. It may be singular. */
  readonly correlation?: readonly (readonly number[])[];
}

/**
 * The Heath–Jarrow–Morton model with exponentially decaying volatilities, fitted to `curve`.
 * @example gaussianHjm({ factors: [{ volatility: 0.01, decay: 0.1 }] }, buildCurve({ type: "flat", rate: 0.04 }))
 */
export function gaussianHjm({ factors, correlation }: GaussianHjmParameters, curve: Discounting): GaussianHjm {
  if (!(factors?.length > 0)) throw new ArgumentError("factors", "must hold at least one factor");
  for (let k = 0; k < factors.length; k++) {
    const { volatility, decay, changes } = factors[k];
    if (changes) requireChanges(`factors[${k}].changes`, changes);
    if (volatility >= 0 && Number.isFinite(volatility + decay)) continue;
    requireNumber(`factors[${k}].volatility`, volatility, 0);
    requireNumber(`factors[${k}].decay`, decay);
  }
  if (correlation) requireCorrelationMatrix(correlation, factors.length);
  return exponentialFactors(factors, correlation, curve);
}

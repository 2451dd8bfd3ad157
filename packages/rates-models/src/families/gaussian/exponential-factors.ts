// The law of forward rates whose volatilities decay exponentially with maturity, which Vasicek and Gaussian HJM share.

import { pivotedCholesky } from "@x/solvers";
import { decayIntegral } from "@x/special-fns";
import type { Discounting } from "../../claims/cashflow-option.js";
import { checkedVariance } from "../../math/variance.js";
import type { GaussianModel } from "./model.js";

type Correlation = readonly (readonly number[])[];

export interface GaussianFactor {
  /** σ: the volatility of the instantaneous forward rate at zero maturity, as a decimal (0.01 is 100 bp a year). */
  readonly volatility: number;
  /** β: how fast that volatility falls with maturity. Zero is Ho–Lee; it may be negative. */
  readonly decay: number;
}

/** A Gaussian model with a finite state: ln P(t, t + u) = constant − Σₖ B(βₖ, u) xₖ(t), where xₖ reverts at the rate βₖ. */
export interface GaussianHjm extends GaussianModel {
  readonly decays: readonly number[];
  /** The covariance that the state gathers over the `length` of time that starts at `from` (today). */
  stateCovariance(length: number, from?: number): number[][];
  loadings(length: number, tenors: readonly number[], from?: number): number[][];
}

/** One state variable for each distinct decay, since factors of one decay act as one; `rates` is their covariance a year. */
function stateOf(
  factors: readonly GaussianFactor[],
  correlation: Correlation | undefined,
): { decays: number[]; rates: number[][] } {
  const decays: number[] = [];
  const states = factors.map(({ decay }) => (decays.includes(decay) ? decays.indexOf(decay) : decays.push(decay) - 1));
  const rates = decays.map(() => decays.map(() => 0));
  for (let k = 0; k < factors.length; k++)
    for (let l = 0; l < factors.length; l++)
      rates[states[k]][states[l]] +=
        factors[k].volatility * factors[l].volatility * (correlation ? correlation[k][l] : Number(k === l));
  return { decays, rates };
}

/** Adds the exposure of the bonds to one state variable to each column. */
function addExposure(
  columns: number[][],
  roots: readonly number[][],
  k: number,
  decay: number,
  tenors: readonly number[],
): void {
  for (let i = 0; i < tenors.length; i++) {
    const exposure = decayIntegral(decay, tenors[i]);
    for (let c = 0; c < columns.length; c++) columns[c][i] += exposure * roots[c][k];
  }
}

export function exponentialFactors(
  factors: readonly GaussianFactor[],
  correlation: Correlation | undefined,
  curve: Discounting,
): GaussianHjm {
  const { decays, rates } = stateOf(factors, correlation);
  const stateCovariance = (t: number): number[][] =>
    rates.map((row, k) =>
      row.map((rate, l) => rate && checkedVariance(Math.abs(decayIntegral(decays[k] + decays[l], t))) * rate),
    );
  const loadings = (expiry: number, tenors: readonly number[]): number[][] => {
    const roots = pivotedCholesky(stateCovariance(expiry));
    const columns = roots.map(() => new Array<number>(tenors.length).fill(0));
    for (let k = 0; k < decays.length; k++) if (rates[k][k] > 0) addExposure(columns, roots, k, decays[k], tenors);
    return columns;
  };
  return {
    decays,
    stateCovariance,
    loadings,
    discount: (t: number): number => curve.discount(t),
    covariance(expiry: number, tenors: readonly number[]): number[][] {
      const columns = loadings(expiry, tenors);
      return tenors.map((_, i) =>
        tenors.map((_, j) => columns.reduce((sum, column) => sum + column[i] * column[j], 0)),
      );
    },
    returnCovariance(x: number, y: number): number {
      let sum = 0;
      for (let k = 0; k < decays.length; k++)
        for (let l = 0; l < decays.length; l++)
          if (rates[k][l] !== 0) sum += rates[k][l] * decayIntegral(decays[k], x) * decayIntegral(decays[l], y);
      return sum;
    },
  };
}

// The law of forward rates whose volatilities decay exponentially with maturity, which Vasicek and Gaussian HJM share.

import { pivotedCholesky, type VolatilityChange } from "@x/solvers";
import { changeTimesOf } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import type { Discounting } from "../../claims/cashflow-option.js";
import { checkedVariance, decayedLength } from "../../math/variance.js";
import { zeros } from "../../math/vectors.js";
import type { GaussianModel } from "./model.js";

type Correlation = readonly (readonly number[])[];

export interface GaussianFactor {
  /** σ: the volatility of the instantaneous forward rate at zero maturity, as a decimal (0.01 is 100 bp a year). */
  readonly volatility: number;
  /** β: how fast that volatility falls with maturity. Zero is Ho–Lee; it may be negative. */
  readonly decay: number;
  /** Later values of the volatility, by rising time. */
  readonly changes?: readonly VolatilityChange[];
}

/** A Gaussian model with a finite state: ln P(t, t + u) = constant − Σₖ B(βₖ, u) xₖ(t), where xₖ reverts at the rate βₖ. */
export interface GaussianHjm extends GaussianModel {
  readonly decays: readonly number[];
  /** How many factors it was given. Those of one decay share a state. */
  readonly factorCount?: number;
  /** The covariance that the state accumulates over the `length` of time that starts at `from` (today). */
  stateCovariance(length: number, from?: number): number[][];
  loadings(length: number, tenors: readonly number[], from?: number): number[][];
}

/** The covariance of the state, a year, from a time on. */
interface Rates {
  readonly from: number;
  readonly rates: number[][];
}

/** One state variable for each distinct decay, since factors of one decay act as one. */
function stateOf(
  factors: readonly GaussianFactor[],
  correlation: Correlation | undefined,
  changeTimes: readonly number[],
): { decays: number[]; stretches: Rates[] } {
  const [decays, states, passed, stretches]: [number[], number[], number[], Rates[]] = [[], [], [], []];
  const volatilities = zeros(factors.length);
  for (let k = 0; k < factors.length; k++) {
    const state = decays.indexOf(factors[k].decay);
    states.push(state < 0 ? decays.push(factors[k].decay) - 1 : state);
    passed.push(0);
    volatilities[k] = factors[k].volatility;
  }
  for (let i = 0; i <= changeTimes.length; i++) {
    const from = i === 0 ? 0 : changeTimes[i - 1];
    const rates = squareOfZeros(decays.length);
    for (let k = 0; k < factors.length; k++)
      for (const { changes } = factors[k]; changes && passed[k] < changes.length && changes[passed[k]].from <= from; )
        volatilities[k] = changes[passed[k]++].volatility ?? volatilities[k];
    for (let k = 0; k < factors.length; k++)
      for (let l = 0; l < factors.length; l++)
        rates[states[k]][states[l]] +=
          volatilities[k] * volatilities[l] * (correlation ? correlation[k][l] : Number(k === l));
    stretches.push({ from, rates });
  }
  return { decays, stretches };
}

function squareOfZeros(size: number): number[][] {
  const rows = new Array<number[]>(size);
  for (let k = 0; k < size; k++) rows[k] = zeros(size);
  return rows;
}

const NO_CHANGES: readonly number[] = [];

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
  const changeTimes = factors.some(({ changes }) => changes) ? changeTimesOf(factors) : NO_CHANGES;
  const { decays, stretches } = stateOf(factors, correlation, changeTimes);
  const entry = (k: number, l: number, from: number, to: number): number => {
    let sum = 0;
    for (let i = 0; i < stretches.length && stretches[i].from < to; i++) {
      const start = Math.max(stretches[i].from, from);
      const end = i + 1 < stretches.length ? Math.min(stretches[i + 1].from, to) : to;
      const rate = stretches[i].rates[k][l];
      if (rate !== 0 && end > start)
        sum += rate * checkedVariance(decayedLength(decays[k] + decays[l], start, end, to));
    }
    return sum;
  };
  const stateCovariance = (length: number, from: number = 0): number[][] => {
    const rows = squareOfZeros(decays.length);
    for (let k = 0; k < rows.length; k++)
      for (let l = 0; l <= k; l++) rows[k][l] = rows[l][k] = entry(k, l, from, from + length);
    return rows;
  };
  const loadings = (length: number, tenors: readonly number[], from?: number): number[][] => {
    const state = stateCovariance(length, from);
    const roots = pivotedCholesky(state);
    const columns = roots.map(() => zeros(tenors.length));
    for (let k = 0; k < decays.length; k++) if (state[k][k] > 0) addExposure(columns, roots, k, decays[k], tenors);
    return columns;
  };
  return {
    decays,
    factorCount: factors.length,
    stateCovariance,
    loadings,
    discount: (t: number): number => curve.discount(t),
    changeTimes,
    covariance(length: number, tenors: readonly number[], from?: number): number[][] {
      const columns = loadings(length, tenors, from);
      return tenors.map((_, i) =>
        tenors.map((_, j) => columns.reduce((sum, column) => sum + column[i] * column[j], 0)),
      );
    },
    returnCovariance(x: number, y: number, at: number = 0): number {
      const { rates } = stretches.findLast(({ from }) => from <= at) ?? stretches[0];
      let sum = 0;
      for (let k = 0; k < decays.length; k++)
        for (let l = 0; l < decays.length; l++)
          if (rates[k][l] !== 0) sum += rates[k][l] * decayIntegral(decays[k], x) * decayIntegral(decays[l], y);
      return sum;
    },
  };
}

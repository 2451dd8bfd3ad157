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

const NO_CHANGES: readonly number[] = [];

/** One state variable for each distinct decay, since factors of one decay act as one. */
function stateOf(
  factors: readonly GaussianFactor[],
  correlation: Correlation | undefined,
): { decays: number[]; stretches: Rates[]; changeTimes: readonly number[] } {
  const states = new Array<number>(factors.length);
  const [decays, volatilities] = [zeros(factors.length), zeros(factors.length)];
  let count = 0;
  for (let k = 0; k < factors.length; k++) {
    const { decay, volatility } = factors[k];
    let state = 0;
    while (state < count && decays[state] !== decay) state++;
    if (state === count) decays[count++] = decay;
    states[k] = state;
    volatilities[k] = volatility;
  }
  if (count < decays.length) decays.length = count;
  const stretches: Rates[] = [{ from: 0, rates: ratesOf(volatilities, correlation, states, count) }];
  // Changes that have all passed leave no times, but still set the volatility.
  if (!factors.some(({ changes }) => changes)) return { decays, stretches, changeTimes: NO_CHANGES };
  const changeTimes = changeTimesOf(factors);
  const passed = factors.map(() => 0);
  for (const [i, from] of [0, ...changeTimes].entries()) {
    for (let k = 0; k < factors.length; k++)
      for (const { changes } = factors[k]; changes && passed[k] < changes.length && changes[passed[k]].from <= from; )
        volatilities[k] = changes[passed[k]++].volatility ?? volatilities[k];
    stretches[i] = { from, rates: ratesOf(volatilities, correlation, states, count) };
  }
  return { decays, stretches, changeTimes };
}

function ratesOf(
  volatilities: readonly number[],
  correlation: Correlation | undefined,
  states: readonly number[],
  count: number,
): number[][] {
  const rates = squareOfZeros(count);
  for (let k = 0; k < states.length; k++) {
    const row = rates[states[k]];
    if (!correlation) row[states[k]] += volatilities[k] * volatilities[k];
    else
      for (let l = 0; l < states.length; l++) row[states[l]] += volatilities[k] * volatilities[l] * correlation[k][l];
  }
  return rates;
}

function squareOfZeros(size: number): number[][] {
  const rows = new Array<number[]>(size);
  for (let k = 0; k < size; k++) rows[k] = zeros(size);
  return rows;
}

/** Each step of the recurrence adds a rounding, so it starts afresh this often. */
const LONGEST_RECURRENCE: number = 16;

/** B(β, u) for each tenor. Payments mostly lie equal steps h apart, and B(u + h) = B(u) + (1 − β B(u)) B(h). */
function exposuresOf(decay: number, tenors: readonly number[]): number[] {
  const exposures = zeros(tenors.length);
  const step = tenors[1] - tenors[0];
  const ofStep = tenors.length > 2 ? decayIntegral(decay, step) : 0;
  for (let i = 0; i < tenors.length; i++)
    exposures[i] =
      ofStep > 0 && i % LONGEST_RECURRENCE !== 0 && tenors[i] - tenors[i - 1] === step
        ? exposures[i - 1] + (1 - decay * exposures[i - 1]) * ofStep
        : decayIntegral(decay, tenors[i]);
  return exposures;
}

export function exponentialFactors(
  factors: readonly GaussianFactor[],
  correlation: Correlation | undefined,
  curve: Discounting,
): GaussianHjm {
  const { decays, stretches, changeTimes } = stateOf(factors, correlation);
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
  const loadings = (length: number, tenors: readonly number[], from: number = 0): number[][] => {
    if (decays.length === 1) {
      const deviation = Math.sqrt(entry(0, 0, from, from + length));
      if (!(deviation > 0)) return [];
      const column = exposuresOf(decays[0], tenors);
      for (let i = 0; i < column.length; i++) column[i] *= deviation;
      return [column];
    }
    const state = stateCovariance(length, from);
    const roots = pivotedCholesky(state);
    const columns = new Array<number[]>(roots.length);
    for (let c = 0; c < columns.length; c++) columns[c] = zeros(tenors.length);
    for (let k = 0; k < decays.length; k++) {
      if (!(state[k][k] > 0)) continue;
      const exposures = exposuresOf(decays[k], tenors);
      for (let c = 0; c < columns.length; c++) {
        const column = columns[c];
        const root = roots[c][k];
        for (let i = 0; i < tenors.length; i++) column[i] += exposures[i] * root;
      }
    }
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

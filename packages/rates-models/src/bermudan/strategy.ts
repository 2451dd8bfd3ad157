// Longstaff and Schwartz's regression (2001), on payoffs net of a fitted hedge (Potters, Bouchaud and Sestovic, 2001).
import { type MonteCarloSettings, visitPaths } from "@x/montecarlo";
import { solveSemidefinite } from "@x/solvers";
import { type Basis, basisOf, HEDGE_TERMS } from "./basis.js";
import type { Observation, Observer } from "./observer.js";

/** What to do on one date. `decide` leaves its answer for a path in the other two fields. */
export interface Rule {
  /** The share of the holding to exercise. It is a fraction near the boundary, which keeps the Greeks smooth. */
  exercised: number;
  /** How many promises to exercise on the next date to sell against each option that is kept. */
  hedge: number;
  decide(seen: Observation, path: number): void;
}

/** The width of the band in which exercise is partial, in standard deviations of the carry. */
const BAND: number = 0.05;
const NARROWEST_BAND: number = 1e-13;
const COLLINEAR: number = 1e-9;
/** Paths out of the money keep a little weight, so that the fit stays tame where few are in it. */
const BACKGROUND_WEIGHT: number = 0.003;

function clamped(x: number): number {
  return Math.min(Math.max(x, 0), 1);
}

function sumOfProducts(coefficients: readonly number[], terms: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < coefficients.length; j++) sum += coefficients[j] * terms[j];
  return sum;
}

/** Weighted least squares. `row` writes the terms of a path, then its target, and returns its weight. */
function regress(count: number, size: number, row: (path: number, terms: Float64Array) => number): number[] {
  const terms = new Float64Array(size + 1);
  const sums = new Float64Array(size * (size + 1));
  for (let path = 0; path < count; path++) {
    const weight = row(path, terms);
    for (let i = 0; i < size; i++) {
      const scaled = weight * terms[i];
      for (let j = i, at = i * (size + 1) + i; j <= size; j++, at++) sums[at] += scaled * terms[j];
    }
  }
  const entry = (i: number, j: number): number => sums[Math.min(i, j) * (size + 1) + Math.max(i, j)];
  const indices = Array.from({ length: size }, (_, i) => i);
  return solveSemidefinite(
    indices.map((i) => indices.map((j) => entry(i, j))),
    indices.map((i) => entry(i, size)),
    COLLINEAR,
  );
}

function lastRule(): Rule {
  const rule: Rule = {
    exercised: 0.5,
    hedge: 0,
    decide(seen: Observation, path: number): void {
      rule.exercised = seen.payoff[path] > 0 ? 1 : 0;
    },
  };
  return rule;
}

function fittedRule(basis: Basis, band: number, waiting: readonly number[], hedge: readonly number[]): Rule {
  const terms = new Float64Array(basis.size);
  const rule: Rule = {
    exercised: 0.5,
    hedge: 0.5,
    decide(seen: Observation, path: number): void {
      basis.fill(seen, path, terms);
      rule.hedge = sumOfProducts(hedge, terms);
      const growth = 1 / seen.cash[path];
      const payoff = seen.payoff[path] * growth;
      // Waiting is worth at least the promise to exercise next time, so the carry caps the advantage.
      const advantage = Math.min(payoff - sumOfProducts(waiting, terms), seen.carry[path] * growth);
      rule.exercised = payoff > 0 ? clamped(Math.min(payoff / band, 0.5 + advantage / band)) : 0;
    },
  };
  return rule;
}

/** Fits one date's rule to `realised`, the hedged value of each path from the next date on, and steps that back. */
function fitRule(seen: Observation, next: Observation, realised: Float64Array): Rule {
  const { cash, payoff, carry } = seen;
  const basis = basisOf(seen);
  const { size } = basis;
  const surprise = (path: number): number => next.payoff[path] - payoff[path] + carry[path];
  const hedge = regress(cash.length, size + HEDGE_TERMS, (path, terms) => {
    basis.fill(seen, path, terms);
    const move = surprise(path) / cash[path];
    for (let j = 0; j < HEDGE_TERMS; j++) terms[size + j] = terms[j] * move;
    terms[size + HEDGE_TERMS] = realised[path] / cash[path];
    return 1;
  }).slice(size);
  const band = Math.max(BAND * basis.carrySpread, NARROWEST_BAND);
  const waiting = regress(cash.length, size, (path, terms) => {
    basis.fill(seen, path, terms);
    realised[path] -= sumOfProducts(hedge, terms) * surprise(path);
    terms[size] = realised[path] / cash[path];
    return BACKGROUND_WEIGHT + clamped(payoff[path] / cash[path] / band);
  });
  const rule = fittedRule(basis, band, waiting, hedge);
  for (let path = 0; path < cash.length; path++) {
    rule.decide(seen, path);
    realised[path] += rule.exercised * (payoff[path] - realised[path]);
  }
  return rule;
}

/** What `paths` paths show on every date. */
function record(observe: Observer, dates: number, paths: number, seed: MonteCarloSettings["seed"]): Observation[] {
  const columns: Float64Array[][] = [];
  let done = 0;
  visitPaths({ paths, seed, antithetic: true }, (block, count) => {
    const { seen, advance } = observe(block);
    const live = [seen.cash, seen.payoff, seen.carry, ...seen.features];
    for (let date = 0; date < dates; date++) {
      advance(date);
      columns[date] ??= live.map(() => new Float64Array(paths));
      for (const [k, values] of live.entries()) columns[date][k].set(values.subarray(0, count), done);
    }
    done += count;
  });
  return columns.map(([cash, payoff, carry, ...features]) => ({ cash, payoff, carry, features }));
}

export interface Strategy {
  readonly rules: readonly Rule[];
  /** A typical move of the value of exercising. */
  readonly scale: number;
}

/** A rule for each date, fitted on paths of their own. */
export function fitStrategy(
  observe: Observer,
  dates: number,
  paths: number,
  seed: MonteCarloSettings["seed"],
): Strategy {
  const history = record(observe, dates, paths, seed);
  const realised = history[dates - 1].payoff.map((value) => Math.max(value, 0));
  const rules = [lastRule()];
  for (let date = dates - 2; date >= 0; date--) rules.unshift(fitRule(history[date], history[date + 1], realised));
  return { rules, scale: Math.max(...[0, dates >> 1].map((date) => basisOf(history[date]).payoffSpread)) };
}

// Longstaff and Schwartz's regression (2001), on payoffs net of a fitted hedge (Potters, Bouchaud and Sestovic, 2001).
import { type MonteCarloSettings, visitPaths } from "@x/montecarlo";
import { solveSemidefinite } from "@x/solvers";
import { dot } from "@x/solvers/internal";
import { type Exercise, isTwoSided, rightsOn } from "../../claims/bermudan-option.js";
import type { ExerciseDecision } from "../../claims/valuation.js";
import { type Basis, basisOf, HEDGE_TERMS } from "./basis.js";
import type { Observation, Observer } from "./regression-state.js";

/** What to do on one date. `decide` leaves its answer for a path in the other fields. */
export interface Rule {
  /** The share of the holding to exercise. It is a fraction near the boundary, which keeps the Greeks smooth. */
  exercised: number;
  /** The share that the writer cancels, and what the holder then gets. */
  cancelled: number;
  compensation: number;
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

/** The regressions of one date. On the last there are none: waiting is worth nothing. */
interface Fit {
  readonly basis: Basis;
  readonly band: number;
  readonly waiting: readonly number[];
  readonly hedge: readonly number[];
}

function ruleOf({ penalty, writerOnly }: Exercise, twoSided: boolean, fit?: Fit): Rule {
  const terms = new Float64Array(fit?.basis.size ?? 0);
  const band = fit?.band ?? NARROWEST_BAND;
  const rule: Rule = {
    exercised: 0.5,
    cancelled: 0.5,
    compensation: 0.5,
    hedge: 0.5,
    decide(seen: Observation, path: number): void {
      fit?.basis.fill(seen, path, terms);
      rule.hedge = fit ? dot(fit.hedge, terms) : 0;
      const growth = 1 / seen.cash[path];
      const payoff = seen.payoff[path] * growth;
      const advantage = fit ? payoff - dot(fit.waiting, terms) : payoff;
      rule.compensation = seen.payoff[path] + (penalty ?? 0) * seen.cash[path];
      if (twoSided) {
        rule.exercised = writerOnly ? 0 : clamped(0.5 + advantage / band);
        rule.cancelled = penalty === undefined ? 0 : clamped(0.5 - (advantage + penalty) / band);
        return;
      }
      // Waiting is worth at least nothing, and at least the promise to exercise next time, which the carry measures.
      const capped = fit ? Math.min(advantage, seen.carry[path] * growth) : advantage;
      rule.exercised = payoff > 0 ? clamped(Math.min(payoff / band, 0.5 + capped / band)) : 0;
      rule.cancelled = 0;
    },
  };
  return rule;
}

/** Replaces each path's value of waiting by its value under the rule. */
function settle(rule: Rule, seen: Observation, realised: Float64Array): Rule {
  for (let path = 0; path < realised.length; path++) {
    rule.decide(seen, path);
    const waiting = realised[path];
    realised[path] += rule.exercised * (seen.payoff[path] - waiting) + rule.cancelled * (rule.compensation - waiting);
  }
  return rule;
}

/** Fits one date to `realised`, the value of each path from the next date on, and takes the hedge's gains off that. */
function fitDate(seen: Observation, next: Observation, realised: Float64Array, twoSided: boolean): Fit {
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
    realised[path] -= dot(hedge, terms) * surprise(path);
    terms[size] = realised[path] / cash[path];
    return twoSided ? 1 : BACKGROUND_WEIGHT + clamped(payoff[path] / cash[path] / band);
  });
  return { basis, band, waiting, hedge };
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

export interface Policy {
  readonly rules: readonly Rule[];
  /** A typical move of the value of exercising. */
  readonly scale: number;
  /** How the rules end the paths that they were fitted on. */
  decisions(): ExerciseDecision[];
}

function decisionsOn(
  history: readonly Observation[],
  rules: readonly Rule[],
  exercises: readonly Exercise[],
): ExerciseDecision[] {
  const held = new Float64Array(history[0].cash.length).fill(1);
  return history.flatMap((seen, date) => {
    const rule = rules[date];
    let [cash, exercised, cancelled] = [0, 0, 0];
    for (let path = 0; path < held.length; path++) {
      cash += seen.cash[path];
      if (held[path] === 0) continue;
      rule.decide(seen, path);
      exercised += held[path] * rule.exercised * seen.cash[path];
      cancelled += held[path] * rule.cancelled * seen.cash[path];
      held[path] *= 1 - rule.exercised - rule.cancelled;
    }
    return rightsOn(exercises[date]).map(({ sign }) => ({
      date,
      sign,
      probability: (sign > 0 ? exercised : cancelled) / cash,
    }));
  });
}

/** A rule for each date, fitted on paths of their own. */
export function fitPolicy(
  observe: Observer,
  exercises: readonly Exercise[],
  paths: number,
  seed: MonteCarloSettings["seed"],
): Policy {
  const [dates, twoSided] = [exercises.length, isTwoSided(exercises)];
  const history = record(observe, dates, paths, seed);
  const realised = new Float64Array(paths);
  const rules = new Array<Rule>(dates);
  for (let date = dates - 1; date >= 0; date--) {
    const fit = date + 1 < dates ? fitDate(history[date], history[date + 1], realised, twoSided) : undefined;
    rules[date] = settle(ruleOf(exercises[date], twoSided, fit), history[date], realised);
  }
  const scale = Math.max(...[0, dates >> 1].map((date) => basisOf(history[date]).payoffSpread));
  return { rules, scale, decisions: () => decisionsOn(history, rules, exercises) };
}

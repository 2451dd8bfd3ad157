// Longstaff and Schwartz's regression (2001), on payoffs net of a fitted hedge (Potters, Bouchaud and Sestovic, 2001).
import { type MonteCarloSettings, visitPaths } from "@x/montecarlo";
import { dot } from "@x/solvers/internal";
import { type Exercise, isTwoSided } from "../../claims/bermudan-option.js";
import { type Basis, basisOf, SLOPE_TERM } from "./basis.js";
import {
  clamped,
  type Decider,
  deciderOf,
  type Fit,
  type Hedge,
  hedgeOf,
  NARROWEST_BAND,
  type Rule,
} from "./exercise-rule.js";
import { martingalesOf, NOTE_SIZE } from "./martingales.js";
import { regress } from "./regression.js";
import { emptyLike, type Observation, type Observer, TODAY } from "./regression-state.js";

/** The width of the band in which exercise is partial, in standard deviations of the carry. */
const BAND: number = 0.03;
/** Paths far from the boundary keep a little weight, so that the fit stays tame where few are near it. */
const BACKGROUND_WEIGHT: number = 0.003;
/** A path counts as near the boundary within about this many standard deviations of the carry. */
const NEAR: number = 0.3;

/**
 * Each term of a hedge has this much of a made-up path on which it alone moves, and earns nothing. A call that no path
 * reaches would otherwise get a vast weight, and its mean of 0 would rest on paths too rare to be drawn.
 */
const RIDGE: number = 0.1;

/** The paths of one date once it is decided: their values, and where they are exercised. */
interface Settled {
  readonly seen: Observation;
  readonly basis: Basis;
  readonly decider: Decider;
  /** The payoff near the boundary, in money of the date. */
  readonly boundary: number;
}

function widthOf({ carrySpread, payoffSpread }: Basis): number {
  return NEAR * (carrySpread || payoffSpread || 1);
}

function nearness(margin: number, basis: Basis): number {
  const share = margin / widthOf(basis);
  const root = 1 / (1 + share * share);
  return root * root;
}

/** Replaces each path's value of waiting by its value under the rule. */
function settle(decider: Decider, seen: Observation, basis: Basis, realised: Float64Array): Settled {
  let [weight, sum] = [Number.MIN_VALUE, 0];
  for (let path = 0; path < realised.length; path++) {
    decider.decide(seen, path);
    const { exercised, cancelled, compensation, margin } = decider;
    const waiting = realised[path];
    realised[path] += exercised * (seen.payoff[path] - waiting) + cancelled * (compensation - waiting);
    const near = nearness(2 * margin, basis);
    weight += near;
    sum += (near * seen.payoff[path]) / seen.cash[path];
  }
  return { seen, basis, decider, boundary: sum / weight };
}

/** Fits the hedge of a period to `realised`, the value of each path from its end on, and takes its gains off that. */
function fitHedge(seen: Observation, basis: Basis, next: Settled, realised: Float64Array): Hedge {
  const martingales = martingalesOf(seen, next.seen, next.boundary, next.basis.payoffSpread);
  const [notes, size] = [new Float64Array(NOTE_SIZE * realised.length), basis.size];
  const [found] = regress(realised.length + martingales.size, size + martingales.size, (path, terms) => {
    if (path >= realised.length) {
      terms.fill(0)[size + path - realised.length] = martingales.deviation;
      return RIDGE;
    }
    basis.fill(seen, path, terms);
    martingales.note(seen, path, terms[SLOPE_TERM], notes);
    martingales.fill(notes, next.seen, path, terms, size);
    terms[size + martingales.size] = realised[path] / seen.cash[path];
    return 1;
  });
  const hedge = hedgeOf(martingales, found.slice(size));
  for (let path = 0; path < realised.length; path++) realised[path] -= hedge.gain(notes, next.seen, path);
  return hedge;
}

/** The value of waiting: first where exercise pays, and then again where that fit puts the boundary. */
function fitWaiting(
  seen: Observation,
  basis: Basis,
  realised: Float64Array,
  { penalty, writerOnly }: Exercise,
  twoSided: boolean,
): Fit {
  const { cash, payoff } = seen;
  const band = Math.max(BAND * basis.carrySpread, NARROWEST_BAND);
  const fit = (weight: (value: number, terms: Float64Array) => number): number[] =>
    regress(cash.length, basis.size, (path, terms) => {
      basis.fill(seen, path, terms);
      terms[basis.size] = realised[path] / cash[path];
      return BACKGROUND_WEIGHT + weight(payoff[path] / cash[path], terms);
    })[0];
  const rough = fit((value) => (twoSided ? 1 : clamped(value / band)));
  const waiting = fit((value, terms) => {
    const margin = value - dot(rough, terms);
    const holder = writerOnly ? 0 : nearness(margin, basis) * (twoSided ? 1 : clamped(value / band));
    return holder + (penalty === undefined ? 0 : nearness(margin + penalty, basis));
  });
  return { basis, band, waiting };
}

/** What `paths` paths show today and on every date. */
function record(observe: Observer, dates: number, paths: number, seed: MonteCarloSettings["seed"]): Observation[] {
  const history: Observation[] = [];
  const columnsOf = ({ cash, payoff, carry, distant, features, shocks }: Observation): Float64Array[] => [
    cash,
    payoff,
    carry,
    distant,
    ...features,
    ...shocks,
  ];
  let done = 0;
  visitPaths({ paths, seed, antithetic: true }, (block, count) => {
    const { seen, advance } = observe(block);
    const live = columnsOf(seen);
    for (let date = TODAY; date < dates; date++) {
      if (date > TODAY) advance(date);
      history[date + 1] ??= emptyLike(seen, paths);
      for (const [k, column] of columnsOf(history[date + 1]).entries()) column.set(live[k].subarray(0, count), done);
    }
    done += count;
  });
  return history;
}

export interface Policy {
  readonly rules: readonly Rule[];
  /** A typical move of the value of exercising. */
  readonly scale: number;
  /** For each date, the margin within which a path counts as near the boundary. */
  readonly widths: readonly number[];
  /** The paths that the rules were fitted on. */
  readonly history: readonly Observation[];
}

/** A rule for each date, fitted on paths of their own. */
export function fitPolicy(
  observe: Observer,
  exercises: readonly Exercise[],
  paths: number,
  seed: MonteCarloSettings["seed"],
): Policy {
  const [dates, twoSided] = [exercises.length, isTwoSided(exercises)];
  const [today, ...history] = record(observe, dates, paths, seed);
  const realised = new Float64Array(paths);
  const rules = new Array<Rule>(dates);
  const widths = new Array<number>(dates);
  let scale = 0;
  let basis = basisOf(history[dates - 1]);
  let decider = deciderOf(exercises[dates - 1], twoSided);
  for (let date = dates - 1; date >= 0; date--) {
    const settled = settle(decider, history[date], basis, realised);
    if (date === 0 || date === dates >> 1) scale = Math.max(scale, basis.payoffSpread);
    widths[date] = widthOf(basis);
    const before = history[date - 1] ?? today;
    basis = basisOf(before);
    rules[date] = Object.assign(decider, fitHedge(before, basis, settled, realised));
    if (date > 0)
      decider = deciderOf(
        exercises[date - 1],
        twoSided,
        fitWaiting(before, basis, realised, exercises[date - 1], twoSided),
      );
  }
  return { rules, scale, widths, history };
}

// Control variates for one period: terms with a mean of exactly 0, whose sum should move as the option's value does. They
// come from the nearest model with one normal state. There the next payoff is μ + σu, for a standard normal u, and the
// option is nearly a sum of calls on it, each with Bachelier's value. What that model lacks, such as a second factor or a
// random variance, enters through further normals that are independent of u.
import { dot } from "@x/solvers/internal";
import { normalCdf, normalPdf } from "@x/special-fns";
import { regress } from "./regression.js";
import type { Observation } from "./regression-state.js";

/** The strikes of the calls, from the exercise boundary, in deviations of the payoff. */
const STRIKES: readonly number[] = [0, -0.7, -0.3, -1.4, 0.3, 0.9];
const TERMS_PER_DIRECTION: number = 5;
const OWN_TERMS: number = 3;
const MOST_FEATURES: number = 3;
/** A path's variance is taken to be at least this share of the mean one. */
const LEAST_VARIANCE: number = 0.05;
const LEAST_SWELL: number = 0.2;
/** The directions and the variance need few paths. */
const SAMPLE: number = 4096;
/** The numbers that `note` keeps for a path. */
export const NOTE_SIZE: number = 4;

export interface Martingales {
  readonly size: number;
  /** That of the payoff's move. No term is much larger. */
  readonly deviation: number;
  /** Keeps what the terms need to know of a path at the start of the period. `slope` is its second state, bounded. */
  note(seen: Observation, path: number, slope: number, notes: Float64Array): void;
  /** Writes the terms from `at` on, in money of the period's start, once the path has reached its end. */
  fill(notes: Float64Array, next: Observation, path: number, terms: Float64Array, at: number): void;
}

/** Bachelier's call E(d + u)⁺ and its first two derivatives, at this many places to a unit, out to this far. */
const DENSITY: number = 64;
const REACH: number = 8;
let table: Float64Array | undefined;

function callTable(): Float64Array {
  table ??= Float64Array.from({ length: 3 * (2 * REACH * DENSITY + 1) }, (_, i) => {
    const d = Math.floor(i / 3) / DENSITY - REACH;
    return [d * normalCdf(d) + normalPdf(d), normalCdf(d), normalPdf(d)][i % 3];
  });
  return table;
}

/** What the terms of a period are made from. */
interface Fitted {
  /** Each direction's unit vector over the shocks, and room for a path's normal along each. The first is u. */
  readonly loadings: Float64Array;
  readonly normals: Float64Array;
  /** The share by which the payoff's move grows for a unit of the second normal. */
  readonly swell: number;
  readonly strikes: Float64Array;
  readonly calls: Float64Array;
}

function withinReach(d: number): number {
  return Math.abs(d) < REACH ? d : Math.sign(d) * REACH;
}

function fillTerms(
  { loadings, normals, swell, strikes, calls }: Fitted,
  notes: Float64Array,
  { shocks, payoff }: Observation,
  path: number,
  terms: Float64Array,
  first: number,
): void {
  const directions = normals.length;
  if (directions === 0) return;
  for (let k = 0; k < directions; k++) normals[k] = 0;
  for (let j = 0; j < shocks.length; j++) {
    const shock = shocks[j][path];
    for (let k = 0, at = j; k < directions; k++, at += shocks.length) normals[k] += loadings[at] * shock;
  }
  const u = normals[0];
  const mean = notes[NOTE_SIZE * path + 1];
  const usual = notes[NOTE_SIZE * path + 2];
  const slope = notes[NOTE_SIZE * path + 3];
  const surprise = payoff[path] / notes[NOTE_SIZE * path] - mean;
  const deviation = swell > 0 ? usual * Math.max(1 - swell * swell + swell * normals[1], LEAST_SWELL) : usual;
  const perDeviation = 1 / deviation;
  const perUsual = 1 / usual;
  let at = first;
  // Weights that are large near the boundary, some way below it, and wherever the option is still held.
  let near = 0;
  let below = 0;
  let held = 0;
  for (let j = 0; j < strikes.length; j++) {
    const d = withinReach((mean - strikes[j]) * perDeviation);
    const node = ((d + REACH) * DENSITY + 0.5) | 0;
    const x = node / DENSITY - REACH;
    const h = d - x;
    const higher = h * calls[3 * node + 2] * (0.5 + h * (h * (x * x - 1) - 4 * x) * (1 / 24));
    const value = calls[3 * node] + h * (calls[3 * node + 1] + higher);
    // What multiplies the true surprise must be known at the start, so it does without the swell.
    const place = (withinReach((mean - strikes[j]) * perUsual) + REACH) * DENSITY;
    const known = (place + 0.5) | 0;
    const delta = calls[3 * known + 1] + ((place - known) / DENSITY) * calls[3 * known + 2];
    terms[at++] = deviation * (0.5 * (d + u + Math.abs(d + u)) - value - delta * u) + delta * surprise;
    if (j === 0) {
      held = usual * (1 - delta);
      near = held * delta;
    } else if (j === 1) below = usual * delta * (1 - delta);
  }
  terms[at++] = surprise;
  terms[at++] = slope * near * u;
  terms[at++] = slope * near * (u * u - 1);
  for (let k = 1; k < directions; k++) {
    const e = normals[k];
    terms[at++] = near * e;
    terms[at++] = below * e;
    terms[at++] = held * e;
    terms[at++] = near * e * u;
    terms[at++] = near * (e * e - 1);
  }
}

/** Each in turn less its parts along those before, at a length of 1. One that has nothing of its own is left out. */
function orthonormal(vectors: readonly number[][]): number[][] {
  const found: number[][] = [];
  for (const vector of vectors) {
    let rest = vector;
    for (const unit of found) {
      const along = dot(unit, rest);
      rest = rest.map((entry, i) => entry - along * unit[i]);
    }
    const length = Math.hypot(...rest);
    if (length > 1e-5 * Math.hypot(...vector)) found.push(rest.map((entry) => entry / length));
  }
  return found;
}

/** `boundary` is the payoff at which the next date exercises, and `spread` that payoff's deviation, both in its money. */
export function martingalesOf(seen: Observation, next: Observation, boundary: number, spread: number): Martingales {
  const [count, shocks] = [Math.min(seen.cash.length, SAMPLE), next.shocks.length];
  const surpriseOf = (path: number): number =>
    (next.payoff[path] - seen.payoff[path] + seen.carry[path]) / seen.cash[path];
  let [variance, kept] = [0, 0];
  for (let path = 0; path < count; path++) {
    variance += surpriseOf(path) ** 2 / count;
    kept += next.cash[path] / seen.cash[path] / count;
  }
  const features = Math.min(seen.features.length, MOST_FEATURES);
  const [variances] = regress(count, 1 + features, (path, terms) => {
    terms[0] = 1;
    for (let k = 0; k < features; k++) terms[1 + k] = seen.features[k][path];
    terms[1 + features] = surpriseOf(path) ** 2;
    return 1;
  });
  const varianceOf = (one: Observation, path: number): number => {
    let sum = variances[0];
    for (let k = 0; k < features; k++) sum += variances[1 + k] * one.features[k][path];
    return Math.max(sum, LEAST_VARIANCE * variance, Number.MIN_VALUE);
  };
  const targets: ((path: number) => number)[] = [
    (path) => surpriseOf(path) / Math.sqrt(varianceOf(seen, path)),
    ...(features > 0 ? [(path: number) => Math.abs(surpriseOf(path)) / Math.sqrt(varianceOf(seen, path))] : []),
    ...next.features.slice(0, features).map((values, k) => (path: number) => values[path] - seen.features[k][path]),
    (path) => (next.carry[path] - seen.carry[path]) / seen.cash[path],
    (path) => (next.distant[path] - seen.distant[path]) / seen.cash[path],
  ];
  const slopes = regress(
    count,
    shocks + 1,
    (path, terms) => {
      for (let j = 0; j < shocks; j++) terms[j] = next.shocks[j][path];
      terms[shocks] = 1;
      for (const [k, target] of targets.entries()) terms[shocks + 1 + k] = target(path);
      return 1;
    },
    targets.length,
  );
  const units = spread > 0 ? orthonormal(slopes.map((list) => list.slice(0, shocks))) : [];
  const directions = units.length;
  const swell =
    features > 0 && directions > 1 ? Math.min(Math.max(Math.sqrt(Math.PI / 2) * dot(units[1], slopes[1]), 0), 1) : 0;
  const strikes = Float64Array.from(STRIKES, (distance) => kept * (boundary + distance * spread));
  const fitted = {
    loadings: Float64Array.from(units.flat()),
    normals: new Float64Array(directions),
    swell,
    strikes,
    calls: callTable(),
  };
  return {
    size: directions > 0 ? STRIKES.length + OWN_TERMS + TERMS_PER_DIRECTION * (directions - 1) : 0,
    deviation: Math.sqrt(variance),
    note(one: Observation, path: number, slope: number, notes: Float64Array): void {
      const at = NOTE_SIZE * path;
      notes[at] = one.cash[path];
      notes[at + 1] = (one.payoff[path] - one.carry[path]) / one.cash[path];
      notes[at + 2] = Math.sqrt(varianceOf(one, path));
      notes[at + 3] = slope;
    },
    fill: (notes, reached, path, terms, at) => fillTerms(fitted, notes, reached, path, terms, at),
  };
}

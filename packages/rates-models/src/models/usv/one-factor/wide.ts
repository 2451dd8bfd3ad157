// Where y has so long a tail, and the bonds so wide a range, that the powers of series.ts do not settle. At each node the
// payoff's transform is expanded in Laguerre's functions of y instead, which stay bounded. Their moments are the Taylor
// coefficients of the joint transform in z = (s − β/2)/(s + β/2), as in Weeks's inversion (1966).
import { gaussLaguerre } from "@x/quadrature";
import { indexOf, newRow, type Row, rowKernel, rowMemory, withRows } from "../../../math/complex-rows.js";
import { advanceRiccati } from "../../../math/riccati/advance.js";
import { FULL_PRECISION, newRiccati } from "../../../math/riccati/equation.js";
import { zeros } from "../../../math/vectors.js";
import {
  aliasingError,
  type MidpointRule,
  poleShare,
  tailError,
  writeNodes,
} from "../../../methods/fourier/midpoint-rule.js";
import { solveRows } from "../transform-rows.js";
import { type Payoff, type Root, rootOf } from "./boundary.js";
import { MOST_NODES } from "./law.js";
import { courseOf, type Horizon, type Outline, outlineOf, ruleOf } from "./shared-laws.js";

/** The chance of exercise under each payment's forward measure, and the error of the call that they add up to. */
export interface Chances {
  readonly chances: readonly number[];
  readonly ruleError: number;
  readonly seriesError: number;
}

interface Basis {
  /** Gauss's points x, and his weights times eˣ. */
  readonly points: readonly number[];
  readonly weights: readonly number[];
  /** At each point, e^(−x/2) Lₙ(x) for each n. */
  readonly functions: readonly (readonly number[])[];
  /** Those of the samples' circle, which are e^(2πij/length). */
  readonly cosines: readonly number[];
  readonly sines: readonly number[];
}

const LENGTHS: readonly number[] = [8, 12, 18, 28, 42, 64, 100, 160];
/** The radius of the samples' circle to the power of their number. It scales their aliasing, and its reciprocal their rounding. */
const ALIASING: number = 1e-10;
/** A node's series may leave this share of the target. So many of its last terms stand for the rest. */
const NODE_SHARE: number = 0.05;
const LAST_TERMS: number = 3;
/** γ is half this over the length of the tail of y. A series that does not settle is tried with these multiples of it. */
const TAIL_RATE: number = 2;
const DAMPINGS: readonly number[] = [1, 4, 16, 64];
/** The boundary is not sought at a y whose weight is below this. */
const NO_WEIGHT: number = 1e-16;

/** Even at ρ = ±1 a small y is what counts far up the contour. */
const LEAST_INDEPENDENCE: number = 0.05;
const bases: Basis[] = [];

function basisOf(level: number): Basis {
  if (bases[level]) return bases[level];
  const length = LENGTHS[level];
  const points = Array.from(gaussLaguerre(length).nodes);
  const functions = points.map((x) => {
    const values = [Math.exp(-x / 2), (1 - x) * Math.exp(-x / 2)];
    for (let n = 1; n + 1 < length; n++) values.push(((2 * n + 1 - x) * values[n] - n * values[n - 1]) / (n + 1));
    return values;
  });
  const weights = functions.map((values) => 1 / values.reduce((sum, value) => sum + value * value, 0));
  const [cosines, sines] = [Math.cos, Math.sin].map((f) => points.map((_, j) => f((2 * Math.PI * j) / length)));
  bases[level] = { points, weights, functions, cosines, sines };
  return bases[level];
}

/** One option under the numeraire that keeps its payoff bounded. The payoff's exposures are the d of law.ts. */
interface Problem {
  readonly horizon: Horizon;
  readonly outline: Outline;
  readonly exposure: number;
  readonly payoff: Payoff;
  /** The least 1 − ρ². */
  readonly independence: number;
  /** E e^(s·y) is finite for s up to this. */
  readonly rate: number;
  /** The roots at the points of each basis and rate β that has been used. */
  readonly roots: Map<number, (Root | undefined)[]>;
}

/** At one node, the transform times e^((ω·slope − γ) y) is expanded in e^(−βy/2) Lₙ(βy). */
interface Node {
  readonly re: number;
  readonly im: number;
  readonly slope: number;
  readonly gamma: number;
  readonly beta: number;
  /** The joint transform has no singularity where |z| is below this. */
  readonly reach: number;
}

function nodeAt({ outline, payoff, independence, rate }: Problem, re: number, im: number, damping: number): Node {
  // The part of G that is independent of the variance tilts the law of y towards 0.
  const square = 0.5 * (im * im - re * re);
  const tilt = square * Math.max(independence, LEAST_INDEPENDENCE);
  const mean = outline.mean / Math.sqrt(1 + 2 * outline.tail * tilt);
  const gamma = 0.5 * damping * Math.min(TAIL_RATE / outline.tail + tilt, 2 / mean);
  const widest = Math.max(-payoff.exposures[0], payoff.exposures[payoff.exposures.length - 1]);
  // The geometric mean of the slowest and fastest rates of the payoff makes the series converge soonest.
  const beta = 2 ** (Math.ceil(2 * Math.log2(Math.max(4 * gamma, Math.sqrt(gamma * widest * (widest + im))))) / 2);
  const excess = Math.max(gamma - rate - square * independence, 0);
  const reach = (beta - 2 * excess) / (beta + 2 * excess);
  return { re, im, slope: rootOf(payoff, mean, 0)?.exposure ?? 0, gamma, beta, reach };
}

function rootsAt({ payoff, roots }: Problem, level: number, beta: number): (Root | undefined)[] {
  const key = 4096 * level + Math.round(2 * Math.log2(beta));
  let start = 0;
  const known =
    roots.get(key) ??
    basisOf(level).points.map((x) => {
      const root = rootOf(payoff, x / beta, start);
      start = root?.at ?? start;
      return root;
    });
  roots.set(key, known);
  return known;
}

/** The moments of the basis's functions, and how far the first is from the transform at the circle's centre. */
function momentsAt(
  { horizon, exposure }: Problem,
  node: Node,
  level: number,
): { re: number[]; im: number[]; misfit: number } {
  const [kernel, memory, { cosines, sines }] = [rowKernel(), rowMemory(), basisOf(level)];
  const [{ re, im, slope, gamma, beta }, length] = [node, cosines.length];
  const radius = node.reach * ALIASING ** (1 / length);
  const [a, c, precision, poles, samples] = Array.from({ length: 5 }, () => newRow(length + 2));
  for (let j = 0; j < length + 2; j++) {
    const [across, up] = j < length ? [1 - radius * cosines[j], radius * sines[j]] : [1, 0];
    memory[indexOf(poles, j)] = across / (across * across + up * up);
    memory[indexOf(poles, j) + 2] = up / (across * across + up * up);
  }
  kernel.setLength(length + 2);
  kernel.affine(a, 0, poles, exposure + re, im);
  kernel.affine(c, -beta, poles, 0.5 * (re * re - im * im + beta) + gamma - re * slope, im * (re - slope));
  kernel.affine(precision, 0, poles, 0.1 * FULL_PRECISION, 0);
  solveRows(horizon.equation, a, c, precision, samples, length + 2);
  kernel.exp(samples, samples);
  kernel.multiply(samples, samples, poles);
  const [momentsRe, momentsIm] = [zeros(length), zeros(length)];
  for (let n = 0, share = 1 / length; n < length; n++, share /= radius)
    for (let j = 0, phase = 0; j < length; j++, phase = (phase + n) % length) {
      const at = indexOf(samples, j);
      momentsRe[n] += share * (memory[at] * cosines[phase] + memory[at + 2] * sines[phase]);
      momentsIm[n] += share * (memory[at + 2] * cosines[phase] - memory[at] * sines[phase]);
    }
  const centre = indexOf(samples, length);
  const misfit = Math.hypot(momentsRe[0] - memory[centre], momentsIm[0] - memory[centre + 2]);
  return { re: momentsRe, im: momentsIm, misfit };
}

/** For each payment, and then for the payoff's slope, E[e^(ω(G − k(y))) · its value on the boundary]. */
interface NodeSums {
  readonly re: number[];
  readonly im: number[];
  /** The size of the last terms of the call's transform, and of what aliasing adds to it. */
  readonly rest: number;
}

function sumNode(problem: Problem, node: Node, level: number): NodeSums {
  const { amounts, exposures } = problem.payoff;
  const { points, weights, functions } = basisOf(level);
  const { re: momentsRe, im: momentsIm, misfit } = withRows(() => momentsAt(problem, node, level));
  const [length, count] = [points.length, amounts.length];
  const [re, im, lastRe, lastIm] = [zeros(count + 1), zeros(count + 1), zeros(LAST_TERMS), zeros(LAST_TERMS)];
  const shares = exposures.map((point, m) => amounts[m] / ((node.re - point) ** 2 + node.im ** 2));
  let rest = 0;
  rootsAt(problem, level, node.beta).forEach((root, l) => {
    const y = points[l] / node.beta;
    if (!root) {
      if (Math.exp(-node.gamma * y) > NO_WEIGHT) rest = Number.POSITIVE_INFINITY;
      return;
    }
    const distance = node.slope * y - root.at;
    const size = weights[l] * Math.exp(node.re * distance - node.gamma * y);
    const [turnRe, turnIm] = [size * Math.cos(node.im * distance), size * Math.sin(node.im * distance)];
    let [densityRe, densityIm, payoffRe, payoffIm] = [0, 0, 0, 0];
    for (let n = 0; n < length; n++) {
      densityRe += functions[l][n] * momentsRe[n];
      densityIm += functions[l][n] * momentsIm[n];
    }
    const [weightRe, weightIm] = [turnRe * densityRe - turnIm * densityIm, turnRe * densityIm + turnIm * densityRe];
    for (let m = 0; m < count; m++) {
      re[m] += weightRe * root.growths[m];
      im[m] += weightIm * root.growths[m];
      payoffRe += shares[m] * root.growths[m] * (node.re - exposures[m]);
      payoffIm -= shares[m] * root.growths[m] * node.im;
    }
    re[count] += weightRe * root.slope;
    im[count] += weightIm * root.slope;
    rest += misfit * size * functions[l][0] * Math.hypot(payoffRe, payoffIm);
    for (let i = 0; i < LAST_TERMS; i++) {
      lastRe[i] += functions[l][length - 1 - i] * (turnRe * payoffRe - turnIm * payoffIm);
      lastIm[i] += functions[l][length - 1 - i] * (turnRe * payoffIm + turnIm * payoffRe);
    }
  });
  for (let i = 0; i < LAST_TERMS; i++)
    rest += Math.hypot(lastRe[i], lastIm[i]) * Math.hypot(momentsRe[length - 1 - i], momentsIm[length - 1 - i]);
  return { re, im, rest };
}

/** The sums of the shortest series from `first` on that is within `allowed`, or else of the best, and that series's level. */
function settleNode(problem: Problem, re: number, im: number, first: number, allowed: number): [NodeSums, number] {
  let best: [NodeSums, number] | undefined;
  for (let i = 0, level = first; i < DAMPINGS.length; level + 1 < LENGTHS.length ? level++ : i++) {
    const sums = sumNode(problem, nodeAt(problem, re, im, DAMPINGS[i]), level);
    if (!(best && best[0].rest <= sums.rest)) best = [sums, level];
    else if (i > 0) break;
    if (sums.rest <= allowed) break;
  }
  return best as [NodeSums, number];
}

function integrate(problem: Problem, rule: MidpointRule, target: number): Chances {
  const memory = rowMemory();
  const { amounts, exposures } = problem.payoff;
  const [nodes, weights, terms, slopes]: Row[] = Array.from({ length: 4 }, () => newRow(MOST_NODES));
  const chances = exposures.map((point) => poleShare(rule, point));
  writeNodes(rule, nodes, weights, 0, MOST_NODES);
  let [count, seriesError] = [0, 0];
  for (let level = 1; count < MOST_NODES && Number.isFinite(seriesError); ) {
    const [node, weight, term, slope] = [nodes, weights, terms, slopes].map((row) => indexOf(row, count));
    const [weightRe, weightIm, im] = [memory[weight], memory[weight + 2], memory[node + 2]];
    const size = Math.hypot(weightRe, weightIm);
    const [sums, used] = settleNode(problem, memory[node], im, level, (NODE_SHARE * target) / size);
    level = used > 0 && size * sums.rest < 0.01 * NODE_SHARE * target ? used - 1 : used;
    seriesError += size * sums.rest;
    memory[term] = memory[term + 2] = 0;
    for (let m = 0; m <= amounts.length; m++) {
      memory[slope] = weightRe * sums.re[m] - weightIm * sums.im[m];
      memory[slope + 2] = weightRe * sums.im[m] + weightIm * sums.re[m];
      if (m === amounts.length) break;
      const across = memory[node] - exposures[m];
      const part = (memory[slope] * across + memory[slope + 2] * im) / (across * across + im * im);
      chances[m] += part;
      memory[term] += amounts[m] * part;
      memory[term + 2] +=
        (amounts[m] * (memory[slope + 2] * across - memory[slope] * im)) / (across * across + im * im);
    }
    count++;
    if (count > 4 && count % 2 === 0 && !(tailError(terms, count) > 0.1 * target)) break;
  }
  const ruleError = count > 1 ? tailError(terms, count & ~1) + aliasingError(rule, slopes, weights, count) : Number.NaN;
  return { chances, ruleError, seriesError };
}

/** An s within a fifth of the least at which E e^(s·y) is infinite, or else one that is large enough. */
function tailRateOf({ equation }: Horizon, { mean, tail }: Outline, exposure: number): number {
  const state = newRiccati();
  for (let rate = Math.min(TAIL_RATE / tail, 2 / mean); ; rate /= 1.2) {
    Object.assign(state, { aRe: exposure, aIm: 0, wRe: 1, wIm: 0, cRe: rate, cIm: 0, dRe: 0, dIm: 0 });
    if (!(rate > 0) || equation.legs.every((leg) => advanceRiccati(leg, 0, leg.length, state, false))) return rate;
  }
}

/** The chances of a call on a payoff that rises, to about `target` in its price. A higher `level` takes a finer rule. */
export function wideChances(horizon: Horizon, given: Payoff, target: number, level: number): Chances {
  // At a large y the boundary lies where the running sums are lowest, so no payment outgrows the bond there.
  let [exposure, lowest, sum] = [0, 0, 0];
  given.amounts.forEach((amount, m) => {
    sum += amount;
    if (sum < lowest) [exposure, lowest] = [given.exposures[m], sum];
  });
  const payoff = { amounts: given.amounts, side: given.side, exposures: given.exposures.map((one) => one - exposure) };
  return withRows(() => {
    const outline = outlineOf(horizon, exposure);
    // Far up the contour only a small y is left.
    const rule = ruleOf(outline, courseOf(horizon, rootOf(payoff, 0, 0)?.at ?? 0), level);
    const shared = horizon.equation.legs.map(({ leverage, g, scale }) => leverage ** 2 / (2 * g * scale) || 0);
    const [independence, rate] = [Math.max(1 - Math.max(...shared), 0), tailRateOf(horizon, outline, exposure)];
    return integrate({ horizon, outline, exposure, payoff, independence, rate, roots: new Map() }, rule, target);
  });
}

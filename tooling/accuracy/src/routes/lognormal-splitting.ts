// Claims on a lognormal rate to about 1e-13: exact normal steps between half steps of discounting, extrapolated in the
// step. The lattice splits its steps in the same way, so this is a finer grid and not an independent route, but it
// shares no code with it and cuts nothing off short of rounding.
import { gaussLegendre } from "@x/quadrature";
import { findRoot, richardson } from "@x/solvers";
import type { Truth } from "../sweep.js";
import type { Process } from "./lognormal-differences.js";

/** A value at one time, as a function of the driving state. */
export interface Slice {
  at(state: number): number;
  /** The width of its finest smooth feature, and the states at which it has a kink. */
  readonly grain: number;
  readonly kinks: readonly number[];
}

export interface Splitting {
  /** With an extra discount `rate`, and an income that depends on the process. */
  rollBack(slice: Slice, from: number, to: number, rate?: number, income?: (level: number) => number): Slice;
  larger(x: Slice, y: Slice, time: number): Slice;
  today(slice: Slice): number;
}

class OutOfReach extends Error {}

/** In standard deviations: of a step, and of the state, which discounting pulls down. */
const STEP_REACH: number = 8.3;
const STATE_REACH: number = 8.5;
const LEVELS: readonly number[] = [1, 2, 3, 4, 6, 8, 12, 16];
const MOST_NODES: number = 1.5e5;
const SETTLED: number = 1e-13;
const ROUNDING: number = 1e-13;
const SCAN_POINTS: number = 40;

export function constant(value: number): Slice {
  return { at: () => value, grain: Number.POSITIVE_INFINITY, kinks: [] };
}

/** The trapezoid rule, or Gauss–Legendre panels between kinks, for features no narrower than `width`. */
function ruleOver(reach: number, width: number, kinks: readonly number[]): [state: number, weight: number][] {
  if (!(reach < (MOST_NODES * width) / 20)) throw new OutOfReach();
  const [spacing, half] = [width / 1.35, Math.ceil((1.35 * reach) / width)];
  if (kinks.length === 0) return Array.from({ length: 2 * half + 1 }, (_, i) => [(i - half) * spacing, spacing]);
  const { nodes, weights } = gaussLegendre(16);
  return [-reach, ...kinks].flatMap((from, k) => {
    const length = (kinks[k] ?? reach) - from;
    const panels = Math.ceil(length / (4 * width));
    return Array.from({ length: 16 * panels }, (_, i): [number, number] => [
      from + (length * ((i >> 4) + (1 + nodes[i & 15]) / 2)) / panels,
      (length * weights[i & 15]) / (2 * panels),
    ]);
  });
}

function splitting(process: Process, fineness: number, budget: { nodes: number }): Splitting {
  const { level, volatility, drift = 0, meanReversion: a = 0 } = process;
  const stationary = process.start === "stationary";
  const spreadOver = (t: number): number => Math.sqrt(a > 0 ? -Math.expm1(-2 * a * t) / (2 * a) : t);
  const reachAt = (t: number): number => STATE_REACH * (stationary ? Math.sqrt(0.5 / a) : spreadOver(t));

  /** The mean of a slice over a normal law about any centre. Past the last node the slice is taken to be flat. */
  function smoothed({ at, grain, kinks }: Slice, reach: number, deviation: number): Slice["at"] {
    const rule = ruleOver(reach, 1 / Math.hypot(1 / deviation, 1 / grain, 2.5 * volatility), kinks);
    budget.nodes -= rule.length;
    if (budget.nodes < 0) throw new OutOfReach();
    const [states, weights] = [0, 1].map((part) => Float64Array.from(rule, (node) => node[part]));
    const values = states.map(at);
    return (state) => {
      const centre = Math.max(-reach, Math.min(reach, state));
      let [low, high, total, mass] = [0, states.length, 0, 0];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (states[middle] < centre - STEP_REACH * deviation) low = middle;
        else high = middle;
      }
      for (let i = low; i < states.length && states[i] < centre + STEP_REACH * deviation; i++) {
        const distance = (states[i] - centre) / deviation;
        const weight = weights[i] * Math.exp(-0.5 * distance * distance);
        total += weight * (values[i] - values[low]);
        mass += weight;
      }
      return values[low] + total / mass;
    };
  }

  const rollBack: Splitting["rollBack"] = (last, from, to, rate = 0, income = () => 0) => {
    const steps = from > to ? fineness * Math.ceil((from - to) * Math.max(0.5, a, volatility ** 2)) : 0;
    const h = (from - to) / steps;
    const discounted =
      (value: Slice["at"], t: number): Slice["at"] =>
      (state) => {
        const own = level * Math.exp(drift * t + volatility * state);
        const [lost, held] = [-Math.expm1((-(own + rate) * h) / 2), value(state)];
        return held - lost * held + income(own) * (lost === 0 ? h / 2 : lost / (own + rate));
      };
    let slice = last;
    for (let k = steps; k > 0; k--) {
      const [t, kept] = [to + k * h, Math.exp(-a * h)];
      const mean = smoothed({ ...slice, at: discounted(slice.at, t) }, reachAt(t), spreadOver(h));
      const grain = (slice.kinks.length > 0 ? spreadOver(h) : Math.hypot(slice.grain, spreadOver(h))) / kept;
      slice = { at: discounted((state) => mean(kept * state), t - h), grain, kinks: [] };
    }
    return slice;
  };

  function larger(x: Slice, y: Slice, time: number): Slice {
    const gap = (state: number): number => x.at(state) - y.at(state);
    const points = Array.from({ length: SCAN_POINTS + 1 }, (_, i) => reachAt(time) * ((2 * i) / SCAN_POINTS - 1));
    const signs = points.map((state) => gap(state) > 0);
    const kinks = points.flatMap((state, i) =>
      i > 0 && signs[i] !== signs[i - 1] ? [findRoot(gap, points[i - 1], state)] : [],
    );
    return { at: (state) => Math.max(x.at(state), y.at(state)), grain: Math.min(x.grain, y.grain), kinks };
  }

  const today = (slice: Slice): number => (stationary ? smoothed(slice, reachAt(0), Math.sqrt(0.5 / a)) : slice.at)(0);
  return { rollBack, larger, today };
}

/** Extrapolates a value until two changes running are small, or the work is spent. */
export function bySplitting(process: Process, valueOn: (grid: Splitting) => number): Truth | undefined {
  const [limit, budget] = [richardson(2), { nodes: MOST_NODES }];
  let [price, change, error] = [0, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  try {
    for (const [round, level] of LEVELS.entries()) {
      const next = limit(level, valueOn(splitting(process, level, budget)));
      const latest = round > 0 ? Math.abs(next - price) : change;
      [price, change, error] = [next, latest, Math.max(latest, change / 100)];
      if (error < SETTLED) break;
    }
  } catch (failure) {
    if (!(failure instanceof OutOfReach)) throw failure;
  }
  return Number.isFinite(error) ? { price, error: error + ROUNDING * Math.max(Math.abs(price), 0.1) } : undefined;
}

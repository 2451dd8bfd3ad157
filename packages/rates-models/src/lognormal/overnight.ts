// Options on the rate compounded over a period. They pay on I = ∫ r dt, which the state at the period's start and
// Z, the integral of the state's noise over the period, all but determine.
import {
  type LognormalProcess,
  lattice,
  logarithmOf,
  nodesInTime,
  refineLattice,
  stateVariance,
  timeRule,
} from "@x/conditioning";
import { gaussLegendre } from "@x/quadrature";
import { decayConvolution, decayIntegral, normalPdf } from "@x/special-fns";
import { type CashflowOption, DEFAULT_TOLERANCE, signOf, type Valuation, type WeightedOption } from "../cashflows.js";
import { heldLong, type Settlement, stripValue } from "./lattice-options.js";
import type { LognormalRate } from "./model.js";

/** A node in time. Its weight times the mean of the rate there is mass·exp(memory·state + loading·z). */
interface Point {
  readonly time: number;
  readonly mass: number;
  readonly memory: number;
  readonly loading: number;
}

interface Period {
  readonly points: readonly Point[];
  /** Products of two points, each times the residual covariance of their rates: they add up to Var(I | state, z). */
  readonly pairs: readonly Omit<Point, "time">[];
}

/** The out-of-the-money option given the state: its lower bound, and the term in the variance that is left. */
interface TimeValue {
  readonly bound: number;
  readonly correction: number;
}

const REACH: number = 7;
const FACTOR_NODES: number = 24;
const MOST_TIME_NODES: number = 64;
const NO_TIME_VALUE: TimeValue = { bound: 0, correction: 0 };
/** The term after the correction is at most about this share of it, for each unit of the rate's log deviation. */
const NEXT_TERM_SHARE: number = 0.4;

function periodOf(process: LognormalProcess, start: number, length: number): Period {
  const fresh: LognormalProcess = { ...process, start: "known" };
  const { mean, covariance, covarianceWithIntegral } = logarithmOf(fresh);
  const order = Math.min(MOST_TIME_NODES, nodesInTime(fresh, length));
  const { times, weights } = timeRule(0, 1, order);
  const variance = times.reduce(
    (sum, u, i) => sum + length * weights[i] * covarianceWithIntegral(length * u, length),
    0,
  );
  const pointsUntil = (end: number): Point[] =>
    times.map((u, i) => {
      const time = end * u;
      const loading = covarianceWithIntegral(time, length) / Math.sqrt(variance);
      const mass = end * weights[i] * Math.exp(mean(start + time) + (covariance(time, time) - loading * loading) / 2);
      return { time, mass, loading, memory: process.volatility * Math.exp(-process.meanReversion * time) };
    });
  const points = pointsUntil(length);
  const pairs = points.flatMap((later) =>
    pointsUntil(later.time).map(({ time, mass, memory, loading }) => ({
      mass: 2 * later.mass * mass * Math.expm1(covariance(later.time, time) - later.loading * loading),
      memory: later.memory + memory,
      loading: later.loading + loading,
    })),
  );
  return { points, pairs };
}

function total(points: Period["pairs"], state: number, z: number): number {
  let sum = 0;
  for (const { mass, memory, loading } of points) sum += mass * Math.exp(memory * state + loading * z);
  return sum;
}

/** The z at which E(I | state, z) is `target`, and its slope there. Its logarithm is convex, so Newton's method is safe. */
function boundary({ points }: Period, state: number, target: number): { z: number; slope: number } {
  for (let z = REACH, round = 0; ; round++) {
    let [mean, slope] = [0, 0];
    for (const { mass, memory, loading } of points) {
      const term = mass * Math.exp(memory * state + loading * z);
      mean += term;
      slope += loading * term;
    }
    const step = (Math.log(mean / target) * mean) / slope;
    z -= step;
    if (!(Math.abs(step) > 1e-9 && Math.abs(z) < REACH) || round === 50) return { z, slope };
  }
}

/** `side` is 1 if high rates put the option in the money, and −1 if low ones do. */
function timeValue(period: Period, { strike, cashflows }: CashflowOption, state: number, side: number): TimeValue {
  const { amount } = cashflows[0];
  const target = Math.log(amount / strike);
  const { z: edge, slope } = boundary(period, state, target);
  if (!(Math.abs(edge) < REACH)) return NO_TIME_VALUE;
  const variance = total(period.pairs, state, edge);
  const { nodes, weights } = gaussLegendre(FACTOR_NODES);
  const half = (side * (REACH + 0.5) - edge) / 2;
  let [bound, convexity] = [0, 0];
  for (let g = 0; g < FACTOR_NODES; g++) {
    const z = edge + half * (1 + nodes[g]);
    const mean = total(period.points, state, z);
    const weight = half * weights[g] * normalPdf(z);
    const payment = amount * Math.exp(-mean);
    bound += weight * (strike - payment);
    convexity -= weight * payment * (mean / target) ** 2;
  }
  const scale = Math.sign(strike);
  return {
    bound: scale * bound,
    correction: (scale * variance * ((strike * normalPdf(edge)) / slope + convexity)) / 2,
  };
}

/** Falls from 1 as the state at the start of a period outweighs its own noise, and smooths what conditioning leaves out. */
function ownShare(process: LognormalProcess, { expiry, cashflows }: CashflowOption): number {
  const [a, length] = [process.meanReversion, cashflows[0].time - expiry];
  const own = 2 * decayConvolution([0, 0, a, 2 * a], length);
  return Math.sqrt(own / (own + (stateVariance(process, expiry) * decayIntegral(a, length) ** 2) / 8));
}

/**
 * Caplets and floorlets on the compounded overnight rate: `lognormalOptions` with exp(−∫r) from each expiry to its one
 * payment in place of the bond. The lattice carries the state, and conditioning with a second-order term each period.
 */
export function lognormalOvernight(
  { process }: LognormalRate,
  strip: readonly WeightedOption[],
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation {
  const periods = new Map<CashflowOption, Period>();
  const deviationOver = ({ expiry, cashflows }: CashflowOption): number =>
    Math.sqrt(decayIntegral(2 * process.meanReversion, cashflows[0].time - expiry));
  for (const { option } of strip) {
    const [{ time, amount }] = option.cashflows;
    // The rate is positive, so the option can end on either side of the money only if the payment outweighs the strike.
    if (amount / option.strike > 1 && process.volatility * deviationOver(option) > 1e-12)
      periods.set(option, periodOf(process, option.expiry, time - option.expiry));
  }
  const settlement =
    (worth: (option: CashflowOption, gap: number, value: TimeValue) => number): Settlement =>
    (option, gapAt) => {
      const period = periods.get(option);
      const at = (state: number): number => {
        const gap = gapAt(state);
        const side = gap * option.strike > 0 ? 1 : -1;
        return worth(option, gap, period ? timeValue(period, option, state, side) : NO_TIME_VALUE);
      };
      return { at, grain: deviationOver(option) / 2 };
    };
  const whole = settlement(
    (option, gap, { bound, correction }) => Math.max(signOf(option) * gap, 0) + bound + correction,
  );
  const nextTerm = settlement(
    (option, _gap, { correction }) =>
      NEXT_TERM_SHARE * process.volatility * deviationOver(option) * ownShare(process, option) * Math.abs(correction),
  );
  const { value, error } = refineLattice(tolerance, (refinement) =>
    stripValue(process, lattice(process, refinement), strip, whole),
  );
  const long = strip.map(({ weight, option }) => ({ weight: Math.abs(weight), option }));
  const neglected = stripValue(process, lattice(process, { level: 1, work: 0 }), long, nextTerm);
  return { price: heldLong(strip, value), error: error + neglected };
}

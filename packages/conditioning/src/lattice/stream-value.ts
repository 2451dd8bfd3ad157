import { type Limit, NumericalError } from "@x/solvers";
import { timeRule } from "../bounds/conditioned-process.js";
import { type Conditioning, discountsConditioned } from "../bounds/conditioning-variable.js";
import type { Bounds } from "../bounds/rogers-shi.js";
import { taylorBounds } from "../bounds/taylor.js";
import { withScale } from "../fitted/scale.js";
import { type FittedCurve, type LognormalProcess, logarithmOf, nodesInTime } from "../process/lognormal-process.js";
import { stateVariance } from "../process/noise.js";
import { logarithmForBounds } from "../process/past-covariance.js";
import { lattice, WORTHLESS } from "./lattice.js";
import type { Payment } from "./layout.js";
import { type Refinement, refineLattice } from "./refinement.js";

/** Payments discounted at a lognormal process plus a constant rate. A defaultable bond reduces to one. */
export interface PaymentStream {
  /** In rising order of time. */
  readonly payments: readonly Payment[];
  /** Paid continuously, at this amount a year, until the last payment (0). */
  readonly flow?: number;
  /** Added to the process in discounting (0). */
  readonly constantRate?: number;
}

/** An approximate value between proven bounds. */
export interface BoundedValue extends Bounds {
  readonly value: number;
  /** A bound on some discount factor fell outside [0, 1], so it says nothing. */
  readonly clipped: boolean;
}

/** A fitted lattice values every payment as its curve does, at any level. */
function valueOnCurve(process: LognormalProcess, { discount }: FittedCurve, stream: PaymentStream): Limit {
  let [value, size] = [0, 0];
  for (const { time, amount } of [...stream.payments, ...flowAsPayments(process, stream)]) {
    const part = amount * discount(time) * Math.exp(-(stream.constantRate ?? 0) * time);
    value += part;
    size += Math.abs(part);
  }
  return { value, error: 64 * Number.EPSILON * size, converged: true };
}

/**
 * A bound on the derivative of a stream's value by ln v, where v is the variance of the logarithm at the horizon. The
 * mean m of the process's integral moves by at most m·v/2, and a discount factor by no more than that.
 */
function varianceSensitivity(process: LognormalProcess, stream: PaymentStream, horizon: number): number {
  const { payments, flow = 0, constantRate = 0 } = stream;
  // A stationary start also loses the mass beyond the ends of the grid.
  if (process.start === "stationary" || process.breaks || process.shift || process.scale)
    return Number.POSITIVE_INFINITY;
  const variance = process.volatility ** 2 * stateVariance(process, horizon);
  const mean = process.level * horizon * Math.exp(Math.max(process.drift * horizon, 0) + variance / 2);
  const size = payments.reduce((sum, { amount }) => sum + Math.abs(amount), Math.abs(flow) * horizon);
  return (size * Math.exp(Math.max(-constantRate * horizon, 0)) * mean * variance) / 2;
}

/**
 * The true value of a stream, by the lattice.
 * @example streamValue(lognormalProcess(0.04, { volatility: 0.25 }), { payments: [{ time: 10, amount: 1 }] }, 1e-8)
 */
export function streamValue(process: LognormalProcess, stream: PaymentStream, tolerance: number): Limit {
  const { payments } = stream;
  const horizon = payments.at(-1)?.time ?? 0;
  if (process.curve) return valueOnCurve(process, process.curve, stream);
  const valueAt = (refinement: Refinement): number => {
    const { rollBack, valueToday } = lattice(process, refinement, stream);
    return valueToday(rollBack(WORTHLESS, horizon, 0, payments), 0);
  };
  return refineLattice(tolerance, valueAt, varianceSensitivity(process, stream, horizon));
}

/** The continuous flow as payments at the nodes of a Gauss rule. */
export function flowAsPayments(
  process: LognormalProcess,
  { payments, flow = 0, constantRate = 0 }: PaymentStream,
): Payment[] {
  const horizon = payments.at(-1)?.time ?? 0;
  if (flow === 0) return [];
  const order = Math.max(24, nodesInTime(process, horizon, Math.abs(constantRate) + process.level));
  const { times, weights } = timeRule(0, horizon, order, process.breaks);
  return times.map((time, i) => ({ time, amount: flow * weights[i] }));
}

const EACH_DATE: Conditioning = { variable: "each-date", maturity: 0 };
export const MOST_BOUND_NODES: number = 400;
/** Pairs of nodes over all the dates: about two seconds. */
const MOST_PAIRS: number = 2e7;

/** The nodes that a rule of this order has once it is cut at the process's breaks. */
export function nodeCount({ breaks }: LognormalProcess, horizon: number, order: number): number {
  return breaks ? timeRule(0, horizon, order, breaks).times.length : order;
}

/** With too few nodes, bounds would not be bounds. */
export function requireAffordable(affordable: boolean): void {
  if (!affordable)
    throw new NumericalError(
      "the bounds would need too many nodes in time: the mean reversion, drift or volatility is extreme for so long a bond, or changes too often",
    );
}

/**
 * Bounds on a stream by conditioning, by default each date on its own integral. `value` takes every discount factor
 * at its lower bound, which is much the closer of the two.
 */
export function streamBounds(
  process: LognormalProcess,
  stream: PaymentStream,
  conditioning: Conditioning = EACH_DATE,
): BoundedValue {
  const order = nodesInTime(process, conditioning.maturity);
  const count = nodeCount(process, conditioning.maturity, order);
  const horizon = Math.max(stream.payments.at(-1)?.time ?? 0, conditioning.maturity);
  const boundsAt = discountsConditioned(logarithmForBounds(withScale(process, horizon)), conditioning, order);
  let [value, lower, upper, clipped] = [0, 0, 0, false];
  const payments = [...stream.payments, ...flowAsPayments(process, stream)].filter(({ amount }) => amount !== 0);
  const orders = payments.map(({ time }) => nodeCount(process, time, nodesInTime(process, time)));
  requireAffordable(
    Math.max(count, ...orders) <= MOST_BOUND_NODES &&
      orders.reduce((sum, n) => sum + n * Math.max(n, count), 0) <= MOST_PAIRS,
  );
  for (const { time, amount } of payments) {
    const weight = amount * Math.exp(-(stream.constantRate ?? 0) * time);
    const discount = boundsAt(time, nodesInTime(process, time));
    value += weight * discount.lower;
    lower += weight * (weight > 0 ? discount.lower : discount.upper);
    upper += weight * (weight > 0 ? discount.upper : discount.lower);
    clipped ||= discount.upper === 1 && discount.lower < 1 - 1e-12;
  }
  return { value, lower, upper, clipped };
}

/** The third moment takes the cube of this many nodes. */
const MOST_TAYLOR_NODES: number = 160;

/** `taylorBounds` on a zero bond that is also discounted at `constantRate`. `value` is their midpoint. */
export function zeroBondTaylorBounds(
  process: LognormalProcess,
  maturity: number,
  constantRate: number = 0,
): BoundedValue {
  const nodes = nodesInTime(process, maturity, 2 * process.drift);
  requireAffordable(nodeCount(process, maturity, nodes) <= MOST_TAYLOR_NODES);
  const { lower, upper, clipped } = taylorBounds(logarithmOf(withScale(process, maturity)), maturity, nodes);
  const discount = Math.exp(-constantRate * maturity);
  return { value: (discount * (lower + upper)) / 2, lower: discount * lower, upper: discount * upper, clipped };
}

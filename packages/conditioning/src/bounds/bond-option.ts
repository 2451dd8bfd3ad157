// A contingent payment on a bond's price, which Basu's 4.1.3 says that conditioning can value. Given the state at the
// expiry, the discount factor up to then and each payment after it are zero bonds, each with its Rogers–Shi bounds.
import { type Integral, integrate } from "@x/quadrature";
import { findRoot, NumericalError, requireNumber } from "@x/solvers";
import { normalPdf } from "@x/special-fns";
import { withScale } from "../fitted/scale.js";
import type { Payment } from "../lattice/layout.js";
import { type BoundedValue, MOST_BOUND_NODES, nodeCount, requireAffordable } from "../lattice/stream-value.js";
import { type LognormalProcess, logarithmOf, nodesInTime, restartedAt } from "../process/lognormal-process.js";
import type { GaussianProcess } from "./conditioned-process.js";
import { discountBounds } from "./rogers-shi.js";

/** The right to buy (call) or sell (put) the cash flows, which come after the expiry, for the strike. */
export interface BondOption {
  readonly right: "call" | "put";
  readonly expiry: number;
  readonly strike: number;
  readonly cashflows: readonly Payment[];
}

/** Standard deviations of the state that are integrated over. They leave out a mass of 3e-12. */
const REACH: number = 7;
const TOLERANCE: number = 1e-11;
/** Pairs of nodes in time, over all the payments, for each state: a few seconds in all. */
const MOST_PAIRS: number = 2e5;

type Logarithm = Required<GaussianProcess>;

/** The logarithm until the expiry, given that it is z standard deviations from its mean then. */
function pinned({ mean, covariance, covarianceWithIntegral, breaks }: Logarithm, expiry: number, z: number): Logarithm {
  const deviation = Math.sqrt(covariance(expiry, expiry));
  const scale = deviation > 0 ? 1 / deviation : 0;
  const loading = (t: number): number => scale * covariance(expiry, t);
  const whole = scale * covarianceWithIntegral(expiry, expiry);
  return {
    breaks,
    mean: (t) => mean(t) + z * loading(t),
    covariance: (s, t) => covariance(s, t) - loading(s) * loading(t),
    covarianceWithIntegral: (t) => covarianceWithIntegral(t, expiry) - loading(t) * whole,
  };
}

/** The logarithm from the expiry on, given the same. */
function restarted(process: LognormalProcess, expiry: number, z: number): Logarithm {
  const { mean, covariance } = logarithmOf(process);
  const offset = z * Math.sqrt(covariance(expiry, expiry));
  return {
    ...logarithmOf(restartedAt(process, expiry)),
    mean: (t) => mean(expiry + t) + offset * Math.exp(-process.meanReversion * t),
  };
}

function remembered<Value>(f: (z: number) => Value): (z: number) => Value {
  const known = new Map<number, Value>();
  return (z) => {
    if (!known.has(z)) known.set(z, f(z));
    return known.get(z) as Value;
  };
}

/** E[weight·max(gain, 0)] over a standard normal z, on panels that end where the gain changes sign. */
function expectedGain(weight: (z: number) => number, gain: (z: number) => number): Integral {
  const breaks: number[] = [];
  for (let z = -REACH; z < REACH; z++) if (gain(z) > 0 !== gain(z + 1) > 0) breaks.push(findRoot(gain, z, z + 1, 1e-9));
  const paid = (z: number): number => (gain(z) > 0 ? normalPdf(z) * weight(z) * gain(z) : 0);
  return integrate(paid, -REACH, REACH, { tolerance: TOLERANCE, breaks });
}

/**
 * Bounds on a European option on a bond, under a lognormal short rate. `value` takes every discount factor at its lower
 * bound, which is much the closer of the two.
 * @example
 * const option = { right: "call", expiry: 1, strike: 0.85, cashflows: [{ time: 5, amount: 1 }] } as const;
 * bondOptionBounds(lognormalProcess(0.04, { volatility: 0.25 }), option)
 */
export function bondOptionBounds(
  process: LognormalProcess,
  { right, expiry, strike, cashflows }: BondOption,
): BoundedValue {
  requireNumber("expiry", expiry, 0);
  requireNumber("strike", strike);
  cashflows.forEach(({ time, amount }, i) => {
    requireNumber(`cashflows[${i}].time`, time, expiry);
    requireNumber(`cashflows[${i}].amount`, amount);
  });
  const sign = right === "call" ? 1 : -1;
  // A far state bends the exponent by as much as the variance up to the payment does.
  const times = [expiry, ...cashflows.map(({ time }) => time)];
  const orders = times.map((time) => nodesInTime(process, time));
  const counts = times.map((time, i) => nodeCount(process, time, orders[i]));
  requireAffordable(counts.every((count) => count <= MOST_BOUND_NODES));
  if (counts.reduce((sum, count) => sum + count * count, 0) > MOST_PAIRS)
    throw new NumericalError(
      `conditioning is too much work for an option on ${cashflows.length} payments; auto gives the true price`,
    );
  const scaled = withScale(process, Math.max(...times));
  const logarithm = logarithmOf(scaled);
  const discount = remembered((z) => discountBounds(pinned(logarithm, expiry, z), expiry, orders[0]));
  const gains = remembered((z) => {
    const later = restarted(scaled, expiry, z);
    const sums = { value: -sign * strike, lower: -sign * strike, upper: -sign * strike };
    cashflows.forEach(({ time, amount }, i) => {
      const { lower, upper } = discountBounds(later, time - expiry, orders[1 + i]);
      sums.value += sign * amount * lower;
      sums.lower += sign * amount * (sign * amount > 0 ? lower : upper);
      sums.upper += sign * amount * (sign * amount > 0 ? upper : lower);
    });
    return sums;
  });
  const [value, lower, upper] = (["value", "lower", "upper"] as const).map((key) =>
    expectedGain(
      (z) => discount(z)[key === "upper" ? key : "lower"],
      (z) => gains(z)[key],
    ),
  );
  const beyond = 3e-12 * cashflows.reduce((sum, { amount }) => sum + Math.abs(amount), Math.abs(strike));
  return {
    value: value.value,
    lower: Math.max(Math.min(lower.value - lower.error, value.value), 0),
    upper: Math.max(upper.value + upper.error + beyond, value.value),
    clipped: false,
  };
}

// With H(t) the price of 1 paid at t if there is no default by then, a bond is worth its payments times H, plus
// recovery·(1 − H(maturity) − ∫ E[r(t)·discount·survival] dt): default is what is left of 1 after those two.
import {
  type BoundedValue,
  type ConditioningVariable,
  lattice,
  nodesInTime,
  type Payment,
  type PaymentStream,
  refineLattice,
  streamBounds,
  streamValue,
  timeRule,
  WORTHLESS,
  zeroBondTaylorBounds,
} from "@x/conditioning";
import { ArgumentError, NumericalError, requireNumber } from "@x/solvers";
import { decayIntegral } from "@x/special-fns";
import type { LognormalHazard } from "./model.js";
import { covarianceRate, forwardHazard, forwardRate, isConstant, logDiscount } from "./risk-free.js";

/** A bond with a face value of 1. Its payments stop at default. */
export interface DefaultableBond {
  /** In date order, the principal included. The last date is the maturity. */
  readonly cashflows: readonly Payment[];
  /** A coupon paid continuously until maturity, a year (0). */
  readonly continuousCoupon?: number;
  /** Paid at the moment of default (0). */
  readonly recovery?: number;
}

/** A present value with an estimate of its distance from the true price; one standard error for a simulation. */
export interface BondValuation {
  readonly price: number;
  readonly error: number;
  readonly details?: Readonly<Record<string, number>>;
  readonly warnings?: readonly string[];
}

/** `amount` times the chance of survival to `time`, under the measure of `forwardHazard` with this `duration`. */
interface Term extends Payment {
  readonly duration: number;
}

/** A central difference moves the logarithm of the hazard by this much, which leaves an error near 1e-11. */
const LOG_HAZARD_STEP: number = 1e-5;

export function maturityOf({ cashflows }: DefaultableBond): number {
  return cashflows[cashflows.length - 1].time;
}

export function requireBond({ cashflows, continuousCoupon = 0, recovery = 0 }: DefaultableBond): void {
  if (cashflows.length === 0) throw new ArgumentError("cashflows", "must hold at least one payment");
  cashflows.forEach(({ time, amount }, i) => {
    requireNumber(`cashflows[${i}].time`, time, i === 0 ? 0 : cashflows[i - 1].time);
    requireNumber(`cashflows[${i}].amount`, amount);
  });
  requireNumber("continuousCoupon", continuousCoupon);
  requireNumber("recovery", recovery, 0, 1);
}

/** The bond's payments, less the recovery at maturity. */
export function netPayments({ cashflows, recovery = 0 }: DefaultableBond): Payment[] {
  return cashflows.map(({ time, amount }, i) => ({
    time,
    amount: amount - (i === cashflows.length - 1 ? recovery : 0),
  }));
}

/** Under a constant rate, the bond is its recovery plus this stream. */
export function streamOf({ riskFree: { rate } }: LognormalHazard, bond: DefaultableBond): PaymentStream {
  const { continuousCoupon = 0, recovery = 0 } = bond;
  return { payments: netPayments(bond), flow: continuousCoupon - rate * recovery, constantRate: rate };
}

/** The Gauss rule for what accrues until maturity; empty if nothing does. */
export function accrualRule(
  { process, riskFree }: LognormalHazard,
  bond: DefaultableBond,
): ReturnType<typeof timeRule> {
  const maturity = maturityOf(bond);
  if (maturity === 0 || !(bond.continuousCoupon || bond.recovery)) return { times: [], weights: [] };
  const speed = riskFree.meanReversion + Math.abs(riskFree.rate) + Math.abs(riskFree.longRunRate) + process.level;
  return timeRule(0, maturity, nodesInTime(process, maturity, 2 * speed) + 4, process.breaks);
}

/**
 * Under a moving rate, the bond is its recovery plus these terms. E[r(t)·discount·survival] is minus the derivative,
 * by its maturity, of the price of a risk-free bond that is lost on default before t.
 */
function termsOf(model: LognormalHazard, bond: DefaultableBond): Term[] {
  const { process, riskFree } = model;
  const { continuousCoupon = 0, recovery = 0 } = bond;
  const covariance = Math.abs(covarianceRate(process, riskFree));
  const discount = (time: number): number => Math.exp(logDiscount(riskFree, time));
  const { times, weights } = accrualRule(model, bond);
  const accruing = times.flatMap((time, i): Term[] => {
    const weight = weights[i] * discount(time);
    const amount = weight * (continuousCoupon - recovery * forwardRate(riskFree, time));
    if (covariance * recovery === 0) return [{ time, amount, duration: 0 }];
    const step = LOG_HAZARD_STEP / (covariance * decayIntegral(process.meanReversion + riskFree.meanReversion, time));
    return [step, -step].map((duration) => ({ time, duration, amount: (amount + (weight * recovery) / duration) / 2 }));
  });
  const paid = netPayments(bond).map(({ time, amount }) => ({ time, amount: amount * discount(time), duration: 0 }));
  return [...paid, ...accruing].filter(({ amount }) => amount !== 0);
}

/**
 * The true price of a defaultable bond, within `tolerance`.
 * @example
 * const model = lognormalHazard({ riskFreeRate: 0.04, hazard: 0.02, volatility: 0.5 });
 * defaultableBond(model, { cashflows: [{ time: 5, amount: 1 }], continuousCoupon: 0.06, recovery: 0.4 }).price
 */
export function defaultableBond(
  model: LognormalHazard,
  bond: DefaultableBond,
  tolerance: number = 1e-8,
): BondValuation {
  requireBond(bond);
  const { process, riskFree } = model;
  const terms = isConstant(riskFree) ? undefined : termsOf(model, bond);
  const { value, error } = terms
    ? refineLattice(tolerance, (refinement) =>
        terms.reduce((sum, { time, amount, duration }) => {
          const { rollBack, valueToday } = lattice(forwardHazard(process, riskFree, time, duration), refinement);
          return sum + amount * valueToday(rollBack(WORTHLESS, time, 0, [{ time, amount: 1 }]), 0);
        }, 0),
      )
    : streamValue(process, streamOf(model, bond), tolerance);
  return { price: (bond.recovery ?? 0) + value, error };
}

/** The bond with each chance of survival at its lower bound by conditioning, between proven bounds on the true price. */
export function defaultableBondBounds(
  model: LognormalHazard,
  bond: DefaultableBond,
  variable: ConditioningVariable = "each-date",
): BoundedValue {
  requireBond(bond);
  const conditioning = { variable, maturity: maturityOf(bond) };
  const { process, riskFree } = model;
  const { recovery = 0 } = bond;
  if (covarianceRate(process, riskFree) * recovery !== 0)
    throw new NumericalError("conditioning has no bounds on a recovery when the rate is correlated with the hazard");
  const parts = isConstant(riskFree)
    ? [streamBounds(process, streamOf(model, bond), conditioning)]
    : termsOf(model, bond).map((term) =>
        streamBounds(forwardHazard(process, riskFree, term.time), { payments: [term] }, conditioning),
      );
  const total = (key: "value" | "lower" | "upper"): number => parts.reduce((sum, part) => sum + part[key], recovery);
  return {
    value: total("value"),
    lower: total("lower"),
    upper: total("upper"),
    clipped: parts.some(({ clipped }) => clipped),
  };
}

/** Bounds from the Taylor series on a zero bond with no recovery. `value` is their midpoint. */
export function defaultableZeroTaylorBounds({ process, riskFree }: LognormalHazard, maturity: number): BoundedValue {
  requireNumber("maturity", maturity, 0);
  const zeroRate = maturity > 0 ? -logDiscount(riskFree, maturity) / maturity : 0;
  return zeroBondTaylorBounds(forwardHazard(process, riskFree, maturity), maturity, zeroRate);
}

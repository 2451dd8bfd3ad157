// One period of a compounded rate. Its payment depends on I = ∫ r dt, which the state at the period's start and Z, the
// standardised integral of the state's noise over the period, all but determine. The rest is expanded in its moments.
import { type LognormalProcess, logarithmOf, nodesInTime, timeRule } from "@x/conditioning";
import { restartedAt } from "@x/conditioning/internal";
import { gaussLegendre } from "@x/quadrature";
import { NumericalError } from "@x/solvers";
import { normalCdf, normalPdf } from "@x/special-fns";
import type { CashflowOption } from "../../claims/cashflow-option.js";

/** mass·exp(memory·state + loading·z) */
interface Term {
  readonly mass: number;
  readonly memory: number;
  readonly loading: number;
}

/** The mean, the variance and the third central moment of I given the state and Z = z, each as a sum of terms. */
export interface Period {
  readonly mean: readonly Term[];
  readonly variance: readonly Term[];
  readonly third: readonly Term[];
}

/** The option that is out of the money given the state. */
export interface TimeValue {
  readonly value: number;
  /** The parts of it that the variance of I adds: through the kink of the payoff, and through its curvature. */
  readonly kink: number;
  readonly curvature: number;
}

export const NO_TIME_VALUE: TimeValue = { value: 0, kink: 0, curvature: 0 };

/** Standard deviations beyond which a normal law has a mass of about 1e-12. */
const REACH: number = 7;
/** The third moment's term is small to begin with, and is dropped this far from the money. */
const THIRD_REACH: number = 4.5;
const FACTOR_NODES: number = 24;
const MOST_TIME_NODES: number = 48;
/** The third moment has about a fiftieth of the cube of this many terms. */
const MOST_CUT_NODES: number = 100;
const MOST_THIRD_NODES: number = 16;

function product(weight: number, x: Term, y: Term): Term {
  return { mass: weight * x.mass * y.mass, memory: x.memory + y.memory, loading: x.loading + y.loading };
}

export function periodOf(process: LognormalProcess, start: number, length: number): Period {
  const fresh = restartedAt(process, start);
  const { mean, covariance, covarianceWithIntegral } = logarithmOf(fresh);
  const order = Math.min(MOST_TIME_NODES, nodesInTime(fresh, length));
  const [fine, coarse] = [order, Math.min(MOST_THIRD_NODES, order / 2)];
  const whole = timeRule(0, length, order, fresh.breaks);
  if (whole.times.length > MOST_CUT_NODES)
    throw new NumericalError(
      "a period of the overnight rate holds too many changes and pillars for the lattice; monte-carlo prices it",
    );
  const deviation = Math.sqrt(
    whole.times.reduce((sum, t, i) => sum + whole.weights[i] * covarianceWithIntegral(t, length), 0),
  );
  type Point = Term & { readonly time: number };
  const pointsUntil = (end: number, nodes: number): Point[] => {
    const { times, weights } = timeRule(0, end, nodes, fresh.breaks);
    return times.map((time, i) => {
      const loading = covarianceWithIntegral(time, length) / deviation;
      const mass = weights[i] * Math.exp(mean(time) + (covariance(time, time) - loading * loading) / 2);
      return { mass, memory: process.volatility * Math.exp(-process.meanReversion * time), loading, time };
    });
  };
  const residual = (later: Point, earlier: Point): number =>
    Math.expm1(covariance(later.time, earlier.time) - later.loading * earlier.loading);
  const [variance, third]: Term[][] = [[], []];
  const points = pointsUntil(length, fine);
  for (const u of points) for (const v of pointsUntil(u.time, fine)) variance.push(product(2 * residual(u, v), u, v));
  for (const u of pointsUntil(length, coarse))
    for (const v of pointsUntil(u.time, coarse)) {
      const [pair, a] = [product(6, u, v), residual(u, v)];
      for (const w of pointsUntil(v.time, coarse)) {
        const [b, c] = [residual(u, w), residual(v, w)];
        third.push(product(a * b + (a + b + a * b) * c, pair, w));
      }
    }
  return { mean: points.map(({ mass, memory, loading }) => ({ mass, memory, loading })), variance, third };
}

/** The sum of the terms, and its first two derivatives by z. */
function total(terms: readonly Term[], state: number, z: number): { value: number; slope: number; bend: number } {
  let [value, slope, bend] = [0, 0, 0];
  for (const { mass, memory, loading } of terms) {
    const term = mass * Math.exp(memory * state + loading * z);
    value += term;
    slope += loading * term;
    bend += loading * loading * term;
  }
  return { value, slope, bend };
}

/** The z at which the mean of I is `target`. The mean's logarithm is convex in z, so Newton's method is safe. */
function boundary(period: Period, state: number, target: number): number {
  for (let z = REACH, round = 0; ; round++) {
    const { value, slope } = total(period.mean, state, z);
    const step = (Math.log(value / target) * value) / slope;
    z -= step;
    if (!(Math.abs(step) > 1e-7 && Math.abs(z) < REACH) || round === 50) return z;
  }
}

/** `side` is 1 if high rates put the option in the money, and −1 if low ones do. */
export function timeValue(period: Period, option: CashflowOption, state: number, side: number): TimeValue {
  const [strike, amount] = [Math.abs(option.strike), Math.abs(option.cashflows[0].amount)];
  const edge = boundary(period, state, Math.log(amount / strike));
  if (!(Math.abs(edge) < REACH)) return NO_TIME_VALUE;
  const { nodes, weights } = gaussLegendre(FACTOR_NODES);
  const half = (side * (REACH + 0.5) - edge) / 2;
  let [bound, paid] = [0, 0];
  for (let g = 0; g < FACTOR_NODES; g++) {
    const z = edge + half * (1 + nodes[g]);
    const weight = half * weights[g] * normalPdf(z);
    const payment = amount * Math.exp(-total(period.mean, state, z).value);
    bound += weight * (strike - payment);
    paid += weight * payment;
  }
  const { slope, bend } = total(period.mean, state, edge);
  const density = (strike * normalPdf(edge)) / slope;
  const kink = (density * total(period.variance, state, edge).value) / 2;
  const typical = (side * normalPdf(edge)) / normalCdf(-side * edge);
  const curvature = (-paid * total(period.variance, state, typical).value) / 2;
  if (Math.abs(edge) > THIRD_REACH) return { value: bound + kink + curvature, kink, curvature };
  const third = total(period.third, state, edge);
  const skew = (density / 6) * ((third.value * (edge + bend / slope) - third.slope) / slope - third.value);
  return { value: bound + kink + curvature + skew, kink, curvature };
}

// The curve on which each of some swaps is worth nothing. Its unknowns are the values of I = −ln Q at their pillars.
import { ArgumentError } from "@x/solvers";
import type { DiscountCurve } from "./discount-curve.js";
import { INTERPOLATORS, type Interpolator, intervalOf } from "./interpolation.js";
import { annuityOf, floatingValueOf, type ParSwap, pillarOf } from "./par-swap.js";

const REPRICING_TOLERANCE: number = 1e-14;
const MOST_STEPS: number = 100;
const MOST_ROUNDS: number = 400;
/** Newton's method moves I by at most this at once, and ends after a step whose square is rounding. */
const LONGEST_STEP: number = 2;
const LAST_STEP: number = 1e-8;

/**
 * A swap's value as a function of the rise x of I over the last stretch of a log-linear curve:
 * constant + Σ weights·exp(−shares·x).
 */
interface LastStretch {
  constant: number;
  readonly weights: number[];
  readonly shares: number[];
}

function addTerm(sum: LastStretch, weight: number, share: number): void {
  if (share === 0) sum.constant += weight;
  else {
    sum.weights.push(weight);
    sum.shares.push(share);
  }
}

/** I at a time, as far as `values` has it: past the last of them it is level. */
function knownAt(knots: readonly number[], values: readonly number[], t: number): number {
  const last = values.length - 1;
  if (t >= knots[last]) return values[last];
  const i = intervalOf(knots, t);
  return values[i] + ((values[i + 1] - values[i]) * (t - knots[i])) / (knots[i + 1] - knots[i]);
}

/** `values` holds I at all the `knots` before the swap's own. */
function lastStretch(
  swap: ParSwap,
  knots: readonly number[],
  values: readonly number[],
  given?: DiscountCurve,
): LastStretch {
  const from = knots[values.length - 1];
  const width = knots[values.length] - from;
  const sum: LastStretch = { constant: 0, weights: [], shares: [] };
  const { rate, accruals, fixedPayments, bounds, floatingPayments } = swap;
  const together = fixedPayments === floatingPayments;
  for (let k = 0, opening = knownAt(knots, values, bounds[0]); k < floatingPayments.length; k++) {
    const closing = knownAt(knots, values, bounds[k + 1]);
    const time = floatingPayments[k];
    const discount = given ? given.discount(time) : Math.exp(-knownAt(knots, values, time));
    const share = given ? 0 : Math.max(time - from, 0) / width;
    const growing = (Math.max(bounds[k + 1] - from, 0) - Math.max(bounds[k] - from, 0)) / width;
    addTerm(sum, discount * Math.exp(closing - opening), share - growing);
    addTerm(sum, -discount * (together ? 1 + rate * accruals[k] : 1), share);
    opening = closing;
  }
  if (together) return sum;
  // The payments rise, so each one's stretch is found from that of the one before.
  let [known, k] = [0, 0];
  for (let i = 0; !given && k < fixedPayments.length && fixedPayments[k] < from; k++) {
    const time = fixedPayments[k];
    while (time > knots[i + 1]) i++;
    known +=
      accruals[k] * Math.exp(((values[i] - values[i + 1]) * (time - knots[i])) / (knots[i + 1] - knots[i]) - values[i]);
  }
  sum.constant -= rate * known;
  for (const atFrom = Math.exp(-values[values.length - 1]); k < fixedPayments.length; k++) {
    const time = fixedPayments[k];
    addTerm(sum, -rate * accruals[k] * (given ? given.discount(time) : atFrom), given ? 0 : (time - from) / width);
  }
  return sum;
}

/** The rise at which the sum is `target`, by Newton's method; NaN if there is none. */
function solveRise({ constant, weights, shares }: LastStretch, target: number, guess: number): number {
  for (let round = 0, rise = guess; round < MOST_STEPS; round++) {
    let value = constant - target;
    let slope = 0;
    for (let k = 0; k < weights.length; k++) {
      const term = weights[k] * Math.exp(-shares[k] * rise);
      value += term;
      slope -= shares[k] * term;
    }
    // A higher rate makes the floating leg worth more. Where the slope says otherwise, the rise is far too high.
    const step = slope > 0 ? Math.min(Math.max(-value / slope, -LONGEST_STEP), LONGEST_STEP) : -LONGEST_STEP;
    rise += step;
    if (Math.abs(step) < LAST_STEP) return rise;
  }
  return Number.NaN;
}

/** Finds, pillar by pillar, the log-linear curve on which each swap has its target value. It stops at one that has none. */
function stripLogLinear(
  knots: readonly number[],
  swaps: readonly ParSwap[],
  targets: readonly number[],
  given?: DiscountCurve,
): number[] {
  const values = [0];
  for (let k = 0; k < swaps.length; k++) {
    const guess = Math.min(Math.max(swaps[k].rate * (knots[k + 1] - knots[k]), -1), 1);
    const rise = solveRise(lastStretch(swaps[k], knots, values, given), targets[k], guess);
    if (Number.isNaN(rise)) break;
    values.push(values[k] + rise);
  }
  return values;
}

/** What a curve was bootstrapped from, by rising pillar. */
export interface Bootstrap {
  readonly swaps: readonly ParSwap[];
  readonly interpolate: Interpolator;
  /** The curve that discounts the swaps, if not their own. */
  readonly discountCurve?: DiscountCurve;
  /** The error for a swap that no curve reprices. */
  refusal(swap: number): ArgumentError;
}

/**
 * I at 0 and at each pillar. A smooth interpolation ties all pillars together, so the log-linear strip is repeated with
 * each swap's target corrected by what the smooth curve missed.
 */
export function bootstrap({ swaps, interpolate, discountCurve, refusal }: Bootstrap): number[] {
  const knots = [0, ...swaps.map(pillarOf)];
  let targets = swaps.map((): number => 0);
  for (let round = 0, before = Number.POSITIVE_INFINITY; round < MOST_ROUNDS; round++) {
    const values = stripLogLinear(knots, swaps, targets, discountCurve);
    if (values.length < knots.length && round === 0) throw refusal(values.length - 1);
    if (values.length < knots.length) break;
    if (interpolate === INTERPOLATORS["log-linear"]) return values;
    const integral = interpolate(knots, values);
    const project = (t: number): number => Math.exp(-integral(t));
    const discount = discountCurve?.discount ?? project;
    const misses = swaps.map(
      (swap) => floatingValueOf(swap, project, discount) - swap.rate * annuityOf(swap, discount),
    );
    // Long swaps at negative rates carry more rounding, so misses that have stopped shrinking are allowed more each round.
    const worst = Math.max(...misses.map(Math.abs));
    if (worst <= REPRICING_TOLERANCE * (worst < before ? 1 : 1 + round)) return values;
    before = worst;
    const damping = round < 20 ? 1 : 0.3;
    targets = targets.map((target, i) => target - damping * misses[i]);
  }
  throw new ArgumentError("interpolation", 'cannot fit quotes as uneven as these; use "log-linear"');
}

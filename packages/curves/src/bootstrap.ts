import { ArgumentError } from "@x/solvers";
import type { ForwardIntegral, Interpolator } from "./interpolation.js";

/** A bond's payments, in order of time. */
export interface Payments {
  readonly times: readonly number[];
  readonly amounts: readonly number[];
}

const SAME_TIME: number = 1e-9;
const REPRICING_TOLERANCE: number = 1e-14;
const MOST_STEPS: number = 100;
const MOST_ROUNDS: number = 400;

/** Coupon times stepping back from maturity, with their accruals; a short first period earns its share. */
export function couponAccruals(maturity: number, frequency: number): Payments {
  const count = Math.max(1, Math.ceil(maturity * frequency - SAME_TIME));
  const times: number[] = [];
  const amounts: number[] = [];
  for (let i = count - 1; i >= 0; i--) {
    const time = maturity - i / frequency;
    times.push(time);
    amounts.push(i === count - 1 ? time : 1 / frequency);
  }
  return { times, amounts };
}

function parBond(maturity: number, coupon: number, frequency: number): Payments {
  const { times, amounts } = couponAccruals(maturity, frequency);
  return { times, amounts: amounts.map((accrual, i) => coupon * accrual + (i === times.length - 1 ? 1 : 0)) };
}

/** Finds, pillar by pillar, the log-linear curve on which each bond has its price; NaN where there is none. */
function stripLogLinear(knots: readonly number[], bonds: readonly Payments[], prices: readonly number[]): number[] {
  const values = [0];
  for (const [pillar, { times, amounts }] of bonds.entries()) {
    let known = 0;
    let first = 0;
    for (let i = 0; times[first] <= knots[pillar]; first++) {
      while (times[first] > knots[i + 1]) i++;
      const share = (times[first] - knots[i]) / (knots[i + 1] - knots[i]);
      known += amounts[first] * Math.exp(-values[i] - share * (values[i + 1] - values[i]));
    }
    const owed = (prices[pillar] - known) * Math.exp(values[pillar]);
    let forward = 0;
    for (let step = 0, miss = 1; Math.abs(miss) > 1e-10; step++) {
      if (step === MOST_STEPS) forward = Number.NaN;
      let value = 0;
      let slope = 0;
      for (let k = first; k < times.length; k++) {
        const term = amounts[k] * Math.exp(-forward * (times[k] - knots[pillar]));
        value += term;
        slope += term * (times[k] - knots[pillar]);
      }
      // Newton's step on the logarithm is nearly exact, but negative coupons can leave no logarithm to take.
      miss = value <= 0 ? 1 : Math.log(value / owed);
      forward += value <= 0 ? -0.01 : (miss * value) / slope;
    }
    values.push(values[pillar] + forward * (knots[pillar + 1] - knots[pillar]));
  }
  return values;
}

function presentValue({ times, amounts }: Payments, integral: ForwardIntegral): number {
  let sum = 0;
  for (let k = 0; k < times.length; k++) sum += amounts[k] * Math.exp(-integral(times[k]));
  return sum;
}

/**
 * The forward integral on which every par bond is worth 1. A smooth interpolation ties all pillars together, so the
 * log-linear strip is repeated with each bond's price corrected by what the smooth curve missed.
 */
export function bootstrapPar(
  times: readonly number[],
  yields: readonly number[],
  frequency: number,
  interpolate: Interpolator,
): ForwardIntegral {
  const knots = [0, ...times];
  const bonds = times.map((maturity, i) => parBond(maturity, yields[i], frequency));
  let prices = times.map((): number => 1);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const values = stripLogLinear(knots, bonds, prices);
    const failed = values.findIndex((value) => !Number.isFinite(value)) - 1;
    if (failed >= 0 && round === 0)
      throw new ArgumentError(
        `yields[${failed}]`,
        `leaves no positive discount factor at ${times[failed]} years, got ${yields[failed]}`,
      );
    if (failed >= 0) break;
    const integral = interpolate(knots, values);
    const misses = bonds.map((bond) => presentValue(bond, integral) - 1);
    // The tolerance widens with the rounds, for long bonds at negative rates carry more rounding.
    if (misses.every((miss) => Math.abs(miss) <= REPRICING_TOLERANCE * (1 + round))) return integral;
    const damping = round < 20 ? 1 : 0.3;
    prices = prices.map((price, i) => price - damping * misses[i]);
  }
  throw new ArgumentError("interpolation", 'cannot fit par yields as uneven as these; use "log-linear"');
}

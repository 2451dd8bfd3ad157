// A swap rate whose weights on the bonds are held at today's values, dS = −Σ wₘ d ln Pₘ. Its options are cheap to price, and
// move with a model's parameters nearly as the true ones do. They guide a calibration, and are never reported as prices.
import { zeros } from "../../math/vectors.js";

/** One rate at one expiry, with the strikes at which it is quoted. */
export interface FrozenRate {
  readonly expiry: number;
  /** From the expiry to each payment, rising. */
  readonly tenors: readonly number[];
  readonly weights: readonly number[];
  /** About the rate's deviation at the expiry. */
  readonly deviation: number;
  /** As distances from the forward rate. */
  readonly strikes: readonly number[];
}

/** For each rate and strike, the deviation of the normal rate that gives the option's price. The next call overwrites them. */
export type DeviationEstimator<Model> = (model: Model) => readonly (readonly number[])[];

/** The rates of one expiry, which mostly pay on the same dates. */
export interface Expiry {
  readonly expiry: number;
  /** Those of all its rates, rising. */
  readonly tenors: readonly number[];
  readonly rates: readonly PlacedRate[];
}

export interface PlacedRate extends FrozenRate {
  /** Where each of its tenors lies among those of its expiry. */
  readonly places: readonly number[];
  /** Its part of the estimator's result. */
  readonly deviations: number[];
}

/** More rates than this at one expiry are split, which bounds the memory that each part needs. */
const MOST_RATES: number = 32;

/** The rates by expiry, and the lists that their deviations are to be written to, in the given order. */
export function byExpiry(rates: readonly FrozenRate[]): { expiries: Expiry[]; deviations: number[][] } {
  const deviations = rates.map(({ strikes, deviation }) => zeros(strikes.length).fill(deviation));
  const [open, groups] = [new Map<number, number[]>(), [] as number[][]];
  rates.forEach(({ expiry }, i) => {
    const group = open.get(expiry);
    if (group && group.length < MOST_RATES) group.push(i);
    else open.set(expiry, groups[groups.push([i]) - 1]);
  });
  const expiries = groups.map((group): Expiry => {
    const tenors = [...new Set(group.flatMap((i) => rates[i].tenors))].sort((a, b) => a - b);
    const places = new Map(tenors.map((tenor, m) => [tenor, m]));
    const placed = group.map((i) => ({
      ...rates[i],
      places: rates[i].tenors.map((tenor) => places.get(tenor) as number),
      deviations: deviations[i],
    }));
    return { expiry: placed[0].expiry, tenors, rates: placed };
  });
  return { expiries, deviations };
}

/** Σ wₘ·valuesₘ, for values at the tenors of the rate's expiry. */
export function weightedSum({ weights, places }: PlacedRate, values: ArrayLike<number>): number {
  let sum = 0;
  for (let m = 0; m < weights.length; m++) sum += weights[m] * values[places[m]];
  return sum;
}

/** w′·matrix·w */
export function quadraticForm(rate: PlacedRate, matrix: readonly ArrayLike<number>[]): number {
  let sum = 0;
  for (let m = 0; m < rate.weights.length; m++) sum += rate.weights[m] * weightedSum(rate, matrix[rate.places[m]]);
  return sum;
}

// Where exercise starts to pay. In the terms of law.ts the payoff is Σ wₘ exp(dₘ·G − dₘ²y/2), and it is 0 at G = k(y).
import { decayIntegral } from "@x/special-fns";
import type { ForwardOption } from "../../../claims/forward-option.js";
import { quickExp, shapeOf, singleRoot } from "../../../math/exponential-sum.js";
import { zeros } from "../../../math/vectors.js";

/** Payment 0 is minus the strike, at the tenor 0. */
export interface Payoff {
  /** w: the forward values, signed so that the payoff rises with G. */
  readonly amounts: readonly number[];
  /** 1 if that is their own sign, and otherwise −1. */
  readonly side: number;
  /** b = B(tenor) */
  readonly exposures: readonly number[];
}

/** The payoff's zero at one y. */
export interface Root extends Payoff {
  readonly y: number;
  /** −x */
  readonly at: number;
  /** Each payment's value there over its forward value. */
  readonly growths: readonly number[];
  /** The payoff's derivative by −x. */
  readonly slope: number;
  /** The c at which k′(y) = 0. */
  readonly exposure: number;
}

/** A root is sought where no payment's value has grown or shrunk by more than e to this power. */
const LARGEST_EXPONENT: number = 60;
/** As in `shapeOf`: payments whose values have moved apart by e to this power are beyond any state that has a chance. */
const WIDEST_MOVE: number = 20;

export function exposuresOf(decay: number, tenors: readonly number[]): number[] {
  const exposures = zeros(tenors.length + 1);
  for (let m = 0; m < tenors.length; m++) exposures[m + 1] = decayIntegral(decay, tenors[m]);
  return exposures;
}

export function payoffOf({ strike, tenors, forwards }: ForwardOption, decay: number): Payoff {
  const exposures = exposuresOf(decay, tenors);
  const amounts = zeros(exposures.length);
  let [total, size, moment, spread] = [-strike, Math.abs(strike), 0, 0];
  for (let m = 0; m < forwards.length; m++) {
    total += forwards[m];
    size += Math.abs(forwards[m]);
    moment += forwards[m] * exposures[m + 1];
    spread += Math.abs(forwards[m]) * exposures[m + 1];
  }
  // The gains lie later than the losses, on average.
  const side = moment * size >= total * spread ? 1 : -1;
  amounts[0] = -side * strike;
  for (let m = 0; m < forwards.length; m++) amounts[m + 1] = side * forwards[m];
  return { amounts, side, exposures };
}

/** A root at `y`, sought from `start`; undefined if there is none within reach, or the payoff falls there. */
export function rootOf({ amounts, side, exposures }: Payoff, y: number, start: number): Root | undefined {
  const count = amounts.length;
  const offsets = zeros(count);
  for (let m = 0; m < count; m++) offsets[m] = -0.5 * exposures[m] * exposures[m] * y;
  // Under another numeraire than the strike's, the first exposures are negative.
  const width = exposures[count - 1] - exposures[0];
  const low = 0.5 * exposures[0] * y - LARGEST_EXPONENT / width;
  const high = 0.5 * exposures[count - 1] * y + LARGEST_EXPONENT / width;
  const at = singleRoot({ weights: amounts, rates: exposures, offsets, strike: 0 }, 1, start, low, high, 1e-16);
  if (!(at > low && at < high)) return undefined;
  const growths = offsets;
  let slope = 0;
  let bend = 0;
  for (let m = 0; m < count; m++) {
    growths[m] = quickExp(exposures[m] * at + offsets[m]);
    slope += amounts[m] * growths[m] * exposures[m];
    bend += amounts[m] * growths[m] * exposures[m] * exposures[m];
  }
  return slope > 0 ? { amounts, side, exposures, y, at, growths, slope, exposure: bend / (2 * slope) } : undefined;
}

/**
 * Whether the payoff has no other root. By Laguerre's rule it has none if the running sums of the values at this one stay
 * negative. A positive sum may be passed over where it lasts so briefly that the one before it outweighs it in any state.
 */
export function isOnlyRoot({ amounts, exposures, growths, y }: Root): boolean {
  const last = amounts.length - 1;
  const reach = WIDEST_MOVE / exposures[last];
  for (let m = 0, sum = 0, before = 0; m < last; m++) {
    sum += amounts[m] * growths[m];
    const area = sum * (exposures[m + 1] - exposures[m]);
    if (area > 0 && !(m > 0 && 4 * area * Math.exp(reach * (exposures[m + 1] - exposures[m - 1])) < -before)) {
      const offsets = exposures.map((exposure) => -0.5 * exposure * exposure * y);
      return shapeOf({ weights: amounts, rates: exposures, offsets, strike: 0 }) === "rising";
    }
    before = area;
  }
  return true;
}

import { generatorStencil } from "./stencil.js";

/** A claim on a state x, in units in which it needs no discounting. */
export interface StoppingProblem {
  /** The grid, rising and smoothly spaced. It should reach so far that its ends do not matter. */
  readonly x: Float64Array;
  /** Falling from the expiry to today. The first steps should be short, to smooth the payoff's kink. */
  readonly times: ArrayLike<number>;
  /** The value at expiry at each x. */
  readonly payoff: Float64Array;
  /** Writes what exercise at time t pays at each x. Without it the claim is European. */
  exercise?(t: number, out: Float64Array): void;
}

/** dx = drift(x) dt + √variance dW, on a clock that runs at `pace(t)` (1). */
export interface LineDiffusion {
  drift(x: number): number;
  readonly variance: number;
  pace?(t: number): number;
}

const MOST_POLICY_ROUNDS: number = 50;

/**
 * Today's values of an optimal stopping problem in one dimension, by second-order backward differences in time.
 * Howard's policy iteration solves each step's complementarity problem, whatever the shape of the exercise region.
 * @example stopOnLine({ x, times, payoff, exercise }, { drift: () => -0.02, variance: 0.04 })
 */
export function stopOnLine({ x, times, payoff, exercise }: StoppingProblem, diffusion: LineDiffusion): Float64Array {
  const size = x.length;
  const { lower, centre, upper } = generatorStencil(x, diffusion.drift, () => diffusion.variance);
  const [values, before] = [payoff.slice(), payoff.slice()];
  const [right, floor, sweep] = [0, 1, 2].map(() => new Float64Array(size));
  const stopped = new Uint8Array(size);

  function solve(weight: number): void {
    for (let i = 0, ratio = 0, value = 0; i < size; i++) {
      if (stopped[i]) {
        ratio = 0;
        value = floor[i];
      } else {
        const inverse = 1 / (1 - weight * (centre[i] + lower[i] * ratio));
        value = (right[i] + weight * lower[i] * value) * inverse;
        ratio = weight * upper[i] * inverse;
      }
      sweep[i] = ratio;
      values[i] = value;
    }
    for (let i = size - 2; i >= 0; i--) values[i] += sweep[i] * values[i + 1];
  }

  /** Stops where holding is worth less than exercise, and holds where stopping loses. True if anything changed. */
  function improve(weight: number): boolean {
    let changed = false;
    for (let i = 0; i < size; i++) {
      let stop = values[i] < floor[i] - 1e-15 * floor[i] && floor[i] > 0;
      if (stopped[i]) {
        const growth =
          centre[i] * values[i] +
          (i > 0 ? lower[i] * values[i - 1] : 0) +
          (i < size - 1 ? upper[i] * values[i + 1] : 0);
        stop = values[i] - weight * growth >= right[i] && floor[i] > 0;
      }
      if (Number(stop) !== stopped[i]) changed = true;
      stopped[i] = Number(stop);
    }
    return changed;
  }

  for (let n = 1; n < times.length; n++) {
    const step = times[n - 1] - times[n];
    const ratio = n > 1 ? step / (times[n - 2] - times[n - 1]) : 0;
    const memory = (ratio * ratio) / (1 + 2 * ratio);
    const weight = ((step * (1 + ratio)) / (1 + 2 * ratio)) * (diffusion.pace?.(times[n]) ?? 1);
    for (let i = 0; i < size; i++) right[i] = values[i] + memory * (values[i] - before[i]);
    before.set(values);
    exercise?.(times[n], floor);
    solve(weight);
    for (let round = 0; exercise && round < MOST_POLICY_ROUNDS && improve(weight); round++) solve(weight);
  }
  return values;
}

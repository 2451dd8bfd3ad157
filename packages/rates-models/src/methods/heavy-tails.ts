// A standard error comes from a sample variance, which says little once the fourth moment of what is averaged is huge.

import { complexSlot } from "@x/quadrature/internal";
import { NumericalError } from "@x/solvers";
import type { Exercise } from "../claims/bermudan-option.js";
import type { LogMoment } from "./fourier/single-payment.js";

/** Past this logarithm of a price's fourth moment, over its mean's fourth power, a sample variance cannot be trusted. */
const HEAVY_TAIL: number = 8;

export const HEAVY_TAIL_WARNING: string =
  "The bond prices have such heavy tails that the standard error is unreliable, and may be far too small.";

/** A transform that is out of reach counts as infinite: a simulation must still run where Fourier inversion cannot. */
export function hasHeavyTail(transform: () => LogMoment): boolean {
  const fourth = complexSlot();
  try {
    return !(transform()(4, 0, fourth) && fourth.re < HEAVY_TAIL);
  } catch (error) {
    if (error instanceof NumericalError) return true;
    throw error;
  }
}

/** Whether any of a few of an option's dates sees a heavy tail in the bond that pays last. */
export function hasHeavyTailOn(
  exercises: readonly Exercise[],
  transform: (expiry: number, tenor: number) => LogMoment,
): boolean {
  return [0, exercises.length >> 1, exercises.length - 1].some((date) => {
    const { time, cashflows } = exercises[date];
    return time > 0 && hasHeavyTail(() => transform(time, (cashflows.at(-1)?.time ?? time) - time));
  });
}

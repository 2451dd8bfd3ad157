import { bondOptionBounds } from "@x/conditioning";
import type { LognormalRate } from "@x/rates-models";
import { NumericalError } from "@x/solvers";
import type { MethodValuation } from "../../models/definition.js";
import type { OptionStrip } from "../../resolve/claims.js";
import { betweenBounds } from "./lognormal.js";

/** Each takes some thirty milliseconds. */
const MOST_OPTIONS: number = 200;

/** A strip of options under the lognormal rate, between the sums of their bounds by conditioning. */
export function conditionedOptions({ process }: LognormalRate, { options }: OptionStrip): MethodValuation {
  if (options.length > MOST_OPTIONS)
    throw new NumericalError(
      `conditioning takes at most ${MOST_OPTIONS} periods, got ${options.length}; auto gives the true price`,
    );
  const sum = { value: 0, lower: 0, upper: 0, clipped: false };
  for (const { weight, option } of options) {
    const { value, lower, upper } = bondOptionBounds(process, option);
    sum.value += weight * value;
    sum.lower += weight * (weight > 0 ? lower : upper);
    sum.upper += weight * (weight > 0 ? upper : lower);
  }
  return betweenBounds(sum);
}

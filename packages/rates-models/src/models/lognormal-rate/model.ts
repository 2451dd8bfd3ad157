import { type LognormalDynamics, type LognormalProcess, lognormalDiscounts, lognormalProcess } from "@x/conditioning";
import { NumericalError, requireNumber } from "@x/solvers";

export interface LognormalRateParameters extends LognormalDynamics {
  /** Today's short rate, or its median under a stationary start. */
  readonly rate: number;
}

/** r(t) = rate·exp(drift·t + Y(t)), where dY = −meanReversion·Y dt + volatility·dW. */
export interface LognormalRate {
  /** What `streamValue` and `streamBounds` of `@x/conditioning` price bonds with. */
  readonly process: LognormalProcess;
  /** Today's price of 1 paid at t. */
  discount(t: number): number;
  /** The same for rising times, in one pass. */
  discounts(times: readonly number[]): number[];
}

const DISCOUNT_TOLERANCE: number = 1e-9;
/** The last change overstates the error several times over, so up to this it still leaves prices their tolerance. */
const WORST_DISCOUNT_ERROR: number = 1e-7;
const SMALLEST_FACTOR: number = 1e-11;

/**
 * A lognormal short rate of the Black–Karasinski kind.
 * @example lognormalRate({ rate: 0.04, volatility: 0.25, meanReversion: 0.1 }).discount(10) // 0.65253928
 */
export function lognormalRate(parameters: LognormalRateParameters): LognormalRate {
  const process = lognormalProcess(parameters.rate, parameters, "rate");
  const discounts = (times: readonly number[]): number[] => {
    for (let i = 0; i < times.length; i++) requireNumber("time", times[i], i === 0 ? 0 : times[i - 1]);
    const { values, error } = lognormalDiscounts(process, times, DISCOUNT_TOLERANCE);
    const lost = values.findIndex((factor) => factor < SMALLEST_FACTOR);
    if (lost >= 0)
      throw new NumericalError(
        `the discount factor at ${times[lost]} years is under ${SMALLEST_FACTOR}, too small to price with; are rate and drift decimals?`,
      );
    if (error > WORST_DISCOUNT_ERROR)
      throw new NumericalError(`the discount factors settle only to ${error.toExponential(0)} with these parameters`);
    return values;
  };
  return { process, discounts, discount: (t: number): number => discounts([t])[0] };
}

import type { ComplexSlot } from "@x/quadrature";
import {
  chooseContour,
  clearOf,
  complexSlot,
  invertOption,
  invertTransform,
  type LawShape,
  SADDLE_HEIGHT,
} from "@x/quadrature/internal";
import { NumericalError } from "@x/solvers";
import { blackFormula } from "@x/special-fns/internal";
import { blackValue, type ForwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";

/** Writes ln E[(V/forward)^z] to `out`, for z = re + i·im. False means that it is infinite at this real z. */
export type LogMoment = (re: number, im: number, out: ComplexSlot) => boolean;

/** The inversion aims this far below the tolerance, so that bumped prices give smooth Greeks. */
export const INVERSION_SHARE: number = 0.01;
const POLES: readonly number[] = [0, 1];
/** Below this deviation of a log price, the time value is lost in rounding. */
export const CERTAIN: number = 1e-15;

/** The accuracy that an inversion aims at, before discounting. */
export function inversionTarget({ discount, rounding }: ForwardOption, tolerance: number): number {
  const size = rounding / (8 * Number.EPSILON);
  return Math.max(INVERSION_SHARE * Math.min(tolerance / discount, 1e-8 * size), 4 * rounding);
}

export function requireFinitePrice(value: number): void {
  if (!Number.isFinite(value))
    throw new NumericalError("the Fourier integral overflows for these parameters; monte-carlo can price it");
}

/**
 * The price of an option on one payment, from the transform of its log price. `law` places the contour, and
 * `onContour` gives the transform along it. `control` is the variance of the Black price that is taken out.
 */
export function invertSinglePayment(
  option: ForwardOption,
  law: LawShape & { readonly logMoment: LogMoment },
  tolerance: number,
  onContour: LogMoment = law.logMoment,
  control?: number,
): Valuation {
  const { sign, strike, discount, rounding } = option;
  const forward = option.forwards[0];
  const k = Math.log(strike / forward);
  if (!(law.deviation > CERTAIN && Number.isFinite(k))) return blackValue(option, 0);
  const log = complexSlot();
  const logSize = (z: number): number => (law.logMoment(z, 0, log) ? log.re : Number.POSITIVE_INFINITY);
  const contour = clearOf(POLES, chooseContour(law, k, logSize));
  // The control is as wide as the contour: the law's own variance, unless heavy tails narrow the contour. A control of
  // that variance would then outlast the nodes, and hide from the rule how much is left to integrate.
  const controlVariance = control ?? (2 * SADDLE_HEIGHT) / contour.scale ** 2;
  const size = Math.abs(forward);
  const target = inversionTarget(option, tolerance) / size;
  const [{ value, error }] = invertOption({ logMoment: onContour, controlVariance }, [k], (f) =>
    invertTransform(f, contour, law, target),
  );
  requireFinitePrice(value + error);
  const price = blackFormula(sign, forward, strike, controlVariance) + size * value;
  return {
    price: discount * Math.max(price, sign * (forward - strike), 0),
    error: discount * (size * error + 4 * rounding),
  };
}

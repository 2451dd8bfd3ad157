import type { ComplexFunction, ComplexSlot } from "@x/quadrature";
import { NumericalError } from "@x/solvers";
import type { Valuation } from "../cashflows.js";
import { blackValue } from "../gaussian/closed-form.js";
import type { ForwardOption } from "../gaussian/model.js";
import { contourFor, integrateRightOf, type Shape } from "./contour.js";

/** Writes ln E[(V/forward)^z] to `out`, for z = re + i·im. False means that it is infinite at this real z. */
export type LogMoment = (re: number, im: number, out: ComplexSlot) => boolean;

/** The inversion aims this far below the tolerance, so that bumped prices give smooth Greeks. */
const INVERSION_SHARE: number = 0.01;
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
 * The price of an option on one payment, from the transform ψ of its log price: with k = ln(strike/forward), a call is
 * forward·(1/2πi) ∫ ψ(z) e^(k(1 − z)) / (z (z − 1)) dz right of both poles. `law` places the contour, and `onContour`
 * gives ψ along it.
 */
export function invertSinglePayment(
  option: ForwardOption,
  law: Shape & { readonly logMoment: LogMoment },
  tolerance: number,
  onContour: LogMoment = law.logMoment,
): Valuation {
  const { sign, strike, discount, rounding } = option;
  const forward = option.forwards[0];
  const k = Math.log(strike / forward);
  if (!(law.deviation > CERTAIN && Number.isFinite(k))) return blackValue(option, 0);
  const log: ComplexSlot = { re: 0.5, im: 0.5 };
  const contour = contourFor(law, k, (z) => (law.logMoment(z, 0, log) ? log.re : Number.POSITIVE_INFINITY));
  const integrand: ComplexFunction = (x, y, out) => {
    onContour(x, y, log);
    const poleRe = x * (x - 1) - y * y;
    const poleIm = (2 * x - 1) * y;
    const size = Math.exp(log.re + k * (1 - x)) / (poleRe * poleRe + poleIm * poleIm);
    const cosine = Math.cos(log.im - k * y);
    const sine = Math.sin(log.im - k * y);
    out.re = size * (cosine * poleRe + sine * poleIm);
    out.im = size * (sine * poleRe - cosine * poleIm);
  };
  const poles = [
    { at: 0, residue: -strike / forward },
    { at: 1, residue: 1 },
  ];
  const size = Math.abs(forward);
  const { value, error } = integrateRightOf(poles, integrand, contour, law, inversionTarget(option, tolerance) / size);
  requireFinitePrice(value + error);
  const gain = sign * (forward - strike);
  const price = Math.max(size * value + (sign * forward > 0 ? 0 : gain), gain, 0);
  return { price: discount * price, error: discount * (size * error + 4 * rounding) };
}

// Lewis's inversion (2000), with Black's formula taken out. With k = ln(strike/forward), q = z (z − 1)/2 and ψ(z) the
// z-th moment of the underlying over its forward, a call or a put is worth
//   Black(V) + forward · (1/2πi) ∫ e^(k (1 − z)) (ψ(z) − e^(qV)) / (2q) dz,
// for any control variance V. The integrand has no poles, so the contour may cross wherever ψ is finite.
import type { Integral } from "./adaptive.js";
import { type ComplexFunction, type ComplexSlot, complexSlot } from "./contour.js";

/** The law of an option's underlying at expiry. */
export interface OptionLaw {
  /** Writes ln ψ(z). */
  readonly logMoment: ComplexFunction;
  /** V above: the nearer to the variance of the logarithm, the less is left to integrate. */
  readonly controlVariance: number;
}

/** e to this power is 4e-18, below the rounding of a price. */
const NEGLIGIBLE_EXPONENT: number = -40;

/** The integrand above. It leaves e^(k (1 − z)) ψ(z)/(2q) in `whole`, for derivatives under the integral. */
export function optionIntegrand(law: OptionLaw, k: number, whole: ComplexSlot = complexSlot()): ComplexFunction {
  const { logMoment, controlVariance } = law;
  return (re, im, out) => {
    const twiceQRe = re * (re - 1) - im * im;
    const twiceQIm = im * (2 * re - 1);
    const inverse = 1 / (twiceQRe * twiceQRe + twiceQIm * twiceQIm);
    logMoment(re, im, out);
    const size = inverse * Math.exp(out.re + k * (1 - re));
    const angle = out.im - k * im;
    let topRe = size * Math.cos(angle);
    let topIm = size * Math.sin(angle);
    whole.re = topRe * twiceQRe + topIm * twiceQIm;
    whole.im = topIm * twiceQRe - topRe * twiceQIm;
    const controlExponent = k * (1 - re) + 0.5 * controlVariance * twiceQRe;
    if (controlExponent > NEGLIGIBLE_EXPONENT + Math.min(k, 0)) {
      const controlSize = inverse * Math.exp(controlExponent);
      const controlAngle = 0.5 * controlVariance * twiceQIm - k * im;
      topRe -= controlSize * Math.cos(controlAngle);
      topIm -= controlSize * Math.sin(controlAngle);
    }
    out.re = topRe * twiceQRe + topIm * twiceQIm;
    out.im = topIm * twiceQRe - topRe * twiceQIm;
  };
}

/** A function on one contour, where the height tells the nodes apart, that is evaluated once at each. */
export function sampledOnce(f: ComplexFunction): ComplexFunction {
  const known = new Map<number, ComplexSlot>();
  return (re, im, out) => {
    let value = known.get(im);
    if (!value) {
      value = complexSlot();
      f(re, im, value);
      known.set(im, value);
    }
    out.re = value.re;
    out.im = value.im;
  };
}

/**
 * What to add to Black's price at the control variance, per unit of the forward, for each ln(strike/forward). `rule`
 * integrates along one contour, so the strikes share every sample of the transform.
 */
export function invertOption(
  law: OptionLaw,
  logStrikes: readonly number[],
  rule: (integrand: ComplexFunction) => Integral,
): Integral[] {
  const shared = logStrikes.length > 1 ? { ...law, logMoment: sampledOnce(law.logMoment) } : law;
  return logStrikes.map((k) => rule(optionIntegrand(shared, k)));
}

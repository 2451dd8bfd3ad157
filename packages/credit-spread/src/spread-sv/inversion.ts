// Lewis's inversion (2000), with Black's formula taken out. With x = ln(asset/cash), q = z (z − 1)/2, and M(z) the z-th
// moment of the spread over its forward,
//   price = Black(V) + cash · (1/2πi) ∫ e^(xz) (M(z) − e^(qV)) / (2q) dz,   upward through z = 1/2.
// The integrand has no poles, and V = −8 ln M(1/2) makes it vanish at the crossing.
import {
  type ComplexFunction,
  type ComplexSlot,
  type Contour,
  type ContourSettings,
  contourIntegral,
  type Integral,
} from "@x/quadrature";
import { black, blackSlopes, intrinsic, rounding } from "../spread/black.js";
import type { Exchange } from "./model.js";

/** The law of the spread at one expiry, and the nodes on which to invert it. */
export interface Inversion {
  /** ln M(z). */
  readonly logMoment: ComplexFunction;
  /** V above. */
  readonly controlVariance: number;
  readonly contour: Contour;
  readonly settings: ContourSettings;
}

/** Writes the derivatives of ln M(z) by today's volatility and by the expiry. */
export type MomentSlopes = (re: number, im: number, byVolatility: ComplexSlot, byExpiry: ComplexSlot) => void;

/** Derivatives of the price with `cash` held still. */
export interface Sensitivities {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  readonly vega: number;
  readonly byExpiry: number;
}

const NEGLIGIBLE_EXPONENT: number = -40;

/** Multiplies (re + i·im) by (factorRe + i·factorIm) into `out`. */
function product(re: number, im: number, factorRe: number, factorIm: number, out: ComplexSlot): void {
  out.re = re * factorRe - im * factorIm;
  out.im = re * factorIm + im * factorRe;
}

/** The integrand above. It leaves e^(xz) M(z)/(2q) in `whole`. */
function integrandOf(x: number, { logMoment, controlVariance }: Inversion, whole: ComplexSlot): ComplexFunction {
  return (re, im, out) => {
    const twiceQRe = re * (re - 1) - im * im;
    const twiceQIm = im * (2 * re - 1);
    const inverse = 1 / (twiceQRe * twiceQRe + twiceQIm * twiceQIm);
    logMoment(re, im, out);
    const size = inverse * Math.exp(out.re + x * re);
    const angle = out.im + x * im;
    product(size * Math.cos(angle), size * Math.sin(angle), twiceQRe, -twiceQIm, whole);
    const controlExponent = x * re + 0.5 * controlVariance * twiceQRe;
    out.re = out.im = 0;
    if (controlExponent > NEGLIGIBLE_EXPONENT + Math.min(x, 0)) {
      const controlSize = inverse * Math.exp(controlExponent);
      const controlAngle = x * im + 0.5 * controlVariance * twiceQIm;
      product(controlSize * Math.cos(controlAngle), controlSize * Math.sin(controlAngle), twiceQRe, -twiceQIm, out);
    }
    out.re = whole.re - out.re;
    out.im = whole.im - out.im;
  };
}

/** The price, within its model-free bounds. The settings' tolerance is per unit of `cash`. */
export function invert({ sign, asset, cash }: Exchange, inversion: Inversion): Integral {
  const integrand = integrandOf(Math.log(asset / cash), inversion, { re: 0.5, im: 0.5 });
  const { value, error } = contourIntegral(integrand, inversion.contour, inversion.settings);
  const price = black(sign, asset, cash, inversion.controlVariance) + cash * value;
  return {
    value: Math.min(Math.max(price, intrinsic(sign, asset, cash)), sign > 0 ? asset : cash),
    error: cash * error + rounding(asset, cash),
  };
}

/** Differentiates under the integral. Gamma's integrand has the longest tail, so it chooses the nodes. */
export function invertSlopes(
  { sign, asset, cash }: Exchange,
  inversion: Inversion,
  slopes: MomentSlopes,
): Sensitivities {
  const { controlVariance: variance, contour, settings } = inversion;
  const whole: ComplexSlot = { re: 0.5, im: 0.5 };
  const priceIntegrand = integrandOf(Math.log(asset / cash), inversion, whole);
  const weight = 1 / (1 + 1 / variance);
  const { value, companions } = contourIntegral(
    (re, im, out, [price, delta, vega, byExpiry]) => {
      priceIntegrand(re, im, price);
      product(price.re, price.im, re, im, delta);
      product(delta.re, delta.im, weight * (re - 1), weight * im, out);
      slopes(re, im, vega, byExpiry);
      product(vega.re, vega.im, whole.re, whole.im, vega);
      product(byExpiry.re, byExpiry.im, whole.re, whole.im, byExpiry);
    },
    contour,
    { ...settings, companions: 4 },
  );
  const [price, delta, vega, byExpiry] = companions.map((integral) => cash * integral);
  const { byAsset, byAssetTwice } = blackSlopes(sign, asset, cash, variance);
  return {
    price: black(sign, asset, cash, variance) + price,
    delta: byAsset + delta / asset,
    gamma: byAssetTwice + (cash * value) / (weight * asset * asset),
    vega,
    byExpiry,
  };
}

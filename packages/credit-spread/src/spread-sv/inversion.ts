// A spread option and its Greeks from the moments of the spread, by `invertOption`.
import {
  type ComplexFunction,
  type ComplexSlot,
  type Contour,
  type ContourSettings,
  contourIntegral,
  type Integral,
} from "@x/quadrature";
import { complexSlot, invertOption, type OptionLaw, optionIntegrand } from "@x/quadrature/internal";
import { blackFormula } from "@x/special-fns/internal";
import { blackSlopes, intrinsic, rounding } from "../spread/black.js";
import type { Exchange } from "./model.js";

/** The law of the spread at one expiry, and the nodes on which to invert it. The tolerance is per unit of the asset. */
export interface Inversion extends OptionLaw {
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

/** Multiplies (re + i·im) by (factorRe + i·factorIm) into `out`. */
function product(re: number, im: number, factorRe: number, factorIm: number, out: ComplexSlot): void {
  out.re = re * factorRe - im * factorIm;
  out.im = re * factorIm + im * factorRe;
}

/** The price, within its model-free bounds. */
export function invert({ sign, asset, cash }: Exchange, inversion: Inversion): Integral {
  const rule = (f: ComplexFunction): Integral => contourIntegral(f, inversion.contour, inversion.settings);
  const [{ value, error }] = invertOption(inversion, [Math.log(cash / asset)], rule);
  const price = blackFormula(sign, asset, cash, inversion.controlVariance) + asset * value;
  return {
    value: Math.min(Math.max(price, intrinsic(sign, asset, cash)), sign > 0 ? asset : cash),
    error: asset * error + rounding(asset, cash),
  };
}

/** Differentiates under the integral. Gamma's integrand has the longest tail, so it chooses the nodes. */
export function invertSlopes(
  { sign, asset, cash }: Exchange,
  inversion: Inversion,
  slopes: MomentSlopes,
): Sensitivities {
  const { controlVariance: variance, contour, settings } = inversion;
  const whole: ComplexSlot = complexSlot();
  const priceIntegrand = optionIntegrand(inversion, Math.log(cash / asset), whole);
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
  const [price, delta, vega, byExpiry] = companions.map((integral) => asset * integral);
  const { byAsset, byAssetTwice } = blackSlopes(sign, asset, cash, variance);
  return {
    price: blackFormula(sign, asset, cash, variance) + price,
    delta: byAsset + delta / asset,
    gamma: byAssetTwice + value / (weight * asset),
    vega,
    byExpiry,
  };
}

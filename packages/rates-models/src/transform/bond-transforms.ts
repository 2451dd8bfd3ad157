import { logValue } from "../affine/inversion.js";
import { type AffineModel, bondCoefficients, discountFactors, newState, resetState } from "../affine/model.js";
import { checkedVariance, type GaussianModel } from "../gaussian/model.js";
import type { LogMoment } from "./single-payment.js";

/** The transform, under the forward measure of `expiry`, of the bond that matures `tenor` later: ψ(z) = e^(v (z² − z)/2). */
export function gaussianLogMoment(model: GaussianModel, expiry: number, tenor: number): LogMoment {
  const half = checkedVariance(model.covariance(expiry, [tenor])[0][0]) / 2;
  return (re, im, out) => {
    out.re = half * (re * (re - 1) - im * im);
    out.im = half * im * (2 * re - 1);
    return true;
  };
}

/** `gaussianLogMoment` for an affine short-rate model. A deterministic shift leaves it as it is. */
export function affineLogMoment(model: AffineModel, expiry: number, tenor: number): LogMoment {
  const [discount, last] = discountFactors(model, [expiry, expiry + tenor]);
  const { a, b, c } = bondCoefficients(model, [tenor]);
  const [shift, logDiscount] = [c[0] - Math.log(last / discount), Math.log(discount)];
  const state = newState();
  return (re, im, out) => {
    if (!model.propagate(resetState(state, re * a[0], im * a[0], re * b[0], im * b[0]), expiry, 1, 0, false))
      return false;
    logValue(model, state, re * shift - logDiscount, im * shift, out);
    return true;
  };
}

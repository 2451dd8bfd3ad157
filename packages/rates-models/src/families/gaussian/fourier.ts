import { ArgumentError } from "@x/solvers";
import type { CashflowOption } from "../../claims/cashflow-option.js";
import { forwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { checkedVariance } from "../../math/variance.js";
import { invertSinglePayment, type LogMoment } from "../../methods/fourier/single-payment.js";
import type { GaussianModel } from "./model.js";

/** The control takes out only this share of the variance, or nothing would be left to invert. */
const CONTROL_SHARE: number = 0.5;

/** The transform, under the forward measure of `expiry`, of the bond that matures `tenor` later: ψ(z) = e^(v (z² − z)/2). */
export function gaussianLogMoment(model: GaussianModel, expiry: number, tenor: number): LogMoment {
  const half = checkedVariance(model.covariance(expiry, [tenor])[0][0]) / 2;
  return (re, im, out) => {
    out.re = half * (re * (re - 1) - im * im);
    out.im = half * im * (2 * re - 1);
    return true;
  };
}

/**
 * The price of an option on one payment, by inverting the transform of its log price. It reaches rounding, and serves
 * as a check on the inversion that other models rely on.
 */
export function gaussianFourier(model: GaussianModel, option: CashflowOption): Valuation {
  if (option.cashflows.length !== 1)
    throw new ArgumentError("cashflows", `must hold a single payment, got ${option.cashflows.length}`);
  const forward = forwardOption(model, option);
  const variance = checkedVariance(model.covariance(option.expiry, forward.tenors)[0][0]);
  const logMoment = gaussianLogMoment(model, option.expiry, forward.tenors[0]);
  const shape = { mean: -variance / 2, deviation: Math.sqrt(variance), secondaryPeaks: [] };
  // A normal transform dies faster than any tail that leaning would damp.
  const law = { ...shape, drift: 0, damping: Number.POSITIVE_INFINITY, steepestTilt: Math.PI, logMoment };
  return invertSinglePayment(forward, law, 0, logMoment, CONTROL_SHARE * variance);
}

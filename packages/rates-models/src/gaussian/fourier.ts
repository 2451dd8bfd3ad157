import { type ComplexFunction, contourIntegral } from "@x/quadrature";
import { ArgumentError } from "@x/solvers";
import { type CashflowOption, intrinsicValue, type Valuation } from "../cashflows.js";
import { checkedVariance, forwardOption, type GaussianModel } from "./model.js";

/** This many standard deviations from the money, the time value is below the smallest double. */
const OUT_OF_REACH: number = 40;

/**
 * The price of an option on one payment, by inverting ψ(z) = exp(v (z² − z)/2), the transform of its log price.
 * It reaches rounding, and serves as a check on the inversion that other models rely on.
 */
export function gaussianFourier(model: GaussianModel, option: CashflowOption): Valuation {
  if (option.cashflows.length !== 1)
    throw new ArgumentError("cashflows", `must hold a single payment, got ${option.cashflows.length}`);
  const {
    sign,
    strike,
    tenors,
    forwards: [forward],
    discount,
    rounding,
  } = forwardOption(model, option);
  const v = checkedVariance(model.covariance(option.expiry, tenors)[0][0]);
  const k = Math.log(strike / forward);
  if (!(v > 1e-34 && Math.abs(k) < v / 2 + OUT_OF_REACH * Math.sqrt(v))) return intrinsicValue(model, option);

  // ψ(z) e^(k(1−z)) / (z (z − 1)) has poles at 0 and 1. The contour crosses at the saddle: between them it gives a call
  // less the forward, right of them a call, and left of them a put.
  const between = Math.abs(k) < v / 2 - Math.sqrt(v);
  const beyond = Math.abs(k) - v / 2;
  const distance = (beyond + Math.sqrt(beyond * beyond + 8 * v)) / (2 * v);
  const crossing = between ? 0.5 + k / v : k > 0 ? 1 + distance : -distance;
  const integrand: ComplexFunction = (x, y, out) => {
    const [poleRe, poleIm] = [x * x - y * y - x, 2 * x * y - y];
    const size = Math.exp(0.5 * v * poleRe + k * (1 - x)) / (poleRe * poleRe + poleIm * poleIm);
    const angle = 0.5 * v * poleIm - k * y;
    out.re = size * (Math.cos(angle) * poleRe + Math.sin(angle) * poleIm);
    out.im = size * (Math.sin(angle) * poleRe - Math.cos(angle) * poleIm);
  };
  const scale = Math.min(1.5 * Math.min(Math.abs(crossing), Math.abs(crossing - 1)), 3 / Math.sqrt(v));
  const { value, error } = contourIntegral(integrand, { crossing, scale, tilt: 0 }, { step: 0.1, tolerance: 1e-14 });
  const residues = (crossing < 1 ? 1 : 0) - (crossing < 0 ? Math.exp(k) : 0);
  const isCall = sign * forward > 0;
  const unit = value + (isCall ? residues : residues - (1 - Math.exp(k)));
  return {
    price: discount * Math.abs(forward) * Math.max(unit, 0),
    error: discount * (Math.abs(forward) * error + rounding),
  };
}

// The transforms of an affine model that options are inverted from.
import type { ComplexSlot } from "@x/quadrature";
import { complexSlot, type LawShape } from "@x/quadrature/internal";
import { decayConvolution, decayIntegral } from "@x/special-fns";
import type { LogMoment } from "../../methods/fourier/single-payment.js";
import {
  type AffineModel,
  type AffineState,
  bondCoefficients,
  discountFactors,
  newState,
  resetState,
} from "./model.js";

/** The law of the variable that decides exercise, X < boundary, through G(z) = E[discount·exp(−z·X)]. */
export interface ExerciseLaw {
  /** Writes ln G(z) + z·boundary. False means that G is infinite at this real z. */
  logTransform(re: number, im: number, out: ComplexSlot): boolean;
  /** Hears of the node that will follow the next one, if two can be solved at once. */
  readonly foresee?: (re: number, im: number) => void;
  /** The furthest of the integrand's poles, which start at 0. */
  readonly lastPole: number;
  /** Far from the real axis the integrand behaves like exp(z·drift). */
  readonly drift: number;
}

/** Writes today's ln of the payoff that `state` describes, plus z·boundary. */
export function logValue(
  model: AffineModel,
  state: AffineState,
  shiftRe: number,
  shiftIm: number,
  out: ComplexSlot,
): void {
  const { initial } = model.variance;
  out.re = shiftRe - state.aRe * model.rate + state.cRe + state.bRe * initial;
  out.im = shiftIm - state.aIm * model.rate + state.cIm + state.bIm * initial;
}

/** The far-field mean of r(start) when `length` is 0, and otherwise of the integral of r over that period. */
export function farFieldMean({ meanReversion, farField }: AffineModel, start: number, length: number): number {
  const atStart =
    farField.level * Math.exp(-meanReversion * start) + farField.inflow * decayIntegral(meanReversion, start);
  if (length === 0) return atStart;
  return (
    atStart * decayIntegral(meanReversion, length) + farField.inflow * decayConvolution([0, 0, meanReversion], length)
  );
}

/** The boundary's distance from the mean of X, and the variance of X, from G at a point where its curvature shows. */
function locate(law: ExerciseLaw, logDiscount: number): { distance: number; variance: number } {
  const probe: ComplexSlot = complexSlot();
  for (let u = 0.1 * Math.min(law.lastPole, 1); ; u *= 100) {
    law.logTransform(0, u, probe);
    const drop = logDiscount - probe.re;
    if (drop > 1e-10 || u > 1e14) return { distance: probe.im / u, variance: Math.max(2 * drop, 1e-10) / (u * u) };
  }
}

/** The law of boundary − X, as the choice of a contour needs it. `logDiscount` is ln G(0). */
export function shapeOfLaw(law: ExerciseLaw, logDiscount: number): LawShape {
  const { distance, variance } = locate(law, logDiscount);
  const deviation = Math.sqrt(variance);
  return { mean: distance, deviation, drift: law.drift, damping: 0, steepestTilt: Math.PI, secondaryPeaks: [] };
}

/** `gaussianLogMoment` for an affine short-rate model. A deterministic shift leaves it as it is. */
export function affineLogMoment(model: AffineModel, expiry: number, tenor: number): LogMoment {
  const [discount, last] = discountFactors(model, [expiry, expiry + tenor]);
  const { a, b, c } = bondCoefficients(model, [tenor], expiry);
  const [shift, logDiscount] = [c[0] - Math.log(last / discount), Math.log(discount)];
  const state = newState();
  return (re, im, out) => {
    if (!model.propagate(resetState(state, re * a[0], im * a[0], re * b[0], im * b[0]), expiry, 1, 0, false))
      return false;
    logValue(model, state, re * shift - logDiscount, im * shift, out);
    return true;
  };
}

/** The real moments of the bond that matures `tenor` after `expiry`, times the discount factor along the path until then. */
export function deflatedLogMoment(model: AffineModel, expiry: number, tenor: number): LogMoment {
  const { a, b, c } = bondCoefficients(model, [tenor], expiry);
  const shift = c[0] - Math.log(model.discount(expiry + tenor));
  const state = newState();
  return (z, _im, out) => {
    if (!model.propagate(resetState(state, z * a[0], 0, z * b[0], 0), expiry, z, 0, false)) return false;
    logValue(model, state, z * shift, 0, out);
    return true;
  };
}

// a′ = w − α a,   b′ = p b² − (κ + ρ ξ a) b + a (a/2 − λ),   c′ = −α r̄ a + μ b,   with p = ξ²/2.
// Putting b = y/u and u = 1 − p ∫y makes the middle equation linear. In the variable x = B(α, t)/B(α, step) its
// coefficients are polynomials, so each step is a power series with a short recurrence. Nothing divides by ξ or α.
import { NumericalError } from "@x/solvers";
import { type ComplexSlot, decayIntegral } from "@x/special-fns";
import { logRatio } from "../affine/log-ratio.js";
import type { AffineState } from "../affine/model.js";
import type { Dynamics } from "./dynamics.js";
import { followSlowManifold } from "./slow-manifold.js";

/** A step is at most this many times 1/α, so that its series converges like 0.4ⁿ. */
const REVERSION_REACH: number = 0.5;
/** It is also short enough that u turns by under π and its series cancels no more than e⁶. */
const GROWTH_REACH: number = 6;
const MOST_TERMS: number = 200;
const MOST_STEPS: number = 200_000;
/** How often a long run of short steps asks whether it could follow the slow manifold instead. */
const STIFFNESS_CHECK: number = 64;
const RECIPROCALS: Float64Array = Float64Array.from({ length: MOST_TERMS + 2 }, (_, n) => 1 / n);

/** One step's coefficients, each times the step's span s, and the sums of its last series. */
const step = {
  decay: 0.5,
  span: 0.5,
  p: 0.5,
  q0Re: 0.5,
  q0Im: 0.5,
  q1Re: 0.5,
  q1Im: 0.5,
  g0Re: 0.5,
  g0Im: 0.5,
  g1Re: 0.5,
  g1Im: 0.5,
  g2Re: 0.5,
  g2Im: 0.5,
  yRe: 0.5,
  yIm: 0.5,
  wRe: 0.5,
  wIm: 0.5,
};
const ratio: ComplexSlot = { re: 0.5, im: 0.5 };

/** Sums y and w = ∫y over the step, from the y that `step` holds and u = startU. */
function sumSeries(startU: 0 | 1): void {
  const { decay, span, p, q0Re, q0Im, q1Re, q1Im, g0Re, g0Im, g1Re, g1Im, g2Re, g2Im } = step;
  const pull = -p * span;
  // y, and w over the span, at this power of x; then what earlier powers carry to the next two.
  let { yRe, yIm } = step;
  let wRe = 0;
  let wIm = 0;
  let uRe = startU === 1 ? 1 : 0;
  let uIm = 0;
  let nextRe = 0;
  let nextIm = 0;
  let laterRe = 0;
  let laterIm = 0;
  let sumYRe = yRe;
  let sumYIm = yIm;
  let sumWRe = 0;
  let sumWIm = 0;
  let largest = Math.abs(yRe) + Math.abs(yIm);
  for (let n = 0, small = 0; small < 3 && n < MOST_TERMS; n++) {
    const inverse = RECIPROCALS[n + 1];
    const lag = decay * n;
    const newRe = inverse * ((lag - q0Re) * yRe + q0Im * yIm + (g0Re * uRe - g0Im * uIm + nextRe));
    const newIm = inverse * ((lag - q0Re) * yIm - q0Im * yRe + (g0Re * uIm + g0Im * uRe + nextIm));
    nextRe = laterRe + g1Re * uRe - g1Im * uIm - (q1Re * yRe - q1Im * yIm);
    nextIm = laterIm + g1Re * uIm + g1Im * uRe - (q1Re * yIm + q1Im * yRe);
    laterRe = g2Re * uRe - g2Im * uIm;
    laterIm = g2Re * uIm + g2Im * uRe;
    wRe = inverse * (lag * wRe + yRe);
    wIm = inverse * (lag * wIm + yIm);
    uRe = pull * wRe;
    uIm = pull * wIm;
    yRe = newRe;
    yIm = newIm;
    sumYRe += yRe;
    sumYIm += yIm;
    sumWRe += wRe;
    sumWIm += wIm;
    const size = Math.abs(yRe) + Math.abs(yIm) + Math.abs(wRe) + Math.abs(wIm);
    if (size > largest) largest = size;
    small = size > 1e-15 * largest ? 0 : small + 1;
  }
  step.yRe = sumYRe;
  step.yIm = sumYIm;
  step.wRe = span * sumWRe;
  step.wIm = span * sumWIm;
}

function setCoefficients(
  { lambda, kappa, xi, rho }: Dynamics,
  aRe: number,
  aIm: number,
  dRe: number,
  dIm: number,
  s: number,
): void {
  step.span = s;
  step.p = 0.5 * xi * xi;
  step.q0Re = s * (kappa + rho * xi * aRe);
  step.q0Im = s * rho * xi * aIm;
  step.q1Re = s * rho * xi * dRe;
  step.q1Im = s * rho * xi * dIm;
  step.g0Re = s * (0.5 * (aRe * aRe - aIm * aIm) - lambda * aRe);
  step.g0Im = s * (aRe - lambda) * aIm;
  step.g1Re = s * ((aRe - lambda) * dRe - aIm * dIm);
  step.g1Im = s * ((aRe - lambda) * dIm + aIm * dRe);
  step.g2Re = s * 0.5 * (dRe * dRe - dIm * dIm);
  step.g2Im = s * dRe * dIm;
}

/** Moves m and n on, given 1/u and the new b. */
function advanceLaw(state: AffineState, inverseRe: number, inverseIm: number): void {
  step.yRe = 1;
  step.yIm = 0;
  sumSeries(0);
  const { p, yRe, yIm, wRe, wIm } = step;
  const re = state.mRe * inverseRe - state.mIm * inverseIm;
  const im = state.mRe * inverseIm + state.mIm * inverseRe;
  state.nRe += re * wRe - im * wIm;
  state.nIm += re * wIm + im * wRe;
  const growthRe = yRe + p * (wRe * state.bRe - wIm * state.bIm);
  const growthIm = yIm + p * (wRe * state.bIm + wIm * state.bRe);
  state.mRe = re * growthRe - im * growthIm;
  state.mIm = re * growthIm + im * growthRe;
}

/** Moves b and c's share of it over one step. False means that u has crossed zero on the real axis. */
function advanceVariance(mu: number, state: AffineState, real: boolean, withLaw: boolean): boolean {
  step.yRe = state.bRe;
  step.yIm = state.bIm;
  sumSeries(1);
  const { p, yRe, yIm, wRe, wIm } = step;
  const uRe = 1 - p * wRe;
  const uIm = -p * wIm;
  if (real && !(uRe > 0)) return false;
  const inverse = 1 / (uRe * uRe + uIm * uIm);
  state.bRe = (yRe * uRe + yIm * uIm) * inverse;
  state.bIm = (yIm * uRe - yRe * uIm) * inverse;
  logRatio(-p * wRe, uIm, ratio);
  state.cRe += mu * (wRe * ratio.re - wIm * ratio.im);
  state.cIm += mu * (wRe * ratio.im + wIm * ratio.re);
  if (withLaw) advanceLaw(state, uRe * inverse, -uIm * inverse);
  return true;
}

/** `AffineModel.propagate` for Fong–Vasicek. */
export function propagate(
  dynamics: Dynamics,
  state: AffineState,
  time: number,
  wRe: number,
  wIm: number,
  withLaw: boolean,
): boolean {
  const { alpha, longRunRate, lambda, mu, kappa, xi } = dynamics;
  const real = wIm === 0 && state.aIm === 0 && state.bIm === 0;
  const whole = decayIntegral(alpha, time);
  const endRe = state.aRe + (wRe - alpha * state.aRe) * whole;
  const endIm = state.aIm + (wIm - alpha * state.aIm) * whole;
  const endSquare = endRe * endRe + endIm * endIm;
  state.cRe -= longRunRate * (alpha * state.aRe * whole + wRe * (time - whole));
  state.cIm -= longRunRate * (alpha * state.aIm * whole + wIm * (time - whole));
  for (let left = time, count = 1; left > 0; count++) {
    if (count > MOST_STEPS)
      throw new NumericalError("the transform needs too many steps for these parameters; monte-carlo can price it");
    if (count % STIFFNESS_CHECK === 0) left = followSlowManifold(dynamics, state, left, wRe, wIm, withLaw);
    const { aRe, aIm, bRe, bIm } = state;
    const driftRe = wRe - alpha * aRe;
    const driftIm = wIm - alpha * aIm;
    // Once a has settled the coefficients are constant, and α no longer limits the step.
    const settled = Math.abs(driftRe) + Math.abs(driftIm) < 1e-15 * (Math.abs(wRe) + Math.abs(wIm));
    const reversion = settled ? 0 : alpha;
    const reach = Math.sqrt(Math.max(aRe * aRe + aIm * aIm, endSquare)) + Math.abs(lambda);
    const growth = Math.abs(kappa) + 2 * xi * reach + xi * xi * Math.sqrt(bRe * bRe + bIm * bIm);
    const longest = Math.min(REVERSION_REACH / reversion, GROWTH_REACH / growth);
    if (!(longest > 0)) return false;
    const length = left / Math.max(1, Math.ceil(left / longest));
    const span = length === time && !settled ? whole : decayIntegral(reversion, length);
    const moveRe = settled ? 0 : driftRe * span;
    const moveIm = settled ? 0 : driftIm * span;
    step.decay = reversion * span;
    setCoefficients(dynamics, aRe, aIm, moveRe, moveIm, span);
    if (!advanceVariance(mu, state, real, withLaw)) return false;
    state.aRe += moveRe;
    state.aIm += moveIm;
    left -= length;
  }
  return true;
}

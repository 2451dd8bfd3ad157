// The Riccati equation of a square-root variance that drives exponential volatilities. With t counted back from expiry,
//   D′ = g D² − (speed + leverage·a) D + a (square·a − linear) + scale·c,   a′ = w − decay·a,   c′ = −2·decay·c,
// where D, a, w and c are complex. Fong–Vasicek has no c, and unspanned stochastic volatility no square or linear term.

import type { ComplexSlot } from "@x/quadrature";
import { complexSlot } from "@x/quadrature/internal";
import { NumericalError } from "@x/solvers";
import { logRatio } from "@x/special-fns/internal";

/** They hold over one stretch of time. */
export interface RiccatiCoefficients {
  /** Half the squared volatility of the variance. */
  readonly g: number;
  readonly speed: number;
  readonly leverage: number;
  readonly decay: number;
  readonly square: number;
  /** It counts only beside a `square`. */
  readonly linear: number;
  readonly scale: number;
}

/** All that is stepped in place, and the w that drives a. */
export interface Riccati {
  aRe: number;
  aIm: number;
  wRe: number;
  wIm: number;
  cRe: number;
  cIm: number;
  dRe: number;
  dIm: number;
  integralRe: number;
  integralIm: number;
  /** The derivatives of D (m) and of its integral (n) by the first D. */
  mRe: number;
  mIm: number;
  nRe: number;
  nIm: number;
  /** A series ends once its terms are below this share of the first. */
  precision: number;
  /** The steps that may still be taken. */
  steps: number;
}

export const FULL_PRECISION: number = 1e-14;
/** About a second of work. */
const MOST_STEPS: number = 6e6;

export function newRiccati(): Riccati {
  // Fractions make the engine store these fields as doubles from the start.
  // biome-ignore format: pairs
  return {
    aRe: 0.5, aIm: 0.5, wRe: 0.5, wIm: 0.5, cRe: 0.5, cIm: 0.5, dRe: 0.5, dIm: 0.5,
    integralRe: 0.5, integralIm: 0.5, mRe: 0.5, mIm: 0.5, nRe: 0.5, nIm: 0.5,
    precision: FULL_PRECISION, steps: MOST_STEPS,
  };
}

export function chargeSteps(state: Riccati, count: number): void {
  state.steps -= count;
  if (state.steps < 0)
    throw new NumericalError(
      "the variance's transform takes too many steps at these parameters; monte-carlo can price it",
    );
}

const ratio: ComplexSlot = /* @__PURE__ */ complexSlot();

/** Adds −ln(1 − g·A)/g to the integral of D. */
export function addLogarithm(state: Riccati, g: number, re: number, im: number): void {
  logRatio(-g * re, -g * im, ratio);
  state.integralRe += re * ratio.re - im * ratio.im;
  state.integralIm += re * ratio.im + im * ratio.re;
}

/** Moves m and n over a step whose own derivatives by its first D are `growth` for D, and `gain` for the integral. */
export function chainDerivatives(
  state: Riccati,
  growthRe: number,
  growthIm: number,
  gainRe: number,
  gainIm: number,
): void {
  const { mRe, mIm } = state;
  state.nRe += mRe * gainRe - mIm * gainIm;
  state.nIm += mRe * gainIm + mIm * gainRe;
  state.mRe = mRe * growthRe - mIm * growthIm;
  state.mIm = mRe * growthIm + mIm * growthRe;
}

// One factor's part of a moment of bond prices is exp(v(0)·D(T) + κθ·∫D), where
//   D′ = g D² − (κ + m (B(t) + p e^(−βt))) D + c e^(−2βt),   g = η²/2,   m = ρησ.
// With D = a′/(1 − g·a) the equation is linear, and in the variable B(t) its Taylor series has a short recurrence.
import { NumericalError } from "@x/solvers";
import { type ComplexSlot, decayIntegral } from "@x/special-fns";
import Complex from "complex.js";
import { logRatio } from "../affine/log-ratio.js";
import { longStep } from "./long-step.js";
import { type Factor, leverageOf } from "./model.js";

/** The complex p and c of the equation, then D and its integral so far. */
export interface Riccati {
  pRe: number;
  pIm: number;
  cRe: number;
  cIm: number;
  dRe: number;
  dIm: number;
  integralRe: number;
  integralIm: number;
  /** A series ends once its terms are below this share of the first. */
  precision: number;
  /** The steps that may still be taken, over all the solves of one price. */
  steps: number;
}

/** A step spans this many of the equation's fastest time scales, which keeps its logarithm on the principal branch. */
export const STEP_REACH: number = 2.8;
export const FULL_PRECISION: number = 1e-14;
const MOST_TERMS: number = 80;
/** About a second of work. */
const MOST_STEPS: number = 6e6;

/** A long step is tried, once in so many Taylor steps, where it could replace as many as it costs. */
const LONG_STEP_COST: number = 100;
const LONG_STEP_RETRY: number = 16;
/** Once e^(−βt) is below this, the coefficients are constant. */
const FADED: number = 1e-20;

const SHARES: Float64Array = /* @__PURE__ */ Float64Array.from(
  { length: MOST_TERMS },
  (_, n) => 1 / ((n + 1) * (n + 2)),
);

const ratio: ComplexSlot = { re: 0.5, im: 0.5 };

export function newRiccati(): Riccati {
  // Fractions make the engine store these fields as doubles from the start.
  return {
    pRe: 0.5,
    pIm: 0.5,
    cRe: 0.5,
    cIm: 0.5,
    dRe: 0.5,
    dIm: 0.5,
    integralRe: 0.5,
    integralIm: 0.5,
    precision: FULL_PRECISION,
    steps: MOST_STEPS,
  };
}

export function spendSteps(state: Riccati, count: number): void {
  state.steps -= count;
  if (state.steps < 0)
    throw new NumericalError(
      "the variance's transform takes too many steps at these parameters; monte-carlo can price it",
    );
}

/** Adds −ln(1 − g·a)/g to the integral of D. */
export function addLogarithm(state: Riccati, g: number, aRe: number, aIm: number): void {
  logRatio(-g * aRe, -g * aIm, ratio);
  state.integralRe += aRe * ratio.re - aIm * ratio.im;
  state.integralIm += aRe * ratio.im + aIm * ratio.re;
}

/** Takes a long step from where e^(−βt) = e and B(t) = b, if it can, and returns its length. */
function leap(factor: Factor, decay: number, e: number, b: number, left: number, state: Riccati): number {
  const [g, m, p] = [0.5 * factor.volOfVariance ** 2, leverageOf(factor), new Complex(state.pRe, state.pIm)];
  const speed = p.mul(m * e).add(factor.varianceMeanReversion + m * b);
  const slope = p.mul(-m * e * decay).add(m * e);
  const source = new Complex(state.cRe * e * e, state.cIm * e * e);
  const step = longStep({ g, decay, speed, slope, source }, new Complex(state.dRe, state.dIm), left);
  spendSteps(state, step ? LONG_STEP_COST : LONG_STEP_RETRY);
  if (!step) return 0;
  state.dRe = step.d.re;
  state.dIm = step.d.im;
  state.integralRe += step.slow.re;
  state.integralIm += step.slow.im;
  addLogarithm(state, g, step.transient.re, step.transient.im);
  return step.length;
}

/** Carries D and its integral from t = 0 to `expiry`. False means that a real moment is infinite. */
export function solveRiccati(factor: Factor, expiry: number, state: Riccati): boolean {
  const kappa = factor.varianceMeanReversion;
  const { pRe, pIm, cRe, cIm, precision } = state;
  const g = 0.5 * factor.volOfVariance * factor.volOfVariance;
  const m = leverageOf(factor);
  const real = pIm === 0 && cIm === 0 && state.dIm === 0;
  const source = g * Math.sqrt(cRe * cRe + cIm * cIm);
  let { dRe, dIm } = state;
  let e = 1;
  let b = 0;
  // 1 − g·held is the product of the steps' factors whose logarithm has not been taken yet.
  let heldRe = 0;
  let heldIm = 0;
  for (let left = expiry, wait = 0; left > 0; wait--) {
    spendSteps(state, 1);
    const beta = e < FADED ? 0 : factor.decay;
    const speedRe = kappa + m * (b + pRe * e);
    const speedIm = m * pIm * e;
    const slopeRe = m * e * (1 - beta * pRe);
    const slopeIm = -beta * speedIm;
    const half = 0.25 * (speedRe * speedRe + speedIm * speedIm);
    const rate =
      Math.sqrt(half) +
      Math.sqrt(half + source * e * e) +
      Math.sqrt(Math.abs(slopeRe) + Math.abs(slopeIm)) +
      6 * Math.abs(beta);
    if (wait <= 0 && rate > STEP_REACH * LONG_STEP_COST * Math.max(1 / left, 8 * Math.abs(beta))) {
      state.dRe = dRe;
      state.dIm = dIm;
      const leapt = leap(factor, beta, e, b, left, state);
      dRe = state.dRe;
      dIm = state.dIm;
      b += e * decayIntegral(beta, leapt);
      e *= Math.exp(-beta * leapt);
      left -= leapt;
      wait = leapt > 0 ? 0 : LONG_STEP_RETRY;
      continue;
    }
    const length = Math.min(left, STEP_REACH / rate);
    const s = decayIntegral(beta, length);
    const fade = beta * s;
    const k0Re = speedRe * s;
    const k0Im = speedIm * s;
    const k1Re = slopeRe * s * s;
    const k1Im = slopeIm * s * s;
    const c0Re = cRe * e * e * s * s;
    const c0Im = cIm * e * e * s * s;
    const gcRe = g * c0Re;
    const gcIm = g * c0Im;

    // The constant of 1 − g·a enters only the terms 2 and 3, so the recurrence starts after them.
    let olderRe = dRe * s;
    let olderIm = dIm * s;
    let oldRe = 0.5 * (c0Re - (k0Re - fade) * olderRe + k0Im * olderIm);
    let oldIm = 0.5 * (c0Im - (k0Re - fade) * olderIm - k0Im * olderRe);
    let termRe =
      (-fade * c0Re -
        (gcRe + k1Re) * olderRe +
        (gcIm + k1Im) * olderIm -
        2 * ((k0Re - 2 * fade) * oldRe - k0Im * oldIm)) /
      6;
    let termIm =
      (-fade * c0Im -
        (gcRe + k1Re) * olderIm -
        (gcIm + k1Im) * olderRe -
        2 * ((k0Re - 2 * fade) * oldIm + k0Im * oldRe)) /
      6;
    let aRe = olderRe + oldRe + termRe;
    let aIm = olderIm + oldIm + termIm;
    let riseRe = olderRe + 2 * oldRe + 3 * termRe;
    let riseIm = olderIm + 2 * oldIm + 3 * termIm;
    const negligible = precision * (Math.abs(olderRe) + Math.abs(olderIm) + Math.abs(c0Re) + Math.abs(c0Im));
    for (let n = 2; n < MOST_TERMS; n++) {
      const share = SHARES[n];
      const firstRe = (n + 1) * ((n + 1) * fade - k0Re);
      const firstIm = -(n + 1) * k0Im;
      const secondRe = gcRe + n * k1Re;
      const secondIm = gcIm + n * k1Im;
      const earlierRe = fade * (gcRe * olderRe - gcIm * olderIm) - (secondRe * oldRe - secondIm * oldIm);
      const earlierIm = fade * (gcRe * olderIm + gcIm * olderRe) - (secondRe * oldIm + secondIm * oldRe);
      olderRe = oldRe;
      olderIm = oldIm;
      oldRe = termRe;
      oldIm = termIm;
      termRe = share * (earlierRe + firstRe * oldRe - firstIm * oldIm);
      termIm = share * (earlierIm + firstRe * oldIm + firstIm * oldRe);
      aRe += termRe;
      aIm += termIm;
      riseRe += (n + 2) * termRe;
      riseIm += (n + 2) * termIm;
      if (Math.abs(termRe) + Math.abs(termIm) + Math.abs(oldRe) + Math.abs(oldIm) <= negligible) break;
    }

    const uRe = 1 - g * aRe;
    const uIm = -g * aIm;
    if (real && !(uRe > 0)) return false;
    const scale = (1 - fade) / (s * (uRe * uRe + uIm * uIm));
    dRe = scale * (riseRe * uRe + riseIm * uIm);
    dIm = scale * (riseIm * uRe - riseRe * uIm);
    // Two factors in the right half-plane multiply without crossing the logarithm's cut.
    if (uRe <= 0 || g * heldRe > 0.9 || g * heldRe < -1e50) {
      addLogarithm(state, g, heldRe, heldIm);
      heldRe = heldIm = 0;
    }
    const joinedRe = aRe + heldRe * uRe - heldIm * uIm;
    heldIm = aIm + heldRe * uIm + heldIm * uRe;
    heldRe = joinedRe;
    b += e * s;
    e *= 1 - fade;
    left -= length;
  }
  addLogarithm(state, g, heldRe, heldIm);
  state.dRe = dRe;
  state.dIm = dIm;
  return true;
}

// One factor's part of a moment of bond prices is exp(v(0)·D(T) + κθ·∫D), where
//   D′ = g D² − (κ + m (B(t) + p e^(−βt))) D + c e^(−2βt),   g = η²/2,   m = ρησ.
// With D = a′/(1 − g·a) the equation is linear, and in the variable B(t) its Taylor series has a short recurrence.
import { NumericalError } from "@x/solvers";
import { type ComplexSlot, decayIntegral } from "@x/special-fns";
import { logRatio } from "../affine/log-ratio.js";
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
  /** The steps that may still be taken, over all the solves of one price. */
  steps: number;
}

/** A step spans this many of the equation's fastest time scales, which keeps its logarithm on the principal branch. */
export const STEP_REACH: number = 2;
const PRECISION: number = 1e-14;
const MOST_TERMS: number = 80;
/** About a second of work. */
const MOST_STEPS: number = 6e6;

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

/** Carries D and its integral from t = 0 to `expiry`. False means that a real moment is infinite. */
export function solveRiccati(factor: Factor, expiry: number, state: Riccati): boolean {
  const { decay: beta, varianceMeanReversion: kappa } = factor;
  const { pRe, pIm, cRe, cIm } = state;
  const g = 0.5 * factor.volOfVariance * factor.volOfVariance;
  const m = leverageOf(factor);
  const real = pIm === 0 && cIm === 0 && state.dIm === 0;
  const source = Math.sqrt(g * (Math.abs(cRe) + Math.abs(cIm)));
  let { dRe, dIm } = state;
  let e = 1;
  let b = 0;
  // 1 − g·held is the product of the steps' factors whose logarithm has not been taken yet.
  let heldRe = 0;
  let heldIm = 0;
  for (let left = expiry; left > 0; ) {
    spendSteps(state, 1);
    const speedRe = kappa + m * (b + pRe * e);
    const speedIm = m * pIm * e;
    const slopeRe = m * e * (1 - beta * pRe);
    const slopeIm = -beta * speedIm;
    const rate =
      Math.sqrt(speedRe * speedRe + speedIm * speedIm) +
      source * e +
      Math.sqrt(Math.abs(slopeRe) + Math.abs(slopeIm)) +
      4 * Math.abs(beta);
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
    const negligible = PRECISION * (Math.abs(olderRe) + Math.abs(olderIm) + Math.abs(c0Re) + Math.abs(c0Im));
    for (let n = 2; n < MOST_TERMS; n++) {
      const share = 1 / ((n + 1) * (n + 2));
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

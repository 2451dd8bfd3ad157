import { decayIntegral } from "@x/special-fns";
import { addLogarithm, chainDerivatives, chargeSteps, type Riccati, type RiccatiCoefficients } from "./equation.js";
import { takeStiffStep } from "./stiff-riccati.js";
import { series, sumSeries } from "./taylor-series.js";

/** A step spans this many of the equation's fastest time scales, which keeps its logarithm on the principal branch. */
export const STEP_REACH: number = 2.8;
/** A stiff step is tried, once in so many Taylor steps, where it could replace as many as it costs. */
const STIFF_STEP_COST: number = 100;
const STIFF_STEP_RETRY: number = 16;
/** Once e^(−decay·t) is below this, the coefficients are constant. */
const FADED: number = 1e-20;

/** Moves a and c on by s = B(decay, t). */
function moveSources(state: Riccati, decay: number, s: number, driftRe: number, driftIm: number): void {
  const kept = (1 - decay * s) * (1 - decay * s);
  state.aRe += driftRe * s;
  state.aIm += driftIm * s;
  state.cRe *= kept;
  state.cIm *= kept;
}

/** Adds a (square·a − linear)/(1 − fade·x), with a = a₀ + move·x, to the source of the series. */
function addSquare(
  square: number,
  linear: number,
  { aRe, aIm }: Riccati,
  area: number,
  moveRe: number,
  moveIm: number,
): void {
  const { fade } = series;
  const p0Re = square * (aRe * aRe - aIm * aIm) - linear * aRe;
  const p0Im = (2 * square * aRe - linear) * aIm;
  const p1Re = (2 * square * aRe - linear) * moveRe - 2 * square * aIm * moveIm + fade * p0Re;
  const p1Im = (2 * square * aRe - linear) * moveIm + 2 * square * aIm * moveRe + fade * p0Im;
  series.q0Re += area * p0Re;
  series.q0Im += area * p0Im;
  series.q1Re += area * p1Re;
  series.q1Im += area * p1Im;
  series.q2Re = area * (square * (moveRe * moveRe - moveIm * moveIm) + fade * p1Re);
  series.q2Im = area * (2 * square * moveRe * moveIm + fade * p1Im);
}

/** Moves m and n over the Taylor step just summed, given its span s and the reciprocal of its u. */
function advanceDerivatives(state: Riccati, s: number, inverseRe: number, inverseIm: number): void {
  series.slopeRe = s;
  series.slopeIm = 0;
  sumSeries(false);
  const { g, fade, sumRe, sumIm, slopeRe, slopeIm } = series;
  const topRe = (slopeRe * (1 - fade)) / s + g * (sumRe * state.dRe - sumIm * state.dIm);
  const topIm = (slopeIm * (1 - fade)) / s + g * (sumRe * state.dIm + sumIm * state.dRe);
  chainDerivatives(
    state,
    topRe * inverseRe - topIm * inverseIm,
    topRe * inverseIm + topIm * inverseRe,
    sumRe * inverseRe - sumIm * inverseIm,
    sumRe * inverseIm + sumIm * inverseRe,
  );
}

/**
 * Carries the state over a stretch of constant coefficients, from one time before expiry to an earlier one. It moves m
 * and n only `withDerivatives`. False means that a real moment is infinite.
 */
export function advanceRiccati(
  coefficients: RiccatiCoefficients,
  from: number,
  to: number,
  state: Riccati,
  withDerivatives: boolean,
): boolean {
  const { g, speed, leverage, square, linear, scale } = coefficients;
  const real = state.aIm === 0 && state.wIm === 0 && state.cIm === 0 && state.dIm === 0;
  const steepness = Math.abs(leverage) + (square && Math.sqrt(g * square));
  // A large first D is a time scale too. It is soon drawn to a root, which the other scales cover.
  let opening = g * (Math.abs(state.dRe) + Math.abs(state.dIm));
  let { decay } = coefficients;
  let driftRe = state.wRe - decay * state.aRe;
  let driftIm = state.wIm - decay * state.aIm;
  // 1 − g·held is the product of the steps' factors whose logarithm has not been taken yet.
  let heldRe = 0;
  let heldIm = 0;
  series.g = g;
  series.q2Re = series.q2Im = 0;
  series.precision = state.precision;
  for (let left = to - from, remaining = 1, wait = 0; left > 0; wait--) {
    chargeSteps(state, 1);
    if (remaining < FADED) decay = driftRe = driftIm = 0;
    const { aRe, aIm, dRe, dIm } = state;
    const cRe = scale * state.cRe;
    const cIm = scale * state.cIm;
    const speedRe = speed + leverage * aRe;
    const speedIm = leverage * aIm;
    const half = 0.25 * (speedRe * speedRe + speedIm * speedIm);
    const source =
      square === 0 ? Math.sqrt(cRe * cRe + cIm * cIm) : square * (aRe * aRe + aIm * aIm + 4 * linear * linear);
    const rate =
      Math.max(Math.sqrt(half) + Math.sqrt(half + g * source), opening) +
      Math.sqrt(steepness * (Math.abs(driftRe) + Math.abs(driftIm))) +
      6 * Math.abs(decay);
    if (!(rate < Number.POSITIVE_INFINITY)) return false;
    let length = Math.min(left, STEP_REACH / rate);
    let s: number;
    if (wait <= 0 && rate > STEP_REACH * STIFF_STEP_COST * Math.max(1 / left, 8 * Math.abs(decay))) {
      length = takeStiffStep({ ...coefficients, decay }, { re: driftRe, im: driftIm }, left, state, withDerivatives);
      chargeSteps(state, length > 0 ? STIFF_STEP_COST : STIFF_STEP_RETRY);
      wait = length > 0 ? 0 : STIFF_STEP_RETRY;
      s = decayIntegral(decay, length);
    } else {
      s = decayIntegral(decay, length);
      const fade = decay * s;
      const area = s * s;
      const moveRe = driftRe * s;
      const moveIm = driftIm * s;
      series.fade = fade;
      series.k0Re = speedRe * s;
      series.k0Im = speedIm * s;
      series.k1Re = leverage * moveRe * s;
      series.k1Im = leverage * moveIm * s;
      series.q0Re = area * cRe;
      series.q0Im = area * cIm;
      series.q1Re = -fade * area * cRe;
      series.q1Im = -fade * area * cIm;
      if (square !== 0) addSquare(square, linear, state, area, moveRe, moveIm);
      series.slopeRe = dRe * s;
      series.slopeIm = dIm * s;
      sumSeries(true);
      const { sumRe, sumIm, slopeRe, slopeIm } = series;
      const uRe = 1 - g * sumRe;
      const uIm = -g * sumIm;
      if (real && !(uRe > 0)) return false;
      const inverse = 1 / (uRe * uRe + uIm * uIm);
      const share = ((1 - fade) / s) * inverse;
      state.dRe = share * (slopeRe * uRe + slopeIm * uIm);
      state.dIm = share * (slopeIm * uRe - slopeRe * uIm);
      // Two factors in the right half-plane multiply without crossing the logarithm's cut.
      if (uRe <= 0 || g * heldRe > 0.9 || g * heldRe < -1e50) {
        addLogarithm(state, g, heldRe, heldIm);
        heldRe = heldIm = 0;
      }
      const joinedRe = sumRe + heldRe * uRe - heldIm * uIm;
      heldIm = sumIm + heldRe * uIm + heldIm * uRe;
      heldRe = joinedRe;
      if (withDerivatives) advanceDerivatives(state, s, uRe * inverse, -uIm * inverse);
    }
    moveSources(state, decay, s, driftRe, driftIm);
    driftRe *= 1 - decay * s;
    driftIm *= 1 - decay * s;
    remaining *= 1 - decay * s;
    left -= length;
    if (opening > 0) opening = g * (Math.abs(state.dRe) + Math.abs(state.dIm));
  }
  addLogarithm(state, g, heldRe, heldIm);
  return true;
}

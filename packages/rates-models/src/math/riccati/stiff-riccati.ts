// At the high frequencies that a heavy tail needs, or under a huge κ, the Riccati equation contracts far faster than its
// coefficients change, and Taylor steps become tiny. It then has one slow solution, whose series comes from running the
// recurrence from the high terms down. The distance δ from it obeys δ′ = g δ² − Λ δ, which a stiff step solves exactly:
//   δ = δ₀ E / (1 − g δ₀ (R₀ − R E)),   E = exp(−∫Λ),   where R is the slow solution of R′ = Λ R − 1.

import type { ComplexSlot } from "@x/quadrature";
import { decayIntegral } from "@x/special-fns";
import Complex from "complex.js";
import { addLogarithm, chainDerivatives, type Riccati, type RiccatiCoefficients } from "./equation.js";

/** D′ = g D² − (speed + slope·s) D + Σ source[n]·sⁿ, where s = B(t) counts from the start of the step. */
interface Equation {
  readonly g: number;
  readonly decay: number;
  readonly speed: Complex;
  readonly slope: Complex;
  readonly source: readonly Complex[];
}

const TERMS: number = 26;
/** A step covers this share of the distance to where the contraction vanishes. */
const RADIUS_SHARE: number = 0.3;
/** It must span this many time scales of the contraction, or the sweeps do not settle. */
const SEPARATION: number = 60;
const MOST_SWEEPS: number = 40;
const SETTLED: number = 1e-15;

const [dRe, dIm, rateRe, rateIm, rRe, rIm]: Float64Array[] = [0, 1, 2, 3, 4, 5].map(() => new Float64Array(TERMS + 1));

/** The attracting root of g D² − speed·D + source, and the rate at which it attracts. */
function attractingRoot(g: number, speed: Complex, source: Complex): { root: Complex; contraction: Complex } {
  const contraction = speed
    .mul(speed)
    .sub(source.mul(4 * g))
    .sqrt();
  const [sum, difference] = [speed.add(contraction), speed.sub(contraction)];
  return { root: sum.abs() >= difference.abs() ? source.mul(2).div(sum) : difference.div(2 * g), contraction };
}

/** Sets term n of a series to top/(re + i·im), and returns how far it moved. */
function settle(
  xRe: Float64Array,
  xIm: Float64Array,
  n: number,
  topRe: number,
  topIm: number,
  re: number,
  im: number,
): number {
  const inverse = 1 / (re * re + im * im);
  const [nextRe, nextIm] = [(topRe * re + topIm * im) * inverse, (topIm * re - topRe * im) * inverse];
  const moved = Math.abs(nextRe - xRe[n]) + Math.abs(nextIm - xIm[n]);
  xRe[n] = nextRe;
  xIm[n] = nextIm;
  return moved;
}

/** The slow D and its Λ as series in x = s/S, for an equation whose time is measured in units of S. */
function solveSlow({ g, decay: fade, speed, slope, source }: Equation): boolean {
  dRe.fill(0);
  dIm.fill(0);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const { root, contraction } = attractingRoot(g, speed, source[0].sub(dRe[1], dIm[1]));
    [dRe[0], dIm[0], rateRe[0], rateIm[0]] = [root.re, root.im, contraction.re, contraction.im];
    let moved = 0;
    for (let n = 1; n < TERMS; n++) {
      const push = source[n] ?? Complex.ZERO;
      let re = push.re - slope.re * dRe[n - 1] + slope.im * dIm[n - 1] - (n + 1) * dRe[n + 1];
      let im = push.im - slope.re * dIm[n - 1] - slope.im * dRe[n - 1] - (n + 1) * dIm[n + 1];
      for (let j = 1; j < n; j++) {
        re += g * (dRe[j] * dRe[n - j] - dIm[j] * dIm[n - j]);
        im += 2 * g * dRe[j] * dIm[n - j];
      }
      moved += settle(dRe, dIm, n, re, im, contraction.re - fade * n, contraction.im);
      rateRe[n] = (n === 1 ? slope.re : 0) - 2 * g * dRe[n];
      rateIm[n] = (n === 1 ? slope.im : 0) - 2 * g * dIm[n];
    }
    // Where the root is nearly double, its rounding is magnified by speed/contraction.
    if (moved <= SETTLED * root.abs() * (1 + speed.abs() / contraction.abs())) return true;
  }
  return false;
}

function solveResponse(fade: number): boolean {
  rRe.fill(0);
  rIm.fill(0);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let moved = 0;
    for (let n = 0; n < TERMS; n++) {
      let re = (n + 1) * rRe[n + 1] + (n === 0 ? 1 : 0);
      let im = (n + 1) * rIm[n + 1];
      for (let j = 0; j < n; j++) {
        re -= rRe[j] * rateRe[n - j] - rIm[j] * rateIm[n - j];
        im -= rRe[j] * rateIm[n - j] + rIm[j] * rateRe[n - j];
      }
      moved += settle(rRe, rIm, n, re, im, rateRe[0] + fade * n, rateIm[0]);
    }
    if (moved <= SETTLED * (Math.abs(rRe[0]) + Math.abs(rIm[0]))) return true;
  }
  return false;
}

function atEnd(re: Float64Array, im: Float64Array): Complex {
  return new Complex(
    re.reduceRight((sum, term) => sum + term),
    im.reduceRight((sum, term) => sum + term),
  );
}

/** The integral of a series over the step's time, dx/(1 − fade·x). */
function overTime(re: Float64Array, im: Float64Array, fade: number): Complex {
  let [termRe, termIm, sumRe, sumIm] = [0, 0, 0, 0];
  for (let n = 0; n < TERMS; n++) {
    termRe = re[n] + fade * termRe;
    termIm = im[n] + fade * termIm;
    sumRe += termRe / (n + 1);
    sumIm += termIm / (n + 1);
  }
  return new Complex(sumRe, sumIm);
}

/** How far in s the slow solution's series may go. The contraction's square is a quadratic in s. */
function reachOf({ g, decay, speed, slope, source }: Equation, contraction: Complex): number {
  const square = contraction.abs() ** 2;
  const linear =
    speed
      .mul(slope)
      .sub(source[1].mul(2 * g))
      .abs() / square;
  const quadratic =
    slope
      .mul(slope)
      .sub(source[2].mul(4 * g))
      .abs() / square;
  return RADIUS_SHARE / Math.max(linear + Math.sqrt(linear * linear + quadratic), Math.abs(decay));
}

function equationOf(coefficients: RiccatiCoefficients, drift: Complex, state: Riccati): Equation {
  const { g, speed, leverage, decay, square, linear, scale } = coefficients;
  const [a, c] = [new Complex(state.aRe, state.aIm), new Complex(scale * state.cRe, scale * state.cIm)];
  const source = [
    a.mul(a.mul(square).sub(linear)).add(c),
    drift.mul(a.mul(2 * square).sub(linear)).sub(c.mul(2 * decay)),
    drift.mul(drift.mul(square)).add(c.mul(decay * decay)),
  ];
  return { g, decay, speed: a.mul(leverage).add(speed), slope: drift.mul(leverage), source };
}

/** Takes one stiff step of at most `left`, if the equation allows one, and returns its length. `drift` is a′. */
export function takeStiffStep(
  coefficients: RiccatiCoefficients,
  drift: ComplexSlot,
  left: number,
  state: Riccati,
  withDerivatives: boolean,
): number {
  const equation = equationOf(coefficients, new Complex(drift), state);
  const { g, decay, speed, slope } = equation;
  const d = new Complex(state.dRe, state.dIm);
  const { root, contraction } = attractingRoot(g, speed, equation.source[0]);
  const whole = decayIntegral(decay, left);
  const s = Math.min(whole, reachOf(equation, contraction));
  if (!(contraction.abs() * s > SEPARATION && contraction.re * s > 1)) return 0;
  // Nearer the repelling root than the attracting one, the logarithm would wind.
  if (!(g * d.sub(root).div(contraction).re < 0.4)) return 0;
  const fade = decay * s;
  const source = equation.source.map((term, n) => term.mul(s ** (n + 1)));
  if (!solveSlow({ g: g * s, decay: fade, speed: speed.mul(s), slope: slope.mul(s * s), source })) return 0;
  const distance = d.sub(dRe[0], dIm[0]);
  let end = atEnd(dRe, dIm);
  if (withDerivatives || distance.abs() > 10 * SETTLED * root.abs()) {
    if (!solveResponse(fade)) return 0;
    const kept = overTime(rateRe, rateIm, fade).neg().exp();
    const response = atEnd(rRe, rIm).mul(kept).neg().add(rRe[0], rIm[0]).mul(s);
    const transient = response.mul(distance);
    const u = transient.mul(-g).add(1);
    const [growth, gain] = [kept.div(u.mul(u)), response.div(u)];
    if (withDerivatives) chainDerivatives(state, growth.re, growth.im, gain.re, gain.im);
    addLogarithm(state, g, transient.re, transient.im);
    end = end.add(distance.mul(kept).div(u));
  }
  const slow = overTime(dRe, dIm, fade).mul(s);
  state.dRe = end.re;
  state.dIm = end.im;
  state.integralRe += slow.re;
  state.integralIm += slow.im;
  return s === whole ? left : fade === 0 ? s : -Math.log1p(-fade) / decay;
}

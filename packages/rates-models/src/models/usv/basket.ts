// The moments of a weighted sum of log bond prices, G = Σ πₘ Xₘ, jointly with single bonds.

import { complexSlot, type LawShape } from "@x/quadrature/internal";
import { dot } from "@x/solvers/internal";
import { type ComplexSlot, decayIntegral } from "@x/special-fns";
import { indexOf, newRow, rowMemory, withRows } from "../../math/complex-rows.js";
import type { Riccati } from "../../math/riccati/equation.js";
import { decayedLength } from "../../math/variance.js";
import { type Bonds, covarianceWith, entryOf, ONE } from "./bonds.js";
import { jumpIntegral } from "./jumps.js";
import { type Factor, inflowOf, stretchesUntil } from "./model.js";
import { taylorSolver } from "./transform.js";
import { type Equation, equationOf, solveRows } from "./transform-rows.js";

export interface Basket extends LawShape {
  /**
   * Writes ln E exp(z·G + Σ Xₘ) to `out`, the sum being over the bonds in `picks`, which may repeat.
   * False means that it is infinite at this real z.
   */
  logMoment(re: number, im: number, out: ComplexSlot, picks?: readonly number[]): boolean;
  /** The same for many moments at once, all of which must be finite. */
  logMoments(re: number, im: number, moments: readonly Moment[]): void;
}

/** A moment at z + `shift`, with room for its logarithm. */
export interface Moment extends ComplexSlot {
  readonly shift: number;
  readonly picks: readonly number[];
}

export function momentOf(picks: readonly number[], shift: number = 0): Moment {
  // Fractions make the engine store these fields as doubles from the start.
  return { re: 0.5, im: 0.5, shift, picks };
}

/** What came before the Riccati equation's t = 0, which is the expiry: it sets D and its integral for z. */
export type Opening = (factor: Factor, re: number, im: number, state: Riccati) => boolean;

const NO_PICKS: readonly number[] = [];
/** A factor whose far field starts beyond this many of its deviations has died out before it gets there. */
const GAUSSIAN_REACH: number = 10;

/** Far from the real axis, a factor adds z·(drift + i·damping) to the log moment. */
export function farField(factor: Factor, expiry: number, exposure: number, spread: number, variance: number): number[] {
  const { decay } = factor;
  let [total, drift, damping] = [0, 0, 0];
  for (const { from, to, parameters } of spread > 0 ? stretchesUntil(factor, expiry) : []) {
    const opening = from === 0 ? factor.variance * Math.exp(-decay * expiry) : 0;
    const supply = opening + inflowOf(factor) * decayedLength(decay, from, to, expiry);
    const weight = Math.min((parameters.volatility * supply) / parameters.volOfVariance || 0, 1e100);
    const leaning = parameters.correlation * exposure;
    total += weight;
    drift += weight * leaning;
    damping += weight * Math.sqrt(Math.max(spread - leaning * leaning, 0));
  }
  const share = total > 0 ? Math.min((GAUSSIAN_REACH * Math.sqrt(variance)) / total, 1) : 0;
  return [share * drift, share * damping];
}

export function basketOf(
  bonds: Bonds,
  weights: readonly number[],
  solverOf: typeof taylorSolver = taylorSolver,
  opening?: Opening,
): Basket {
  const { expiry, factors, jumps, work } = bonds;
  let [variance, drift, damping, steepestTilt] = [0, 0, 0, Number.POSITIVE_INFINITY];
  const loads = factors.map((source) => {
    const across = covarianceWith(source, weights);
    const [exposure, spread] = [dot(source.exposures, weights), dot(across, weights)];
    const convexity = weights.reduce((sum, weight, m) => sum + weight * entryOf(source, m, m), 0);
    const far = farField(source.factor, expiry, exposure, spread, source.variance);
    variance += source.variance * spread;
    drift += far[0];
    damping += far[1];
    const squares = source.matrix ? weights.reduce((sum, weight, m) => sum + weight * source.exposures[m] ** 2, 0) : 0;
    return { across, exposure, spread, convexity, squares, solve: solverOf(source.factor, expiry) };
  });
  const secondaryPeaks: number[] = [];
  const jumpLoads = jumps.map((source) => {
    const [exposure, compensator] = [dot(source.exposures, weights), dot(source.compensators, weights)];
    variance += source.variance * exposure * exposure;
    drift -= compensator;
    // Off the vertical, the transform of a jump of nearly fixed size grows like an exponential of an exponential.
    steepestTilt = Math.min(steepestTilt, (0.5 * source.jump.volatility) / Math.abs(source.jump.mean));
    if (source.jump.volatility < Math.abs(source.jump.mean))
      secondaryPeaks.push(
        (2 * Math.PI * expiry) / Math.abs(source.jump.mean * exposure * decayIntegral(source.jump.decay, expiry)),
      );
    return { exposure, compensator };
  });
  const [start, part, plain] = [0, 1, 2].map(complexSlot);

  /** Sets a and c for one factor. */
  function placeSources(k: number, re: number, im: number, picks: readonly number[]): void {
    const source = factors[k];
    const { across, exposure, spread, convexity } = loads[k];
    // c = (h′C h − Σ hₘ Cₘₘ)/2, for the powers h = z·π + picks.
    let linear = -0.5 * convexity;
    let constant = 0;
    work.aRe = re * exposure;
    work.aIm = im * exposure;
    for (let i = 0; i < picks.length; i++) {
      work.aRe += source.exposures[picks[i]];
      linear += across[picks[i]];
      for (let j = 0; j < i; j++) constant += entryOf(source, picks[i], picks[j]);
    }
    work.cRe = 0.5 * spread * (re * re - im * im) + linear * re + constant;
    work.cIm = im * (spread * re + linear);
    if (source.matrix) {
      const own = picks.reduce((sum, pick) => sum + source.exposures[pick] ** 2, re * loads[k].squares);
      plain.re = 0.5 * (work.aRe * work.aRe - work.aIm * work.aIm - own);
      plain.im = work.aIm * work.aRe - 0.5 * im * loads[k].squares;
    }
  }

  function addFactor(k: number, re: number, im: number, out: ComplexSlot, picks: readonly number[]): boolean {
    const { factor } = factors[k];
    placeSources(k, re, im, picks);
    work.dRe = work.dIm = work.integralRe = work.integralIm = 0;
    if (opening && !opening(factor, re, im, work)) return false;
    if (!loads[k].solve(work, plain)) return false;
    out.re += factor.variance * work.dRe + inflowOf(factor) * work.integralRe;
    out.im += factor.variance * work.dIm + inflowOf(factor) * work.integralIm;
    return true;
  }

  function addJumps(re: number, im: number, out: ComplexSlot, picks: readonly number[]): void {
    for (let k = 0; k < jumps.length; k++) {
      const { jump, exposures, base, compensators } = jumps[k];
      start.re = re * jumpLoads[k].exposure;
      start.im = im * jumpLoads[k].exposure;
      for (const pick of picks) {
        start.re += exposures[pick];
        out.re -= compensators[pick];
      }
      jumpIntegral(jump, expiry, start, ONE, work, part);
      out.re += part.re - base - re * jumpLoads[k].compensator;
      out.im += part.im - im * jumpLoads[k].compensator;
    }
  }

  function logMoment(re: number, im: number, out: ComplexSlot, picks: readonly number[] = NO_PICKS): boolean {
    out.re = out.im = 0;
    for (let k = 0; k < factors.length; k++) if (!addFactor(k, re, im, out, picks)) return false;
    addJumps(re, im, out, picks);
    return out.re < Number.POSITIVE_INFINITY;
  }

  /** For each factor that the SIMD kernel can solve, until that proves too stiff. A changing ρ would blend a kernel's c. */
  let equations: (Equation | undefined)[] | undefined;

  function addFactorRows(k: number, equation: Equation, re: number, im: number, moments: readonly Moment[]): void {
    const [memory, count] = [rowMemory(), moments.length + (moments.length & 1)];
    const [a, c, precision, logs] = [newRow(count), newRow(count), newRow(count), newRow(count)];
    for (let j = 0; j < count; j++) {
      if (j < moments.length) placeSources(k, re + moments[j].shift, im, moments[j].picks);
      memory[indexOf(a, j)] = work.aRe;
      memory[indexOf(a, j) + 2] = work.aIm;
      memory[indexOf(c, j)] = work.cRe;
      memory[indexOf(c, j) + 2] = work.cIm;
      memory[indexOf(precision, j)] = work.precision;
    }
    solveRows(equation, a, c, precision, logs, count, work);
    for (let j = 0; j < moments.length; j++) {
      const [moment, at] = [moments[j], indexOf(logs, j)];
      if (Number.isFinite(memory[at] + memory[at + 2])) {
        moment.re += memory[at];
        moment.im += memory[at + 2];
      } else {
        (equations as unknown[])[k] = undefined;
        addFactor(k, re + moment.shift, im, moment, moment.picks);
      }
    }
  }

  function logMoments(re: number, im: number, moments: readonly Moment[]): void {
    equations ??= factors.map(({ factor, matrix }) =>
      opening || solverOf !== taylorSolver || (matrix && factor.changes) ? undefined : equationOf(factor, expiry),
    );
    for (const moment of moments) moment.re = moment.im = 0;
    for (let k = 0; k < factors.length; k++) {
      const equation = equations[k];
      if (equation) withRows(() => addFactorRows(k, equation, re, im, moments));
      else for (const moment of moments) addFactor(k, re + moment.shift, im, moment, moment.picks);
    }
    if (jumps.length > 0) for (const moment of moments) addJumps(re + moment.shift, im, moment, moment.picks);
  }

  const deviation = Math.sqrt(variance);
  return {
    logMoment,
    logMoments,
    mean: dot(bonds.means, weights),
    deviation,
    drift,
    damping,
    steepestTilt,
    secondaryPeaks,
  };
}

// The moment of order z = 1/2 + iu is e^(q (1 − ρ²) R) f(T, v₀), where q = −(u² + 1/4)/2, ρ is the correlation with rates,
//   ∂f/∂t = (generator + z·leverage) f + q (y + ρ σ B(a, t))² f,   f(0, v) = 1.
// Implicit Euler steps, extrapolated to a step of zero, need one factorisation for each count of steps.

import { converge, denseSystem } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { bondVariance, type GaussianRates } from "../spread/rates.js";
import type { VarianceGrid } from "./grid.js";

/** Real and imaginary parts of M; then, if asked for, of its derivatives by today's volatility and by the expiry. */
export type MomentParts = readonly number[];

export interface Moment {
  readonly parts: MomentParts;
  /** Of the time steps alone. */
  readonly error: number;
}

/** Multiplications spent, which bound the time that a hard case may take. */
export interface Work {
  spent: number;
  readonly limit: number;
}

export interface MomentSolver {
  solve(u: number, tolerance: number): Moment;
  /** M from one run of long steps. Their error is the same on every grid, so it drops out when two grids are compared. */
  sketch(u: number): MomentParts;
}

const STEP_COUNTS: readonly number[] = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];
const SKETCH_STEPS: number = 20;
/** Extrapolation magnifies rounding to about this. */
const NOISE: number = 2e-13;

/** The weighted sum of the real (0) or the imaginary (1) parts of complex values. */
function weighted(weights: Float64Array, values: Float64Array, part: 0 | 1): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * values[2 * i + part];
  return sum;
}

export function momentSolver(
  grid: VarianceGrid,
  rates: GaussianRates,
  expiry: number,
  withSlopes: boolean,
  work: Work,
): MomentSolver {
  const { size, volatilities, generator, leverage, condition, value, slope } = grid;
  const system = denseSystem(size, generator, leverage);
  const diagonal = new Float64Array(size);
  const isReal = leverage.every((entry) => entry === 0);
  const loading = (t: number): number => rates.correlation * rates.volatility * decayIntegral(rates.meanReversion, t);
  // The largest rate of decay goes in the matrix, so that what is left is safe to take explicitly.
  const ceiling = volatilities.map((y) => Math.max(y * y, (y + loading(expiry)) ** 2));
  const independent = 1 - rates.correlation ** 2;
  const rateVariance = independent * bondVariance(rates, expiry);
  const rateVarianceGrowth = independent * (rates.volatility * decayIntegral(rates.meanReversion, expiry)) ** 2;

  function advance(values: Float64Array, hq: number, shift: number): void {
    for (let i = 0; i < size; i++) {
      const total = volatilities[i] + shift;
      const kept = i === condition ? 0 : 1 + hq * (total * total - ceiling[i]);
      values[2 * i] *= kept;
      values[2 * i + 1] *= kept;
    }
    system.solve();
  }

  function march(u: number, q: number, steps: number): number[] {
    const h = expiry / steps;
    for (let i = 0; i < size; i++) diagonal[i] = i === condition ? 0 : 1 - h * q * ceiling[i];
    const values = system.factor(-h, -h / 2, -h * u, diagonal);
    work.spent += (isReal || u === 0 ? 1.5 : 4) * size * size * (size / 3 + steps + 2);
    for (let i = 0; i < 2 * size; i++) values[i] = 1 - (i & 1);
    for (let step = 0.5; step < steps - 1; step++) advance(values, h * q, loading(step * h));
    const beforeRe = withSlopes ? weighted(value, values, 0) : 0;
    const beforeIm = withSlopes ? weighted(value, values, 1) : 0;
    advance(values, h * q, loading(expiry - h / 2));
    const lastRe = weighted(value, values, 0);
    const lastIm = weighted(value, values, 1);
    if (!withSlopes) return [lastRe, lastIm];
    const growth = q * rateVarianceGrowth;
    return [
      lastRe,
      lastIm,
      weighted(slope, values, 0),
      weighted(slope, values, 1),
      (lastRe - beforeRe) / h + growth * lastRe,
      (lastIm - beforeIm) / h + growth * lastIm,
    ];
  }

  // The derivative by the expiry converges more slowly than M, so it is watched too, in units of 100 expiries.
  const watched = withSlopes ? [1, 1, 0, 0, expiry / 100, expiry / 100] : [1, 1];

  function solve(u: number, tolerance: number): Moment {
    const q = -(u * u + 0.25) / 2;
    const damping = Math.exp(q * rateVariance);
    if (damping < tolerance / 100 && damping < 1e-6) return { parts: watched.map(() => 0), error: damping };
    const { values, error } = converge({
      levels: STEP_COUNTS,
      order: 1,
      tolerance: Math.max(tolerance, NOISE),
      fastestRatio: 1 / 20,
      keepsBest: true,
      evaluate: (steps) => march(u, q, steps).map((part) => damping * part),
      distance: (next, last) => next.reduce((sum, part, i) => sum + watched[i] * Math.abs(part - last[i]), 0),
      isSpent: (steps) => work.spent > work.limit && steps >= 8,
    });
    return error < damping ? { parts: values, error } : { parts: watched.map(() => 0), error: damping };
  }

  function sketch(u: number): MomentParts {
    const q = -(u * u + 0.25) / 2;
    return march(u, q, SKETCH_STEPS).map((part) => Math.exp(q * rateVariance) * part);
  }

  return { solve, sketch };
}

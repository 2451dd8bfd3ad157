import type { ComplexSlot } from "@x/quadrature";
import { type ComplexTridiagonal, evolveTridiagonal, NumericalError, REFINEMENT_LEVELS } from "@x/solvers";
import { converge } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { type ForwardMeasure, forwardMeasure, isCoupled, meanRange } from "./forward-measure.js";
import type { LognormalVolatility } from "./model.js";

/** Equally spaced values of V, with room for the equation and its solution on them. */
interface Grid extends ComplexTridiagonal {
  readonly spacing: number;
  /** The index of V = 0. */
  readonly origin: number;
  readonly volatilities: Float64Array;
  readonly values: Float64Array;
}

/** Writes the z-th moment of the forward price over its first value to `out`, within `tolerance` if it can, and returns its error. */
export type MomentSolver = (zRe: number, zIm: number, tolerance: number, out: ComplexSlot) => number;

/** Standard deviations of V below its mean. Paths reach that far with a chance of about 2e-9. */
const BOTTOM_REACH: number = 6;
/** Volatilities are capped here to keep their squares finite. Nothing survives at such a level. */
const HIGHEST_VOLATILITY: number = 1e40;
/** Rounding grows with the stiffness of a grid, so that past some level a finer one is only noisier. */
const ROUNDING: number = 8 * Number.EPSILON;
const MOST_SLICES: number = 40;
/** The sweep of `lognormal-sv` against a finer grid, in `pnpm accuracy`, set it. */
const SETTLED_TAIL_RATIO: number = 0.2;
const MOST_NODES: number = 40_000;
/** Past this many nodes times steps, about a second, the tolerance is eased: the error grows, and not the time. */
const AMPLE_WORK: number = 3e7;

function makeGrid(model: LognormalVolatility, spacing: number, below: number, above: number): Grid {
  const count = below + above;
  const volatilities = new Float64Array(count);
  for (let i = 0; i < count; i++)
    volatilities[i] = Math.min(
      HIGHEST_VOLATILITY,
      model.volatility * Math.exp((model.volOfLogVariance * (i - below) * spacing) / 2),
    );
  const storage = new Float64Array(8 * count);
  const [lower, diagonal, upper, values] = [0, 2, 4, 6].map((k) => storage.subarray(k * count, (k + 2) * count));
  return { spacing, origin: below, volatilities, lower, diagonal, upper, values };
}

/**
 * Central differences for f_t = f_vv/2 + (z·correlation·vol − meanReversion·v + drift − (1 − z) ρᵥ b) f_v
 * + (z² − z) (vol² + 2 ρₓ vol·b + b²) f/2, where b is the bond's volatility, and ρᵥ and ρₓ are the rate's correlations with V and
 * the asset. There is no slope at either end. For the mean, z = 1, what reaches the top has exploded, so f = 0 just above it.
 */
function discretise(
  model: LognormalVolatility,
  measure: ForwardMeasure,
  time: number,
  grid: Grid,
  zRe: number,
  zIm: number,
): void {
  const { correlation, meanReversion, drift = 0 } = model;
  const { spacing, origin, volatilities, lower, diagonal, upper } = grid;
  const bond = isCoupled(measure) ? measure.bondVolatility(time) : 0;
  const [leverage, cross] = [measure.withVariance * bond, 2 * measure.withAsset * bond];
  const pushRe = (drift - (1 - zRe) * leverage) / (2 * spacing);
  const pushIm = (zIm * leverage) / (2 * spacing);
  const diffusion = 0.5 / (spacing * spacing);
  const skew = correlation / (2 * spacing);
  const growthRe = (zRe * zRe - zIm * zIm - zRe) / 2;
  const growthIm = zIm * (zRe - 0.5);
  for (let i = 0; i < volatilities.length; i++) {
    const volatility = volatilities[i];
    const driftRe = zRe * skew * volatility - 0.5 * meanReversion * (i - origin) + pushRe;
    const driftIm = zIm * skew * volatility + pushIm;
    lower[2 * i] = diffusion - driftRe;
    lower[2 * i + 1] = -driftIm;
    upper[2 * i] = diffusion + driftRe;
    upper[2 * i + 1] = driftIm;
    diagonal[2 * i] = growthRe * (volatility * (volatility + cross) + bond * bond) - 2 * diffusion;
    diagonal[2 * i + 1] = growthIm * (volatility * (volatility + cross) + bond * bond);
  }
  upper[0] = 2 * diffusion;
  upper[1] = 0;
  if (zRe === 1) return;
  lower[lower.length - 2] = 2 * diffusion;
  lower[lower.length - 1] = 0;
}

/** The standard deviation of V at `expiry`. */
export function driverDeviation(model: LognormalVolatility, expiry: number): number {
  return Math.sqrt(decayIntegral(2 * model.meanReversion, expiry));
}

/** Solves for moments on grids that end at V = `top`, in `steps` steps, extrapolating in the spacing. */
export function momentSolver(model: LognormalVolatility, expiry: number, top: number, steps: number): MomentSolver {
  const deviation = driverDeviation(model, expiry);
  const measure = forwardMeasure(model, expiry);
  const [fall, rise] = meanRange(model, expiry);
  // Central differences need the drift to carry less across a cell than the diffusion does.
  const coarsest = Math.min(deviation / 2, 1 / model.volOfLogVariance, 1 / Math.abs(model.drift ?? 0));
  const below = Math.ceil((BOTTOM_REACH * deviation + fall) / coarsest);
  const above = Math.ceil((top + rise) / coarsest);
  // Coefficients that change are held at their midpoints over slices of time, whose error is of second order too.
  const slicesALevel = isCoupled(measure) ? Math.min(2 + Math.ceil(measure.speed * expiry), MOST_SLICES) : 0;
  const independentVariance = slicesALevel ? 0 : measure.bondVariance;
  const levels = REFINEMENT_LEVELS.filter((level) => level <= 3 || level * (below + above) <= MOST_NODES);
  if (!(below + above < MOST_NODES / 3))
    throw new NumericalError("volOfLogVariance or drift is too large for a grid over so long an expiry");
  const grids: Grid[] = [];
  let work = 0;
  return (zRe: number, zIm: number, tolerance: number, out: ComplexSlot): number => {
    const eased = tolerance * Math.max(1, work / AMPLE_WORK) ** 10;
    let change = Number.POSITIVE_INFINITY;
    const { values, error } = converge({
      levels,
      order: 2,
      tolerance: eased / 4,
      settledTailRatio: SETTLED_TAIL_RATIO,
      evaluate(level: number): number[] {
        grids[level] ??= makeGrid(model, coarsest / level, below * level, above * level);
        const grid = grids[level];
        const slices = slicesALevel * level || 1;
        for (let i = 0; i < grid.values.length; i++) grid.values[i] = 1 - (i & 1);
        for (let slice = slices - 0.5; slice > 0; slice--) {
          discretise(model, measure, (expiry * slice) / slices, grid, zRe, zIm);
          evolveTridiagonal(grid, grid.values, expiry / slices, Math.ceil(steps / slices));
        }
        work += (steps + 2 * (slices - 1)) * grid.volatilities.length;
        return [grid.values[2 * grid.origin], grid.values[2 * grid.origin + 1]];
      },
      distance(next: readonly number[], last: readonly number[]): number {
        change = Math.abs(next[0] - last[0]) + Math.abs(next[1] - last[1]);
        return change;
      },
      isSpent: (level) => change < (ROUNDING * expiry * level * level) / (4 * coarsest * coarsest),
    });
    const size = Math.exp((independentVariance * (zRe * zRe - zIm * zIm - zRe)) / 2);
    const angle = independentVariance * zIm * (zRe - 0.5);
    out.re = size * (values[0] * Math.cos(angle) - values[1] * Math.sin(angle));
    out.im = size * (values[0] * Math.sin(angle) + values[1] * Math.cos(angle));
    return size * error;
  };
}

// Finite differences for claims on a lognormal short rate. They share nothing with the lattice that they check.
import type { Truth } from "../sweep.js";

export interface Process {
  readonly level: number;
  readonly volatility: number;
  readonly drift?: number;
  readonly meanReversion?: number;
  readonly start?: "known" | "stationary";
}

/** Values at the nodes of one grid, and the steps that move them. */
export interface Differences {
  /** Solves backward in place, with an extra discount `rate` and an income that depends on the process. */
  rollBack(values: Float64Array, from: number, to: number, rate?: number, income?: (level: number) => number): void;
  constant(value: number): Float64Array;
  today(values: Float64Array): number;
}

/** The stages of this two-stage implicit scheme damp stiff modes, and it is of second order. */
const STAGE: number = 1 - Math.SQRT1_2;
const REACH: number = 6.5;

function differences(process: Process, soonest: number, horizon: number, fineness: number): Differences {
  const { level, volatility, drift = 0, meanReversion: a = 0 } = process;
  const stationary = process.start === "stationary";
  const deviation = (t: number): number =>
    Math.sqrt(stationary ? 0.5 / a : a > 0 ? -Math.expm1(-2 * a * t) / (2 * a) : t);
  // Nodes crowd around today's state, so that a short expiry on a long bond is resolved.
  const [core, half] = [2 * deviation(soonest), 60 * fineness];
  const stretch = Math.asinh((REACH * deviation(horizon)) / core);
  const states = Float64Array.from({ length: 2 * half + 1 }, (_, i) => core * Math.sinh(stretch * (i / half - 1)));
  const last = 2 * half;
  const growth = states.map((y) => Math.exp(volatility * y));
  const [lower, upper, pivots, stage] = [0, 1, 2, 3].map(() => new Float64Array(last + 1));
  for (let i = 1; i < last; i++) {
    const [below, above, pull] = [states[i] - states[i - 1], states[i + 1] - states[i], -a * states[i]];
    lower[i] = (1 - pull * above) / (below * (below + above));
    upper[i] = (1 + pull * below) / (above * (below + above));
  }
  upper[0] = lower[last] = 1 / (states[1] - states[0]) ** 2;

  const rollBack: Differences["rollBack"] = (values, from, to, rate = 0, income = () => 0) => {
    const steps = from > to ? fineness * Math.ceil(4 + (from - to) * Math.max(1, a / 2, 2 * volatility ** 2)) : 0;
    const h = (STAGE * (from - to)) / steps;
    const solve = (x: Float64Array, median: number): void => {
      for (let i = 0; i <= last; i++) {
        const carried = i > 0 ? h * lower[i] * pivots[i - 1] : 0;
        pivots[i] =
          1 / (1 + h * (lower[i] + upper[i] + rate + median * growth[i] - (i > 0 ? carried * upper[i - 1] : 0)));
        x[i] += h * income(median * growth[i]) + (i > 0 ? carried * x[i - 1] : 0);
      }
      for (let i = last; i >= 0; i--) x[i] = (x[i] + (i < last ? h * upper[i] * x[i + 1] : 0)) * pivots[i];
    };
    for (let k = 0; k < steps; k++) {
      const median = level * Math.exp(drift * (from - ((k + 0.5) * (from - to)) / steps));
      stage.set(values);
      solve(stage, median);
      for (let i = 0; i <= last; i++) values[i] += (1 / STAGE - 1) * (stage[i] - values[i]);
      solve(values, median);
    }
  };
  const today = (values: Float64Array): number => {
    if (!stationary) return values[half];
    const weights = states.map((y) => Math.exp(-a * y * y) * Math.hypot(core, y));
    return weights.reduce((sum, w, i) => sum + w * values[i], 0) / weights.reduce((sum, w) => sum + w, 0);
  };
  return { rollBack, today, constant: (value: number): Float64Array => new Float64Array(last + 1).fill(value) };
}

/** Adds max(gap, 0) to `values`, less the error that a kink between two nodes would leave in the trapezoid rule. */
export function addPositivePart(values: Float64Array, gap: Float64Array): void {
  for (let i = 0; i < gap.length; i++) {
    values[i] += Math.max(gap[i], 0);
    if (i === 0 || gap[i] > 0 === gap[i - 1] > 0) continue;
    const share = gap[i - 1] / (gap[i - 1] - gap[i]);
    const mass = (Math.abs(gap[i] - gap[i - 1]) * (share * share - share + 1 / 6)) / 2;
    values[i - 1] += mass * (1 - share);
    values[i] += mass * share;
  }
}

/** Extrapolates a value over three grids. `soonest` is the first date of choice, and `horizon` the last payment. */
export function byDifferences(
  process: Process,
  soonest: number,
  horizon: number,
  valueOn: (grid: Differences) => number,
): Truth {
  const [coarse, middle, fine] = [4, 8, 16].map((n) => valueOn(differences(process, soonest, horizon, n)));
  const [rough, close] = [(4 * middle - coarse) / 3, (4 * fine - middle) / 3];
  return { price: close, error: Math.abs(close - rough) + 1e-3 * Math.abs(fine - middle) + 2e-10 };
}

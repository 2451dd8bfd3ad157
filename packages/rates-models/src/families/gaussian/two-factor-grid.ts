// Two Gaussian states x and y. Lines run along z = x + shear·y, across the exercise boundary, and hold Fourier modes. Each
// mode then changes slowly with y, so it is a polynomial through a few Gauss–Hermite nodes, whose mean is exact.
import { gaussHermite } from "@x/quadrature";
import { decayIntegral } from "@x/special-fns";
import {
  type FourierGrid,
  type FourierStep,
  fourierGrid,
  fourierStep,
  type LineMatrix,
  pointGrid,
} from "../../methods/backward-induction/fourier-step.js";
import type { GridScheme } from "../../methods/backward-induction/grid.js";
import type { Level } from "../../methods/backward-induction/grid-valuation.js";
import { kernel } from "../../methods/backward-induction/kernel.js";
import { type Covariance, NO_VARIANCE, type StateLaw, varianceOf } from "./bermudan-states.js";

export interface TwoFactorLevel extends Level {
  /** The highest frequency and the number of nodes, to a deviation of a step. */
  readonly band: number;
  readonly density: number;
  /** The deviations that a line spans on each side. */
  readonly span: number;
  readonly lines: number;
}

export const TWO_FACTOR_LEVELS: readonly TwoFactorLevel[] = [
  { band: 4, density: 1.4, span: 4.8, lines: 4, error: 1e-5 },
  { band: 4.5, density: 1.8, span: 5.4, lines: 6, error: 3e-7 },
  { band: 5, density: 2.3, span: 6, lines: 8, error: 2e-8 },
  { band: 5.5, density: 2.9, span: 6.4, lines: 12, error: 2e-9 },
  { band: 6, density: 3.5, span: 6.8, lines: 16, error: 2e-10 },
  { band: 6.4, density: 4.2, span: 7.1, lines: 24, error: 2e-11 },
  { band: 6.8, density: 4.8, span: 7.4, lines: 34, error: 2e-12 },
  { band: 7.1, density: 5.4, span: 7.7, lines: 48, error: 0 },
  { band: 7.4, density: 6, span: 8, lines: 68, error: 0 },
  { band: 7.7, density: 6.6, span: 8.2, lines: 96, error: 0 },
];

/** A line resolves no step that is smaller than this share of its own deviation. */
const FINEST: number = 1 / 400;
/** The chance of waiting through the second period from the boundary. The error hardly changes from 0.3 to 0.7. */
const STILL_WAITING: number = 0.4;

/**
 * The advantage of exercising is the carry of every period for which one would otherwise wait. From the boundary, the
 * chance of still waiting falls like that of a random walk's staying on one side, with the root of the time.
 */
function boundaryNormal(decay: number, period: number, life: number): number {
  let sum = decayIntegral(decay, period);
  for (let from = period, to = 2 * period; from < life; from = to, to *= 2) {
    const waiting = STILL_WAITING * Math.sqrt(period / from);
    sum += waiting * Math.exp(-decay * from) * decayIntegral(decay, Math.min(to, life) - from);
  }
  return sum;
}

export function shearsOf(laws: readonly StateLaw[], decays: readonly number[], last: number): number[] {
  return laws.map(({ time }, k) => {
    const [period, life] = [(laws[k + 1]?.time ?? last) - time, last - time];
    return life > 0 ? boundaryNormal(decays[1], period, life) / boundaryNormal(decays[0], period, life) : 1;
  });
}

/** The deviation that scales a stage's Hermite polynomials. */
function widthOf({ total }: StateLaw): number {
  return total[2] > NO_VARIANCE ? Math.sqrt(total[2]) : 0;
}

/** What is left of z's deviation on a line, once y is known. The lines do not tell y so well that less than half is left. */
function independentShare(step: Covariance, shear: number): number {
  const explained = (step[1] + shear * step[2]) ** 2 / (step[2] * varianceOf(step, 1, shear)) || 0;
  return Math.sqrt(Math.max(1 - explained, 1 / 4));
}

export function twoFactorGrids(
  laws: readonly StateLaw[],
  shears: readonly number[],
  decays: readonly number[],
  last: number,
  level: TwoFactorLevel,
): FourierGrid[] {
  const { nodes } = gaussHermite(level.lines);
  return laws.map((law, k) => {
    if (k === 0) return pointGrid([0, 0]);
    const [{ time, step, total }, next, shear] = [law, laws[k + 1], shears[k]];
    const spread = Math.sqrt(Math.max(varianceOf(total, 1, shear), 1e-12 * (total[0] + shear * shear * total[2])));
    const own = Math.sqrt(varianceOf(step, 1, shear));
    const ahead = next ? Math.sqrt(varianceOf(next.step, 1, shears[k + 1])) / next.kept[0] : own;
    const [steepest, other] = decays.map((decay) => decayIntegral(decay, last - time));
    // The weight of the steepest payment moves the mass that matters.
    const shift = steepest * (total[0] + shear * total[1]) + other * (total[1] + shear * total[2]);
    const resolved = (deviation: number): number => Math.max(deviation, FINEST * spread);
    const resolution = {
      low: Math.min(shift, 0) - level.span * spread,
      high: Math.max(shift, 0) + level.span * spread,
      band: level.band / resolved(own) + steepest,
      spacing: Math.min(resolved(Math.min(independentShare(step, shear) * own, ahead)), 1 / steepest) / level.density,
      tilt: steepest / 2,
      taper: own < resolved(own) ? level.band : 0,
    };
    return fourierGrid(
      resolution,
      Array.from(nodes, (node) => node * widthOf(law)),
      shear,
    );
  });
}

const TO_HERMITE: LineMatrix[] = [];

/** From the values at the nodes to the coefficients of He₀, He₁, …, which a shift of the argument mixes as it does powers. */
function toHermite(rows: number): LineMatrix {
  if (TO_HERMITE[rows]) return TO_HERMITE[rows];
  const { nodes, weights } = gaussHermite(rows);
  const entries = new Float64Array(rows * rows);
  nodes.forEach((node, j) => {
    for (let m = 0, value = weights[j], before = 0; m < rows; m++) {
      entries[m * rows + j] = value;
      [value, before] = [(node * value - before) / (m + 1), value];
    }
  });
  TO_HERMITE[rows] = { rows, entries, groups: 1, run: 1 };
  return TO_HERMITE[rows];
}

/** E[Heₘ(mean + noise)] for each mean, where the noise has the given variance. */
function hermiteMeans(means: readonly number[], variance: number, terms: number): LineMatrix {
  const entries: number[] = [];
  for (const mean of means)
    for (let m = 0, value = 1, before = 0; m < terms; m++) {
      entries.push(value);
      const next = mean * value - m * (1 - variance) * before;
      before = value;
      value = next;
    }
  return { rows: means.length, entries, groups: 1, run: 1 };
}

/** E[exp(ω·dz)·G(y + dy)] is exp(ω²·Var(dz)/2) times the mean of G after a further move of ω·Cov(dz, dy). */
function stepBetween(earlier: FourierGrid, later: FourierGrid, width: number, { kept, step }: StateLaw): FourierStep {
  const { shear, tilt, frequency, modes } = later;
  const [terms, scale] = [later.lines.length, width > 0 ? 1 / width : 0];
  const [variance, lean] = [varianceOf(step, 1, shear), scale * (step[1] + shear * step[2])];
  const means = earlier.lines.map((y) => scale * kept[1] * y);
  const damping = (variance * frequency * frequency) / 2;
  return {
    earlier,
    later,
    into: [toHermite(terms)],
    outOf: [hermiteMeans(means, scale * scale * step[2], terms)],
    advance: (at, forward) =>
      kernel().shiftPolynomials(at, modes, terms, tilt * lean, (forward ? -lean : lean) * frequency, damping, forward),
    kept: kept[0],
    // The imaginary part of ω²/2 is linear in the frequency, so it is a move of z.
    offsets: earlier.lines.map((y) => (shear * kept[1] - earlier.shear * kept[0]) * y + tilt * variance),
    levels: earlier.lines.map(() => (-tilt * tilt * variance) / 2),
    slope: 0,
  };
}

/** The steps under the `laws`, between grids that were laid out for the laws `base`. */
export function twoFactorScheme(
  laws: readonly StateLaw[],
  base: readonly StateLaw[],
  grids: readonly FourierGrid[],
): GridScheme {
  return {
    grids,
    step: (k, earlier, later, forward) =>
      fourierStep(stepBetween(grids[k - 1], grids[k], widthOf(base[k]), laws[k]), earlier, later, forward),
  };
}

// The grids of a state with a square-root variance v: Fourier modes across the exercise boundary, on a line for each node
// of v and, if the bond prices depend on it, for each node of the accumulated variance y.
import { decayIntegral } from "@x/special-fns";
import { type FourierGrid, fourierGrid, pointGrid } from "./fourier-step.js";
import type { Level } from "./grid-valuation.js";
import type { VarianceDynamics, VarianceLaw } from "./variance-law.js";
import { type VarianceRule, varianceRule } from "./variance-nodes.js";

export interface VarianceLevel extends Level {
  /** The highest frequency, to a deviation of a step, and the deviations that a line spans on each side. */
  readonly band: number;
  readonly span: number;
  readonly taper: number;
  /** The nodes of v and of y. */
  readonly variances: number;
  readonly powers: number;
  /** Steps of time to a period in which the operator changes little. */
  readonly steps: number;
}

/** Errors swing in sign, so the levels refine everything together. The usual errors are from the sweeps of Bermudans. */
export const VARIANCE_LEVELS: readonly VarianceLevel[] = [
  { band: 6, span: 5.5, taper: 2.2, variances: 6, powers: 3, steps: 1, error: 2e-6 },
  { band: 8.5, span: 6.5, taper: 2.6, variances: 10, powers: 3, steps: 2, error: 1e-7 },
  { band: 12, span: 7.5, taper: 3, variances: 12, powers: 4, steps: 2, error: 2e-8 },
  { band: 17, span: 9, taper: 3.5, variances: 16, powers: 4, steps: 3, error: 1e-9 },
  { band: 24, span: 11, taper: 4, variances: 22, powers: 5, steps: 4, error: 1e-10 },
];

export interface VarianceGrid extends FourierGrid {
  readonly rule: VarianceRule;
  /** The mean that scales the rule, and the nodes of v. */
  readonly level: number;
  readonly variances: readonly number[];
  /** The mean of y, and its nodes. The lines run through the nodes of v for each of these. */
  readonly mean: number;
  readonly shares: readonly number[];
  readonly accumulated: readonly number[];
  /** The steps of time in the period that ends here. */
  readonly steps: number;
}

/** What a model says of one stage. */
export interface StageShape {
  /** Lines run along x + shear·y. Left out, the bonds do not depend on y, and each line's coordinate is its v. */
  readonly shear?: number;
  /** The largest exposure of a payment to x, and whether the values grow as x rises (1) or as it falls (−1). */
  readonly steepest: number;
  readonly side: number;
}

/** A state with less variance than this is a constant. */
const NO_VARIANCE: number = 1e-60;

const ONE_NODE: readonly number[] = [1];
/** Nodes to each mode: enough for the polynomial that finds the exercise boundary. */
const DENSITY: number = 3;
/** A period with less than this share of the variance so far is resolved as if it had that much. */
const LEAST_NEWS: number = 1 / 50;
/**
 * Nor is it resolved more finely than if v were this share of its level. Higher modes would die so fast as v leaves 0 that
 * no polynomial could follow them.
 */
const LEAST_LEVEL: number = 1 / 4;
/** The nodes of y are spread at least this wide, as a variance over a squared mean, for their polynomial's digits. */
const LEAST_DISPERSION: number = 0.05;

/** The first period ends at one point, which no later step smooths, so it takes twice as many. */
function stepsOver({ from, to }: VarianceLaw, decay: number, { steps }: VarianceLevel): number {
  const changes = Math.max(1, (to - from) * (1 + 2 * Math.abs(decay)));
  return Math.ceil((from === 0 ? 2 : 1) * steps * changes - 0.25);
}

export function varianceGrids(
  dynamics: VarianceDynamics,
  laws: readonly VarianceLaw[],
  shapes: readonly StageShape[],
  level: VarianceLevel,
): VarianceGrid[] {
  const { decay, premium, initial } = dynamics;
  const today: VarianceGrid = {
    ...pointGrid(shapes[0]?.shear === undefined ? [initial, initial] : [0, 0]),
    rule: varianceRule(0, 2),
    level: initial,
    variances: [initial, initial],
    mean: 0,
    shares: ONE_NODE,
    accumulated: [0],
    steps: 0,
  };
  const grids = laws.map((law, k): VarianceGrid => {
    const { shear, steepest, side } = shapes[k];
    const { total, to } = law;
    const rule = varianceRule(law.dispersion, level.variances);
    const variances = rule.nodes.map((node) => node * law.level);
    const isRandom = total > NO_VARIANCE;
    const mean = isRandom && shear !== undefined ? total : 0;
    const shares =
      mean > 0 ? varianceRule(Math.max(law.totalDispersion, LEAST_DISPERSION), level.powers).nodes : ONE_NODE;
    const accumulated = shares.map((share) => mean * share);
    const lines = shear === undefined ? variances : accumulated.flatMap((y) => variances.map(() => y));
    const steps = stepsOver(law, decay, level);
    const states = { rule, level: law.level, variances, mean, shares, accumulated, steps };
    if (!isRandom) return { ...pointGrid(lines), ...states };
    const deviationOf = (step: number): number => Math.sqrt(Math.max(step, LEAST_NEWS * total));
    const next = laws[k + 1];
    const own = deviationOf(Math.max(law.step, LEAST_LEVEL * law.stepAtLevel));
    const ahead = next ? deviationOf(next.step * Math.exp(2 * decay * (next.to - to))) : own;
    // A random variance fattens the tails, and leverage fattens one of them more.
    const half =
      level.span * Math.sqrt(Math.max(total, own * own) * (1 + 0.25 * level.span ** 2 * law.totalDispersion));
    const lean = Math.max(Math.min((0.5 * level.span ** 2 * law.skew) / total, half / 2), -half / 2);
    const drift = premium * law.level * decayIntegral(decay, to);
    const centre = (shear ?? 0) * total + drift + lean;
    const resolution = {
      low: centre - half - steepest * total,
      high: centre + half,
      band: level.band / own,
      spacing: (2 * Math.PI * Math.min(own, ahead)) / (level.band * DENSITY),
      // Values grow on one side, and without a tilt they would wrap around to the other.
      tilt: (2 * side) / half,
      taper: level.taper,
    };
    return { ...fourierGrid(resolution, lines, shear ?? 0), ...states };
  });
  return [today, ...grids];
}

import { solveSemidefinite } from "@x/solvers";
import { type Moments, mergeMoments } from "./moments.js";

/** With fewer samples than this for each control, fitting the controls adds more noise than it removes. */
const SAMPLES_PER_CONTROL: number = 20;

/** How exactly a control's mean is known, as a share of it. */
const RESOLUTION: number = 1e-12;
const COLLINEAR: number = 1e-11;

interface MeanAndError {
  readonly mean: number;
  readonly standardError: number;
}

/** The least-squares slopes of the payoff on its controls. */
function controlSlopes({ count, means, products }: Moments): number[] {
  const [own, ...controls] = products;
  if (count < SAMPLES_PER_CONTROL * controls.length) return controls.map(() => 0);
  // A ridge keeps a control, or a mix of them, that varies by little more than rounding from getting a huge slope.
  const ridge = (k: number): number => count * (RESOLUTION * means[k + 1]) ** 2 + COLLINEAR * controls[k][k + 1];
  return solveSemidefinite(
    controls.map((row, k) => row.slice(1).with(k, row[k + 1] + ridge(k))),
    own.slice(1),
  );
}

function controlledMean({ means }: Moments, slopes: readonly number[], controlMeans: readonly number[]): number {
  return slopes.reduce((mean, slope, k) => mean - slope * (means[k + 1] - controlMeans[k]), means[0]);
}

/**
 * The regression estimate. One replicate holds independent samples, whose residuals give the error. Several are
 * independent scramblings of one point set, and only the scatter of their means gives an honest error.
 */
export function estimateMean(replicates: readonly Moments[], controlMeans: readonly number[]): MeanAndError {
  const pooled = replicates.reduce(mergeMoments);
  const slopes = controlSlopes(pooled);
  const mean = controlledMean(pooled, slopes, controlMeans);
  const size = slopes.reduce((sum, slope, k) => sum + Math.abs(slope * controlMeans[k]), Math.abs(mean));
  const rounding = 16 * Number.EPSILON * size;
  if (replicates.length > 1) {
    const scatter = replicates.reduce((sum, one) => sum + (controlledMean(one, slopes, controlMeans) - mean) ** 2, 0);
    return { mean, standardError: Math.sqrt(scatter / (replicates.length * (replicates.length - 1))) + rounding };
  }
  const [own] = pooled.products;
  const explained = (row: readonly number[]): number => slopes.reduce((sum, slope, k) => sum + slope * row[k + 1], 0);
  const residual = own[0] - 2 * explained(own) + explained(pooled.products.map(explained));
  const freedom = pooled.count - 1 - slopes.filter((slope) => slope !== 0).length;
  const variance = Math.max(residual, Number.EPSILON * own[0]) / freedom;
  return { mean, standardError: Math.sqrt(variance / pooled.count) + rounding };
}

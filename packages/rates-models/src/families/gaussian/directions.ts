import { dot } from "@x/solvers/internal";
import type { ForwardOption } from "../../claims/forward-option.js";
import { scaled, zeros } from "../../math/vectors.js";
import { oneFactorOption, oneFactorValue, valuesAt } from "./one-factor-value.js";

const MAIN_ROUNDS: number = 3;
const FARTHEST_ROOT: number = 6;
const POWER_ROUNDS: number = 8;
/** Directions stop once they leave less than this share of the weighted variance. */
const EXHAUSTED: number = 1e-13;

type Rows = readonly ArrayLike<number>[];

/** M v / √(v′M v): each payment's loading on the standard normal along v′X. Undefined if v′X has no variance. */
export function loadingAlong(matrix: Rows, v: readonly number[]): number[] | undefined {
  const product = zeros(matrix.length);
  for (let i = 0; i < matrix.length; i++) product[i] = dot(v, matrix[i]);
  const variance = dot(v, product);
  return variance > 0 ? scaled(1 / Math.sqrt(variance), product) : undefined;
}

/** Payments that hedge each other leave only rounding noise along their sum, so their sizes stand in for them. */
function startingWeights(covariance: Rows, forwards: readonly number[]): readonly number[] {
  if (forwards.every((forward) => forward >= 0)) return forwards;
  const sizes = forwards.map(Math.abs);
  const variance = (v: readonly number[]): number => covariance.reduce((sum, row, i) => sum + v[i] * dot(v, row), 0);
  return variance(forwards) < 1e-10 * variance(sizes) ? sizes : forwards;
}

/** The direction that decides exercise: the normal of the exercise boundary at its likeliest point. */
export function mainDirection(
  option: ForwardOption,
  covariance: Rows,
): { loadings: number[]; weights: readonly number[] } {
  let weights = startingWeights(covariance, option.forwards);
  let loadings = loadingAlong(covariance, weights) ?? weights.map(() => 0);
  for (let round = 0; round < MAIN_ROUNDS; round++) {
    const line = oneFactorOption(option, loadings);
    oneFactorValue(line);
    if (line.roots.length === 0) break;
    const nearest = line.roots.reduce((best, root) => (Math.abs(root) < Math.abs(best) ? root : best));
    const z = Math.min(Math.max(nearest, -FARTHEST_ROOT), FARTHEST_ROOT);
    const moved = valuesAt(line, z);
    const turned = loadingAlong(covariance, moved);
    if (!turned) break;
    [weights, loadings] = [moved, turned];
  }
  return { loadings, weights };
}

/** matrix − Σ l l′ over the given loadings. */
export function deflated(matrix: Rows, loadings: readonly (readonly number[])[]): number[][] {
  return matrix.map((row, i) => {
    const rest = Array.from(row);
    for (const l of loadings) for (let j = 0; j < rest.length; j++) rest[j] -= l[i] * l[j];
    return rest;
  });
}

/** The directions across the main one, largest first by the power method, each made when it is asked for. */
export function* otherDirections(
  covariance: Rows,
  main: readonly number[],
  weights: readonly number[],
): Generator<number[]> {
  const sizes = weights.map(Math.abs);
  const total = sizes.reduce((sum, size, i) => sum + size * covariance[i][i], 0);
  for (let rest = deflated(covariance, [main]), count = 1; count < sizes.length; count++) {
    const shares = sizes.map((size, i) => size * rest[i][i]);
    if (!(shares.reduce((sum, share) => sum + share) > EXHAUSTED * total)) return;
    const largest = shares.indexOf(Math.max(...shares));
    let loadings = loadingAlong(
      rest,
      sizes.map((_, i) => (i === largest ? 1 : 0)),
    );
    for (let round = 0; loadings && round < POWER_ROUNDS; round++)
      loadings = loadingAlong(
        rest,
        loadings.map((loading, i) => sizes[i] * loading),
      );
    if (!loadings) return;
    yield loadings;
    rest = deflated(rest, [loadings]);
  }
}

// The moments of e = Σ aᵢuᵢ on a Gauss–Hermite grid, where 1 + uᵢ is the growth of payment i. Payment j's measure weighs
// each node by 1 + uⱼ, so one grid serves every measure.

import { gaussHermite } from "@x/quadrature";
import { dot } from "@x/solvers/internal";
import { zeros } from "../../math/vectors.js";

export interface PowerSums {
  /** E eʳ, at r − 1. */
  readonly own: number[];
  /** What payment j's measure adds to that, at j·highest + r − 1. */
  readonly added: number[];
}

interface Node {
  readonly weight: number;
  readonly gains: readonly number[];
}

interface Grid {
  readonly along: readonly Node[];
  readonly across: readonly Node[];
}

function nodesAlong(column: readonly number[], count: number): Node[] {
  const { nodes, weights } = gaussHermite(count);
  const all: Node[] = [];
  for (let k = 0; k < count; k++) {
    const gains = zeros(column.length);
    for (let i = 0; i < column.length; i++) gains[i] = Math.expm1(column[i] * (nodes[k] - 0.5 * column[i]));
    all.push({ weight: weights[k], gains });
  }
  return all;
}

function crossed(first: readonly Node[], second: readonly Node[]): Node[] {
  return first.flatMap((x) =>
    second.map((y) => ({ weight: x.weight * y.weight, gains: x.gains.map((u, i) => u + y.gains[i] * (1 + u)) })),
  );
}

/** Adds Σₖ left[j][k]·right[r][k] to sums[j][r], for flat matrices. Four rows of `right` share each load of `left`. */
function addProducts(
  sums: number[],
  left: readonly number[],
  right: readonly number[],
  columns: number,
  rows: number,
): void {
  for (let j = 0, from = 0; from < left.length; j++, from += columns)
    for (let r = 0; r < rows; r += 4) {
      let first = 0;
      let second = 0;
      let third = 0;
      let fourth = 0;
      for (let k = 0, at = r * columns; k < columns; k++, at++) {
        const factor = left[from + k];
        first += factor * right[at];
        second += factor * right[at + columns];
        third += factor * right[at + 2 * columns];
        fourth += factor * right[at + 3 * columns];
      }
      const at = j * rows + r;
      sums[at] += first;
      if (r + 1 < rows) sums[at + 1] += second;
      if (r + 2 < rows) sums[at + 2] += third;
      if (r + 3 < rows) sums[at + 3] += fourth;
    }
}

/** The grid with `counts` nodes along each of the `columns` of loadings. */
export function gridOf(columns: readonly number[][], counts: readonly number[]): Grid {
  let across = columns.length > 1 ? nodesAlong(columns[1], counts[1]) : nodesAlong(zeros(columns[0].length), 1);
  for (let k = 2; k < columns.length; k++) across = crossed(across, nodesAlong(columns[k], counts[k]));
  return { along: nodesAlong(columns[0], counts[0]), across };
}

/**
 * `excess` is e^Rest − 1 for the covariance that the grid leaves out. That adds a small term to e, of which the variance
 * and the mean under each measure are enough.
 */
export function powerSums(
  amounts: readonly number[],
  { along, across }: Grid,
  excess: readonly number[][] | undefined,
  highest: number,
): PowerSums {
  const [n, width] = [amounts.length, along.length];

  const [own, added] = [zeros(highest), zeros(n * highest)];
  const [gains, powers] = [zeros(n * width), zeros((highest + 3) * width)];
  const [shifts, slopes] = excess ? [gains.slice(), powers.slice()] : [gains, powers];
  for (const y of across) {
    for (let k = 0; k < width; k++) {
      const x = along[k];
      let e = 0;
      for (let i = 0; i < n; i++) {
        const gain = x.gains[i] + y.gains[i] * (1 + x.gains[i]);
        gains[i * width + k] = gain;
        e += amounts[i] * gain;
      }
      const variance = excess ? leftOut(amounts, excess, gains, shifts, k) : 0;
      for (let r = 1, lowest = 0, lower = 0, low = x.weight * y.weight; r <= highest; r++) {
        const power = low * e + 0.5 * r * (r - 1) * variance * lower;
        if (excess) slopes[(r - 1) * width + k] = r * (low + 0.5 * (r - 1) * (r - 2) * variance * lowest);
        powers[(r - 1) * width + k] = power;
        own[r - 1] += power;
        lowest = lower;
        lower = low;
        low *= e;
      }
    }
    addProducts(added, gains, powers, width, highest);
    if (excess) addProducts(added, shifts, slopes, width, highest);
  }
  return { own, added };
}

/** At node k, the variance of the term that the grid leaves out. `shifts` gets its mean under each measure, weighted. */
function leftOut(
  amounts: readonly number[],
  excess: readonly number[][],
  gains: readonly number[],
  shifts: number[],
  k: number,
): number {
  const width = gains.length / amounts.length;
  const values = amounts.map((amount, i) => amount * (1 + gains[i * width + k]));
  let variance = 0;
  for (let j = 0; j < values.length; j++) {
    const mean = dot(excess[j], values);
    shifts[j * width + k] = mean * (1 + gains[j * width + k]);
    variance += mean * values[j];
  }
  return variance;
}

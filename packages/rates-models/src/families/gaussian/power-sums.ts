// The moments of e = Σ aᵢuᵢ on a Gauss–Hermite grid, where 1 + uᵢ is the growth of payment i. Payment j's measure weighs
// each node by 1 + uⱼ, so one grid serves every measure.

import { gaussHermite } from "@x/quadrature";
import { dot } from "@x/solvers/internal";
import { expm1 } from "@x/special-fns/internal";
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
    for (let i = 0; i < column.length; i++) gains[i] = expm1(column[i] * (nodes[k] - 0.5 * column[i]));
    all.push({ weight: weights[k], gains });
  }
  return all;
}

function crossed(first: readonly Node[], second: readonly Node[]): Node[] {
  return first.flatMap((x) =>
    second.map((y) => ({ weight: x.weight * y.weight, gains: x.gains.map((u, i) => u + y.gains[i] * (1 + u)) })),
  );
}

function addFour(sums: number[], at: number, end: number, a: number, b: number, c: number, d: number): void {
  sums[at] += a;
  if (at + 1 < end) sums[at + 1] += b;
  if (at + 2 < end) sums[at + 2] += c;
  if (at + 3 < end) sums[at + 3] += d;
}

/**
 * Adds Σₖ left[j][k]·right[r][k] to sums[j][r], for flat matrices. Two rows of `left` meet four of `right` at a time, to
 * share their loads, so `left` needs one spare row and `right` three.
 */
function addProducts(
  sums: number[],
  left: readonly number[],
  right: readonly number[],
  columns: number,
  rows: number,
): void {
  for (let j = 0; j * rows < sums.length; j += 2)
    for (let r = 0; r < rows; r += 4) {
      // biome-ignore format: two rows of sums
      let a0 = 0, a1 = 0, a2 = 0, a3 = 0, b0 = 0, b1 = 0, b2 = 0, b3 = 0;
      for (let from = j * columns, at = r * columns, end = at + columns; at < end; from++, at++) {
        const a = left[from];
        const b = left[from + columns];
        a0 += a * right[at];
        b0 += b * right[at];
        a1 += a * right[at + columns];
        b1 += b * right[at + columns];
        a2 += a * right[at + 2 * columns];
        b2 += b * right[at + 2 * columns];
        a3 += a * right[at + 3 * columns];
        b3 += b * right[at + 3 * columns];
      }
      const next = (j + 1) * rows;
      addFour(sums, j * rows + r, next, a0, a1, a2, a3);
      if (next < sums.length) addFour(sums, next + r, next + rows, b0, b1, b2, b3);
    }
}

/** Writes each payment's gain at the node k, from its gains along and across, and returns their weighted sum. */
function combineGains(
  amounts: readonly number[],
  x: readonly number[],
  y: readonly number[],
  gains: number[],
  k: number,
  width: number,
): number {
  let sum = 0;
  for (let i = 0, at = k; i < amounts.length; i++, at += width) {
    const gain = x[i] + y[i] * (1 + x[i]);
    gains[at] = gain;
    sum += amounts[i] * gain;
  }
  return sum;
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
  const [gains, powers] = [zeros((n + 1) * width), zeros((highest + 3) * width)];
  const [shifts, slopes] = excess ? [gains.slice(), powers.slice()] : [gains, powers];
  for (const y of across) {
    for (let k = 0; k < width; k++) {
      const x = along[k];
      const e = combineGains(amounts, x.gains, y.gains, gains, k, width);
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
  const width = gains.length / (amounts.length + 1);
  const values = amounts.map((amount, i) => amount * (1 + gains[i * width + k]));
  let variance = 0;
  for (let j = 0; j < values.length; j++) {
    const mean = dot(excess[j], values);
    shifts[j * width + k] = mean * (1 + gains[j * width + k]);
    variance += mean * values[j];
  }
  return variance;
}

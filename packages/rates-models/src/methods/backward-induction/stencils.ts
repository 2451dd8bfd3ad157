// Weights on an even grid, all from Lagrange's polynomial through the nearest points.
import { gaussLegendre } from "@x/quadrature";

/** The points on each side of a cell that its polynomial passes through. */
export const REACH: number = 5;
export const POINTS: number = 2 * REACH;

/** 1/∏(i − j) over the other points j. */
const INVERSE_PRODUCTS: readonly number[] = [
  -362880, 40320, -10080, 4320, -2880, 2880, -4320, 10080, -40320, 362880,
].map((product) => 1 / product);

/** Writes the weights of the points 1 − REACH … REACH for the value at `offset` from point 0. */
function interpolationWeights(offset: number, weights: Float64Array): void {
  const x = offset + REACH - 1;
  let before = 1;
  for (let i = 0; i < POINTS; i++) {
    weights[i] = before * INVERSE_PRODUCTS[i];
    before *= x - i;
  }
  let after = 1;
  for (let i = POINTS - 1; i >= 0; i--) {
    weights[i] *= after;
    after *= x - i;
  }
}

/** Adds `scale` times the weights for the integral from `offset` to the end of the cell. */
function addPartialCell(offset: number, scale: number, sums: Float64Array, work: Float64Array): void {
  const { nodes, weights } = gaussLegendre(REACH);
  const half = (1 - offset) / 2;
  for (let q = 0; q < REACH; q++) {
    interpolationWeights(offset + half * (1 + nodes[q]), work);
    for (let i = 0; i < POINTS; i++) sums[i] += scale * half * weights[q] * work[i];
  }
}

let laterCells: Float64Array | undefined;

/**
 * Writes what the trapezoid rule over the points 1, 2, … lacks, at the points 1 − REACH … REACH, to be the integral from
 * `offset` on. So a sum over an even grid keeps its high order where the integrand starts in mid-cell.
 */
export function edgeCorrection(offset: number, correction: Float64Array, work: Float64Array): void {
  if (!laterCells) {
    const whole = new Float64Array(POINTS);
    addPartialCell(0, 1, whole, work);
    laterCells = whole.map((_, i) => whole.slice(0, i).reduce((sum, weight) => sum + weight, i >= REACH ? -1 : 0));
  }
  correction.set(laterCells);
  addPartialCell(offset, 1, correction, work);
}

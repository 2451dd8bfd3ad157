// Lagrange's polynomial through the nodes around a cell. Places count from the cell's middle, so it spans −½ to ½.
import { add, get, put } from "./memory";

/** The nodes on each side of the cell. */
export const REACH: i32 = 6;
export const POINTS: i32 = 2 * REACH;

/** Row j holds the coefficients of node j's polynomial, by rising power. */
const LAGRANGE: usize = memory.data(8 * POINTS * POINTS, 16);
/** Bernoulli's polynomials of degree 1, 2, … at ½. */
const BERNOULLI: usize = memory.data<f64>([
  0,
  -1.0 / 12,
  0,
  7.0 / 240,
  0,
  -31.0 / 1344,
  0,
  127.0 / 3840,
  0,
  -2555.0 / 33792,
  0,
  1414477.0 / 5591040,
]);
const MOMENTS: usize = memory.data(8 * POINTS, 16);

function placeOf(node: i32): f64 {
  return <f64>(node - REACH) + 0.5;
}

for (let j = 0; j < POINTS; j++) {
  const row = j * POINTS;
  put(LAGRANGE, row, 1);
  for (let k = 0; k < POINTS; k++)
    for (let m = POINTS - 1; m >= 0 && k !== j; m--) {
      const lower = m > 0 ? get(LAGRANGE, row + m - 1) : 0;
      put(LAGRANGE, row + m, (lower - placeOf(k) * get(LAGRANGE, row + m)) / <f64>(j - k));
    }
}

/** Writes each node's weight in the value at a place. */
export function weightsAt(out: usize, place: f64): void {
  let before: f64 = 1;
  for (let j = 0; j < POINTS; j++) {
    put(out, j, before * get(LAGRANGE, j * POINTS + POINTS - 1));
    before *= place - placeOf(j);
  }
  let after: f64 = 1;
  for (let j = POINTS - 1; j >= 0; j--) {
    put(out, j, after * get(out, j));
    after *= place - placeOf(j);
  }
}

/** Writes the coefficients of the polynomial through the values. */
export function polynomialThrough(out: usize, values: usize): void {
  for (let m = 0; m < POINTS; m++) put(out, m, 0);
  for (let j = 0; j < POINTS; j++) {
    const value = get(values, j);
    for (let m = 0; m < POINTS; m++) add(out, m, value * get(LAGRANGE, j * POINTS + m));
  }
}

/**
 * Writes the weights that turn the plain sum over the nodes right of the cell into the integral from a place on. By Euler
 * and Maclaurin, the sum of the m-th power lacks (Bₘ₊₁(½) − place^(m+1))/(m + 1).
 */
export function edgeWeights(out: usize, place: f64): void {
  let power: f64 = 1;
  for (let m = 0; m < POINTS; m++) {
    power *= place;
    put(MOMENTS, m, (get(BERNOULLI, m) - power) / <f64>(m + 1));
  }
  for (let j = 0; j < POINTS; j++) {
    let sum: f64 = 0;
    for (let m = 0; m < POINTS; m++) sum += get(MOMENTS, m) * get(LAGRANGE, j * POINTS + m);
    put(out, j, sum);
  }
}

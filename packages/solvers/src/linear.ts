import { NumericalError } from "./errors.js";
import { dot, type Matrix } from "./symmetric.js";

/** Solves a small square system by Gaussian elimination with partial pivoting. */
export function solveLinear(matrix: Matrix, right: ArrayLike<number>): number[] {
  const size = right.length;
  const rows = matrix.map((row, i) => [...Array.from(row), right[i]]);
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    if (!(Math.abs(rows[pivot][k]) > 0)) throw new NumericalError("the equations have no single solution");
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = k + 1; i < size; i++) {
      const factor = rows[i][k] / rows[k][k];
      if (factor !== 0) for (let j = k; j <= size; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  const solution = new Array<number>(size).fill(0);
  for (let k = size - 1; k >= 0; k--) solution[k] = (rows[k][size] - dot(solution, rows[k])) / rows[k][k];
  return solution;
}

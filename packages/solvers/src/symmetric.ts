/** A dense matrix, as a list of rows. */
export type Matrix = readonly ArrayLike<number>[];

/** Eigenvalues in falling order; `vectors[k]` is the unit eigenvector of `values[k]`. */
export interface Eigensystem {
  readonly values: number[];
  readonly vectors: number[][];
}

function rotate(first: number[], second: number[], cosine: number, sine: number): void {
  for (let k = 0; k < first.length; k++) {
    const x = first[k];
    first[k] = cosine * x - sine * second[k];
    second[k] = sine * x + cosine * second[k];
  }
}

/**
 * The eigensystem of a small symmetric matrix, by Jacobi's rotations.
 * @example symmetricEigen([[2, 1], [1, 2]]).values // [3, 1]
 */
export function symmetricEigen(matrix: Matrix): Eigensystem {
  const n = matrix.length;
  const a = matrix.map((row) => Array.from(row));
  const vectors = a.map((row, i) => row.map((_, j): number => (i === j ? 1 : 0)));
  const negligible = 1e-18 * a.reduce((most, row) => Math.max(most, ...row.map(Math.abs)), 0);
  for (let sweep = 0, turned = true; turned && sweep < 60; sweep++) {
    turned = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (!(Math.abs(a[p][q]) > negligible)) continue;
        turned = true;
        const cotangent = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
        const cosine = 1 / Math.sqrt(tangent * tangent + 1);
        const [app, aqq] = [a[p][p] - tangent * a[p][q], a[q][q] + tangent * a[p][q]];
        rotate(a[p], a[q], cosine, tangent * cosine);
        rotate(vectors[p], vectors[q], cosine, tangent * cosine);
        [a[p][p], a[q][q], a[p][q], a[q][p]] = [app, aqq, 0, 0];
        for (let k = 0; k < n; k++) {
          a[k][p] = a[p][k];
          a[k][q] = a[q][k];
        }
      }
    }
  }
  const order = a.map((_, i) => i).sort((i, j) => a[j][j] - a[i][i]);
  return { values: order.map((i) => a[i][i]), vectors: order.map((i) => vectors[i]) };
}

/**
 * Columns l₁, l₂, … with Σ lₖ lₖ′ = matrix, for a positive semidefinite matrix, by Cholesky's method with pivoting.
 * It stops once no diagonal entry keeps more than `tolerance` of its first size, so their number is the rank.
 * @example pivotedCholesky([[4, 2], [2, 1]]) // [[2, 1]]
 */
export function pivotedCholesky(matrix: Matrix, tolerance: number = 1e-14): number[][] {
  const n = matrix.length;
  const rest = new Array<number>(n);
  for (let i = 0; i < n; i++) rest[i] = matrix[i][i];
  const columns: number[][] = [];
  while (columns.length < n) {
    let pivot = -1;
    for (let i = 0; i < n; i++)
      if (rest[i] > tolerance * matrix[i][i] && (pivot < 0 || rest[i] > rest[pivot])) pivot = i;
    if (pivot < 0) break;
    const root = Math.sqrt(rest[pivot]);
    const column = new Array<number>(n);
    for (let i = 0; i < n; i++) {
      let entry = matrix[pivot][i];
      for (let k = 0; k < columns.length; k++) entry -= columns[k][i] * columns[k][pivot];
      column[i] = entry / root;
      rest[i] -= column[i] * column[i];
    }
    rest[pivot] = 0;
    columns.push(column);
  }
  return columns;
}

/**
 * Solves matrix·x = right for a positive semidefinite matrix, such as the normal equations of a regression.
 * An unknown whose column the earlier ones explain to within `tolerance` is set to 0.
 * @example solveSemidefinite([[4, 2], [2, 3]], [2, -1]) // [1, -1]
 */
export function solveSemidefinite(matrix: Matrix, right: ArrayLike<number>, tolerance: number = 1e-12): number[] {
  const n = matrix.length;
  const a = matrix.map((row) => Array.from(row));
  const x = Array.from(right);
  const kept: boolean[] = [];
  for (let k = 0; k < n; k++) {
    kept.push(a[k][k] > tolerance * matrix[k][k]);
    if (!kept[k]) continue;
    for (let i = k + 1; i < n; i++) {
      const multiple = a[k][i] / a[k][k];
      for (let j = i; j < n; j++) a[i][j] -= multiple * a[k][j];
      x[i] -= multiple * x[k];
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    for (let j = k + 1; j < n; j++) x[k] -= a[k][j] * x[j];
    x[k] = kept[k] ? x[k] / a[k][k] : 0;
  }
  return x;
}

/** Σ xᵢyᵢ, over the length of x. */
export function dot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

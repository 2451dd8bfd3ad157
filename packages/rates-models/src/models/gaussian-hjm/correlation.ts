import { ArgumentError, requireNumber, symmetricEigen } from "@x/solvers";

const SLACK: number = 1e-12;

/** Throws an `ArgumentError` unless `matrix` is symmetric and positive semidefinite, with a unit diagonal. */
export function requireCorrelationMatrix(matrix: readonly (readonly number[])[], size: number): void {
  if (matrix.length !== size || matrix.some((row) => row.length !== size))
    throw new ArgumentError(
      "correlation",
      `must be a ${size} by ${size} matrix, with a row and a column for each factor`,
    );
  for (let i = 0; i < size; i++) {
    if (!(Math.abs(matrix[i][i] - 1) <= SLACK))
      throw new ArgumentError(`correlation[${i}][${i}]`, `must be 1, as it is on the diagonal, got ${matrix[i][i]}`);
    for (let j = 0; j < i; j++) {
      if (!(Math.abs(matrix[j][i]) <= 1)) requireNumber(`correlation[${j}][${i}]`, matrix[j][i], -1, 1);
      if (!(Math.abs(matrix[i][j] - matrix[j][i]) <= SLACK))
        throw new ArgumentError(
          `correlation[${i}][${j}]`,
          `must equal its mirror image, ${matrix[j][i]}, got ${matrix[i][j]}`,
        );
    }
  }
  if (size <= 2) return;
  const smallest = symmetricEigen(matrix).values[size - 1];
  if (smallest < -SLACK)
    throw new ArgumentError(
      "correlation",
      `is no correlation matrix: its entries cannot hold together (it has the negative eigenvalue ${smallest.toPrecision(3)})`,
    );
}

import { findRoot, findRootNear, pivotedCholesky, requireNumber, solveSemidefinite, symmetricEigen } from "@x/solvers";
import fc from "fast-check";
import { expect, test } from "vitest";

const gram = (columns) =>
  columns[0].map((_, i) => columns[0].map((_, j) => columns.reduce((s, c) => s + c[i] * c[j], 0)));
const entries = fc.integer({ min: -50, max: 50 }).map((n) => n / 10);
const semidefinite = fc
  .array(fc.array(entries, { minLength: 5, maxLength: 5 }), { minLength: 1, maxLength: 6 })
  .map(gram);

test("findRoot reaches rounding on smooth, flat and broken functions", () => {
  expect(findRoot((x) => x * x - 2, 0, 2)).toBeCloseTo(Math.SQRT2, 14);
  expect(findRoot((x) => (x - 1) ** 5, -3, 2)).toBeCloseTo(1, 14);
  expect(findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1)).toBeCloseTo(0.3, 14);
  expect(findRootNear((x) => Math.exp(-x) - 1e6, 0, 0.1)).toBeCloseTo(-Math.log(1e6), 13);
  expect(() => findRoot((x) => x * x + 1, -1, 1)).toThrow("no root is bracketed");
});

test("both factorisations rebuild a semidefinite matrix", () => {
  fc.assert(
    fc.property(semidefinite, (matrix) => {
      const { values, vectors } = symmetricEigen(matrix);
      const scaled = vectors.map((vector, k) => vector.map((x) => x * Math.sqrt(Math.max(values[k], 0))));
      for (const columns of [scaled, [[0, 0, 0, 0, 0], ...pivotedCholesky(matrix)]])
        expect(gram(columns).flat()).toEqual(matrix.flat().map((x) => expect.closeTo(x, 10)));
    }),
  );
});

test("solveSemidefinite drops a redundant unknown", () => {
  expect(
    solveSemidefinite(
      gram([
        [2, 1, 3],
        [0, 1, 1],
      ]),
      [2, 0, 2],
    ),
  ).toEqual([1, -1, 0]);
});

test("requireNumber names the field, the range and the value", () => {
  expect(() => requireNumber("correlation", 1.2, -1, 1)).toThrow("correlation must lie between -1 and 1, got 1.2");
  expect(() => requireNumber("rate", Number.NaN)).toThrow("rate must be a finite number, got NaN");
});

import { solveSemidefinite } from "@x/solvers";

const COLLINEAR: number = 1e-9;
/** Paths are summed in batches that stay in the cache. */
const BATCH: number = 128;

/** Adds the products of column i with each of the columns from i on, four at a time. */
function addProducts(sums: Float64Array, columns: Float64Array, width: number, i: number): void {
  const own = i * BATCH;
  for (let j = i; j < width; j += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let n = 0, at = j * BATCH; n < BATCH; n++, at++) {
      const x = columns[own + n];
      a += x * columns[at];
      b += x * columns[at + BATCH];
      c += x * columns[at + 2 * BATCH];
      d += x * columns[at + 3 * BATCH];
    }
    const to = i * (width + 3) + j;
    sums[to] += a;
    sums[to + 1] += b;
    sums[to + 2] += c;
    sums[to + 3] += d;
  }
}

/**
 * Weighted least squares, with one list of coefficients for each target. `row` writes the terms of a path, then its
 * targets, and returns its weight.
 */
export function regress(
  count: number,
  size: number,
  row: (path: number, terms: Float64Array) => number,
  targets: number = 1,
): number[][] {
  const width = size + targets;
  const [terms, columns, sums] = [width, (width + 3) * BATCH, size * (width + 3)].map(
    (length) => new Float64Array(length),
  );
  for (let first = 0; first < count; first += BATCH) {
    for (let n = 0; n < BATCH; n++) {
      const root = first + n < count ? Math.sqrt(row(first + n, terms)) : 0;
      for (let j = 0; j < width; j++) columns[j * BATCH + n] = root * terms[j];
    }
    for (let i = 0; i < size; i++) addProducts(sums, columns, width, i);
  }
  const entry = (i: number, j: number): number => sums[Math.min(i, j) * (width + 3) + Math.max(i, j)];
  const indices = Array.from({ length: size }, (_, i) => i);
  const matrix = indices.map((i) => indices.map((j) => entry(i, j)));
  return Array.from({ length: targets }, (_, k) =>
    solveSemidefinite(
      matrix,
      indices.map((i) => entry(i, size + k)),
      COLLINEAR,
    ),
  );
}

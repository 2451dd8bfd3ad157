/** A complex tridiagonal matrix. Each band holds real and imaginary parts in turn, one pair for each row. */
export interface ComplexTridiagonal {
  readonly lower: Float64Array;
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
}

/**
 * The Padé approximant (840 + 360x + 60x² + 4x³) / (840 − 480x + 120x² − 16x³ + x⁴) of eˣ is the sum of
 * residue / (x − pole) over these two poles and their conjugates.
 */
const FRACTIONS: readonly (readonly [poleRe: number, poleIm: number, residueRe: number, residueIm: number])[] = [
  [3.212806896871534, 4.773087433276642, -11.301539995971487, 12.47167585025023],
  [4.787193103128466, 1.5674764168952082, 13.301539995971487, -60.07173273704744],
];

/** For each row and each pole of a conjugate pair: 1/pivot, lower/pivot and upper/pivot. */
const FACTOR_SIZE: number = 12;
const PAIR_SIZE: number = 4;

let workspace: Float64Array = new Float64Array(0);

/** Factors step·matrix − pole, for the pole and its conjugate side by side, into the workspace from `offset`. */
function factorPair(matrix: ComplexTridiagonal, step: number, fraction: number, offset: number): void {
  const { lower, diagonal, upper } = matrix;
  const [poleRe, poleIm] = FRACTIONS[fraction];
  const w = workspace;
  for (let i = 0, row = offset; i < diagonal.length; i += 2, row += FACTOR_SIZE) {
    const lowerRe = i === 0 ? 0 : step * lower[i];
    const lowerIm = i === 0 ? 0 : step * lower[i + 1];
    const upperRe = step * upper[i];
    const upperIm = step * upper[i + 1];
    for (let side = 0, at = row; side < 2; side++, at += FACTOR_SIZE / 2) {
      const aboveRe = i === 0 ? 0 : w[at - FACTOR_SIZE + 4];
      const aboveIm = i === 0 ? 0 : w[at - FACTOR_SIZE + 5];
      const pivotRe = step * diagonal[i] - poleRe - (lowerRe * aboveRe - lowerIm * aboveIm);
      const pivotIm = step * diagonal[i + 1] + (2 * side - 1) * poleIm - (lowerRe * aboveIm + lowerIm * aboveRe);
      const scale = 1 / (pivotRe * pivotRe + pivotIm * pivotIm);
      const re = pivotRe * scale;
      const im = -pivotIm * scale;
      w[at] = re;
      w[at + 1] = im;
      w[at + 2] = lowerRe * re - lowerIm * im;
      w[at + 3] = lowerRe * im + lowerIm * re;
      w[at + 4] = upperRe * re - upperIm * im;
      w[at + 5] = upperRe * im + upperIm * re;
    }
  }
}

/** Adds the pair's two partial fractions, applied to `values`, to the sum. The two sweeps hide each other's latency. */
function addPair(values: Float64Array, fraction: number, offset: number, swept: number, sum: number): void {
  const residueRe = FRACTIONS[fraction][2];
  const residueIm = FRACTIONS[fraction][3];
  const w = workspace;
  let aRe = 0;
  let aIm = 0;
  let bRe = 0;
  let bIm = 0;
  let row = offset;
  let at = swept;
  for (let i = 0; i < values.length; i += 2, row += FACTOR_SIZE, at += PAIR_SIZE) {
    const re = values[i];
    const im = values[i + 1];
    const a = re * w[row] - im * w[row + 1] - (w[row + 2] * aRe - w[row + 3] * aIm);
    aIm = re * w[row + 1] + im * w[row] - (w[row + 2] * aIm + w[row + 3] * aRe);
    aRe = a;
    const b = re * w[row + 6] - im * w[row + 7] - (w[row + 8] * bRe - w[row + 9] * bIm);
    bIm = re * w[row + 7] + im * w[row + 6] - (w[row + 8] * bIm + w[row + 9] * bRe);
    bRe = b;
    w[at] = aRe;
    w[at + 1] = aIm;
    w[at + 2] = bRe;
    w[at + 3] = bIm;
  }
  aRe = aIm = bRe = bIm = 0;
  for (let i = sum + values.length - 2; i >= sum; i -= 2) {
    row -= FACTOR_SIZE;
    at -= PAIR_SIZE;
    const a = w[at] - (w[row + 4] * aRe - w[row + 5] * aIm);
    aIm = w[at + 1] - (w[row + 4] * aIm + w[row + 5] * aRe);
    aRe = a;
    const b = w[at + 2] - (w[row + 10] * bRe - w[row + 11] * bIm);
    bIm = w[at + 3] - (w[row + 10] * bIm + w[row + 11] * bRe);
    bRe = b;
    w[i] += residueRe * (aRe + bRe) - residueIm * (aIm - bIm);
    w[i + 1] += residueRe * (aIm + bIm) + residueIm * (aRe - bRe);
  }
}

/**
 * Overwrites the complex vector `values` with exp(time·matrix)·values, in equal Padé steps of order 7 that damp
 * stiff modes. It is meant for diffusion operators, whose spectrum lies near the negative axis: it does not pivot.
 */
export function evolveTridiagonal(matrix: ComplexTridiagonal, values: Float64Array, time: number, steps: number): void {
  const rows = values.length / 2;
  const factors = rows * FACTOR_SIZE;
  const swept = 2 * factors;
  const sum = swept + rows * PAIR_SIZE;
  if (workspace.length < sum + values.length) workspace = new Float64Array(2 * (sum + values.length));
  const total = workspace.subarray(sum, sum + values.length);
  factorPair(matrix, time / steps, 0, 0);
  factorPair(matrix, time / steps, 1, factors);
  for (let step = 0; step < steps; step++) {
    total.fill(0);
    addPair(values, 0, 0, swept, sum);
    addPair(values, 1, factors, swept, sum);
    values.set(total);
  }
}

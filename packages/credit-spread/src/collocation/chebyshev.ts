/** The points of a Chebyshev grid, rising, with its differentiation matrices stored by rows. */
export interface ChebyshevPiece {
  readonly points: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
}

function barycentricWeight(i: number, degree: number): number {
  return (i % 2 === 0 ? 1 : -1) * (i === 0 || i === degree ? 0.5 : 1);
}

/** Each diagonal entry is minus the rest of its row, so that a constant has no derivative even after rounding. */
export function chebyshevPiece(from: number, to: number, degree: number): ChebyshevPiece {
  const size = degree + 1;
  const offsets = Float64Array.from(
    { length: size },
    (_, i) => (to - from) * Math.sin((Math.PI * i) / (2 * degree)) ** 2,
  );
  const first = new Float64Array(size * size);
  const second = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j < size; j++) {
      if (j === i) continue;
      first[row + j] = barycentricWeight(j, degree) / barycentricWeight(i, degree) / (offsets[i] - offsets[j]);
      first[row + i] -= first[row + j];
    }
    for (let j = 0; j < size; j++) {
      if (j === i) continue;
      second[row + j] = 2 * first[row + j] * (first[row + i] - 1 / (offsets[i] - offsets[j]));
      second[row + i] -= second[row + j];
    }
  }
  return { points: offsets.map((offset) => from + offset), first, second };
}

/** The weights on the grid's values that give their interpolant at x. */
export function valueWeights({ points }: ChebyshevPiece, x: number): Float64Array {
  const hit = points.indexOf(x);
  if (hit >= 0) return points.map((_, i) => (i === hit ? 1 : 0));
  const weights = points.map((point, i) => barycentricWeight(i, points.length - 1) / (x - point));
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.map((weight) => weight / sum);
}

/** The weights that give the interpolant's derivative at x. */
export function slopeWeights(piece: ChebyshevPiece, x: number): Float64Array {
  const weights = valueWeights(piece, x);
  return weights.map((_, j) =>
    weights.reduce((sum, weight, i) => sum + weight * piece.first[i * weights.length + j], 0),
  );
}

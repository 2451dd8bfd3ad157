/** Values on an uneven grid of the plane, with x running fastest. */
export interface GridValues {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly values: Float64Array;
}

const POINTS: number = 6;

interface Weights {
  readonly first: number;
  readonly weights: readonly number[];
}

/** Lagrange's weights on the points nearest to each target. A target beyond the points takes the value at their end. */
function weightsFor(points: Float64Array, targets: Float64Array): Weights[] {
  const count = Math.min(POINTS, points.length);
  let above = 0;
  return Array.from(targets, (target): Weights => {
    const at = Math.min(Math.max(target, points[0]), points[points.length - 1]);
    while (above < points.length && points[above] <= at) above++;
    const first = Math.min(Math.max(above - POINTS / 2, 0), points.length - count);
    const weights = new Array<number>(count).fill(1);
    for (let i = 0; i < count; i++)
      for (let j = 0; j < count; j++)
        if (j !== i) weights[i] *= (at - points[first + j]) / (points[first + i] - points[first + j]);
    return { first, weights };
  });
}

/** The values at the points of another grid, by local polynomials. */
export function regrid(from: GridValues, x: Float64Array, y: Float64Array): Float64Array {
  const [across, width] = [weightsFor(from.x, x), from.x.length];
  const line = new Float64Array(width);
  const out = new Float64Array(x.length * y.length);
  for (const [j, rows] of weightsFor(from.y, y).entries()) {
    line.fill(0);
    for (const [k, weight] of rows.weights.entries())
      for (let i = 0, at = (rows.first + k) * width; i < width; i++) line[i] += weight * from.values[at + i];
    for (let i = 0; i < x.length; i++) {
      const { first, weights } = across[i];
      for (let k = 0; k < weights.length; k++) out[j * x.length + i] += weights[k] * line[first + k];
    }
  }
  return out;
}

/** Weights on a point and its two neighbours, for each point of a grid. */
export interface Stencil {
  readonly lower: Float64Array;
  readonly centre: Float64Array;
  readonly upper: Float64Array;
}

export function emptyStencil(size: number): Stencil {
  return { lower: new Float64Array(size), centre: new Float64Array(size), upper: new Float64Array(size) };
}

/** Central first and second derivatives on an uneven grid. Both are zero at its ends. */
export function derivativeStencils(points: Float64Array): { readonly first: Stencil; readonly second: Stencil } {
  const [first, second] = [emptyStencil(points.length), emptyStencil(points.length)];
  for (let i = 1; i < points.length - 1; i++) {
    const below = points[i] - points[i - 1];
    const above = points[i + 1] - points[i];
    second.lower[i] = 2 / (below * (below + above));
    second.upper[i] = 2 / (above * (below + above));
    second.centre[i] = -second.lower[i] - second.upper[i];
    first.lower[i] = (-above * second.lower[i]) / 2;
    first.upper[i] = (below * second.upper[i]) / 2;
    first.centre[i] = -first.lower[i] - first.upper[i];
  }
  return { first, second };
}

/** drift·∂ + variance/2·∂². At an end only a drift that points inward is kept, which needs no boundary value. */
export function generatorStencil(
  points: Float64Array,
  drift: (x: number) => number,
  variance: (x: number) => number,
): Stencil {
  const { first, second } = derivativeStencils(points);
  const { lower, centre, upper } = emptyStencil(points.length);
  const last = points.length - 1;
  for (let i = 1; i < last; i++) {
    const [mean, half] = [drift(points[i]), variance(points[i]) / 2];
    lower[i] = mean * first.lower[i] + half * second.lower[i];
    upper[i] = mean * first.upper[i] + half * second.upper[i];
  }
  upper[0] = Math.max(drift(points[0]), 0) / (points[1] - points[0]);
  lower[last] = Math.max(-drift(points[last]), 0) / (points[last] - points[last - 1]);
  for (let i = 0; i <= last; i++) centre[i] = -lower[i] - upper[i];
  return { lower, centre, upper };
}

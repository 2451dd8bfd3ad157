// The variance's generator on Chebyshev points, in a coordinate in which the moments are smooth.
import { driftAt, noiseAt, type VarianceProcess } from "../variance/process.js";
import { cirRange, gaussianRange, threeHalvesRange } from "../variance/range.js";
import { type ChebyshevPiece, chebyshevPiece, slopeWeights, valueWeights } from "./chebyshev.js";

export interface VarianceGrid {
  readonly size: number;
  /** The spread's volatility y = √max(v, 0) at each point. */
  readonly volatilities: Float64Array;
  /** drift·∂v + s²/2·∂vv, by rows. */
  readonly generator: Float64Array;
  /** ρ·y·s·∂v, which the z-th moment adds z times. */
  readonly leverage: Float64Array;
  /** The point, if any, whose row of `generator` is a condition to hold at all times; otherwise −1. */
  readonly condition: number;
  /** Weights that give the value at today's variance, and its derivative by today's volatility. */
  readonly value: Float64Array;
  readonly slope: Float64Array;
}

interface Coordinate {
  /** The variance at the point x, with its first two derivatives. */
  at(x: number): readonly [v: number, first: number, second: number];
  /** The point of a volatility y, with its derivative. */
  of(y: number): readonly [x: number, slope: number];
}

const PLAIN: Coordinate = { at: (x) => [x, 1, 0], of: (y) => [y * y, 2 * y] };
const ROOT: Coordinate = { at: (x) => [x * x, 2 * x, 2], of: (y) => [y, 1] };
const LOG: Coordinate = { at: (x) => [Math.exp(x), Math.exp(x), Math.exp(x)], of: (y) => [2 * Math.log(y), 2 / y] };
const REACH: number = 6;

function emptyGrid(size: number, condition: number): VarianceGrid {
  const [volatilities, value, slope] = [0, 1, 2].map(() => new Float64Array(size));
  const [generator, leverage] = [0, 1].map(() => new Float64Array(size * size));
  return { size, volatilities, generator, leverage, condition, value, slope };
}

/** At the grid's two ends the noise is left out. The drift points inward there, so no boundary value is needed. */
function fillRows(
  grid: VarianceGrid,
  variance: VarianceProcess,
  piece: ChebyshevPiece,
  coordinate: Coordinate,
  offset: number,
): void {
  const count = piece.points.length;
  for (let i = 0; i < count; i++) {
    const at = offset + i;
    if (at === grid.condition) continue;
    const [v, stretch, bend] = coordinate.at(piece.points[i]);
    const y = Math.sqrt(Math.max(v, 0));
    const noise = at === 0 || at === grid.size - 1 ? 0 : noiseAt(variance, v) / stretch;
    const diffusion = (noise * noise) / 2;
    const drift = (driftAt(variance, v) - diffusion * bend) / stretch;
    grid.volatilities[at] = y;
    for (let j = 0, entry = at * grid.size + offset; j < count; j++, entry++) {
      grid.generator[entry] = drift * piece.first[i * count + j] + diffusion * piece.second[i * count + j];
      grid.leverage[entry] = variance.correlation * y * noise * piece.first[i * count + j];
    }
  }
}

/** A grid whose last piece holds today's variance. */
function gridOn(
  variance: VarianceProcess,
  piece: ChebyshevPiece,
  coordinate: Coordinate,
  offset: number,
  condition: number,
): VarianceGrid {
  const grid = emptyGrid(offset + piece.points.length, condition);
  fillRows(grid, variance, piece, coordinate, offset);
  const [today, byVolatility] = coordinate.of(Math.sqrt(variance.initial));
  grid.value.set(valueWeights(piece, today), offset);
  grid.slope.set(
    slopeWeights(piece, today).map((weight) => weight * byVolatility),
    offset,
  );
  return grid;
}

function cirGrid(variance: VarianceProcess, expiry: number, degree: number): VarianceGrid {
  const { low, high } = cirRange(variance, expiry, REACH);
  const piece = chebyshevPiece(low, high, degree);
  if (low > 0) return gridOn(variance, piece, ROOT, 0, -1);
  // At v = 0 the equation holds with ∂v = ∂yy/2. The next point gives up its own to say that ∂y is 0 there.
  const grid = gridOn(variance, piece, ROOT, 0, 1);
  for (let j = 0; j <= degree; j++) {
    grid.generator[j] = (driftAt(variance, 0) * piece.second[j]) / 2;
    grid.leverage[j] = 0;
    grid.generator[degree + 1 + j] = piece.first[j];
  }
  return grid;
}

/** Where v can go negative, a piece in v below zero meets a piece in √v above, and ∂v = ∂yy/2 joins them. */
function gaussianGrid(variance: VarianceProcess, expiry: number, degree: number): VarianceGrid {
  const { low, high } = gaussianRange(variance, expiry, REACH);
  const above = chebyshevPiece(Math.sqrt(Math.max(low, 0)), Math.sqrt(high), degree);
  if (low > 0) return gridOn(variance, above, ROOT, 0, -1);
  const joint = degree / 2;
  const below = chebyshevPiece(low, 0, joint);
  const grid = gridOn(variance, above, ROOT, joint, joint);
  fillRows(grid, variance, below, PLAIN, 0);
  grid.generator.set(below.first.subarray(joint * (joint + 1)), joint * grid.size);
  for (let j = 0; j <= degree; j++) grid.generator[joint * grid.size + joint + j] -= above.second[j] / 2;
  return grid;
}

/** `degree` is even. */
export function varianceGrid(variance: VarianceProcess, expiry: number, degree: number): VarianceGrid {
  if (variance.type === "cir") return cirGrid(variance, expiry, degree);
  if (variance.type === "gaussian") return gaussianGrid(variance, expiry, degree);
  const { low, high } = threeHalvesRange(variance, expiry, REACH);
  return gridOn(variance, chebyshevPiece(low, high, degree), LOG, 0, -1);
}

/** Paths advance together in blocks of this many. With antithetic variates, path i + 128 is the twin of path i. */
export const PATHS_PER_BLOCK: number = 256;

/** A handle to one number for each path of a block. */
export type Row = number & { readonly brand: "Row" };

/** SIMD arithmetic, path by path. The output may be one of the inputs. */
export interface RowArithmetic {
  /** out = c */
  fill(out: Row, c: number): void;
  /** out = c + a·x */
  affine(out: Row, c: number, a: number, x: Row): void;
  /** out = c + a·x + b·y */
  combine(out: Row, c: number, a: number, x: Row, b: number, y: Row): void;
  /** out = c + kept·out + a·x + b·y + d·z */
  recur(out: Row, c: number, kept: number, a: number, x: Row, b: number, y: Row, d: number, z: Row): void;
  /** out = a·x + b·√max(variance, 0)·z */
  diffuse(out: Row, a: number, x: Row, b: number, variance: Row, z: Row): void;
  /** out += a·x */
  addScaled(out: Row, a: number, x: Row): void;
  /** out += a·x·y */
  addProduct(out: Row, a: number, x: Row, y: Row): void;
  /** out += weight·exp(a·x + b·y) */
  addExponential(out: Row, weight: number, a: number, x: Row, b: number, y: Row): void;
  multiply(out: Row, x: Row, y: Row): void;
  divide(out: Row, x: Row, y: Row): void;
  maximum(out: Row, x: Row, y: Row): void;
  /** out = x where test > 0, and y elsewhere */
  select(out: Row, test: Row, x: Row, y: Row): void;
  /** out = max(c + a·x, 0) */
  positivePart(out: Row, c: number, a: number, x: Row): void;
  /** out = √max(x, 0) */
  sqrt(out: Row, x: Row): void;
  /** out = exp(c + a·x), with the exponent clipped to [−708, 709] */
  exp(out: Row, c: number, a: number, x: Row): void;
  /** out = ln max(x, 1e-300) */
  log(out: Row, x: Row): void;
  /** The normal distribution function, to 1e-14 absolute. */
  normalCdf(out: Row, x: Row): void;
  /** The normal quantile, to 1e-8. */
  normalInverse(out: Row, probability: Row): void;
  /** The undiscounted call (sign 1) or put (−1) on a lognormal `forward` whose logarithm has the given `variance`. */
  black(out: Row, sign: number, forward: Row, strike: number, variance: Row): void;
}

/** The workspace of one block of paths. Its rows last until the block is done. */
export interface PathBlock extends RowArithmetic {
  /** A new row, filled with `value` (0). */
  row(value?: number): Row;
  /** A live view of a row, for what the arithmetic above cannot express. */
  values(row: Row): Float64Array;
  /** Fills `out` with the next standard normal increments of a driver (0) that the simulation declared. */
  normals(out: Row, driver?: number): void;
}

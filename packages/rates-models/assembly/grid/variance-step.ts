// exp(A)·G for each mode's own complex matrix A, as the (2,3) Padé fraction Σ residue·(pole − A)⁻¹·G. A vector holds two
// modes, and the three poles are eliminated side by side, so that their chains of sums overlap.
import { bytes, get, minus, plus, put, splat, VECTOR } from "./memory";

/** One complex number for each pole. */
const ENTRY: usize = 96;
const COMPLEX: usize = 32;

/** The roots z of 60 − 36z + 9z² − z³, each followed by (60 + 24z + 3z²)/(36 − 18z + 3z²). */
const POLES: usize = memory.data<f64>([
  3.637834252744496, 0, 18.297498174845842, 0, 2.6810828736277523, 3.0504301992474105, -7.648749087422922,
  -4.171640244747437, 2.6810828736277523, -3.0504301992474105, -7.648749087422922, 4.171640244747437,
]);

function storeTimes(to: usize, re: v128, im: v128, factor: usize): void {
  v128.store(to, minus(f64x2.mul(re, v128.load(factor)), im, v128.load(factor, 16)));
  v128.store(to, plus(f64x2.mul(re, v128.load(factor, 16)), im, v128.load(factor)), 16);
}

/** Takes from an entry the product of a row, up to `end`, and a column. Then it multiplies by the `factor`, if not 0. */
function eliminate(to: usize, row: usize, end: usize, column: usize, stride: usize, factor: usize): void {
  let re0 = v128.load(to);
  let im0 = v128.load(to, 16);
  let re1 = v128.load(to, 32);
  let im1 = v128.load(to, 48);
  let re2 = v128.load(to, 64);
  let im2 = v128.load(to, 80);
  for (; row < end; row += ENTRY, column += stride) {
    let a = v128.load(row);
    let b = v128.load(row, 16);
    let c = v128.load(column);
    let d = v128.load(column, 16);
    re0 = f64x2.sub(re0, minus(f64x2.mul(a, c), b, d));
    im0 = f64x2.sub(im0, plus(f64x2.mul(a, d), b, c));
    a = v128.load(row, 32);
    b = v128.load(row, 48);
    c = v128.load(column, 32);
    d = v128.load(column, 48);
    re1 = f64x2.sub(re1, minus(f64x2.mul(a, c), b, d));
    im1 = f64x2.sub(im1, plus(f64x2.mul(a, d), b, c));
    a = v128.load(row, 64);
    b = v128.load(row, 80);
    c = v128.load(column, 64);
    d = v128.load(column, 80);
    re2 = f64x2.sub(re2, minus(f64x2.mul(a, c), b, d));
    im2 = f64x2.sub(im2, plus(f64x2.mul(a, d), b, c));
  }
  if (factor) {
    inline.always(storeTimes(to, re0, im0, factor));
    inline.always(storeTimes(to + COMPLEX, re1, im1, factor + COMPLEX));
    inline.always(storeTimes(to + 2 * COMPLEX, re2, im2, factor + 2 * COMPLEX));
    return;
  }
  v128.store(to, re0);
  v128.store(to, im0, 16);
  v128.store(to, re1, 32);
  v128.store(to, im1, 48);
  v128.store(to, re2, 64);
  v128.store(to, im2, 80);
}

/** Doolittle's factors in place, with the inverse of each pivot on the diagonal. The poles keep the pivots away from 0. */
function factorise(matrix: usize, width: usize): void {
  for (let row = matrix, done: usize = 0; done < width; row += width, done += ENTRY) {
    for (let j: usize = 0, pivot = matrix; j < width; j += ENTRY, pivot += width + ENTRY)
      inline.always(eliminate(row + j, row, row + min(j, done), matrix + j, width, j < done ? pivot : 0));
    for (let at = row + done; at < row + done + ENTRY; at += COMPLEX) {
      const re = v128.load(at);
      const im = v128.load(at, 16);
      const inverse = f64x2.div(splat(1), plus(f64x2.mul(re, re), im, im));
      v128.store(at, f64x2.mul(re, inverse));
      v128.store(at, f64x2.neg(f64x2.mul(im, inverse)), 16);
    }
  }
}

function solve(matrix: usize, width: usize, x: usize): void {
  let row = matrix;
  for (let i: usize = 0; i < width; i += ENTRY, row += width)
    inline.always(eliminate(x + i, row, row + i, x, ENTRY, 0));
  for (let i = width; i > 0; i -= ENTRY) {
    row -= width;
    inline.always(eliminate(x + i - ENTRY, row + i, row + width, x + i, ENTRY, row + i - ENTRY));
  }
}

/** Writes pole − A, for A = real + i·mode·imaginary + v·potential. */
function assemble(
  matrix: usize,
  real: usize,
  imaginary: usize,
  v: usize,
  size: i32,
  mode: v128,
  re: v128,
  im: v128,
): void {
  for (let at: usize = 0, to = matrix; at < bytes(size * size); at += 8, to += ENTRY) {
    const x = v128.load64_splat(real + at);
    const y = f64x2.mul(mode, v128.load64_splat(imaginary + at));
    v128.store(to, x);
    v128.store(to, y, 16);
    v128.store(to, x, 32);
    v128.store(to, y, 48);
    v128.store(to, x, 64);
    v128.store(to, y, 80);
  }
  for (let i = 0, to = matrix; i < size; i++, to += <usize>(size + 1) * ENTRY) {
    const x = minus(v128.load(to), splat(get(v, i)), re);
    const y = minus(v128.load(to, 16), splat(get(v, i)), im);
    for (let pole: usize = 0; pole < ENTRY; pole += COMPLEX) {
      v128.store(to + pole, f64x2.add(x, v128.load64_splat(POLES + pole)));
      v128.store(to + pole, f64x2.add(y, v128.load64_splat(POLES + pole, 8)), 16);
    }
  }
}

/** Steps one power's coefficients, in `rows`. `x` holds the solutions of the power before, which feed this one. */
function stepPower(rows: usize, gap: usize, matrix: usize, x: usize, v: usize, size: i32, feed: f64): void {
  for (let i = 0, at = rows, to = x; i < size; i++, at += 2 * gap) {
    const weight = splat(feed * get(v, i));
    for (const end = to + ENTRY; to < end; to += COMPLEX) {
      v128.store(to, plus(v128.load(at), weight, v128.load(to)));
      v128.store(to, plus(v128.load(at + gap), weight, v128.load(to, 16)), 16);
    }
  }
  solve(matrix, <usize>size * ENTRY, x);
  for (let i = 0, at = rows; i < size; i++, at += 2 * gap, x += ENTRY) {
    let re = splat(0);
    let im = re;
    for (let pole: usize = 0; pole < ENTRY; pole += COMPLEX) {
      const a = v128.load64_splat(POLES + pole, 16);
      const b = v128.load64_splat(POLES + pole, 24);
      re = minus(plus(re, a, v128.load(x + pole)), b, v128.load(x + pole, 16));
      im = plus(plus(im, a, v128.load(x + pole, 16)), b, v128.load(x + pole));
    }
    v128.store(at, re);
    v128.store(at + gap, im);
  }
}

// The coefficients of a step.
const DIFFUSION: i32 = 0;
const INFLOW: i32 = 1;
const DRIFT: i32 = 2;
const DRIFT_BY_MODE: i32 = 3;
const POTENTIAL: i32 = 4;
const POTENTIAL_BY_MODE: i32 = 5;
const POTENTIAL_BY_SQUARE: i32 = 6;
const SOURCE: i32 = 7;

export function stepVariance(
  modes: usize,
  count: i32,
  powers: i32,
  size: i32,
  nodes: usize,
  coefficients: usize,
  forward: bool,
  work: usize,
): void {
  const entries = size * size;
  const slopes = nodes + bytes(size);
  const curvatures = slopes + bytes(entries);
  const x = work + <usize>entries * ENTRY;
  const real = x + <usize>size * ENTRY;
  const imaginary = real + bytes(entries);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) {
      const v = get(nodes, i);
      const slope = get(slopes, i * size + j);
      const drift = get(coefficients, INFLOW) + get(coefficients, DRIFT) * v;
      const at = forward ? j * size + i : i * size + j;
      put(real, at, -get(coefficients, DIFFUSION) * v * get(curvatures, i * size + j) - drift * slope);
      put(imaginary, at, -get(coefficients, DRIFT_BY_MODE) * v * slope);
    }
  const gap = bytes(count);
  const sign = forward ? -1.0 : 1.0;
  for (let k = 0; k < count; k += 2, modes += VECTOR) {
    const mode = f64x2(sign * <f64>k, sign * <f64>(k + 1));
    const square = f64x2.mul(splat(get(coefficients, POTENTIAL_BY_SQUARE)), mode);
    const re = minus(splat(get(coefficients, POTENTIAL)), square, mode);
    assemble(
      work,
      real,
      imaginary,
      nodes,
      size,
      mode,
      re,
      f64x2.mul(splat(get(coefficients, POTENTIAL_BY_MODE)), mode),
    );
    factorise(work, <usize>size * ENTRY);
    memory.fill(x, 0, <usize>size * ENTRY);
    for (let done = 0; done < powers; done++) {
      const power = forward ? done : powers - 1 - done;
      const feed = get(coefficients, SOURCE) * <f64>(forward ? power : power + 1);
      stepPower(modes + 2 * gap * <usize>(power * size), gap, work, x, nodes, size, feed);
    }
  }
}

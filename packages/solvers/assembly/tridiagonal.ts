// exp(time·matrix)·values for a complex tridiagonal matrix. The Padé approximant
//   (840 + 360x + 60x² + 4x³) / (840 − 480x + 120x² − 16x³ + x⁴)
// of eˣ is the sum of residue / (x − pole) over two poles and their conjugates. A pole and its conjugate take the two
// lanes of a vector, and the two poles' sweeps run in one loop, where each hides the other's latency.

const COMPLEX_BYTES: usize = 16;
/** Two real parts, then two imaginary parts. */
const PAIR_BYTES: usize = 32;
// For each row and each pole: residue/pivot, lower/pivot, upper/pivot, and the result of the forward sweep.
const GAIN: usize = 0;
const LOWER: usize = PAIR_BYTES;
const UPPER: usize = 2 * PAIR_BYTES;
const SWEPT: usize = 3 * PAIR_BYTES;
const POLE_BYTES: usize = 4 * PAIR_BYTES;
const ROW_BYTES: usize = 2 * POLE_BYTES;

function productRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
}

function productIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe));
}

/** The real part of the pair at `at` times re + i·im. */
function timesRe(at: usize, re: v128, im: v128): v128 {
  return productRe(v128.load(at), v128.load(at, 16), re, im);
}

function timesIm(at: usize, re: v128, im: v128): v128 {
  return productIm(v128.load(at), v128.load(at, 16), re, im);
}

function storePair(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

function storeProduct(at: usize, aRe: v128, aIm: v128, bRe: v128, bIm: v128): void {
  storePair(at, productRe(aRe, aIm, bRe, bIm), productIm(aRe, aIm, bRe, bIm));
}

function withConjugate(im: f64): v128 {
  return f64x2(im, -im);
}

/** Eliminates one row of matrix − pole/step, given the row before it. `row` points at the row's entry in the lower band. */
function factorRow(at: usize, row: usize, band: usize, poleRe: v128, poleIm: v128, gainRe: v128, gainIm: v128): void {
  const lowerRe = v128.load64_splat(row);
  const lowerIm = v128.load64_splat(row, 8);
  const above = at - ROW_BYTES + UPPER;
  const pivotRe = f64x2.sub(f64x2.sub(v128.load64_splat(row + band), poleRe), timesRe(above, lowerRe, lowerIm));
  const minusIm = f64x2.add(f64x2.sub(poleIm, v128.load64_splat(row + band, 8)), timesIm(above, lowerRe, lowerIm));
  const scale = f64x2.div(f64x2.splat(1), f64x2.add(f64x2.mul(pivotRe, pivotRe), f64x2.mul(minusIm, minusIm)));
  const re = f64x2.mul(pivotRe, scale);
  const im = f64x2.mul(minusIm, scale);
  storeProduct(at + UPPER, v128.load64_splat(row + 2 * band), v128.load64_splat(row + 2 * band, 8), re, im);
  storeProduct(at + LOWER, lowerRe, lowerIm, re, im);
  storeProduct(at + GAIN, gainRe, gainIm, re, im);
}

function factor(bands: usize, band: usize, work: usize, rate: f64): void {
  const zero = f64x2.splat(0);
  storePair(work - ROW_BYTES + UPPER, zero, zero);
  storePair(work - POLE_BYTES + UPPER, zero, zero);
  v128.store(bands, zero);
  v128.store(bands + 3 * band - COMPLEX_BYTES, zero);
  for (let row = bands, at = work; row < bands + band; row += COMPLEX_BYTES, at += ROW_BYTES) {
    inline.always(
      factorRow(
        at,
        row,
        band,
        f64x2.splat(rate * 3.212806896871534),
        withConjugate(rate * 4.773087433276642),
        f64x2.splat(rate * -11.301539995971487),
        withConjugate(rate * 12.47167585025023),
      ),
    );
    inline.always(
      factorRow(
        at + POLE_BYTES,
        row,
        band,
        f64x2.splat(rate * 4.787193103128466),
        withConjugate(rate * 1.5674764168952082),
        f64x2.splat(rate * 13.301539995971487),
        withConjugate(rate * -60.07173273704744),
      ),
    );
  }
}

function sweepForward(values: usize, end: usize, work: usize): void {
  let aRe = f64x2.splat(0);
  let aIm = aRe;
  let bRe = aRe;
  let bIm = aRe;
  for (let value = values, at = work; value < end; value += COMPLEX_BYTES, at += ROW_BYTES) {
    const re = v128.load64_splat(value);
    const im = v128.load64_splat(value, 8);
    const a = f64x2.sub(timesRe(at + GAIN, re, im), timesRe(at + LOWER, aRe, aIm));
    aIm = f64x2.sub(timesIm(at + GAIN, re, im), timesIm(at + LOWER, aRe, aIm));
    aRe = a;
    storePair(at + SWEPT, aRe, aIm);
    const other = at + POLE_BYTES;
    const b = f64x2.sub(timesRe(other + GAIN, re, im), timesRe(other + LOWER, bRe, bIm));
    bIm = f64x2.sub(timesIm(other + GAIN, re, im), timesIm(other + LOWER, bRe, bIm));
    bRe = b;
    storePair(other + SWEPT, bRe, bIm);
  }
}

/** Overwrites the values with the sum of the four partial fractions. `last` is the last row's part of the work space. */
function sweepBack(values: usize, end: usize, last: usize): void {
  let aRe = f64x2.splat(0);
  let aIm = aRe;
  let bRe = aRe;
  let bIm = aRe;
  for (let value = end - COMPLEX_BYTES, at = last; value >= values; value -= COMPLEX_BYTES, at -= ROW_BYTES) {
    const a = f64x2.sub(v128.load(at + SWEPT), timesRe(at + UPPER, aRe, aIm));
    aIm = f64x2.sub(v128.load(at + SWEPT, 16), timesIm(at + UPPER, aRe, aIm));
    aRe = a;
    const other = at + POLE_BYTES;
    const b = f64x2.sub(v128.load(other + SWEPT), timesRe(other + UPPER, bRe, bIm));
    bIm = f64x2.sub(v128.load(other + SWEPT, 16), timesIm(other + UPPER, bRe, bIm));
    bRe = b;
    const re = f64x2.add(aRe, bRe);
    const im = f64x2.add(aIm, bIm);
    v128.store(value, f64x2.add(f64x2.shuffle(re, im, 0, 2), f64x2.shuffle(re, im, 1, 3)));
  }
}

/**
 * From `bands` lie the lower, the main and the upper band, and the values, each of `rows` complex numbers. Then comes
 * work space of 256 bytes for each row, and for one more.
 */
export function evolveTridiagonal(bands: usize, rows: usize, time: f64, steps: i32): void {
  const band = rows * COMPLEX_BYTES;
  const values = bands + 3 * band;
  const work = values + band + ROW_BYTES;
  factor(bands, band, work, steps / time);
  for (let step = 0; step < steps; step++) {
    sweepForward(values, values + band, work);
    sweepBack(values, values + band, work + (rows - 1) * ROW_BYTES);
  }
}

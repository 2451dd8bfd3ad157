// Elementary functions on two doubles at once. The compiler inlines them.

/** A row holds one double for each of the 256 paths of a block. */
export const ROW_BYTES: usize = 2048;
export const VECTOR_BYTES: usize = 16;

const LOG2_E: f64 = Math.LOG2E;
const LN2_HEAD: f64 = 0.6931471803691238;
const LN2_TAIL: f64 = 1.9082149292705877e-10;
/** Adding 1.5·2⁵² rounds to a whole number and leaves it in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;
const ROOT_HALF_BITS: i64 = reinterpret<i64>(Math.SQRT1_2);

export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

/** c + x·y: one step of Horner's rule. */
export function horner(c: f64, x: v128, y: v128): v128 {
  return f64x2.add(splat(c), f64x2.mul(x, y));
}

export function scaled(a: f64, x: v128): v128 {
  return f64x2.mul(splat(a), x);
}

export function atLeast(x: v128, floor: f64): v128 {
  return f64x2.pmax(x, splat(floor));
}

/** eˣ = 2ⁿ eʳ with |r| ≤ ln 2 / 2, and eʳ by its Taylor series. The argument is clipped to the range of doubles. */
export function vectorExp(argument: v128): v128 {
  const x = f64x2.pmin(atLeast(argument, -708), splat(709));
  const shifted = horner(ROUNDER, x, splat(LOG2_E));
  const n = f64x2.sub(shifted, splat(ROUNDER));
  const r = f64x2.sub(f64x2.sub(x, scaled(LN2_HEAD, n)), scaled(LN2_TAIL, n));
  const r2 = f64x2.mul(r, r);
  let even = horner(1.0 / 3628800, r2, splat(1.0 / 479001600));
  let odd = horner(1.0 / 362880, r2, splat(1.0 / 39916800));
  even = horner(1.0 / 24, r2, horner(1.0 / 720, r2, horner(1.0 / 40320, r2, even)));
  odd = horner(1.0 / 6, r2, horner(1.0 / 120, r2, horner(1.0 / 5040, r2, odd)));
  const series = f64x2.add(horner(1, r2, horner(0.5, r2, even)), f64x2.mul(r, horner(1, r2, odd)));
  return f64x2.mul(series, i64x2.add(i64x2.shl(shifted, 52), splat(1)));
}

/** ln x = n ln 2 + 2 artanh((m − 1)/(m + 1)) with m in [√½, √2). Arguments under 1e-300 count as 1e-300. */
export function vectorLog(argument: v128): v128 {
  const x = atLeast(argument, 1e-300);
  const exponent = i64x2.shr_s(i64x2.sub(x, i64x2.splat(ROOT_HALF_BITS)), 52);
  const m = i64x2.sub(x, i64x2.shl(exponent, 52));
  const n = f64x2.sub(i64x2.add(exponent, splat(ROUNDER)), splat(ROUNDER));
  const s = f64x2.div(f64x2.sub(m, splat(1)), f64x2.add(m, splat(1)));
  const s2 = f64x2.mul(s, s);
  let series = horner(2.0 / 13, s2, horner(2.0 / 15, s2, horner(2.0 / 17, s2, splat(2.0 / 19))));
  series = horner(2.0 / 7, s2, horner(2.0 / 9, s2, horner(2.0 / 11, s2, series)));
  series = horner(2, s2, horner(2.0 / 3, s2, horner(2.0 / 5, s2, series)));
  return f64x2.add(scaled(Math.LN2, n), f64x2.mul(s, series));
}

/** Pr(Z > x) / exp(−x²/2) for x ≥ 0, by Hart's rational function 5666 (Computer Approximations, 1968). */
export function scaledTail(x: v128): v128 {
  let top = horner(6.37396220353165, x, horner(0.700383064443688, x, splat(0.0352624965998911)));
  top = horner(221.213596169931, x, horner(112.079291497871, x, horner(33.912866078383, x, top)));
  let bottom = horner(16.064177579207, x, horner(1.75566716318264, x, splat(0.0883883476483184)));
  bottom = horner(637.333633378831, x, horner(296.564248779674, x, horner(86.7807322029461, x, bottom)));
  return f64x2.div(horner(220.206867912376, x, top), horner(440.413735824752, x, horner(793.826512519948, x, bottom)));
}

export function vectorNormalCdf(x: v128): v128 {
  const size = f64x2.pmin(f64x2.abs(x), splat(38));
  const tail = f64x2.mul(vectorExp(scaled(-0.5, f64x2.mul(size, size))), scaledTail(size));
  return v128.bitselect(tail, f64x2.sub(splat(1), tail), f64x2.lt(x, splat(0)));
}

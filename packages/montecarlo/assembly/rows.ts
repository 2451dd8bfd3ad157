// Arithmetic on whole rows. `src/path-block.ts` says what each function computes.
import {
  atLeast,
  horner,
  ROW_BYTES,
  scaled,
  scaledTail,
  splat,
  VECTOR_BYTES,
  vectorExp,
  vectorLog,
  vectorNormalCdf,
} from "./vector";

const INVERSE_ROOT_TWO_PI: f64 = 0.3989422804014327;

export function fill(out: usize, c: f64): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) v128.store(out + i, splat(c));
}

export function affine(out: usize, c: f64, a: f64, x: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) v128.store(out + i, horner(c, splat(a), v128.load(x + i)));
}

export function combine(out: usize, c: f64, a: f64, x: usize, b: f64, y: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, f64x2.add(horner(c, splat(a), v128.load(x + i)), scaled(b, v128.load(y + i))));
}

export function recur(out: usize, c: f64, kept: f64, a: f64, x: usize, b: f64, y: usize, d: f64, z: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) {
    const own = f64x2.add(horner(c, splat(kept), v128.load(out + i)), scaled(a, v128.load(x + i)));
    v128.store(out + i, f64x2.add(own, f64x2.add(scaled(b, v128.load(y + i)), scaled(d, v128.load(z + i)))));
  }
}

export function diffuse(out: usize, a: f64, x: usize, b: f64, variance: usize, z: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) {
    const noise = f64x2.mul(f64x2.sqrt(atLeast(v128.load(variance + i), 0)), scaled(b, v128.load(z + i)));
    v128.store(out + i, f64x2.add(scaled(a, v128.load(x + i)), noise));
  }
}

export function addScaled(out: usize, a: f64, x: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, f64x2.add(v128.load(out + i), scaled(a, v128.load(x + i))));
}

export function addProduct(out: usize, a: f64, x: usize, y: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, f64x2.add(v128.load(out + i), f64x2.mul(scaled(a, v128.load(x + i)), v128.load(y + i))));
}

export function addExponential(out: usize, weight: f64, a: f64, x: usize, b: f64, y: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) {
    const exponent = f64x2.add(scaled(a, v128.load(x + i)), scaled(b, v128.load(y + i)));
    v128.store(out + i, f64x2.add(v128.load(out + i), scaled(weight, inline.always(vectorExp(exponent)))));
  }
}

export function multiply(out: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, f64x2.mul(v128.load(x + i), v128.load(y + i)));
}

export function divide(out: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, f64x2.div(v128.load(x + i), v128.load(y + i)));
}

export function maximum(out: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, f64x2.pmax(v128.load(x + i), v128.load(y + i)));
}

export function select(out: usize, test: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, v128.bitselect(v128.load(x + i), v128.load(y + i), f64x2.gt(v128.load(test + i), splat(0))));
}

export function positivePart(out: usize, c: f64, a: f64, x: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, atLeast(horner(c, splat(a), v128.load(x + i)), 0));
}

export function sqrt(out: usize, x: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, f64x2.sqrt(atLeast(v128.load(x + i), 0)));
}

export function exp(out: usize, c: f64, a: f64, x: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, inline.always(vectorExp(horner(c, splat(a), v128.load(x + i)))));
}

export function log(out: usize, x: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES)
    v128.store(out + i, inline.always(vectorLog(v128.load(x + i))));
}

export function normalCdf(out: usize, x: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) v128.store(out + i, vectorNormalCdf(v128.load(x + i)));
}

/** Abramowitz and Stegun 26.2.23, then one of Halley's steps. */
export function normalInverse(out: usize, probability: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) {
    const p = v128.load(probability + i);
    const tail = f64x2.pmin(p, f64x2.sub(splat(1), p));
    const t = f64x2.sqrt(scaled(-2, inline.always(vectorLog(tail))));
    const top = horner(2.515517, t, horner(0.802853, t, splat(0.010328)));
    const bottom = horner(1, t, horner(1.432788, t, horner(0.189269, t, splat(0.001308))));
    const x = atLeast(f64x2.sub(t, f64x2.div(top, bottom)), 0);
    const scaledTarget = f64x2.mul(tail, inline.always(vectorExp(scaled(0.5, f64x2.mul(x, x)))));
    const newton = scaled(1 / INVERSE_ROOT_TWO_PI, f64x2.sub(scaledTail(x), scaledTarget));
    const size = f64x2.add(x, f64x2.div(newton, horner(1, scaled(-0.5, x), newton)));
    v128.store(out + i, v128.bitselect(f64x2.neg(size), size, f64x2.lt(p, splat(0.5))));
  }
}

export function black(out: usize, sign: f64, forward: usize, strike: f64, variance: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) {
    const f = v128.load(forward + i);
    const deviation = f64x2.sqrt(atLeast(v128.load(variance + i), 1e-200));
    const moneyness = vectorLog(f64x2.div(f, splat(Math.max(strike, 1e-150))));
    const d = f64x2.add(f64x2.div(moneyness, deviation), scaled(0.5, deviation));
    const asset = f64x2.mul(f, vectorNormalCdf(scaled(sign, d)));
    const cash = scaled(strike, vectorNormalCdf(scaled(sign, f64x2.sub(d, deviation))));
    v128.store(out + i, atLeast(scaled(sign, f64x2.sub(asset, cash)), 0));
  }
}

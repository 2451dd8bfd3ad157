// Complex numbers two at a time. In memory a pair is two real parts, then two imaginary parts.
import { horner, scaled, splat } from "../../../montecarlo/assembly/vector";

export const PAIR_BYTES: usize = 32;

/** Adding 1.5·2⁵² rounds to a whole number and leaves it in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;
const PI_HEAD: f64 = 3.1415926534682512;
const PI_TAIL: f64 = 1.2154201013012384e-10;

export function add(x: v128, y: v128): v128 {
  return f64x2.add(x, y);
}

export function sub(x: v128, y: v128): v128 {
  return f64x2.sub(x, y);
}

export function mul(x: v128, y: v128): v128 {
  return f64x2.mul(x, y);
}

export function loadRe(at: usize): v128 {
  return v128.load(at);
}

export function loadIm(at: usize): v128 {
  return v128.load(at, 16);
}

export function storePair(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

export function productRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
}

export function productIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe));
}

export function squaredSize(re: v128, im: v128): v128 {
  return f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
}

/** |re| + |im| */
export function roughSize(re: v128, im: v128): v128 {
  return f64x2.add(f64x2.abs(re), f64x2.abs(im));
}

export function laneSum(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/** Stores size·e^(i·angle). The angle is taken to within π/2 of zero, and the Taylor series of half of it are doubled. */
export function storePolar(at: usize, size: v128, angle: v128): void {
  const shifted = horner(ROUNDER, angle, splat(1 / Math.PI));
  const turns = sub(shifted, splat(ROUNDER));
  const half = scaled(0.5, sub(sub(angle, scaled(PI_HEAD, turns)), scaled(PI_TAIL, turns)));
  const x = mul(half, half);
  let sine = horner(-1.0 / 39916800, x, horner(1.0 / 6227020800, x, splat(-1.0 / 1307674368000)));
  let cosine = horner(1.0 / 479001600, x, horner(-1.0 / 87178291200, x, splat(1.0 / 20922789888000)));
  sine = horner(1.0 / 120, x, horner(-1.0 / 5040, x, horner(1.0 / 362880, x, sine)));
  cosine = horner(-1.0 / 720, x, horner(1.0 / 40320, x, horner(-1.0 / 3628800, x, cosine)));
  sine = mul(half, horner(1, x, horner(-1.0 / 6, x, sine)));
  cosine = horner(1, x, horner(-0.5, x, horner(1.0 / 24, x, cosine)));
  const signed = v128.xor(size, i64x2.shl(shifted, 63));
  storePair(at, mul(signed, mul(sub(cosine, sine), add(cosine, sine))), mul(add(signed, signed), mul(sine, cosine)));
}

/** The principal argument. Adding a number's size to it halves its angle, and three halvings leave a short series. */
export function argumentOf(re: v128, im: v128): v128 {
  const square = mul(im, im);
  let x = f64x2.abs(re);
  x = add(x, f64x2.sqrt(add(mul(x, x), square)));
  x = add(x, f64x2.sqrt(add(mul(x, x), square)));
  x = add(x, f64x2.sqrt(add(mul(x, x), square)));
  const t = f64x2.div(im, x);
  const t2 = mul(t, t);
  const t4 = mul(t2, t2);
  let even = horner(1.0 / 13, t4, horner(1.0 / 17, t4, splat(1.0 / 21)));
  let odd = horner(1.0 / 11, t4, horner(1.0 / 15, t4, splat(1.0 / 19)));
  even = horner(1, t4, horner(1.0 / 5, t4, horner(1.0 / 9, t4, even)));
  odd = horner(1.0 / 3, t4, horner(1.0 / 7, t4, odd));
  const angle = mul(scaled(8, t), sub(even, mul(t2, odd)));
  const halfTurn = v128.bitselect(splat(-Math.PI), splat(Math.PI), f64x2.lt(im, splat(0)));
  return v128.bitselect(sub(halfTurn, angle), angle, f64x2.lt(re, splat(0)));
}

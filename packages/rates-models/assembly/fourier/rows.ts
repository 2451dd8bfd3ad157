// Arithmetic on rows of complex numbers, one for each node of a contour. A result may overwrite an argument.
import { scaled, splat, vectorExp } from "../../../montecarlo/assembly/vector";
import {
  add,
  laneSum,
  loadIm,
  loadRe,
  mul,
  PAIR_BYTES,
  productIm,
  productRe,
  squaredSize,
  storePair,
  storePolar,
  sub,
} from "./lanes";

let bytes: usize = 0;

/** How many numbers of each row the operations cover. It is even. */
export function setLength(count: i32): void {
  bytes = 16 * <usize>count;
}

export function rowBytes(): usize {
  return bytes;
}

/** out = α·a + re + i·im */
export function affine(out: usize, alpha: f64, a: usize, re: f64, im: f64): void {
  for (let i: usize = 0, end = bytes; i < end; i += PAIR_BYTES)
    storePair(out + i, add(scaled(alpha, loadRe(a + i)), splat(re)), add(scaled(alpha, loadIm(a + i)), splat(im)));
}

/** out = α·a + β·b */
export function combine(out: usize, alpha: f64, a: usize, beta: f64, b: usize): void {
  for (let i: usize = 0, end = bytes; i < end; i += PAIR_BYTES)
    storePair(
      out + i,
      add(scaled(alpha, loadRe(a + i)), scaled(beta, loadRe(b + i))),
      add(scaled(alpha, loadIm(a + i)), scaled(beta, loadIm(b + i))),
    );
}

/** out = a·b */
export function multiply(out: usize, a: usize, b: usize): void {
  for (let i: usize = 0, end = bytes; i < end; i += PAIR_BYTES) {
    const aRe = loadRe(a + i);
    const aIm = loadIm(a + i);
    const bRe = loadRe(b + i);
    const bIm = loadIm(b + i);
    storePair(out + i, productRe(aRe, aIm, bRe, bIm), productIm(aRe, aIm, bRe, bIm));
  }
}

/** out = α·a·b + c */
export function multiplyAdd(out: usize, alpha: f64, a: usize, b: usize, c: usize): void {
  for (let i: usize = 0, end = bytes; i < end; i += PAIR_BYTES) {
    const aRe = scaled(alpha, loadRe(a + i));
    const aIm = scaled(alpha, loadIm(a + i));
    const bRe = loadRe(b + i);
    const bIm = loadIm(b + i);
    storePair(
      out + i,
      add(productRe(aRe, aIm, bRe, bIm), loadRe(c + i)),
      add(productIm(aRe, aIm, bRe, bIm), loadIm(c + i)),
    );
  }
}

/** out = a/b */
export function divide(out: usize, a: usize, b: usize): void {
  for (let i: usize = 0, end = bytes; i < end; i += PAIR_BYTES) {
    const aRe = loadRe(a + i);
    const aIm = loadIm(a + i);
    const inverse = f64x2.div(splat(1), squaredSize(loadRe(b + i), loadIm(b + i)));
    const bRe = mul(inverse, loadRe(b + i));
    const bIm = mul(inverse, loadIm(b + i));
    storePair(out + i, add(mul(aRe, bRe), mul(aIm, bIm)), sub(mul(aIm, bRe), mul(aRe, bIm)));
  }
}

/** Below e to this power a number is 0, which keeps its products clear of the slow subnormal numbers. */
const VANISHED: f64 = -200;

/** out = exp(a) */
export function exp(out: usize, a: usize): void {
  for (let i: usize = 0, end = bytes; i < end; i += PAIR_BYTES) {
    const re = loadRe(a + i);
    storePolar(out + i, v128.andnot(vectorExp(re), f64x2.lt(re, splat(VANISHED))), loadIm(a + i));
  }
}

/** Σ Re(a·b) */
export function dot(a: usize, b: usize): f64 {
  let sum = splat(0);
  for (let i: usize = 0, end = bytes; i < end; i += PAIR_BYTES)
    sum = add(sum, productRe(loadRe(a + i), loadIm(a + i), loadRe(b + i), loadIm(b + i)));
  return laneSum(sum);
}

/** Σ |a·b| */
export function sizeDot(a: usize, b: usize): f64 {
  let sum = splat(0);
  for (let i: usize = 0, end = bytes; i < end; i += PAIR_BYTES) {
    const aRe = loadRe(a + i);
    const aIm = loadIm(a + i);
    const bRe = loadRe(b + i);
    const bIm = loadIm(b + i);
    sum = add(sum, f64x2.sqrt(squaredSize(productRe(aRe, aIm, bRe, bIm), productIm(aRe, aIm, bRe, bIm))));
  }
  return laneSum(sum);
}

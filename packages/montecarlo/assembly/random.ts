// Normal draws: xoshiro128+ (Blackman and Vigna) in four lanes, through Box–Muller in single precision.
import { ROW_BYTES, VECTOR_BYTES } from "./vector";

/** Four words of state for each of four lanes, at the start of memory. */
const STATE: usize = 16;
const HALF_ROW: usize = ROW_BYTES / 2;
const ROOT_HALF_BITS: i32 = 0x3f3504f3;
const SIGN_BIT: i32 = 1 << 31;
const TWO_TO_MINUS_31: f32 = 1.0 / 2147483648.0;

function step(c: f32, x: v128, y: v128): v128 {
  return f32x4.add(f32x4.splat(c), f32x4.mul(x, y));
}

/** √(−2 ln u), with u uniform on 31 bits, which reaches 6.6 standard deviations. */
function radiusOf(bits: v128): v128 {
  const whole = f32x4.convert_i32x4_s(i32x4.shr_u(bits, 1));
  const u = step(0.5 * TWO_TO_MINUS_31, whole, f32x4.splat(TWO_TO_MINUS_31));
  const exponent = i32x4.shr_s(i32x4.sub(u, i32x4.splat(ROOT_HALF_BITS)), 23);
  const m = i32x4.sub(u, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(m, f32x4.splat(1)), f32x4.add(m, f32x4.splat(1)));
  const s2 = f32x4.mul(s, s);
  const series = step(4, s2, step(4.0 / 3, s2, step(4.0 / 5, s2, step(4.0 / 7, s2, f32x4.splat(4.0 / 9)))));
  const twiceLog = f32x4.add(
    f32x4.mul(f32x4.convert_i32x4_s(exponent), f32x4.splat(2 * Mathf.LN2)),
    f32x4.mul(s, series),
  );
  return f32x4.sqrt(f32x4.abs(twiceLog));
}

/** Stores four singles as doubles, and their negatives half a row on if they have antithetic twins. */
function storeFour(at: usize, singles: v128, antithetic: bool): void {
  const low = f64x2.promote_low_f32x4(singles);
  const high = f64x2.promote_low_f32x4(f32x4.shuffle(singles, singles, 2, 3, 0, 1));
  v128.store(at, low);
  v128.store(at, high, VECTOR_BYTES);
  if (antithetic) {
    v128.store(at, f64x2.neg(low), HALF_ROW);
    v128.store(at + VECTOR_BYTES, f64x2.neg(high), HALF_ROW);
  }
}

export function setStateWord(index: i32, word: i32): void {
  store<i32>(STATE + 4 * index, word);
}

export function drawNormals(out: usize, antithetic: bool): void {
  const end = out + (antithetic ? HALF_ROW : ROW_BYTES);
  let s0 = v128.load(STATE);
  let s1 = v128.load(STATE, 16);
  let s2 = v128.load(STATE, 32);
  let s3 = v128.load(STATE, 48);
  for (let at = out; at < end; at += VECTOR_BYTES) {
    v128.store(at, i32x4.add(s0, s3));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));
    // Eight normals fill four vectors but need only two of bits.
    if ((at - out) & VECTOR_BYTES) at += 2 * VECTOR_BYTES;
  }
  v128.store(STATE, s0);
  v128.store(STATE, s1, 16);
  v128.store(STATE, s2, 32);
  v128.store(STATE, s3, 48);

  for (let at = out; at < end; at += 4 * VECTOR_BYTES) {
    const radius = radiusOf(v128.load(at));
    // The top bit picks the half circle, and the rest an angle in (−π/2, π/2).
    const bits = v128.load(at, VECTOR_BYTES);
    const angle = f32x4.mul(f32x4.convert_i32x4_s(i32x4.shl(bits, 1)), f32x4.splat(0.5 * Mathf.PI * TWO_TO_MINUS_31));
    const a2 = f32x4.mul(angle, angle);
    let sine = step(-1.0 / 5040, a2, step(1.0 / 362880, a2, f32x4.splat(-1.0 / 39916800)));
    sine = f32x4.mul(angle, step(1, a2, step(-1.0 / 6, a2, step(1.0 / 120, a2, sine))));
    let cosine = step(1.0 / 40320, a2, step(-1.0 / 3628800, a2, f32x4.splat(1.0 / 479001600)));
    cosine = step(1, a2, step(-0.5, a2, step(1.0 / 24, a2, step(-1.0 / 720, a2, cosine))));
    cosine = v128.xor(cosine, v128.and(bits, i32x4.splat(SIGN_BIT)));
    storeFour(at, f32x4.mul(radius, sine), antithetic);
    storeFour(at + 2 * VECTOR_BYTES, f32x4.mul(radius, cosine), antithetic);
  }
}

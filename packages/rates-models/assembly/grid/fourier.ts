// Fourier modes of the lines of a grid. Two real lines are transformed as one complex line, which fills a vector.
import { bytes, clear, get, minus, plus, put, splat, VECTOR } from "./memory";

const HALF_ROOT_THREE: f64 = 0.8660254037844386;

function swapped(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 0);
}

/** −i·x */
function quarterTurned(x: v128): v128 {
  return f64x2.mul(swapped(x), f64x2(1, -1));
}

/** The product of x and a complex number given as (re, re) and (−im, im). */
function times(x: v128, re: v128, im: v128): v128 {
  return plus(f64x2.mul(x, re), swapped(x), im);
}

/** One pass of Stockham's transform: `length` rows of `width` bytes become `radix` transforms, each of length/radix. */
function pass(to: usize, from: usize, length: i32, radix: i32, width: usize, cosine: f64, sine: f64): void {
  const gap = <usize>(length / radix) * width;
  let re: f64 = 1;
  let im: f64 = 0;
  for (const end = from + gap; from < end; to += <usize>(radix - 1) * width) {
    const re2 = re * re - im * im;
    const im2 = 2 * re * im;
    const r1 = splat(re);
    const i1 = f64x2(-im, im);
    const r2 = splat(re2);
    const i2 = f64x2(-im2, im2);
    const r3 = minus(f64x2.mul(r1, r2), i1, i2);
    const i3 = plus(f64x2.mul(r1, i2), i1, r2);
    const last = from + width;
    if (radix === 4)
      for (; from < last; from += VECTOR, to += VECTOR) {
        const a = v128.load(from);
        const b = v128.load(from + gap);
        const c = v128.load(from + 2 * gap);
        const d = v128.load(from + 3 * gap);
        const turned = quarterTurned(f64x2.sub(b, d));
        v128.store(to, f64x2.add(f64x2.add(a, c), f64x2.add(b, d)));
        v128.store(to + width, times(f64x2.add(f64x2.sub(a, c), turned), r1, i1));
        v128.store(to + 2 * width, times(f64x2.sub(f64x2.add(a, c), f64x2.add(b, d)), r2, i2));
        v128.store(to + 3 * width, times(f64x2.sub(f64x2.sub(a, c), turned), r3, i3));
      }
    else if (radix === 3)
      for (; from < last; from += VECTOR, to += VECTOR) {
        const a = v128.load(from);
        const b = v128.load(from + gap);
        const c = v128.load(from + 2 * gap);
        const middle = minus(a, splat(0.5), f64x2.add(b, c));
        const turned = f64x2.mul(swapped(f64x2.sub(b, c)), f64x2(HALF_ROOT_THREE, -HALF_ROOT_THREE));
        v128.store(to, f64x2.add(a, f64x2.add(b, c)));
        v128.store(to + width, times(f64x2.add(middle, turned), r1, i1));
        v128.store(to + 2 * width, times(f64x2.sub(middle, turned), r2, i2));
      }
    else
      for (; from < last; from += VECTOR, to += VECTOR) {
        const a = v128.load(from);
        const b = v128.load(from + gap);
        v128.store(to, f64x2.add(a, b));
        v128.store(to + width, times(f64x2.sub(a, b), r1, i1));
      }
    const turned = re * cosine - im * sine;
    im = re * sine + im * cosine;
    re = turned;
  }
}

/** Σⱼ rowⱼ·exp(−2πi·jk/nodes). Both arrays are overwritten, and the result is the one returned. */
function transform(values: usize, work: usize, nodes: i32, lines: i32, cosine: f64, sine: f64): usize {
  sine = -sine;
  for (let length = nodes, width = bytes(lines); length > 1; ) {
    const radix = length % 4 === 0 ? 4 : length % 3 === 0 ? 3 : 2;
    pass(work, values, length, radix, width, cosine, sine);
    const result = work;
    work = values;
    values = result;
    length /= radix;
    width *= <usize>radix;
    const re = cosine;
    const im = sine;
    for (let power = 1; power < radix; power++) {
      const turned = cosine * re - sine * im;
      sine = cosine * im + sine * re;
      cosine = turned;
    }
  }
  return values;
}

export function toModes(
  modes: usize,
  count: i32,
  values: usize,
  nodes: i32,
  lines: i32,
  cosine: f64,
  sine: f64,
  work: usize,
): void {
  const sums = transform(values, work, nodes, lines, cosine, sine);
  clear(modes, 2 * count * lines);
  for (let line = 0; line < lines; line += 2, modes += bytes(4 * count))
    for (let k = 0; k < count && 2 * k < nodes; k++) {
      const own = sums + bytes(k * lines + line);
      const mirror = sums + bytes((k > 0 ? nodes - k : 0) * lines + line);
      const half = k > 0 ? 1.0 : 0.5;
      put(modes, k, half * (get(own, 0) + get(mirror, 0)));
      put(modes, count + k, half * (get(own, 1) - get(mirror, 1)));
      put(modes, 2 * count + k, half * (get(own, 1) + get(mirror, 1)));
      put(modes, 3 * count + k, half * (get(mirror, 0) - get(own, 0)));
    }
}

export function fromModes(
  values: usize,
  nodes: i32,
  lines: i32,
  modes: usize,
  count: i32,
  cosine: f64,
  sine: f64,
  work: usize,
): usize {
  clear(values, nodes * lines);
  for (let line = 0; line < lines; line += 2, modes += bytes(4 * count)) {
    v128.store(values + bytes(line), f64x2(get(modes, 0), get(modes, 2 * count)));
    for (let k = 1; k < count && 2 * k < nodes; k++) {
      const real = f64x2(get(modes, k), get(modes, 2 * count + k));
      const imaginary = quarterTurned(f64x2(get(modes, count + k), get(modes, 3 * count + k)));
      v128.store(values + bytes(k * lines + line), f64x2.mul(splat(0.5), f64x2.add(real, imaginary)));
      v128.store(values + bytes((nodes - k) * lines + line), f64x2.mul(splat(0.5), f64x2.sub(real, imaginary)));
    }
  }
  return transform(values, work, nodes, lines, cosine, sine);
}

export function shiftModes(modes: usize, count: i32, lines: i32, cosine: f64, sine: f64): void {
  const width = bytes(count);
  const leapRe = splat(cosine * cosine - sine * sine);
  const leapIm = splat(2 * cosine * sine);
  let re = f64x2(1, cosine);
  let im = f64x2(0, sine);
  for (let k: usize = 0; k < width; k += VECTOR) {
    for (let line = 0, at = modes + k; line < lines; line++, at += 2 * width) {
      const x = v128.load(at);
      const y = v128.load(at + width);
      v128.store(at, minus(f64x2.mul(x, re), y, im));
      v128.store(at + width, plus(f64x2.mul(x, im), y, re));
    }
    const turned = minus(f64x2.mul(re, leapRe), im, leapIm);
    im = plus(f64x2.mul(re, leapIm), im, leapRe);
    re = turned;
  }
}

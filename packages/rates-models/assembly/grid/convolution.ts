// Sums against a normal density, between two even grids.
import { add, bytes, clear, firstNonZero, get, lastNonZero, plus, put, splat, VECTOR } from "./memory";

const INVERSE_ROOT_TWO_PI: f64 = 0.3989422804014327;
/** Rounding grows with the square of the length of a recurrence, so it starts afresh after this many weights. */
const RUN: i32 = 64;

/** Writes the density at `count` distances that rise by 1. Each weight is the last times a ratio, and so is each ratio. */
function density(out: usize, first: f64, count: i32, deviation: f64, bend: f64): void {
  const precision = 1 / (deviation * deviation);
  const squared = bend * bend;
  const growth = splat(squared * squared);
  for (let done = 0; done < count; done += RUN) {
    const distance = first + <f64>done;
    const weight = (Math.exp(-0.5 * precision * distance * distance) * INVERSE_ROOT_TWO_PI) / deviation;
    const ratio = Math.exp(-precision * (distance + 0.5));
    let weights = f64x2(weight, weight * ratio);
    let ratios = f64x2.mul(splat(ratio * ratio * bend), f64x2(1, squared));
    for (let at = out + bytes(done), end = out + bytes(min(done + RUN, count)); at < end; at += VECTOR) {
      v128.store(at, weights);
      weights = f64x2.mul(weights, ratios);
      ratios = f64x2.mul(ratios, growth);
    }
  }
}

/** Between grids of one spacing every node has the same weights. Node i of `out` lies at i + offset among the `values`. */
function slide(
  out: usize,
  targets: i32,
  values: usize,
  sources: i32,
  offset: f64,
  deviation: f64,
  reach: f64,
  work: usize,
): void {
  const lead = <i32>Math.ceil(offset - reach);
  const taps = <i32>Math.floor(offset + reach) - lead + 1;
  const low = firstNonZero(values, sources);
  const high = lastNonZero(values, sources);
  const from = max(low - lead - taps + 1, 0);
  const to = min(high - lead + 1, targets);
  clear(out, targets);
  if (high < low || to <= from) return;
  density(work, <f64>lead - offset, taps, deviation, Math.exp(-1 / (deviation * deviation)));
  const padded = work + bytes(taps + 2);
  const length = to - from + taps + 8;
  const first = max(low, from + lead);
  clear(padded, length);
  memory.copy(
    padded + bytes(first - from - lead),
    values + bytes(first),
    bytes(min(high + 1, from + lead + length) - first),
  );
  for (let i = from; i < to; i += 8) {
    let s0 = splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let w = work, end = work + bytes(taps), at = padded + bytes(i - from); w < end; w += 8, at += 8) {
      const weight = v128.load64_splat(w);
      s0 = plus(s0, weight, v128.load(at));
      s1 = plus(s1, weight, v128.load(at, 16));
      s2 = plus(s2, weight, v128.load(at, 32));
      s3 = plus(s3, weight, v128.load(at, 48));
    }
    const at = out + bytes(i);
    v128.store(at, s0);
    v128.store(at, s1, 16);
    v128.store(at, s2, 32);
    v128.store(at, s3, 48);
  }
}

export function convolve(
  earlier: usize,
  earlierNodes: i32,
  later: usize,
  laterNodes: i32,
  offset: f64,
  ratio: f64,
  deviation: f64,
  reach: f64,
  forward: bool,
  work: usize,
): void {
  if (ratio === 1) {
    if (forward) slide(later, laterNodes, earlier, earlierNodes, -offset, deviation, reach, work);
    else slide(earlier, earlierNodes, later, laterNodes, offset, deviation, reach, work);
    return;
  }
  if (forward) clear(later, laterNodes);
  const low = forward ? 0 : firstNonZero(later, laterNodes);
  const high = forward ? laterNodes - 1 : lastNonZero(later, laterNodes);
  const bend = Math.exp(-1 / (deviation * deviation));
  for (let i = 0; i < earlierNodes; i++) {
    const mass = get(earlier, i);
    if (forward && mass === 0) continue;
    const centre = offset + ratio * <f64>i;
    const from = <i32>Math.max(Math.ceil(centre - reach), <f64>low);
    const taps = <i32>Math.min(Math.floor(centre + reach), <f64>high) - from + 1;
    density(work, <f64>from - centre, taps, deviation, bend);
    const values = later + bytes(from);
    if (forward) {
      for (let j = 0; j < taps; j++) add(values, j, mass * get(work, j));
      continue;
    }
    let sums = splat(0);
    let j = 0;
    for (; j + 1 < taps; j += 2) sums = plus(sums, v128.load(work + bytes(j)), v128.load(values + bytes(j)));
    const last = j < taps ? get(work, j) * get(values, j) : 0;
    put(earlier, i, f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + last);
  }
}

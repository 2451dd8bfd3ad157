// The choice among smooth candidates, on each line of a grid. Near a boundary the results are not point values, but those
// whose plain sums against a smooth function are right in spite of the kink.
import { add, bytes, clear, get, put } from "./memory";
import { edgeWeights, POINTS, polynomialThrough, REACH, weightsAt } from "./stencil";

// The fields of a crossing. Each line starts with one in cell −1, which names its first winner.
const LINE: i32 = 0;
const CELL: i32 = 1;
const PLACE: i32 = 2;
const LEFT: i32 = 3;
const RIGHT: i32 = 4;
const SLOPE: i32 = 5;
const DENSITY: i32 = 6;
const CROSSING_BYTES: usize = 56;

/** A cell is searched for candidates that win only inside it, down to this many halvings. */
const DEEPEST: i32 = 4;

const GAINS: usize = memory.data(8 * POINTS, 16);
const POLYNOMIAL: usize = memory.data(8 * POINTS, 16);
const WEIGHTS: usize = memory.data(8 * POINTS, 16);

// The choice in hand.
let candidates: usize = 0;
let signs: usize = 0;
let count: i32 = 0;
let size: i32 = 0;
let stride: i32 = 0;
let values: usize = 0;
let next: usize = 0;
let end: usize = 0;

function hasStencil(cell: i32, nodes: i32): bool {
  return cell >= REACH - 1 && cell < nodes - REACH;
}

function record(line: i32, cell: i32, place: f64, left: i32, right: i32, slope: f64): void {
  put(next, LINE, <f64>line);
  put(next, CELL, <f64>cell);
  put(next, PLACE, place);
  put(next, LEFT, <f64>left);
  put(next, RIGHT, <f64>right);
  put(next, SLOPE, slope);
  put(next, DENSITY, 0);
  next += CROSSING_BYTES;
}

/** The value of WEIGHTS on the stencil that starts at an index. */
function weighed(array: usize, first: i32, step: i32): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < POINTS; j++) sum += get(WEIGHTS, j) * get(array, first + j * step);
  return sum;
}

function winnerAt(first: i32, place: f64): i32 {
  weightsAt(WEIGHTS, place);
  let winner = 0;
  let best = weighed(candidates, first, stride);
  for (let c = 1; c < count; c++) {
    const value = weighed(candidates, c * size + first, stride);
    if (get(signs, c) * (value - best) > 0) {
      best = value;
      winner = c;
    }
  }
  return winner;
}

let slopeFound: f64 = 0;

/** POLYNOMIAL at a place, with its slope left in `slopeFound`. */
function evaluate(place: f64): f64 {
  let value: f64 = 0;
  let slope: f64 = 0;
  for (let m = POINTS - 1; m >= 0; m--) {
    slope = slope * place + value;
    value = value * place + get(POLYNOMIAL, m);
  }
  slopeFound = slope;
  return value;
}

/** The root of POLYNOMIAL between two places, by Newton's steps, or by halving where one would leave the bracket. */
function rootBetween(low: f64, high: f64): f64 {
  const atLow = evaluate(low);
  const atHigh = evaluate(high);
  if (!(atLow * atHigh < 0)) return Math.abs(atLow) <= Math.abs(atHigh) ? low : high;
  let place = low + ((high - low) * atLow) / (atLow - atHigh);
  for (let round = 0; round < 30; round++) {
    const value = evaluate(place);
    if (value * atLow > 0) low = place;
    else high = place;
    const move = value / slopeFound;
    place -= move;
    if (!(place >= low && place <= high)) place = (low + high) / 2;
    else if (Math.abs(move) < 1e-7) break;
  }
  return place;
}

/** Corrects the values for the change from the winner at `low` to that at `high`, in a cell. */
function cross(line: i32, cell: i32, left: i32, right: i32, low: f64, high: f64, depth: i32): void {
  const first = (cell + 1 - REACH) * stride + line;
  for (let j = 0, at = first; j < POINTS; j++, at += stride)
    put(GAINS, j, get(candidates, right * size + at) - get(candidates, left * size + at));
  polynomialThrough(POLYNOMIAL, GAINS);
  const place = rootBetween(low, high);
  const between = count > 2 && depth < DEEPEST && next < end ? winnerAt(first, place) : left;
  if (between !== left && between !== right) {
    cross(line, cell, left, between, low, place, depth + 1);
    cross(line, cell, between, right, place, high, depth + 1);
    return;
  }
  evaluate(place);
  edgeWeights(WEIGHTS, place);
  for (let j = 0; j < POINTS; j++) add(values, first + j * stride, get(WEIGHTS, j) * get(GAINS, j));
  record(line, cell, place, left, right, slopeFound);
}

export function choose(
  out: usize,
  candidatesAt: usize,
  candidateCount: i32,
  candidateSize: i32,
  signsAt: usize,
  nodes: i32,
  lines: i32,
  winners: usize,
  crossings: usize,
): i32 {
  candidates = candidatesAt;
  signs = signsAt;
  count = candidateCount;
  size = candidateSize;
  stride = lines;
  values = out;
  next = crossings;
  end = crossings + <usize>lines * CROSSING_BYTES * 64;
  const length = bytes(nodes * lines);
  memory.copy(out, candidatesAt, length);
  memory.fill(winners, 0, length);
  for (let c = 1; c < candidateCount; c++) {
    const sign = f64x2.splat(get(signsAt, c));
    const name = i64x2.splat(<i64>c);
    const candidate = candidatesAt + bytes(c * candidateSize);
    for (let at: usize = 0; at < length; at += 16) {
      const value = v128.load(candidate + at);
      const best = v128.load(out + at);
      const wins = f64x2.gt(f64x2.mul(sign, f64x2.sub(value, best)), f64x2.splat(0));
      v128.store(out + at, v128.bitselect(value, best, wins));
      v128.store(winners + at, v128.bitselect(name, v128.load(winners + at), wins));
    }
  }
  for (let line = 0; line < lines; line++) {
    let left = load<i32>(winners + bytes(line));
    record(line, -1, 0, left, left, 0);
    for (let cell = 0, at = winners + bytes(lines + line); cell + 1 < nodes; cell++, at += bytes(lines)) {
      const right = load<i32>(at);
      if (right === left) continue;
      if (hasStencil(cell, nodes)) cross(line, cell, left, right, -0.5, 0.5, 0);
      else record(line, cell, 0, left, right, 0);
      left = right;
    }
  }
  return <i32>((next - crossings) / CROSSING_BYTES);
}

export function share(
  out: usize,
  masses: usize,
  candidate: i32,
  nodes: i32,
  lines: i32,
  crossings: usize,
  crossingCount: i32,
): void {
  clear(out, nodes * lines);
  for (let k = 0; k < crossingCount; k++, crossings += CROSSING_BYTES) {
    const line = <i32>get(crossings, LINE);
    const cell = <i32>get(crossings, CELL);
    const wins = <i32>get(crossings, RIGHT) === candidate;
    if (wins) {
      const following = crossings + CROSSING_BYTES;
      const last = k + 1 < crossingCount && get(following, CELL) >= 0 ? <i32>get(following, CELL) : nodes - 1;
      for (let at = (cell + 1) * lines + line; at <= last * lines + line; at += lines) add(out, at, get(masses, at));
    }
    if (!hasStencil(cell, nodes) || !(wins || <i32>get(crossings, LEFT) === candidate)) continue;
    const first = (cell + 1 - REACH) * lines + line;
    weightsAt(WEIGHTS, get(crossings, PLACE));
    put(crossings, DENSITY, weighed(masses, first, lines));
    edgeWeights(WEIGHTS, get(crossings, PLACE));
    for (let j = 0, at = first; j < POINTS; j++, at += lines)
      add(out, at, (wins ? 1 : -1) * get(WEIGHTS, j) * get(masses, at));
  }
}

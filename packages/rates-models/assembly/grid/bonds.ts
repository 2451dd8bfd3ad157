// Bond prices on a grid. Each is exp(level + across·(z − shear·y) + along·y): a factor of the node times one of the line.
import { multiply } from "./matrix";
import { add, bytes, clear, firstNonZero, get, lastNonZero, put, splat, VECTOR } from "./memory";

const VALUE: i32 = 0;
const LEVEL: i32 = 1;
const ACROSS: i32 = 2;
const ALONG: i32 = 3;
const BOND_BYTES: usize = 32;
/** How many bonds go into one product of matrices. */
const BATCH: i32 = 16;

// The fields of a grid, which the coordinates of its lines follow.
const FIRST: i32 = 0;
const STEP: i32 = 1;
const SHEAR: i32 = 2;
const LINES: i32 = 4;

/** Writes a bond's factor for the nodes from `from` until `to`. A grid whose step is 0 lists its nodes after its lines. */
function nodeFactors(out: usize, bond: usize, grid: usize, lines: i32, from: i32, to: i32): void {
  const across = get(bond, ACROSS);
  const step = get(grid, STEP);
  if (step === 0) {
    for (let i = from; i < to; i++) put(out, i, Math.exp(get(bond, LEVEL) + across * get(grid, LINES + lines + i)));
    return;
  }
  const start = Math.exp(get(bond, LEVEL) + across * (get(grid, FIRST) + step * <f64>from));
  const ratio = Math.exp(across * step);
  const leap = splat(ratio * ratio * ratio * ratio);
  let near = f64x2(start, start * ratio);
  let far = f64x2.mul(near, splat(ratio * ratio));
  // It writes up to three values too many, for which every array has room.
  for (let at = out + bytes(from), end = out + bytes(to); at < end; at += 2 * VECTOR) {
    v128.store(at, near);
    v128.store(at + VECTOR, far);
    near = f64x2.mul(near, leap);
    far = f64x2.mul(far, leap);
  }
}

function lineFactors(out: usize, bond: usize, grid: usize, lines: i32, size: f64): void {
  const slope = get(bond, ALONG) - get(bond, ACROSS) * get(grid, SHEAR);
  for (let l = 0; l < lines; l++) {
    const y = get(grid, LINES + l);
    put(out, l, l > 0 && y === get(grid, LINES + l - 1) ? get(out, l - 1) : size * Math.exp(slope * y));
  }
}

export function addBonds(out: usize, bonds: usize, count: i32, grid: usize, nodes: i32, lines: i32, work: usize): void {
  if (lines === 1) {
    for (let m = 0; m < count; m++, bonds += BOND_BYTES) {
      nodeFactors(work, bonds, grid, 1, 0, nodes);
      const value = splat(get(bonds, VALUE));
      for (let at: usize = 0; at < bytes(nodes); at += VECTOR)
        v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(value, v128.load(work + at))));
    }
    return;
  }
  const byNode = work + bytes(BATCH * lines);
  for (; count > 0; count -= BATCH) {
    const batch = min(count, BATCH);
    for (let m = 0; m < batch; m++, bonds += BOND_BYTES) {
      lineFactors(work + bytes(m * lines), bonds, grid, lines, get(bonds, VALUE));
      nodeFactors(byNode + bytes(m * nodes), bonds, grid, lines, 0, nodes);
    }
    multiply(out, byNode, work, nodes, batch, lines, 1, nodes);
  }
}

function integrateOnLine(
  sums: usize,
  masses: usize,
  bonds: usize,
  count: i32,
  grid: usize,
  nodes: i32,
  work: usize,
): void {
  const from = firstNonZero(masses, nodes);
  const to = lastNonZero(masses, nodes) + 1;
  for (let m = 0; m < count; m++, bonds += BOND_BYTES) {
    nodeFactors(work, bonds, grid, 1, from, to);
    let sum: f64 = 0;
    let moment: f64 = 0;
    for (let i = from; i < to; i++) {
      const term = get(masses, i) * get(work, i);
      sum += term;
      moment += term * <f64>i;
    }
    put(sums, m, sum);
    put(sums, count + m, get(grid, FIRST) * sum + get(grid, STEP) * moment);
  }
}

export function integrateBonds(
  sums: usize,
  masses: usize,
  bonds: usize,
  count: i32,
  grid: usize,
  nodes: i32,
  lines: i32,
  work: usize,
): void {
  if (lines === 1) {
    integrateOnLine(sums, masses, bonds, count, grid, nodes, work);
    return;
  }
  const byLine = work + bytes(BATCH * lines);
  const byNode = byLine + bytes(lines);
  clear(sums, 2 * count);
  for (let done = 0; done < count; done += BATCH, bonds += <usize>BATCH * BOND_BYTES) {
    const batch = min(count - done, BATCH);
    for (let m = 0; m < batch; m++)
      nodeFactors(byNode + bytes(m * nodes), bonds + <usize>m * BOND_BYTES, grid, lines, 0, nodes);
    clear(work, batch * lines);
    multiply(work, byNode, masses, batch, nodes, lines, nodes, 1);
    for (let m = 0; m < batch; m++) {
      lineFactors(byLine, bonds + <usize>m * BOND_BYTES, grid, lines, 1);
      for (let l = 0; l < lines; l++) add(sums, done + m, get(work, m * lines + l) * get(byLine, l));
    }
  }
}

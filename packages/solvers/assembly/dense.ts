// Small dense complex systems, stored by rows. A vector holds one number: its real part, then its imaginary part.

const COMPLEX_BYTES: usize = 16;

function swapped(x: v128): v128 {
  return f64x2.shuffle(x, x, 1, 0);
}

function realParts(x: v128): v128 {
  return f64x2.shuffle(x, x, 0, 0);
}

/** (−im, im), so that x·y = realParts(x)·y + imaginaryParts(x)·swapped(y). */
function imaginaryParts(x: v128): v128 {
  return f64x2.shuffle(f64x2.neg(x), x, 1, 3);
}

function product(x: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(realParts(x), y), f64x2.mul(imaginaryParts(x), swapped(y)));
}

/** Σ a·x, from the lane-wise sums of a·x and of a·swapped(x). */
function dotOf(straight: v128, crossed: v128): v128 {
  return f64x2.add(f64x2.shuffle(straight, crossed, 0, 2), f64x2.shuffle(f64x2.neg(straight), crossed, 1, 3));
}

/** out = a·x + (bRe + i·bIm)·y, for `count` real numbers x and y. */
export function combineReal(out: usize, count: usize, a: f64, x: usize, bRe: f64, bIm: f64, y: usize): void {
  const first = f64x2(a, 0);
  const second = f64x2(bRe, bIm);
  for (let i: usize = 0; i < 8 * count; i += 8)
    v128.store(
      out + 2 * i,
      f64x2.add(f64x2.mul(first, v128.load64_splat(x + i)), f64x2.mul(second, v128.load64_splat(y + i))),
    );
}

// Each row has a record: where it came from, as an offset in bytes, and its scale.
const SCALE: usize = 8;

function recordRows(matrix: usize, width: usize, records: usize): void {
  for (let i: usize = 0, row = matrix; i < width; i += COMPLEX_BYTES, row += width) {
    let sum = f64x2.splat(0);
    for (let at = row; at < row + width; at += COMPLEX_BYTES) sum = f64x2.add(sum, f64x2.abs(v128.load(at)));
    store<usize>(records + i, i);
    store<f64>(records + i, 1 / f64x2.extract_lane(sum, 0), SCALE);
  }
}

function exchange(a: usize, b: usize): void {
  const kept = v128.load(a);
  v128.store(a, v128.load(b));
  v128.store(b, kept);
}

/** Brings to `top` the row whose entry in the column is largest against that row's own scale. */
function pivot(top: usize, column: usize, width: usize, records: usize): void {
  let best = top;
  let bestRecord = column;
  let largest: f64 = 0;
  for (let i = column, row = top; i < width; i += COMPLEX_BYTES, row += width) {
    const entry = (abs(load<f64>(row + column)) + abs(load<f64>(row + column, 8))) * load<f64>(records + i, SCALE);
    if (entry > largest) {
      largest = entry;
      best = row;
      bestRecord = i;
    }
  }
  if (best === top) return;
  for (let j: usize = 0; j < width; j += COMPLEX_BYTES) exchange(top + j, best + j);
  exchange(records + column, records + bestRecord);
}

/** Two rows at a time halve the loads of the pivot's row. An odd row out is paired with itself, and a factor of 0. */
function eliminate(top: usize, column: usize, width: usize, end: usize): void {
  const re = load<f64>(top + column);
  const im = load<f64>(top + column, 8);
  const inverse = f64x2.div(f64x2(re, -im), f64x2.splat(re * re + im * im));
  v128.store(top + column, inverse);
  for (let first = top + width; first < end; first += 2 * width) {
    const isPair = first + width < end;
    const second = isPair ? first + width : first;
    const a = product(inverse, v128.load(first + column));
    const b = isPair ? product(inverse, v128.load(second + column)) : f64x2.splat(0);
    v128.store(second + column, b);
    v128.store(first + column, a);
    const aRe = realParts(a);
    const aIm = imaginaryParts(a);
    const bRe = realParts(b);
    const bIm = imaginaryParts(b);
    for (let j = column + COMPLEX_BYTES; j < width; j += COMPLEX_BYTES) {
      const x = v128.load(top + j);
      const y = swapped(x);
      v128.store(first + j, f64x2.sub(v128.load(first + j), f64x2.add(f64x2.mul(aRe, x), f64x2.mul(aIm, y))));
      v128.store(second + j, f64x2.sub(v128.load(second + j), f64x2.add(f64x2.mul(bRe, x), f64x2.mul(bIm, y))));
    }
  }
}

/** Gaussian elimination in place, with scaled partial pivoting. The pivots are left inverted. */
export function factorDense(matrix: usize, size: usize, records: usize): void {
  const width = size * COMPLEX_BYTES;
  recordRows(matrix, width, records);
  for (let column: usize = 0, top = matrix; column < width; column += COMPLEX_BYTES, top += width) {
    pivot(top, column, width, records);
    eliminate(top, column, width, matrix + size * width);
  }
}

/** Each sweep takes two rows at a time, which halves the loads of the solution. */
function substituteForward(matrix: usize, size: usize, records: usize, right: usize, out: usize): void {
  const width = size * COMPLEX_BYTES;
  v128.store(out, v128.load(right + load<usize>(records)));
  for (let i = (size & 1) * COMPLEX_BYTES; i < width; i += 2 * COMPLEX_BYTES) {
    const first = matrix + i * size;
    const second = first + width;
    let a = f64x2.splat(0);
    let aCrossed = a;
    let b = a;
    let bCrossed = a;
    for (let j: usize = 0; j < i; j += COMPLEX_BYTES) {
      const x = v128.load(out + j);
      a = f64x2.add(a, f64x2.mul(v128.load(first + j), x));
      aCrossed = f64x2.add(aCrossed, f64x2.mul(v128.load(first + j), swapped(x)));
      b = f64x2.add(b, f64x2.mul(v128.load(second + j), x));
      bCrossed = f64x2.add(bCrossed, f64x2.mul(v128.load(second + j), swapped(x)));
    }
    a = f64x2.sub(v128.load(right + load<usize>(records + i)), dotOf(a, aCrossed));
    b = f64x2.sub(v128.load(right + load<usize>(records + i, COMPLEX_BYTES)), dotOf(b, bCrossed));
    v128.store(out + i, a);
    v128.store(out + i, f64x2.sub(b, product(v128.load(second + i), a)), COMPLEX_BYTES);
  }
}

function substituteBack(matrix: usize, size: usize, right: usize, out: usize): void {
  const width = size * COMPLEX_BYTES;
  const last = width - COMPLEX_BYTES;
  if (size & 1) v128.store(out + last, product(v128.load(matrix + last * size + last), v128.load(right + last)));
  for (let solved = (size & ~1) * COMPLEX_BYTES; solved > 0; solved -= 2 * COMPLEX_BYTES) {
    const i = solved - COMPLEX_BYTES;
    const next = i - COMPLEX_BYTES;
    const first = matrix + i * size;
    const second = first - width;
    let a = f64x2.splat(0);
    let aCrossed = a;
    let b = a;
    let bCrossed = a;
    for (let j = last; j > i; j -= COMPLEX_BYTES) {
      const x = v128.load(out + j);
      a = f64x2.add(a, f64x2.mul(v128.load(first + j), x));
      aCrossed = f64x2.add(aCrossed, f64x2.mul(v128.load(first + j), swapped(x)));
      b = f64x2.add(b, f64x2.mul(v128.load(second + j), x));
      bCrossed = f64x2.add(bCrossed, f64x2.mul(v128.load(second + j), swapped(x)));
    }
    a = product(v128.load(first + i), f64x2.sub(v128.load(right + i), dotOf(a, aCrossed)));
    b = f64x2.sub(f64x2.sub(v128.load(right + next), dotOf(b, bCrossed)), product(v128.load(second + i), a));
    v128.store(out + i, a);
    v128.store(out + next, product(v128.load(second + next), b));
  }
}

/** Overwrites `values` with the solution of a factored system. `work` is as long. */
export function solveDense(matrix: usize, size: usize, records: usize, values: usize, work: usize): void {
  substituteForward(matrix, size, records, values, work);
  substituteBack(matrix, size, work, values);
}

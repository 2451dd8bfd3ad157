/** A dense linear system that is factored once and solved many times. If `isReal`, the imaginary parts are not read. */
export interface DenseSystem {
  readonly size: number;
  isReal: boolean;
  /** The matrix by rows, and then its LU factors with the pivots inverted. */
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** Where each row of the factors came from. */
  readonly order: Int32Array;
  readonly rowScales: Float64Array;
}

export function denseSystem(size: number): DenseSystem {
  const [re, im] = [new Float64Array(size * size), new Float64Array(size * size)];
  return { size, isReal: true, re, im, order: new Int32Array(size), rowScales: new Float64Array(size) };
}

function swapRows(values: Float64Array, a: number, b: number, size: number): void {
  for (let j = 0; j < size; j++) {
    const kept = values[a + j];
    values[a + j] = values[b + j];
    values[b + j] = kept;
  }
}

/** Brings to row k the row whose entry in column k is largest against that row's own scale. */
function pivot({ size, isReal, re, im, order, rowScales }: DenseSystem, k: number): void {
  let best = k;
  let largest = 0;
  for (let i = k; i < size; i++) {
    const entry = (Math.abs(re[i * size + k]) + (isReal ? 0 : Math.abs(im[i * size + k]))) * rowScales[order[i]];
    if (entry > largest) {
      largest = entry;
      best = i;
    }
  }
  if (best === k) return;
  swapRows(re, k * size, best * size, size);
  if (!isReal) swapRows(im, k * size, best * size, size);
  const kept = order[k];
  order[k] = order[best];
  order[best] = kept;
}

function eliminateReal({ size, re }: DenseSystem, k: number): void {
  const top = k * size;
  const inverse = 1 / re[top + k];
  re[top + k] = inverse;
  for (let row = top + size; row < size * size; row += size) {
    const factor = re[row + k] * inverse;
    re[row + k] = factor;
    if (factor !== 0) for (let j = k + 1; j < size; j++) re[row + j] -= factor * re[top + j];
  }
}

function eliminateComplex({ size, re, im }: DenseSystem, k: number): void {
  const top = k * size;
  const square = re[top + k] ** 2 + im[top + k] ** 2;
  const inverseRe = re[top + k] / square;
  const inverseIm = -im[top + k] / square;
  re[top + k] = inverseRe;
  im[top + k] = inverseIm;
  // Two rows at a time halve the loads of the pivot's row. An odd row out is paired with itself, and a factor of 0.
  for (let first = top + size; first < size * size; first += 2 * size) {
    const isPair = first + size < size * size;
    const second = isPair ? first + size : first;
    const aRe = re[first + k] * inverseRe - im[first + k] * inverseIm;
    const aIm = re[first + k] * inverseIm + im[first + k] * inverseRe;
    const bRe = isPair ? re[second + k] * inverseRe - im[second + k] * inverseIm : 0;
    const bIm = isPair ? re[second + k] * inverseIm + im[second + k] * inverseRe : 0;
    re[second + k] = bRe;
    im[second + k] = bIm;
    re[first + k] = aRe;
    im[first + k] = aIm;
    if (aRe === 0 && aIm === 0 && bRe === 0 && bIm === 0) continue;
    for (let j = k + 1; j < size; j++) {
      const x = re[top + j];
      const y = im[top + j];
      re[first + j] -= aRe * x - aIm * y;
      im[first + j] -= aRe * y + aIm * x;
      re[second + j] -= bRe * x - bIm * y;
      im[second + j] -= bRe * y + bIm * x;
    }
  }
}

/** Gaussian elimination in place, with scaled partial pivoting. */
export function factor(system: DenseSystem): void {
  const { size, isReal, re, order, rowScales } = system;
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let j = i * size; j < (i + 1) * size; j++) sum += Math.abs(re[j]);
    rowScales[i] = 1 / sum;
    order[i] = i;
  }
  for (let k = 0; k < size; k++) {
    pivot(system, k);
    if (isReal) eliminateReal(system, k);
    else eliminateComplex(system, k);
  }
}

export function solveReal({ size, re, order }: DenseSystem, right: Float64Array, out: Float64Array): void {
  for (let i = 0, row = 0; i < size; i++, row += size) {
    let sum = right[order[i]];
    for (let j = 0; j < i; j++) sum -= re[row + j] * out[j];
    out[i] = sum;
  }
  for (let i = size - 1, row = i * size; i >= 0; i--, row -= size) {
    let sum = out[i];
    for (let j = size - 1; j > i; j--) sum -= re[row + j] * out[j];
    out[i] = sum * re[row + i];
  }
}

/** Each sweep takes two rows at a time, which halves the loads of the solution. */
export function solveComplex(
  { size, re, im, order }: DenseSystem,
  rightRe: Float64Array,
  rightIm: Float64Array,
  outRe: Float64Array,
  outIm: Float64Array,
): void {
  const single = size % 2;
  outRe[0] = rightRe[order[0]];
  outIm[0] = rightIm[order[0]];
  for (let i = single; i < size; i += 2) {
    const first = i * size;
    const second = first + size;
    let aRe = rightRe[order[i]];
    let aIm = rightIm[order[i]];
    let bRe = rightRe[order[i + 1]];
    let bIm = rightIm[order[i + 1]];
    for (let j = 0; j < i; j++) {
      const x = outRe[j];
      const y = outIm[j];
      aRe -= re[first + j] * x - im[first + j] * y;
      aIm -= re[first + j] * y + im[first + j] * x;
      bRe -= re[second + j] * x - im[second + j] * y;
      bIm -= re[second + j] * y + im[second + j] * x;
    }
    outRe[i] = aRe;
    outIm[i] = aIm;
    outRe[i + 1] = bRe - (re[second + i] * aRe - im[second + i] * aIm);
    outIm[i + 1] = bIm - (re[second + i] * aIm + im[second + i] * aRe);
  }
  for (let i = size - 1; i >= 0; i -= 2) {
    // An odd row out at the top is paired with itself.
    const next = Math.max(i - 1, 0);
    const first = i * size;
    const second = next * size;
    let aRe = outRe[i];
    let aIm = outIm[i];
    let bRe = outRe[next];
    let bIm = outIm[next];
    for (let j = size - 1; j > i; j--) {
      const x = outRe[j];
      const y = outIm[j];
      aRe -= re[first + j] * x - im[first + j] * y;
      aIm -= re[first + j] * y + im[first + j] * x;
      bRe -= re[second + j] * x - im[second + j] * y;
      bIm -= re[second + j] * y + im[second + j] * x;
    }
    const x = aRe * re[first + i] - aIm * im[first + i];
    const y = aRe * im[first + i] + aIm * re[first + i];
    bRe -= re[second + i] * x - im[second + i] * y;
    bIm -= re[second + i] * y + im[second + i] * x;
    outRe[next] = bRe * re[second + next] - bIm * im[second + next];
    outIm[next] = bRe * im[second + next] + bIm * re[second + next];
    outRe[i] = x;
    outIm[i] = y;
  }
}

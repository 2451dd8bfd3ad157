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
  for (let row = top + size; row < size * size; row += size) {
    const factorRe = re[row + k] * inverseRe - im[row + k] * inverseIm;
    const factorIm = re[row + k] * inverseIm + im[row + k] * inverseRe;
    re[row + k] = factorRe;
    im[row + k] = factorIm;
    if (factorRe === 0 && factorIm === 0) continue;
    for (let j = k + 1; j < size; j++) {
      const aboveRe = re[top + j];
      const aboveIm = im[top + j];
      re[row + j] -= factorRe * aboveRe - factorIm * aboveIm;
      im[row + j] -= factorRe * aboveIm + factorIm * aboveRe;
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

export function solveComplex(
  { size, re, im, order }: DenseSystem,
  rightRe: Float64Array,
  rightIm: Float64Array,
  outRe: Float64Array,
  outIm: Float64Array,
): void {
  for (let i = 0, row = 0; i < size; i++, row += size) {
    let sumRe = rightRe[order[i]];
    let sumIm = rightIm[order[i]];
    for (let j = 0; j < i; j++) {
      sumRe -= re[row + j] * outRe[j] - im[row + j] * outIm[j];
      sumIm -= re[row + j] * outIm[j] + im[row + j] * outRe[j];
    }
    outRe[i] = sumRe;
    outIm[i] = sumIm;
  }
  for (let i = size - 1, row = i * size; i >= 0; i--, row -= size) {
    let sumRe = outRe[i];
    let sumIm = outIm[i];
    for (let j = size - 1; j > i; j--) {
      sumRe -= re[row + j] * outRe[j] - im[row + j] * outIm[j];
      sumIm -= re[row + j] * outIm[j] + im[row + j] * outRe[j];
    }
    outRe[i] = sumRe * re[row + i] - sumIm * im[row + i];
    outIm[i] = sumRe * im[row + i] + sumIm * re[row + i];
  }
}

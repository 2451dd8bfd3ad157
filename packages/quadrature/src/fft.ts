/** A sequence of complex numbers, as two arrays of one length. */
export interface ComplexSequence {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

const rootsByLength: Map<number, ComplexSequence> = new Map();

function sequenceOf(length: number): ComplexSequence {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

/** e^(−2πik/n) for k < n/2. */
function rootsOfUnity(n: number): ComplexSequence {
  let roots = rootsByLength.get(n);
  if (!roots) {
    roots = sequenceOf(n >> 1);
    for (let k = 0; k < n >> 1; k++) {
      roots.re[k] = Math.cos((2 * Math.PI * k) / n);
      roots.im[k] = -Math.sin((2 * Math.PI * k) / n);
    }
    rootsByLength.set(n, roots);
  }
  return roots;
}

function reverseBits(values: Float64Array): void {
  for (let i = 1, j = 0; i < values.length; i++) {
    let bit = values.length >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) {
      const kept = values[i];
      values[i] = values[j];
      values[j] = kept;
    }
  }
}

/** Cooley and Tukey's transform in place, for a power of two. Swapping the arrays gives n times the inverse. */
function butterflies(re: Float64Array, im: Float64Array): void {
  const n = re.length;
  const roots = rootsOfUnity(n);
  reverseBits(re);
  reverseBits(im);
  for (let half = 1, stride = n >> 1; half < n; half *= 2, stride >>= 1)
    for (let k = 0; k < half; k++) {
      const cos = roots.re[k * stride];
      const sin = roots.im[k * stride];
      for (let low = k; low < n; low += 2 * half) {
        const high = low + half;
        const turnedRe = re[high] * cos - im[high] * sin;
        const turnedIm = re[high] * sin + im[high] * cos;
        re[high] = re[low] - turnedRe;
        im[high] = im[low] - turnedIm;
        re[low] += turnedRe;
        im[low] += turnedIm;
      }
    }
}

function lengthOf({ re, im }: ComplexSequence): number {
  if (re.length !== im.length || re.length === 0)
    throw new RangeError(`re and im must have one length of at least 1, got ${re.length} and ${im.length}`);
  return re.length;
}

/** e^(iπ·fraction·j²) for j < count. */
function chirp(fraction: number, count: number): ComplexSequence {
  const values = sequenceOf(count);
  // The head has 24 bits, so its product with j² is exact up to j = 23,000 and whole turns drop out without error.
  const head = Math.fround(fraction);
  for (let j = 0; j < count; j++) {
    const angle = Math.PI * (((head * j * j) % 2) + (fraction - head) * j * j);
    values.re[j] = Math.cos(angle);
    values.im[j] = Math.sin(angle);
  }
  return values;
}

/** Writes x[j] · (y.re[j] + i·sign·y.im[j]) · scale to `out`, as far as the shorter of `x` and `out` goes. */
function multiply(x: ComplexSequence, y: ComplexSequence, sign: number, scale: number, out: ComplexSequence): void {
  for (let j = Math.min(x.re.length, out.re.length) - 1; j >= 0; j--) {
    const re = x.re[j] * y.re[j] - sign * x.im[j] * y.im[j];
    out.im[j] = scale * (x.im[j] * y.re[j] + sign * x.re[j] * y.im[j]);
    out.re[j] = scale * re;
  }
}

/**
 * The fractional Fourier transform of Bailey and Swarztrauber: Σⱼ xⱼ e^(−2πi·fraction·jm) for m < `count`.
 * Unlike the FFT, it leaves the spacing of the outputs free of that of the inputs. Any lengths will do.
 * @example fractionalFft(x, 1 / x.re.length) // the same as fft(x)
 */
export function fractionalFft(x: ComplexSequence, fraction: number, count: number = x.re.length): ComplexSequence {
  const n = lengthOf(x);
  if (!Number.isFinite(fraction)) throw new RangeError(`fraction must be finite, got ${fraction}`);
  if (!(Number.isInteger(count) && count >= 1))
    throw new RangeError(`count must be a whole number of at least 1, got ${count}`);
  // 2jm = j² + m² − (m − j)² makes the sum a convolution with a chirp.
  const size = 2 ** Math.ceil(Math.log2(n + count - 1));
  const phases = chirp(fraction % 1, Math.max(n, count));
  const [signal, kernel, result] = [size, size, count].map(sequenceOf);
  multiply(x, phases, -1, 1, signal);
  for (let j = 1 - n; j < count; j++) {
    kernel.re[j & (size - 1)] = phases.re[Math.abs(j)];
    kernel.im[j & (size - 1)] = phases.im[Math.abs(j)];
  }
  butterflies(signal.re, signal.im);
  butterflies(kernel.re, kernel.im);
  multiply(signal, kernel, 1, 1, signal);
  butterflies(signal.im, signal.re);
  multiply(signal, phases, -1, 1 / size, result);
  return result;
}

/**
 * The discrete Fourier transform Σⱼ xⱼ e^(−2πi·jm/n), of any length n; a power of two is fastest.
 * @example fft({ re: Float64Array.of(1, 2), im: new Float64Array(2) }).re // [3, −1]
 */
export function fft(x: ComplexSequence): ComplexSequence {
  const n = lengthOf(x);
  if ((n & (n - 1)) !== 0) return fractionalFft(x, 1 / n);
  const result = { re: Float64Array.from(x.re), im: Float64Array.from(x.im) };
  butterflies(result.re, result.im);
  return result;
}

/** The inverse of `fft`, with its factor 1/n. */
export function inverseFft(x: ComplexSequence): ComplexSequence {
  const { re, im } = fft({ re: x.im, im: x.re });
  return { re: im.map((value) => value / im.length), im: re.map((value) => value / re.length) };
}

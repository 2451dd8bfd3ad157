import { SOBOL_TABLE } from "./sobol-table.js";

const BITS: number = 32;
export const SOBOL_DIMENSIONS: number = 64;

/** Bratley and Fox's recurrence, with each direction number left-aligned in a word. */
function directionNumbers(dimension: number): Int32Array {
  const numbers = new Int32Array(BITS);
  if (dimension === 0) return numbers.map((_, bit) => 1 << (BITS - 1 - bit));
  const [polynomial, ...initial] = SOBOL_TABLE[dimension - 1];
  const degree = initial.length;
  for (let bit = 0; bit < BITS; bit++) {
    if (bit < degree) numbers[bit] = initial[bit] << (BITS - 1 - bit);
    else {
      numbers[bit] = numbers[bit - degree] >>> degree;
      for (let lag = 1; lag <= degree; lag++)
        if ((polynomial >> (degree - lag)) & 1) numbers[bit] ^= numbers[bit - lag];
    }
  }
  return numbers;
}

/** Matoušek's scramble: each digit also flips a random choice of the digits below it. */
function scramble(numbers: Int32Array, word: () => number): Int32Array {
  const scrambled = new Int32Array(BITS);
  for (let digit = 0; digit < BITS; digit++) {
    const column = (word() | (1 << (BITS - 1))) >>> digit;
    for (let bit = digit; bit < BITS; bit++) if ((numbers[bit] >>> (BITS - 1 - digit)) & 1) scrambled[bit] ^= column;
  }
  return scrambled;
}

/** One coordinate of a scrambled and digitally shifted Sobol sequence: it fills `out` from point `first` on. */
export function sobolCoordinate(dimension: number, word: () => number): (out: Float64Array, first: number) => void {
  const numbers = scramble(directionNumbers(dimension), word);
  const shift = word();
  return (out, first) => {
    let point = shift;
    for (let gray = first ^ (first >>> 1), bit = 0; gray !== 0; gray >>>= 1, bit++) if (gray & 1) point ^= numbers[bit];
    for (let i = 0; i < out.length; i++) {
      out[i] = ((point >>> 0) + 0.5) / 2 ** BITS;
      const next = first + i + 1;
      point ^= numbers[BITS - 1 - Math.clz32(next & -next)];
    }
  };
}

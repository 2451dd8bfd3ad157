const CHUNK: number = 1 << 13;

let chunk: ArrayBuffer | undefined;
let used: number = 0;

/**
 * A new array of zeros. A lattice takes dozens of small ones, and a buffer of its own for each costs more than the
 * arithmetic on it, so they are cut from shared buffers. No memory is handed out twice.
 */
export function scratch(length: number): Float64Array {
  if (length > CHUNK / 2) return new Float64Array(length);
  if (!chunk || used + length > CHUNK) {
    chunk = new ArrayBuffer(CHUNK * Float64Array.BYTES_PER_ELEMENT);
    used = 0;
  }
  used += length;
  return new Float64Array(chunk, (used - length) * Float64Array.BYTES_PER_ELEMENT, length);
}

// A lattice takes dozens of small arrays, and a buffer for each would cost more than the arithmetic on it. So they are
// cut from one buffer, which is handed out again once a level of refinement is done.
const CAPACITY: number = 1 << 17;

let buffer: ArrayBuffer | undefined;
/** Outside `withScratch` nothing would give the space back, so there is none. */
let used: number = CAPACITY;
let depth: number = 0;

/** An array of zeros. Within `withScratch` it lasts only until that returns. */
export function scratch(length: number): Float64Array {
  if (!buffer || used + length > CAPACITY) return new Float64Array(length);
  used += length;
  return new Float64Array(buffer, (used - length) * Float64Array.BYTES_PER_ELEMENT, length).fill(0);
}

/** Runs `work`, then takes back the arrays that it was given. */
export function withScratch<T>(work: () => T): T {
  buffer ??= new ArrayBuffer(CAPACITY * Float64Array.BYTES_PER_ELEMENT);
  const mark = used;
  if (depth++ === 0) used = 0;
  try {
    return work();
  } finally {
    depth--;
    used = mark;
  }
}

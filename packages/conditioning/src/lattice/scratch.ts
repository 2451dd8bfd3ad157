// A lattice takes dozens of small arrays, and a buffer for each would cost more than the arithmetic on it. So they are
// cut from one buffer, which is handed out again once a level of refinement is done. It is the memory of a SIMD kernel.
import { FIRST_ADDRESS, kernelNumbers, type LinearKernel, linearKernel } from "@x/solvers/internal";

const CAPACITY: number = 1 << 17;

/** The address of the kernel's own work space, which is twice as long as any array before it. */
export const KERNEL_WORK: number = FIRST_ADDRESS + CAPACITY * Float64Array.BYTES_PER_ELEMENT;

let kernel: LinearKernel | undefined;
let buffer: ArrayBufferLike | undefined;
/** Outside `withScratch` nothing would give the space back, so there is none. */
let used: number = CAPACITY;
let depth: number = 0;

/** An array of zeros. Within `withScratch` it lasts only until that returns. */
export function scratch(length: number): Float64Array {
  if (!buffer || used + length > CAPACITY) return new Float64Array(length);
  used += length;
  return new Float64Array(buffer, FIRST_ADDRESS + (used - length) * Float64Array.BYTES_PER_ELEMENT, length).fill(0);
}

/** The kernel, if all three arrays lie in its memory. Those that found no room there need plain loops. */
export function kernelHolding(a: Float64Array, b: Float64Array, c: Float64Array): LinearKernel | undefined {
  return a.buffer === buffer && b.buffer === buffer && c.buffer === buffer ? kernel : undefined;
}

/** Runs `work`, then takes back the arrays that it was given. */
export function withScratch<T>(work: () => T): T {
  kernel ??= linearKernel();
  buffer ??= kernelNumbers(kernel, 3 * CAPACITY).buffer;
  const mark = used;
  if (depth++ === 0) used = 0;
  try {
    return work();
  } finally {
    depth--;
    used = mark;
  }
}

import { FIRST_ADDRESS, kernelNumbers, type LinearKernel, linearKernel } from "./kernel.js";

/**
 * Complex systems a·X + b·Y + diagonal, for two real matrices X and Y, each factored once and solved many times. All
 * systems share one memory, so only the latest to be factored may be solved.
 */
export interface DenseSystem {
  /** Returns the array that `solve` works on, which holds real and imaginary parts in turn. */
  factor(a: number, bRe: number, bIm: number, diagonal: Float64Array): Float64Array;
  /** Overwrites the right-hand side in that array with the solution. */
  solve(): void;
}

let shared: LinearKernel | undefined;
let numbers: Float64Array;
/** The system whose X and Y are in the memory, and its part of that memory for values. */
let loaded: DenseSystem | undefined;
let values: Float64Array;

function addressOf(index: number): number {
  return FIRST_ADDRESS + index * Float64Array.BYTES_PER_ELEMENT;
}

/** The matrices are stored by rows. */
export function denseSystem(size: number, x: Float64Array, y: Float64Array): DenseSystem {
  shared ??= linearKernel();
  const kernel = shared;
  const count = size * size;
  // The values come first, then the kernel's two rows of work space, the factors, X and Y.
  const [work, records, matrix] = [2 * size, 4 * size, 6 * size];
  const [first, second] = [matrix + 2 * count, matrix + 3 * count];
  const system: DenseSystem = {
    factor(a, bRe, bIm, diagonal): Float64Array {
      if (loaded !== system) {
        if (!numbers || numbers.length < second + count) numbers = kernelNumbers(kernel, second + count);
        numbers.set(x, first);
        numbers.set(y, second);
        values = numbers.subarray(0, 2 * size);
        loaded = system;
      }
      kernel.combineReal(addressOf(matrix), count, a, addressOf(first), bRe, bIm, addressOf(second));
      for (let i = 0; i < size; i++) numbers[matrix + 2 * i * (size + 1)] += diagonal[i];
      kernel.factorDense(addressOf(matrix), size, addressOf(records));
      return values;
    },
    solve: (): void => kernel.solveDense(addressOf(matrix), size, addressOf(records), FIRST_ADDRESS, addressOf(work)),
  };
  return system;
}

import { FIRST_ADDRESS, kernelNumbers, type LinearKernel, linearKernel } from "./kernel.js";

/** A complex tridiagonal matrix. Each band holds real and imaginary parts in turn, one pair for each row. */
export interface ComplexTridiagonal {
  readonly lower: Float64Array;
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
}

/** The kernel's numbers for each row: three bands, the values, and its work space. */
const ROW_SIZE: number = 40;

let kernel: LinearKernel | undefined;
let numbers: Float64Array | undefined;

/**
 * Overwrites the complex vector `values` with exp(time·matrix)·values, in equal Padé steps of order 7 that damp
 * stiff modes. It is meant for diffusion operators, whose spectrum lies near the negative axis: it does not pivot.
 */
export function evolveTridiagonal(matrix: ComplexTridiagonal, values: Float64Array, time: number, steps: number): void {
  const { length } = values;
  if (time === 0 || length === 0) return;
  const needed = ROW_SIZE * (length / 2 + 1);
  kernel ??= linearKernel();
  if (!numbers || numbers.length < needed) numbers = kernelNumbers(kernel, 2 * needed);
  numbers.set(matrix.lower, 0);
  numbers.set(matrix.diagonal, length);
  numbers.set(matrix.upper, 2 * length);
  numbers.set(values, 3 * length);
  kernel.evolveTridiagonal(FIRST_ADDRESS, length / 2, time, steps);
  values.set(numbers.subarray(3 * length, 4 * length));
}

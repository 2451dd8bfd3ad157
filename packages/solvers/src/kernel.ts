// The SIMD kernel in assembly/, which also says what each function computes. Addresses are in bytes.
import { KERNEL_BASE64 } from "./kernel.generated.js";

export interface LinearKernel {
  readonly memory: WebAssembly.Memory;
  evolveTridiagonal(bands: number, rows: number, time: number, steps: number): void;
  combineReal(out: number, count: number, a: number, x: number, bRe: number, bIm: number, y: number): void;
  factorDense(matrix: number, size: number, records: number): void;
  solveDense(matrix: number, size: number, records: number, right: number, out: number): void;
  bandMean(out: number, values: number, weights: number, slope: number, half: number, reach: number): void;
  bandSpread(
    out: number,
    masses: number,
    weights: number,
    slope: number,
    half: number,
    reach: number,
    work: number,
  ): void;
}

/** The kernel's callers keep their numbers from this address on, so that a loop may count down past them. */
export const FIRST_ADDRESS: number = 1024;
const PAGE_BYTES: number = 65_536;

let compiled: WebAssembly.Module | undefined;

/** A kernel with a memory of its own, so that one user's growth does not detach another's arrays. */
export function linearKernel(): LinearKernel {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0)));
  return new WebAssembly.Instance(compiled).exports as unknown as LinearKernel;
}

/** The kernel's memory from `FIRST_ADDRESS` on, grown to hold `count` numbers. Growth detaches the earlier arrays. */
export function kernelNumbers({ memory }: LinearKernel, count: number): Float64Array {
  const missing = FIRST_ADDRESS + count * Float64Array.BYTES_PER_ELEMENT - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  return new Float64Array(memory.buffer, FIRST_ADDRESS);
}

// Rows of complex numbers in the memory of the SIMD kernel in assembly/fourier, which also says what each operation does.
import { NumericalError } from "@x/solvers";
import { KERNEL_BASE64 } from "../fourier-kernel.generated.js";

/** The address of a row, in bytes. Its numbers are stored in pairs: two real parts, then two imaginary parts. */
export type Row = number;

export interface RowKernel {
  readonly memory: WebAssembly.Memory;
  setLength(count: number): void;
  affine(out: Row, alpha: number, a: Row, re: number, im: number): void;
  combine(out: Row, alpha: number, a: Row, beta: number, b: Row): void;
  multiply(out: Row, a: Row, b: Row): void;
  multiplyAdd(out: Row, alpha: number, a: Row, b: Row, c: Row): void;
  divide(out: Row, a: Row, b: Row): void;
  exp(out: Row, a: Row): void;
  dot(a: Row, b: Row): number;
  sizeDot(a: Row, b: Row): number;
  poleSums(out: Row, z: Row, points: Row, residues: Row, count: number, sets: number, scratch: Row): void;
  advanceRiccati(a: Row, c: Row, d: Row, integral: Row, precision: Row, ...coefficients: number[]): number;
  shortRatePair(): Row;
  advanceShortRate(
    g: number,
    speed: number,
    leverage: number,
    decay: number,
    linear: number,
    time: number,
    precision: number,
    withDerivatives: boolean,
  ): boolean;
}

export const COMPLEX_BYTES: number = 16;
/** The kernel's own few numbers lie below this. */
const FIRST_ROW: Row = 4096;
/** Of 64 KiB. A page costs nothing until it is written. */
const PAGES: number = 128;

let instance: RowKernel | undefined;
let doubles: Float64Array;
let nextRow: Row = FIRST_ROW;

/** The compiled kernel. Its memory is scratch space: each row is written before it is read. */
export function rowKernel(): RowKernel {
  if (!instance) {
    const bytes = Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0));
    instance = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as RowKernel;
    instance.memory.grow(PAGES);
    doubles = new Float64Array(instance.memory.buffer);
  }
  return instance;
}

/** The kernel's memory, in which `indexOf` finds a number. */
export function rowMemory(): Float64Array {
  if (!instance) rowKernel();
  return doubles;
}

/** Where the real part of a row's number j lies. Its imaginary part lies two further on. */
export function indexOf(row: Row, j: number): number {
  return (row >> 3) + 2 * j - (j & 1);
}

/** Room for an even `count` of complex numbers, or twice as many real ones, until `withRows` ends. */
export function newRow(count: number): Row {
  const row = nextRow;
  nextRow += COMPLEX_BYTES * count;
  if (nextRow >> 3 > rowMemory().length) throw new NumericalError("the transform needs too many nodes");
  return row;
}

export function zeroRow(count: number): Row {
  const row = newRow(count);
  doubles.fill(0, row >> 3, nextRow >> 3);
  return row;
}

/** Rows that were saved by `savedRows`, one after another. */
export function loadedRows(saved: Float64Array): Row {
  const row = newRow(saved.length / 2);
  doubles.set(saved, row >> 3);
  return row;
}

/** A copy of the first `count` numbers of each row, which outlasts `withRows`. */
export function savedRows(rows: readonly Row[], count: number): Float64Array {
  const first = newRow(count * rows.length) >> 3;
  for (let i = 0; i < rows.length; i++)
    doubles.copyWithin(first + 2 * count * i, rows[i] >> 3, (rows[i] >> 3) + 2 * count);
  return doubles.slice(first, nextRow >> 3);
}

/** Runs `work`, then frees the rows that it took. */
export function withRows<T>(work: () => T): T {
  const mark = nextRow;
  try {
    return work();
  } finally {
    nextRow = mark;
  }
}

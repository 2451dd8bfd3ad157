import { NumericalError } from "@x/solvers";
import { KERNEL_BASE64 } from "./kernel.generated.js";
import { PATHS_PER_BLOCK, type Row, type RowArithmetic } from "./path-block.js";

interface KernelExports extends RowArithmetic {
  readonly memory: WebAssembly.Memory;
  setStateWord(index: number, word: number): void;
  drawNormals(out: Row, antithetic: boolean): void;
  stepSquareRoot(value: Row, average: Row, innovation: Row, normals: Row, ...coefficients: number[]): void;
}

const ROW_BYTES: number = PATHS_PER_BLOCK * Float64Array.BYTES_PER_ELEMENT;
/** The first row's worth of memory holds the generator's state. */
const FIRST_ROW: number = 1;

let instance: KernelExports | undefined;
let nextRow: number = FIRST_ROW;
const views: Float64Array[] = [];

/** The compiled kernel. Its memory is scratch space: every batch seeds it and writes each row before reading it. */
export function kernel(): KernelExports {
  if (!instance) {
    const bytes = Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0));
    instance = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as KernelExports;
  }
  return instance;
}

export function valuesOf(row: Row): Float64Array {
  const index = row / ROW_BYTES;
  views[index] ??= new Float64Array(kernel().memory.buffer, row, PATHS_PER_BLOCK);
  return views[index];
}

let capacity: number = 0;

export function newRow(value: number = 0): Row {
  capacity ||= kernel().memory.buffer.byteLength / ROW_BYTES;
  if (nextRow >= capacity) throw new NumericalError(`the simulation needs more than ${capacity} numbers for each path`);
  const row = (nextRow++ * ROW_BYTES) as Row;
  kernel().fill(row, value);
  return row;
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

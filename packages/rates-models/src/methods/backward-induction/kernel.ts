// The SIMD loops of the Bermudan grids, and the memory that they work in. A grid's values run line by line within each
// node. Modes run within each line: first their real parts, then their imaginary ones.
import { NumericalError } from "@x/solvers";
import { KERNEL_BASE64 } from "../../grid-kernel.generated.js";

/** A place in the kernel's memory, in bytes. */
export type Address = number;

export const BYTES: number = Float64Array.BYTES_PER_ELEMENT;

/** With `forward` a function applies its transpose, so that it carries masses and not values. */
interface GridKernel {
  readonly memory: WebAssembly.Memory;
  /** Adds Σ value·price, for bonds of four numbers each: today's value, then the three of an `Exponent`. */
  addBonds(
    out: Address,
    bonds: Address,
    count: number,
    grid: Address,
    nodes: number,
    lines: number,
    work: Address,
  ): void;
  /** Writes Σ mass·price for each bond. On a single even line, Σ mass·price·z follows for each. */
  integrateBonds(
    sums: Address,
    masses: Address,
    bonds: Address,
    count: number,
    grid: Address,
    nodes: number,
    lines: number,
    work: Address,
  ): void;
  /**
   * Starts from the first of the candidates, which lie `size` numbers apart, and lets each later one replace it where
   * sign·(candidate − value) > 0. It writes where the winner changes to `crossings`, and returns their count.
   */
  choose(
    out: Address,
    candidates: Address,
    count: number,
    size: number,
    signs: Address,
    nodes: number,
    lines: number,
    work: Address,
    crossings: Address,
  ): number;
  /** The transpose of `choose`: the masses that go to one candidate. It notes their density at each of its crossings. */
  share(
    out: Address,
    masses: Address,
    candidate: number,
    nodes: number,
    lines: number,
    crossings: Address,
    count: number,
  ): void;
  /** The mean after a normal move, where earlier node i lies at offset + ratio·i among the later ones. */
  convolve(
    earlier: Address,
    earlierNodes: number,
    later: Address,
    laterNodes: number,
    offset: number,
    ratio: number,
    deviation: number,
    reach: number,
    forward: boolean,
    work: Address,
  ): void;
  /** Interpolates periodic lines, where earlier node i lies at ratio·i among the later ones. */
  resample(
    earlier: Address,
    earlierNodes: number,
    later: Address,
    laterNodes: number,
    lines: number,
    ratio: number,
    forward: boolean,
  ): void;
  /** out += a·b, for an even number of columns. The entries of `a` lie the given strides apart. */
  multiply(
    out: Address,
    a: Address,
    b: Address,
    rows: number,
    inner: number,
    columns: number,
    rowStride: number,
    innerStride: number,
  ): void;
  /** Multiplies each value by the factor of its node and that of its line. */
  scale(out: Address, values: Address, nodes: number, lines: number, byNode: Address, byLine: Address): void;
  /** The c for which values[j] = Re Σ cₖ exp(ijkθ)/nodes, given the cosine and sine of θ = 2π/nodes. `values` is lost. */
  toModes(
    modes: Address,
    count: number,
    values: Address,
    nodes: number,
    lines: number,
    cosine: number,
    sine: number,
    work: Address,
  ): void;
  /** Re Σ cₖ exp(ijkθ), in `values` or in `work`: it returns which. The number of nodes has no prime factor above 3. */
  fromModes(
    values: Address,
    nodes: number,
    lines: number,
    modes: Address,
    count: number,
    cosine: number,
    sine: number,
    work: Address,
  ): Address;
  /** Multiplies mode k by (cosine + i·sine)ᵏ. */
  shiftModes(modes: Address, count: number, lines: number, cosine: number, sine: number): void;
  /** Moves the argument of mode k's polynomial by shift + ik·shiftByMode, and multiplies it by exp(−damping·k²). */
  shiftPolynomials(
    modes: Address,
    count: number,
    terms: number,
    shift: number,
    shiftByMode: number,
    damping: number,
    forward: boolean,
  ): void;
  /** Applies the exponential of one operator in the variance to each mode; `variance-step.ts` gives the operator. */
  stepVariance(
    modes: Address,
    count: number,
    powers: number,
    size: number,
    nodes: Address,
    coefficients: Address,
    forward: boolean,
    work: Address,
  ): void;
}

const PAGE: number = 1 << 16;
const MOST_BYTES: number = 1 << 28;
/** A loop over vectors may run this many numbers past the end of an array. */
const SLACK: number = 8;

let instance: GridKernel | undefined;
let view: Float64Array = /* @__PURE__ */ new Float64Array(0);
/** The first page holds the kernel's own tables. */
let top: Address = PAGE;

export function kernel(): GridKernel {
  if (!instance) {
    const text = atob(KERNEL_BASE64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    instance = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as GridKernel;
  }
  return instance;
}

/** The memory as numbers. The view lasts until the next allocation. */
export function heap(): Float64Array {
  return view;
}

/** How many numbers `allocate` takes for an array, which is how far apart two that follow each other lie. */
export function roomFor(count: number): number {
  return count + SLACK + (count & 1);
}

/** Room for `count` numbers, with whatever they held before. */
export function allocate(count: number): Address {
  const address = top;
  top += BYTES * roomFor(count);
  if (!(top <= BYTES * view.length)) {
    if (!(top <= MOST_BYTES))
      throw new NumericalError(`the grid would need more than ${MOST_BYTES >> 20} MB of memory`);
    const { memory } = kernel();
    memory.grow(Math.ceil((Math.min(2 * top, MOST_BYTES) - memory.buffer.byteLength) / PAGE));
    view = new Float64Array(memory.buffer);
  }
  return address;
}

export function zeros(count: number): Address {
  const address = allocate(count);
  view.fill(0, address / BYTES, address / BYTES + count);
  return address;
}

export function stored(values: ArrayLike<number>): Address {
  const address = allocate(values.length);
  for (let i = 0, at = address / BYTES; i < values.length; i++) view[at + i] = values[i];
  return address;
}

/** Where the next allocation will start. */
export function mark(): Address {
  return top;
}

/** Frees all that was allocated since a `mark`. */
export function release(address: Address): void {
  top = address;
}

/** Runs `work`, then frees what it allocated. */
export function withMemory<Result>(work: () => Result): Result {
  const start = top;
  try {
    return work();
  } finally {
    top = start;
  }
}

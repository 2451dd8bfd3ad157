// A step between grids on whose lines the values are sums of exp(ωz), with ω = tilt + ik·frequency. In an affine model
// no mode feeds another, so a step is a small linear map for each mode, across the lines.
import { normalCdf } from "@x/special-fns";
import { type StateGrid, sizeOf } from "./grid.js";
import { type Address, allocate, BYTES, heap, kernel, stored, zeros } from "./kernel.js";

export interface FourierGrid extends StateGrid {
  /** An even number. */
  readonly modes: number;
  readonly frequency: number;
  readonly tilt: number;
  /** The values are led to 0 at both ends by a normal curve with this deviation and this midpoint, both in nodes. */
  readonly taper: readonly [deviation: number, midpoint: number];
}

/** The least size from `wanted` on that the kernel's transform takes. */
function smoothSize(wanted: number): number {
  let best = Number.POSITIVE_INFINITY;
  for (let threes = 1; threes < 3 * wanted; threes *= 3)
    best = Math.min(best, threes * 2 ** Math.max(Math.ceil(Math.log2(wanted / threes)), 0));
  return best;
}

/** What a stage asks of the nodes of its lines. */
export interface Resolution {
  readonly low: number;
  readonly high: number;
  /** The highest frequency that outlasts the step to the stage before, and the widest spacing that resolves the kinks. */
  readonly band: number;
  readonly spacing: number;
  readonly tilt: number;
  /** With γ here, the taper misses 0 by about exp(−γ²/2) at the ends, and so does its spectrum past the band. */
  readonly taper: number;
}

/** No line has more nodes than this. */
const MOST_NODES: number = 1 << 15;

export function fourierGrid(wanted: Resolution, lines: readonly number[], shear: number): FourierGrid {
  const { low, high, band, spacing, tilt, taper } = wanted;
  const margin = (taper * taper) / band;
  const length = high - low + 2 * margin;
  const nodes = smoothSize(Math.min(length / spacing || 1, MOST_NODES));
  const [step, frequency] = [length / nodes, (2 * Math.PI) / length];
  const modes = 2 * Math.ceil(Math.min(band / frequency, nodes / 2) / 2);
  const first = low - margin;
  return { nodes, first, step, lines, shear, modes, frequency, tilt, taper: [taper / (band * step), margin / step] };
}

/** The grid of a stage on which z is certain to be 0. */
export function pointGrid(lines: readonly number[]): FourierGrid {
  return { nodes: 1, first: 0, step: 1, lines, shear: 0, modes: 2, frequency: 0, tilt: 0, taper: [0, 0] };
}

/** A matrix that acts on one of the two indices that number the lines. */
export interface LineMatrix {
  readonly rows: number;
  /** Row by row. */
  readonly entries: ArrayLike<number>;
  /** The lines come in this many groups, and each of the matrix's indices stands for a run of this many. */
  readonly groups: number;
  readonly run: number;
}

export interface FourierStep {
  readonly earlier: FourierGrid;
  readonly later: FourierGrid;
  /** From the values on the later lines to the coefficients that `advance` takes, and from those to the earlier lines. */
  readonly into: readonly LineMatrix[];
  readonly outOf: readonly LineMatrix[];
  advance(modes: Address, forward: boolean): void;
  /** Without noise, z moves to kept·z + offsets[line], and values are multiplied by exp(levels[line] + slope·z). */
  readonly kept: number;
  readonly offsets: readonly number[];
  readonly levels: readonly number[];
  readonly slope: number;
}

function mixed(modes: Address, count: number, matrices: readonly LineMatrix[], forward: boolean): Address {
  const { multiply } = kernel();
  let from = modes;
  for (const { rows, entries, groups, run } of forward ? matrices.toReversed() : matrices) {
    const [columns, width] = [entries.length / rows, 2 * count * run];
    const [made, used] = forward ? [columns, rows] : [rows, columns];
    const [matrix, to] = [stored(entries), zeros(groups * made * width)];
    for (let group = 0; group < groups; group++) {
      const [out, values] = [to + BYTES * group * made * width, from + BYTES * group * used * width];
      multiply(out, matrix, values, made, used, width, forward ? 1 : columns, forward ? columns : 1);
    }
    from = to;
  }
  return from;
}

/** start·ratioⁱ at each node. */
function geometric(nodes: number, start: number, ratio: number): Address {
  const address = allocate(nodes);
  const memory = heap();
  for (let i = 0, at = address / BYTES, value = start; i < nodes; i++, value *= ratio) memory[at + i] = value;
  return address;
}

/** Past this many deviations the taper is 1. */
const TAPER_REACH: number = 7;

/** Makes the lines periodic, with the tilt taken out about the middle node. */
function flatten(grid: FourierGrid, out: Address, values: Address): void {
  const { nodes, step, tilt, lines } = grid;
  const [deviation, midpoint] = grid.taper;
  const factors = geometric(nodes, Math.exp((tilt * step * nodes) / 2) / nodes, Math.exp(-tilt * step));
  const [memory, at] = [heap(), factors / BYTES];
  for (let i = 0; i < Math.min(midpoint + TAPER_REACH * deviation, nodes); i++) {
    const share = normalCdf((i - midpoint) / deviation);
    memory[at + i] *= share;
    if (i > 0) memory[at + nodes - i] *= share;
  }
  kernel().scale(out, values, nodes, lines.length, factors, geometric(lines.length, 1, 1));
}

/** Puts the tilt back and discounts, on the earlier grid. */
function discount({ earlier, later, kept, offsets, levels, slope }: FourierStep, values: Address): void {
  const moved = kept * earlier.first - later.first - (later.step * later.nodes) / 2;
  const byLine = offsets.map((offset, l) =>
    Math.exp(later.tilt * (moved + offset) + levels[l] + slope * earlier.first),
  );
  const byNode = geometric(earlier.nodes, 1, Math.exp((later.tilt * kept + slope) * earlier.step));
  kernel().scale(values, values, earlier.nodes, offsets.length, byNode, stored(byLine));
}

/** Moves each line so that its first node is where the earlier line's first node goes. */
function align({ earlier, later, kept, offsets }: FourierStep, modes: Address, forward: boolean): void {
  for (let first = 0, next = 1; first < offsets.length; first = next++) {
    while (offsets[next] === offsets[first]) next++;
    const angle = (forward ? -1 : 1) * later.frequency * (kept * earlier.first + offsets[first] - later.first);
    const line = modes + 2 * BYTES * later.modes * first;
    kernel().shiftModes(line, later.modes, next - first, Math.cos(angle), Math.sin(angle));
  }
}

/** `GridScheme.step`. The caller frees what it allocates. */
export function fourierStep(step: FourierStep, earlierAt: Address, laterAt: Address, forward: boolean): void {
  const { toModes, fromModes, resample } = kernel();
  const { earlier, later } = step;
  const { nodes, modes: count } = later;
  const [lines, laterLines] = [earlier.lines.length, later.lines.length];
  const [cosine, sine] = [Math.cos((2 * Math.PI) / nodes), Math.sin((2 * Math.PI) / nodes)];
  const size = Math.max(nodes * lines, sizeOf(later));
  const [values, work, given] = [allocate(size), allocate(size), allocate(2 * count * Math.max(lines, laterLines))];
  const ratio = nodes > 1 ? (step.kept * earlier.step) / later.step : 0;
  if (forward) {
    discount(step, earlierAt);
    resample(earlierAt, earlier.nodes, values, nodes, lines, ratio, true);
    toModes(given, count, values, nodes, lines, cosine, sine, work);
    align(step, given, true);
    const coefficients = mixed(given, count, step.outOf, true);
    step.advance(coefficients, true);
    const modes = mixed(coefficients, count, step.into, true);
    flatten(later, laterAt, fromModes(values, nodes, laterLines, modes, count, cosine, sine, work));
    return;
  }
  flatten(later, values, laterAt);
  toModes(given, count, values, nodes, laterLines, cosine, sine, work);
  const coefficients = mixed(given, count, step.into, false);
  step.advance(coefficients, false);
  const modes = mixed(coefficients, count, step.outOf, false);
  align(step, modes, false);
  const summed = fromModes(values, nodes, lines, modes, count, cosine, sine, work);
  resample(earlierAt, earlier.nodes, summed, nodes, lines, ratio, false);
  discount(step, earlierAt);
}

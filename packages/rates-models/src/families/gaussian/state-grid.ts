// A function of the model's one or two states on one date, held on an even grid.

import { dot } from "@x/solvers/internal";
import { interpolationWeights, normalStencil, POINTS, REACH } from "../../methods/backward-induction/stencils.js";

export type Pair = readonly [number, number];

export interface Axis {
  /** The coordinate of a state is its product with this. */
  readonly functional: Pair;
  /** The change of state for each unit of the coordinate. */
  readonly direction: Pair;
  readonly first: number;
  readonly step: number;
  readonly count: number;
  /** The standard deviation that the coordinate accumulates since the date before. */
  readonly deviation: number;
  /** How many such deviations the weight of a long bond shifts a step by. */
  readonly tilt: number;
}

/** `across` crosses the exercise boundary, and `along` moves independently of it. Values run across first. */
export interface StateGrid {
  readonly across: Axis;
  readonly along: Axis;
}

/** Convolves lines that lie `gap` apart, whose values lie `stride` apart. Beyond its ends a line keeps its end values. */
function convolve(values: Float64Array, axis: Axis, stride: number, lines: number, gap: number): void {
  const { count } = axis;
  if (count === 1) return;
  const stencil = normalStencil(axis.deviation / axis.step, axis.tilt);
  const reach = stencil.length - 1;
  const line = new Float64Array(count + 2 * reach);
  for (let start = 0; start < lines * gap; start += gap) {
    for (let i = 0; i < count; i++) line[reach + i] = values[start + i * stride];
    line.fill(line[reach], 0, reach).fill(line[reach + count - 1], reach + count);
    for (let i = 0; i < count; i++) {
      const centre = reach + i;
      let sum = stencil[0] * line[centre];
      for (let d = 1; d <= reach; d++) sum += stencil[d] * (line[centre - d] + line[centre + d]);
      values[start + i * stride] = sum;
    }
  }
}

/** Replaces each value by its mean over the move since the date before. */
export function averageOverStep({ across, along }: StateGrid, values: Float64Array): void {
  convolve(values, across, 1, along.count, across.count);
  convolve(values, along, across.count, across.count, 1);
}

/** Writes the weights for a position in grid steps, held inside the axis, and returns the index of the first. */
function locate(position: number, count: number, weights: Float64Array): number {
  const inside = Math.min(Math.max(position, REACH - 1), count - REACH);
  const cell = Math.min(Math.floor(inside), count - REACH - 1);
  interpolationWeights(inside - cell, weights);
  return cell - REACH + 1;
}

/** The values of `from`, at the states of `to` after each has shrunk by its factor in `kept`. */
export function resample(from: StateGrid, values: Float64Array, to: StateGrid, kept: Pair): Float64Array {
  const [[u0, uAcross, uAlong], [w0, wAcross, wAlong]] = [from.across, from.along].map(
    ({ functional, first, step }) => {
      const shrunk: Pair = [functional[0] * kept[0], functional[1] * kept[1]];
      const [a, b] = [dot(shrunk, to.across.direction) / step, dot(shrunk, to.along.direction) / step];
      return [a * to.across.first + b * to.along.first - first / step, a * to.across.step, b * to.along.step];
    },
  );
  const [width, height] = [from.across.count, from.along.count];
  const [u, w] = [new Float64Array(POINTS), new Float64Array(POINTS).fill(1)];
  const lines = height === 1 ? 1 : POINTS;
  const out = new Float64Array(to.across.count * to.along.count);
  for (let j = 0, index = 0; j < to.along.count; j++)
    for (let i = 0; i < to.across.count; i++) {
      let at = locate(u0 + i * uAcross + j * uAlong, width, u);
      if (height > 1) at += width * locate(w0 + i * wAcross + j * wAlong, height, w);
      let sum = 0;
      for (let line = 0; line < lines; line++, at += width) {
        const low = u[0] * values[at] + u[1] * values[at + 1] + u[2] * values[at + 2] + u[3] * values[at + 3];
        const middle = u[4] * values[at + 4] + u[5] * values[at + 5] + u[6] * values[at + 6];
        sum += w[line] * (low + middle + u[7] * values[at + 7] + u[8] * values[at + 8] + u[9] * values[at + 9]);
      }
      out[index++] = sum;
    }
  return out;
}

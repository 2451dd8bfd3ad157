import { decayIntegral } from "@x/special-fns";
import { KERNEL_WORK, kernelHolding, scratch } from "./scratch.js";

/**
 * One exact step of the state, Y → slope·Y + width·normal, on the nodes k·spacing for |k| ≤ half. Arrays of values
 * carry `reach` more nodes at each end, which repeat the end values.
 */
export interface Transition {
  readonly slope: number;
  readonly width: number;
  readonly spacing: number;
  readonly half: number;
  readonly reach: number;
  /** Writes the 2·reach + 1 weights of a step that lands `offset` nodes from the middle one of them. */
  readonly weigh: (offset: number, out: Float64Array, start: number) => void;
  /** For a step that the nodes resolve, the density at 0 to `reach` nodes from its centre, as a share of its peak. */
  readonly bell: readonly number[] | undefined;
  /** For each node from the middle up, its row of weights. Those of the nodes below are their mirror images. */
  readonly weights: Float64Array;
}

/** With nodes this share of a normal law's width apart, the trapezoid rule integrates it to 4e-13. */
export const SPACING_PER_WIDTH: number = 0.82;
/** A normal density is dropped beyond this many widths. */
const DENSITY_REACH: number = 6.9;
const STENCIL_REACH: number = 6;

function bellOf(precision: number, reach: number): number[] {
  const bell: number[] = [];
  for (let k = 0; k <= reach; k++) bell.push(Math.exp(-0.5 * precision * k * k));
  return bell;
}

/** The trapezoid rule on a normal density, whose `precision` is one over its variance in nodes. */
function densityWeights(precision: number, bell: readonly number[]): Transition["weigh"] {
  const reach = bell.length - 1;
  return (offset: number, out: Float64Array, start: number): void => {
    const tilt = Math.exp(offset * precision);
    const untilt = 1 / tilt;
    const middle = start + reach;
    let above = 1;
    let below = 1;
    let mass = 1;
    out[middle] = 1;
    for (let k = 1; k <= reach; k++) {
      above *= tilt;
      below *= untilt;
      out[middle + k] = above * bell[k];
      out[middle - k] = below * bell[k];
      mass += (above + below) * bell[k];
    }
    const scale = 1 / mass;
    for (let k = start; k <= middle + reach; k++) out[k] *= scale;
  };
}

const STENCIL_SIZE: number = 2 * STENCIL_REACH + 1;
let lagrangeTable: Float64Array | undefined;

/** For each node k ≥ 0 of the stencil, the coefficients of its Lagrange polynomial, by rising power. */
function lagrangeCoefficients(): Float64Array {
  const table = new Float64Array((STENCIL_REACH + 1) * STENCIL_SIZE);
  for (let k = 0; k <= STENCIL_REACH; k++) {
    const row = table.subarray(k * STENCIL_SIZE, (k + 1) * STENCIL_SIZE);
    row[0] = 1;
    for (let m = -STENCIL_REACH; m <= STENCIL_REACH; m++)
      for (let power = STENCIL_SIZE - 1; power >= 0 && m !== k; power--)
        row[power] = ((power > 0 ? row[power - 1] : 0) - m * row[power]) / (k - m);
  }
  return table;
}

const moments: Float64Array = /* @__PURE__ */ new Float64Array(STENCIL_SIZE);

/** For a step narrower than the grid: the exact mean of the polynomial through the nearest nodes. */
function stencilWeights(width: number): Transition["weigh"] {
  lagrangeTable ??= lagrangeCoefficients();
  const table = lagrangeTable;
  const variance = width * width;
  return (offset: number, out: Float64Array, start: number): void => {
    moments[0] = 1;
    moments[1] = offset;
    for (let j = 2; j < STENCIL_SIZE; j++) moments[j] = offset * moments[j - 1] + (j - 1) * variance * moments[j - 2];
    // The polynomial of node −k is that of node k with its odd powers negated.
    for (let k = 0, at = 0; k <= STENCIL_REACH; k++, at += STENCIL_SIZE) {
      let even = table[at];
      let odd = 0;
      for (let j = 1; j < STENCIL_SIZE; j += 2) {
        odd += table[at + j] * moments[j];
        even += table[at + j + 1] * moments[j + 1];
      }
      out[start + STENCIL_REACH + k] = even + odd;
      out[start + STENCIL_REACH - k] = even - odd;
    }
  };
}

export function stepWidth(meanReversion: number, step: number): number {
  return Math.sqrt(decayIntegral(2 * meanReversion, step));
}

/** The nodes of a grid, and the law of one step on it. */
export type Stepping = Pick<Transition, "slope" | "width" | "spacing" | "half">;

export function transition({ slope, width, spacing, half }: Stepping): Transition {
  const resolved = spacing <= SPACING_PER_WIDTH * width;
  const reach = resolved ? Math.ceil((DENSITY_REACH * width) / spacing - 0.5) : STENCIL_REACH;
  const precision = (spacing / width) ** 2;
  const bell = resolved ? bellOf(precision, reach) : undefined;
  const weigh = bell ? densityWeights(precision, bell) : stencilWeights(width / spacing);
  const band = 2 * reach + 1;
  const weights = scratch((half + 1) * band);
  for (let k = 0; k <= half; k++) weigh(slope * k - nearestNode(slope, k), weights, k * band);
  return { slope, width, spacing, half, reach, weigh, bell, weights };
}

/** The node nearest to where a step from node k ≥ 0 lands on average. */
function nearestNode(slope: number, k: number): number {
  return (slope * k + 0.5) | 0;
}

/** Repeats the end values into the margins. */
export function extendEnds({ half, reach }: Transition, values: Float64Array): void {
  const last = 2 * half + reach;
  for (let m = 1; m <= reach; m++) {
    values[reach - m] = values[reach];
    values[last + m] = values[last];
  }
}

/** Writes the mean of `values` a step later, from each node. A node and its mirror image share one pass over a row. */
export function meanFromNodes(
  { slope, half, reach, weights }: Transition,
  values: Float64Array,
  out: Float64Array,
): void {
  const kernel = kernelHolding(out, values, weights);
  if (kernel) {
    kernel.bandMean(out.byteOffset, values.byteOffset, weights.byteOffset, slope, half, reach);
    return;
  }
  const middle = half + reach;
  for (let k = 0, at = 0; k <= half; k++) {
    let up = half + nearestNode(slope, k);
    let down = 2 * middle - up;
    let above = weights[at] * values[up];
    let below = weights[at] * values[down];
    for (let m = 0; m < reach; m++, at += 2, up += 2, down -= 2) {
      const first = weights[at + 1];
      const second = weights[at + 2];
      above += first * values[up + 1] + second * values[up + 2];
      below += first * values[down - 1] + second * values[down - 2];
    }
    at++;
    out[middle + k] = above;
    out[middle - k] = below;
  }
}

/** The mean of `values` a step later, from any state. */
export function meanFromState(
  { slope, width, spacing, half, reach, weigh, bell }: Transition,
  values: Float64Array,
): (state: number) => number {
  const precision = (spacing / width) ** 2;
  // A density's weights are summed as they are made, which takes half the time of writing them out first.
  if (bell)
    return (state: number): number => {
      const landing = Math.max(-half, Math.min(half, (slope * state) / spacing));
      const nearest = Math.floor(landing + 0.5);
      const tilt = Math.exp((landing - nearest) * precision);
      const untilt = 1 / tilt;
      const middle = (half + nearest + reach) | 0;
      let above = 1;
      let below = 1;
      let mass = 1;
      let sum = values[middle];
      for (let k = 1; k <= reach; k++) {
        above *= tilt;
        below *= untilt;
        mass += (above + below) * bell[k];
        sum += (above * values[middle + k] + below * values[middle - k]) * bell[k];
      }
      return sum / mass;
    };
  const row = scratch(2 * reach + 1);
  return (state: number): number => {
    const landing = Math.max(-half, Math.min(half, (slope * state) / spacing));
    const nearest = Math.floor(landing + 0.5);
    weigh(landing - nearest, row, 0);
    let mean = 0;
    for (let m = 0; m < row.length; m++) mean += row[m] * values[half + nearest + m];
    return mean;
  };
}

/** Adds `mass` at `state` to the mean a step earlier from each node: one node of a quadrature off the grid. */
export function addPointMass(step: Transition, state: number, mass: number, out: Float64Array): void {
  const { width, half, reach } = step;
  const stride = (step.slope * step.spacing) / width;
  const centre = state / width;
  const first = Math.max(-half, Math.ceil((centre - DENSITY_REACH) / stride));
  const last = Math.min(half, Math.floor((centre + DENSITY_REACH) / stride));
  const distance = first * stride - centre;
  const shrink = Math.exp(-stride * stride);
  let density = (mass * Math.exp(-0.5 * distance * distance)) / (width * Math.sqrt(2 * Math.PI));
  let ratio = Math.exp(-stride * (distance + stride / 2));
  for (let k = first; k <= last; k++) {
    out[reach + half + k] += density;
    density *= ratio;
    ratio *= shrink;
  }
}

/** The transpose of `meanFromState`: spreads masses at any states over the nodes, a step later. */
export function spreadFromStates(
  step: Transition,
  states: Float64Array,
  masses: Float64Array,
  out: Float64Array,
): void {
  const { slope, spacing, half, reach, weigh } = step;
  const row = scratch(2 * reach + 1);
  for (let i = 0; i < states.length; i++) {
    const landing = Math.max(-half, Math.min(half, (slope * states[i]) / spacing));
    const nearest = Math.floor(landing + 0.5);
    const first = (half + nearest) | 0;
    const mass = masses[i];
    weigh(landing - nearest, row, 0);
    for (let m = 0; m < row.length; m++) out[first + m] += mass * row[m];
  }
}

/** The transpose of `meanFromNodes`. */
export function spreadFromNodes(
  { slope, half, reach, weights }: Transition,
  masses: Float64Array,
  out: Float64Array,
): void {
  const kernel = kernelHolding(out, masses, weights);
  if (kernel) {
    kernel.bandSpread(out.byteOffset, masses.byteOffset, weights.byteOffset, slope, half, reach, KERNEL_WORK);
    return;
  }
  const middle = half + reach;
  out.fill(0);
  for (let k = 0, at = 0; k <= half; k++) {
    const above = masses[middle + k];
    const below = k === 0 ? 0 : masses[middle - k];
    let up = half + nearestNode(slope, k);
    let down = 2 * middle - up;
    out[up] += above * weights[at];
    out[down] += below * weights[at];
    for (let m = 0; m < reach; m++, at += 2, up += 2, down -= 2) {
      const first = weights[at + 1];
      const second = weights[at + 2];
      out[up + 1] += above * first;
      out[up + 2] += above * second;
      out[down - 1] += below * first;
      out[down - 2] += below * second;
    }
    at++;
  }
}

/** The transpose of `extendEnds`. */
export function gatherEnds({ half, reach }: Transition, masses: Float64Array): void {
  const last = 2 * half + reach;
  for (let m = 1; m <= reach; m++) {
    masses[reach] += masses[reach - m];
    masses[last] += masses[last + m];
  }
}

// The variance as the second state of a finite-difference grid whose first is the log of the discounted spread.
import type { SecondState } from "@x/solvers";
import { driftAt, noiseAt, steadyVariance, type VarianceProcess } from "./process.js";
import { cirRange, gaussianRange, type Range, threeHalvesRange } from "./range.js";

/** A premium needs less of the tails than a price does. */
const REACH: number = 4.5;
/** Room past the range, as a share of it, which keeps a quiet variance off the grid's first-order ends. */
const MARGIN: number = 0.1;

/** The coordinate in which the grid is laid out, and the variance's range in it. */
interface Layout extends Range {
  toVariance(position: number): number;
  fromVariance(v: number): number;
}

function layoutOf(variance: VarianceProcess, expiry: number): Layout {
  if (variance.type === "cir")
    return { ...cirRange(variance, expiry, REACH), toVariance: (y) => y * y, fromVariance: Math.sqrt };
  if (variance.type === "gaussian")
    return { ...gaussianRange(variance, expiry, REACH), toVariance: (v) => v, fromVariance: (v) => v };
  return { ...threeHalvesRange(variance, expiry, REACH - 1), toVariance: Math.exp, fromVariance: Math.log };
}

export function varianceState(variance: VarianceProcess, expiry: number): SecondState {
  const { low, high, toVariance, fromVariance } = layoutOf(variance, expiry);
  const margin = MARGIN * (high - low);
  const [start, end] = [fromVariance(variance.initial), fromVariance(steadyVariance(variance, expiry))];
  // The points crowd around the path that the variance is expected to take.
  const centre = (start + end) / 2;
  const width =
    Math.abs(end - start) + Math.min((high - low) / 4, variance.type === "three-halves" ? 1 : Number.POSITIVE_INFINITY);
  const stretch = (position: number): number => Math.asinh((position - centre) / width);
  const [from, to] = [
    stretch(variance.type === "cir" ? Math.max(low - margin, 0) : low - margin),
    stretch(high + margin),
  ];
  return {
    grid: (s) => toVariance(centre + width * Math.sinh(from + s * (to - from))),
    today: (stretch(start) - from) / (to - from),
    xDrift: (v) => -Math.max(v, 0) / 2,
    xVariance: (v) => Math.max(v, 0),
    yDrift: (v) => driftAt(variance, v),
    yVariance: (v) => noiseAt(variance, v) ** 2,
    covariance: (v) => variance.correlation * Math.sqrt(Math.max(v, 0)) * noiseAt(variance, v),
  };
}

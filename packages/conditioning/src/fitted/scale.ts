// The function φ that fits a process to its curve, for the methods that need it at every time. The exposures of the
// lattice add up to ∫ φ. That is extrapolated at the Chebyshev points of some panels, and its polynomial differentiated.
import { NumericalError } from "@x/solvers";
import type { Span } from "@x/solvers/internal";
import { paceOf } from "../lattice/layout.js";
import { refineLatticeValues } from "../lattice/refinement.js";
import type { FittedCurve, LognormalProcess } from "../process/lognormal-process.js";
import { fitPeriods, meanRate, spansOf } from "./forward-fit.js";

/** Relative to each part of the integral. An error in φ moves a price by that share of the interest in it. */
const TOLERANCE: number = 1e-8;
const WORST_ERROR: number = 1e-5;
const MOST_DEGREE: number = 8;

/** The Chebyshev points of one panel, its ends included. */
function pointsOf({ from, to }: Span, pace: number): number[] {
  // A polynomial of degree n misses a function that bends at this pace by about (pace·length/8)ⁿ.
  const needed = Math.log(TOLERANCE) / Math.log((pace * (to - from)) / 8);
  const degree = Math.min(MOST_DEGREE, Math.max(1, Math.ceil(needed)));
  const at = (j: number): number => from + ((to - from) * (1 - Math.cos((Math.PI * j) / degree))) / 2;
  return Array.from({ length: degree + 1 }, (_, j) => (j === degree ? to : at(j)));
}

function panelsOf(process: LognormalProcess, horizon: number): number[][] {
  return spansOf(process, [horizon]).flatMap((span) => {
    const pace = Math.max(1, paceOf(process, span, meanRate(process.curve as FittedCurve, span)));
    const count = Math.ceil(pace * (span.to - span.from));
    const edge = (k: number): number => (k === count ? span.to : span.from + ((span.to - span.from) * k) / count);
    return Array.from({ length: count }, (_, k) => pointsOf({ from: edge(k), to: edge(k + 1) }, pace));
  });
}

/** The slope of the polynomial that rises by the `parts` between the points, by Newton's divided differences. */
function slopeThrough(points: readonly number[], parts: readonly number[]): (t: number) => number {
  const terms = [0, ...parts.map((part, j) => part / (points[j + 1] - points[j]))];
  for (let order = 2; order < terms.length; order++)
    for (let j = terms.length - 1; j >= order; j--)
      terms[j] = (terms[j] - terms[j - 1]) / (points[j] - points[j - order]);
  return (t: number): number => {
    let value = terms[terms.length - 1];
    let slope = 0;
    for (let j = terms.length - 2; j >= 0; j--) {
      slope = value + (t - points[j]) * slope;
      value = terms[j] + (t - points[j]) * value;
    }
    return slope;
  };
}

/**
 * A fitted process with its `scale` up to a horizon, as `logarithmOf` needs it. Any other process is returned as it is.
 * @example withScale(fittedProcess(curve, { volatility: 0.25 }), 10).scale?.(5)
 */
export function withScale(process: LognormalProcess, horizon: number): LognormalProcess {
  if (!process.curve || process.scale) return process;
  const panels = panelsOf(process, Math.max(horizon, 1e-4));
  const spans = panels.flatMap((points) => points.slice(1).map((to, j) => ({ from: points[j], to })));
  const { discount } = process.curve;
  // A part of the integral matters by what the curve falls over it, as a share of the most that it could.
  const weights = spans.map(({ from, to }) => Math.min((discount(from) - discount(to)) / (0.02 * (to - from)), 1));
  const { values, error } = refineLatticeValues(
    TOLERANCE,
    (refinement) => fitPeriods(process, refinement, spans).map(({ exposures }) => exposures.reduce((x, y) => x + y)),
    (value, i) => (value > 0 && weights[i] > 0 ? value / weights[i] : Number.POSITIVE_INFINITY),
  );
  if (error > WORST_ERROR)
    throw new NumericalError(`the fit to the curve settles only to ${error.toExponential(0)} with these parameters`);
  let used = 0;
  const slopes = panels.map((points) => {
    used += points.length - 1;
    return slopeThrough(points, values.slice(used - points.length + 1, used));
  });
  const scale = (t: number): number => {
    let [low, high] = [0, panels.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (panels[middle][0] <= t) low = middle;
      else high = middle;
    }
    return Math.max(slopes[low](t), 0);
  };
  return { ...process, scale };
}

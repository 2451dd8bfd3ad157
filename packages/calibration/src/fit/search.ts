// Several starts on a sample of the quotes, then the best of them on all.
import type { ModelSpec } from "@x/pricers";
import { type Coordinate, modelAt, spreadPoint } from "./coordinates.js";
import { EXACT, leastSquares, type Problem, rmsOf, type Solution } from "./least-squares.js";
import { priceQuotes, residualsOf, type Setting, type Target, thinned } from "./quotes.js";

/** Where a calibration has got to. */
export interface CalibrationProgress {
  /** Counts from 1. The last stage, which refines the best start on all the quotes, has none. */
  readonly start?: number;
  readonly starts: number;
  readonly iteration: number;
  /** The weighted root-mean-square residual, as a share of the typical quote. */
  readonly relativeError: number;
}

export interface Search {
  readonly model: ModelSpec;
  readonly setting: Setting;
  readonly coordinates: readonly Coordinate[];
  readonly starts: number;
  readonly iterations: number;
  onProgress?(progress: CalibrationProgress): void;
}

const SAMPLE_PER_PARAMETER: number = 3;
const LEAST_SAMPLE: number = 20;
const SCOUTING_ITERATIONS: number = 30;
/** Each further start is the best of this many points. */
const POINTS_PER_START: number = 3;

export function problemOf({ model, setting, coordinates }: Search, targets: readonly Target[]): Problem {
  return {
    residuals: (x) => residualsOf(targets, priceQuotes(targets, modelAt(model, coordinates, x), setting)),
    lower: coordinates.map(({ lower }) => lower),
    upper: coordinates.map(({ upper }) => upper),
  };
}

function best<Item>(items: readonly Item[], errorOf: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, error: errorOf(item) }))
    .sort((a, b) => a.error - b.error || 0)
    .map(({ item }) => item);
}

function scout(search: Search, sample: Problem): Solution[] {
  const { coordinates, starts, onProgress } = search;
  const stopping = { iterations: Math.min(SCOUTING_ITERATIONS, search.iterations), gain: 0.02 };
  const found: Solution[] = [];
  for (let start = 1; start <= starts && !found.some(({ rms }) => rms < 10 * EXACT); start++) {
    const points = Array.from({ length: POINTS_PER_START }, (_, i) =>
      spreadPoint(coordinates, POINTS_PER_START * (start - 2) + i),
    );
    const from = start === 1 ? coordinates.map((one) => one.start) : best(points, (x) => rmsOf(sample.residuals(x)))[0];
    const solution = leastSquares(sample, from, stopping, (iteration, relativeError) =>
      onProgress?.({ start, starts, iteration, relativeError }),
    );
    if (solution) found.push(solution);
  }
  return found;
}

/** The best fit found; undefined if no start can be priced. */
export function searchFit(search: Search, targets: readonly Target[]): Solution | undefined {
  const { coordinates, starts, iterations, onProgress } = search;
  const sample = thinned(targets, Math.max(LEAST_SAMPLE, SAMPLE_PER_PARAMETER * coordinates.length));
  const whole = problemOf(search, targets);
  const points = scout(search, problemOf(search, sample)).map(({ x }) => x);
  const given = coordinates.map(({ start }) => start);
  // The given start comes first, and wins ties: a model that already fits stays as it is.
  const [from] = best([given, ...points], (x) => Math.max(rmsOf(whole.residuals(x)), EXACT / 10));
  return leastSquares(whole, from, { iterations, gain: 1e-4 }, (iteration, relativeError) =>
    onProgress?.({ starts, iteration, relativeError }),
  );
}

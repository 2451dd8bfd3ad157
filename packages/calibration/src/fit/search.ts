// Several starts on a sample of the quotes, then the best of them on all.
import type { ModelSpec } from "@x/pricers";
import { type Coordinate, spreadPoint } from "./coordinates.js";
import { EXACT, leastSquares, type Problem, rmsOf, type Solution } from "./least-squares.js";
import { type Pricing, priceQuotes, residualsOf, type Target, thinned } from "./quotes.js";

/** Where a calibration has got to. */
export interface CalibrationProgress {
  /** Counts from 1. The last stage, which refines the best start on all the quotes, has none. */
  readonly start?: number;
  readonly iteration: number;
  /** The weighted root-mean-square residual, as a share of the typical quote. For a cube it is an estimate. */
  readonly relativeError: number;
  /** The model that has this error. */
  readonly model: ModelSpec;
}

export interface Search {
  readonly model: ModelSpec;
  readonly pricing: Pricing;
  readonly coordinates: readonly Coordinate[];
  modelAt(x: readonly number[]): ModelSpec;
  readonly starts?: number;
  readonly iterations: number;
  onProgress?(progress: CalibrationProgress): void;
}

const SAMPLE_PER_PARAMETER: number = 2;
const LEAST_SAMPLE: number = 16;
const SCOUTING_ITERATIONS: number = 30;
/** Each further start is the best of this many points. */
const POINTS_PER_START: number = 3;
const PARAMETERS_PER_START: number = 3;
const MANY_PARAMETERS: number = 8;
const MOST_STARTS: number = 40;
/** No start is added once iterations times parameters pass this; five times as much if the fit is nearly perfect. */
const SCOUTING_WORK: number = 350;
export const NEARLY_PERFECT: number = 0.01;
/** Two minima whose errors are within this ratio are taken for the same. */
export const SAME_MINIMUM: number = 1.02;

export function problemOf({ modelAt, pricing, coordinates }: Search, targets: readonly Target[]): Problem {
  return {
    residuals: (x) => residualsOf(targets, priceQuotes(targets, modelAt(x), pricing)),
    lower: coordinates.map(({ lower }) => lower),
    upper: coordinates.map(({ upper }) => upper),
  };
}

/** Tells of each iteration of one stage, which counts on from `done`. */
export function reporter(
  { onProgress, modelAt }: Search,
  start?: number,
  done: number = 0,
): Parameters<typeof leastSquares>[3] {
  return (iteration, relativeError, x) =>
    onProgress?.({ ...(start && { start }), iteration: done + iteration, relativeError, model: modelAt(x) });
}

export function best<Item>(items: readonly Item[], errorOf: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, error: errorOf(item) }))
    .sort((a, b) => a.error - b.error || 0)
    .map(({ item }) => item);
}

/** Whether further starts are unlikely to do better. A fit that is nearly perfect hints that a perfect one exists. */
function isSettled({ starts, coordinates }: Search, found: readonly Solution[]): boolean {
  const [first, second] = found;
  if (first?.rms < 10 * EXACT) return true;
  if (starts !== undefined || !first) return false;
  const work = found.reduce((sum, { iterations }) => sum + iterations * coordinates.length, 0);
  if (first.rms < NEARLY_PERFECT) return work > 5 * SCOUTING_WORK;
  if (work > SCOUTING_WORK) return true;
  const least = Math.ceil(coordinates.length / PARAMETERS_PER_START);
  return found.length >= (second?.rms < SAME_MINIMUM * first.rms ? least : least + 2);
}

/** Further starts are spread over the usual ranges; from the fourth, every other one keeps two thirds of the best so far. */
function furtherStart({ coordinates }: Search, sample: Problem, start: number, leader: Solution | undefined): number[] {
  const points = Array.from({ length: POINTS_PER_START }, (_, i) =>
    spreadPoint(coordinates, POINTS_PER_START * (start - 2) + i),
  );
  if (leader && start > 2 && start % 2 === 0)
    return leader.x.map((x, k) => ((k + start / 2) % 3 === 0 ? points[0][k] : x));
  return best(points, (x) => rmsOf(sample.residuals(x)))[0];
}

/** The minima that the starts lead to, best first. */
function scout(search: Search, sample: Problem): Solution[] {
  const { coordinates, starts = MOST_STARTS } = search;
  const stopping = {
    iterations: Math.min(SCOUTING_ITERATIONS, search.iterations),
    gain: 0.02,
    patience: 3,
    caution: 0.1,
  };
  let found: Solution[] = [];
  for (let start = 1; start <= starts && !isSettled(search, found); start++) {
    const from = start === 1 ? coordinates.map((one) => one.start) : furtherStart(search, sample, start, found[0]);
    const solution = leastSquares(sample, from, stopping, reporter(search, start));
    if (solution) found = best([...found, solution], ({ rms }) => rms);
  }
  return found;
}

/** Of the minima, best first, the distinct ones that might be the best on all the quotes. */
function rivalsOf(minima: readonly Solution[]): Solution[] {
  return minima.filter(({ rms }, i) => rms < 1.5 * minima[0].rms + EXACT && !(rms < SAME_MINIMUM * minima[i - 1]?.rms));
}

/** The best fit found; undefined if no start can be priced. */
export function searchFit(search: Search, targets: readonly Target[]): Solution | undefined {
  const { coordinates, iterations } = search;
  const sample = thinned(targets, Math.max(LEAST_SAMPLE, SAMPLE_PER_PARAMETER * coordinates.length));
  const whole = problemOf(search, targets);
  const minima = scout(search, problemOf(search, sample));
  // The given start comes first, and wins ties: a model that already fits stays as it is.
  const points = [coordinates.map(({ start }) => start), ...rivalsOf(minima).map(({ x }) => x)];
  const [from] = best(points, (x) => Math.max(rmsOf(whole.residuals(x)), EXACT / 10));
  // With many parameters an iteration is dear, and the last of the gain lies along directions that no quote identifies.
  const isDear = coordinates.length > MANY_PARAMETERS && minima[0]?.rms > NEARLY_PERFECT;
  const ending = isDear ? { gain: 5e-3, patience: 1 } : { gain: 3e-5, patience: 3 };
  return leastSquares(whole, from, { iterations, ...ending, caution: 0.003 }, reporter(search));
}

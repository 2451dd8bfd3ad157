// The maximum of a smooth log likelihood, and its curvature there.
import { solveSemidefinite, symmetricEigen } from "@x/solvers";
import { dot } from "@x/solvers/internal";

export type LogLikelihood = (parameters: readonly number[]) => number;

/** Each difference lowers the log likelihood by about this: far above rounding, and well within a standard error. */
const DROP: number = 1e-3;
/** The search ends once it foresees a gain of half this: a hundredth of a standard error from the top. */
const SETTLED: number = 1e-4;
const MOST_STEPS: number = 100;

function moved(x: readonly number[], k: number, by: number): number[] {
  return x.with(k, x[k] + by);
}

function widthOf(f: LogLikelihood, x: readonly number[], centre: number, k: number): number {
  let width = 1e-4 * (Math.abs(x[k]) || 1e-3);
  for (let round = 0; round < 8; round++) {
    const drop = Math.abs(2 * centre - f(moved(x, k, width)) - f(moved(x, k, -width)));
    if (!Number.isFinite(drop)) return width / 30;
    if (drop > DROP / 10 && drop < DROP * 10) break;
    width *= Math.min(30, Math.sqrt(DROP / drop));
  }
  return width;
}

/** The gradient and the negative Hessian, with each parameter measured in its own `widths`. */
function curvature(
  f: LogLikelihood,
  x: readonly number[],
): { widths: number[]; gradient: number[]; information: number[][] } {
  const centre = f(x);
  const widths = x.map((_, k) => widthOf(f, x, centre, k));
  const [up, down] = [1, -1].map((sign) => widths.map((width, k) => f(moved(x, k, sign * width))));
  const information = x.map((_, i) => x.map((_, j) => (i === j ? 2 * centre - up[i] - down[i] : 0)));
  for (let i = 0; i < x.length; i++)
    for (let j = 0; j < i; j++) {
      const both = (sign: number): number => f(moved(moved(x, i, sign * widths[i]), j, sign * widths[j]));
      information[i][j] = (up[i] + down[i] + up[j] + down[j] - 2 * centre - both(1) - both(-1)) / 2;
      information[j][i] = information[i][j];
    }
  return { widths, gradient: up.map((value, k) => (value - down[k]) / 2), information };
}

/** The square roots of the inverse Hessian's diagonal; undefined unless `x` is a strict maximum. */
export function standardErrors(f: LogLikelihood, x: readonly number[]): number[] | undefined {
  const { widths, information } = curvature(f, x);
  if (!information.flat().every(Number.isFinite)) return undefined;
  const { values, vectors } = symmetricEigen(information);
  if (!values.every((value) => value > 0)) return undefined;
  return widths.map(
    (width, k) => width * Math.sqrt(values.reduce((sum, value, e) => sum + vectors[e][k] ** 2 / value, 0)),
  );
}

/** The log density of each observation. Their sum is the log likelihood. */
export type LikelihoodTerms = (parameters: readonly number[]) => Float64Array;

export function summed(terms: LikelihoodTerms): LogLikelihood {
  return (x) => terms(x).reduce((sum, term) => sum + term, 0);
}

/** For each parameter, the slope of each term over a move of one of its `widths`. */
function scoresOf(terms: LikelihoodTerms, x: readonly number[], widths: readonly number[]): Float64Array[] {
  return widths.map((width, k) => {
    const down = terms(moved(x, k, -width));
    return terms(moved(x, k, width)).map((up, i) => (up - down[i]) / 2);
  });
}

/**
 * White's (1982) standard errors, from H⁻¹ J H⁻¹ with J the sum of the scores' squares, which hold even where the likelihood
 * is not the true one. Undefined unless `x` is a strict maximum.
 */
export function sandwichErrors(terms: LikelihoodTerms, x: readonly number[]): number[] | undefined {
  const { widths, information } = curvature(summed(terms), x);
  if (!information.flat().every(Number.isFinite)) return undefined;
  const { values, vectors } = symmetricEigen(information);
  if (!values.every((value) => value > 0)) return undefined;
  const scores = scoresOf(terms, x, widths);
  return widths.map((width, k) => {
    const row = x.map((_, j) => values.reduce((sum, value, e) => sum + (vectors[e][k] * vectors[e][j]) / value, 0));
    const effects = scores[0].map((_, i) => row.reduce((sum, entry, j) => sum + entry * scores[j][i], 0));
    return width * Math.sqrt(dot(effects, effects));
  });
}

/**
 * The BFGS method, started from the scores' outer product. It takes a fraction of the evaluations of `maximise`, which
 * matters where each is a pass of a filter. No parameter moves by more than 1 at a time.
 */
export function maximiseTerms(terms: LikelihoodTerms, start: readonly number[]): readonly number[] {
  const f = summed(terms);
  let [x, height] = [start, f(start)];
  const widths = x.map((_, k) => widthOf(f, x, height, k));
  const scores = scoresOf(terms, x, widths);
  let information = scores.map((row) => scores.map((column) => dot(row, column)));
  let gradient = scores.map((row) => row.reduce((sum, score) => sum + score, 0));
  for (let round = 0; round < MOST_STEPS && gradient.every(Number.isFinite); round++) {
    const direction = solveSemidefinite(information, gradient);
    if (dot(direction, gradient) < SETTLED) break;
    let share = 1 / Math.max(1, ...direction.map((part, k) => Math.abs(part * widths[k])));
    const before = height;
    for (let tries = 0; tries < 8; tries++, share /= 3) {
      const next = x.map((value, k) => value + share * direction[k] * widths[k]);
      const there = f(next);
      if (!(there > height)) continue;
      [x, height] = [next, there];
      break;
    }
    if (height === before) break;
    const slopes = widths.map((width, k) => (f(moved(x, k, width)) - f(moved(x, k, -width))) / 2);
    const [step, change] = [direction.map((part) => share * part), gradient.map((slope, k) => slope - slopes[k])];
    const foreseen = information.map((row) => dot(row, step));
    const [found, expected] = [dot(change, step), dot(foreseen, step)];
    if (found > 0)
      information = information.map((row, i) =>
        row.map((entry, j) => entry + (change[i] * change[j]) / found - (foreseen[i] * foreseen[j]) / expected),
      );
    gradient = slopes;
  }
  return x;
}

/** Newton's method, made to climb wherever the curvature has the wrong sign. No parameter moves by more than 1 at a time. */
export function maximise(f: LogLikelihood, start: readonly number[]): readonly number[] {
  let [x, height] = [start, f(start)];
  for (let round = 0; round < MOST_STEPS; round++) {
    const { widths, gradient, information } = curvature(f, x);
    if (!information.flat().every(Number.isFinite)) break;
    const { values, vectors } = symmetricEigen(information);
    const along = vectors.map(
      (vector, e) =>
        vector.reduce((sum, part, k) => sum + part * gradient[k], 0) / Math.max(Math.abs(values[e]), 1e-6 * DROP),
    );
    const step = widths.map((width, k) => width * along.reduce((sum, length, e) => sum + length * vectors[e][k], 0));
    const before = height;
    for (
      let share = 1 / Math.max(1, ...step.map(Math.abs)), tries = 0;
      tries < 20 && height === before;
      share /= 2, tries++
    ) {
      const next = x.map((value, k) => value + share * step[k]);
      const there = f(next);
      if (there > height) [x, height] = [next, there];
    }
    if (height - before < 1e-8) break;
  }
  return x;
}

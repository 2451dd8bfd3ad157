// Starts for a cube. Left to itself, a search from far away drives one factor's volatility to 0 or to zigzags, and never
// comes back. So each start is pulled lightly towards where it began, and each stretch towards the one before it.
import { type Coordinate, spreadPoint } from "./coordinates.js";
import { EXACT, leastSquares, type Problem, rmsOf } from "./least-squares.js";
import { best, NEARLY_PERFECT, reporter, SAME_MINIMUM, type Search } from "./search.js";

type Vector = readonly number[];

/** A move of 1 in a coordinate costs as much as an error of this share of the typical quote, in all the quotes. */
const PULL: number = 1.5e-3;
const SMOOTHING: number = 2.5e-3;
/** Each further start is the best of this many points. */
const POINTS_PER_START: number = 8;
/** By default, starts end when the best two agree, or after this many. */
const MOST_STARTS: number = 4;
const MOST_ITERATIONS: number = 30;

/** For each coordinate, that of the same parameter in the stretch before; −1 if there is none. */
function earlierOf(coordinates: readonly Coordinate[]): number[] {
  const names = coordinates.map(({ path }) => path.replace(/changes\[\d+\]\./, ""));
  return names.map((name, k) => (k > 0 ? names.lastIndexOf(name, k - 1) : -1));
}

/** The problem with a residual more for each coordinate, which grows as it leaves `centre`. */
function restrained(problem: Problem, centre: Vector, earlier: readonly number[]): Problem {
  const residuals = (x: Vector): number[] | undefined => {
    const own = problem.residuals(x);
    const moves = x.map((value, k) => value - centre[k]);
    const pulls = moves.map((move, k) => (earlier[k] < 0 ? PULL * move : SMOOTHING * (move - moves[earlier[k]])));
    return own?.concat(pulls.map((pull) => pull * Math.sqrt(own.length)));
  };
  return { ...problem, residuals };
}

/** A point within the usual ranges, at which nothing changes with time. */
function furtherStart({ coordinates }: Search, problem: Problem, start: number, earlier: readonly number[]): Vector {
  const points = Array.from({ length: POINTS_PER_START }, (_, i) => {
    const point = spreadPoint(coordinates, POINTS_PER_START * (start - 2) + i);
    earlier.forEach((before, k) => {
      if (before >= 0) point[k] = Math.min(Math.max(point[before], problem.lower[k]), problem.upper[k]);
    });
    return point;
  });
  return best(points, (x) => rmsOf(problem.residuals(x)))[0];
}

/**
 * A start that tells USV factors apart: a slow variance for the smiles of long expiries, a fast one for those of short ones,
 * and then factors that fade with maturity. They share the `typical` normal volatility, and jumps stay as they are.
 */
function distinctFactors({ model, coordinates }: Search, typical: number): Vector | undefined {
  if (model.type !== "usv") return undefined;
  return coordinates.map(({ path, start, at }) => {
    const [, index, name] = /^factors\[(\d+)\].*\.(\w+)$/.exec(path) ?? [];
    if (name === undefined) return start;
    const k = Number(index);
    const [level, speed] = [model.factors[k].longRunVariance || 1, [0.2, 4][k] ?? 1];
    const values: Record<string, number> = {
      volatility: typical / Math.sqrt(level * model.factors.length),
      decay: Math.max(0.02, 0.3 * (k - 1)),
      variance: level,
      varianceMeanReversion: speed,
      volOfVariance: 2 * Math.sqrt(speed * level),
      correlation: 0,
    };
    return name in values ? at(values[name]) : start;
  });
}

/** The points that the starts lead to, best first. `typical` is the quotes' mean normal volatility. */
export function scoutCube(search: Search, problem: Problem, typical: number): Vector[] {
  const { coordinates, starts } = search;
  const earlier = earlierOf(coordinates);
  const stopping = { iterations: Math.min(search.iterations, MOST_ITERATIONS), gain: 0.01, patience: 2, caution: 0.1 };
  const first = [coordinates.map(({ start }) => start), distinctFactors(search, typical)];
  let found: { x: Vector; rms: number }[] = [];
  for (let start = 1; start <= (starts ?? MOST_STARTS); start++) {
    const from = first[start - 1] ?? furtherStart(search, problem, start, earlier);
    const solution = leastSquares(restrained(problem, from, earlier), from, stopping, reporter(search, start));
    if (solution)
      found = best([...found, { x: solution.x, rms: rmsOf(problem.residuals(solution.x)) }], ({ rms }) => rms);
    const [leader, second] = found;
    const agree = second?.rms < SAME_MINIMUM * leader?.rms && leader.rms > NEARLY_PERFECT;
    if (leader?.rms < 10 * EXACT || (starts === undefined && agree)) break;
  }
  return found.map(({ x }) => x);
}

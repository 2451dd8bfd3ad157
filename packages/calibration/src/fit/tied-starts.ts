// Starts for a model whose parameters change with time. Each is first fitted with a parameter's stretches moving as one,
// which is quick and tells the factors apart; the best are then set free.
import type { Coordinate } from "./coordinates.js";
import { leastSquares, type Problem, rmsOf, type Solution } from "./least-squares.js";
import { best, reporter, rivalsOf, type Search, scout } from "./search.js";

const MOST_FREED: number = 3;

interface Tied {
  /** The first stretch of each parameter. */
  readonly coordinates: readonly Coordinate[];
  untied(z: readonly number[]): number[];
}

function tiedOf(all: readonly Coordinate[]): Tied {
  const nameOf = ({ path }: Coordinate): string => path.replace(/changes\[\d+\]\./, "");
  const coordinates = all.filter((one) => all.find((other) => nameOf(other) === nameOf(one)) === one);
  const leaders = all.map((one) => coordinates.findIndex((leader) => nameOf(leader) === nameOf(one)));
  const untied = (z: readonly number[]): number[] =>
    all.map(({ start, lower, upper }, k) =>
      Math.min(Math.max(z[leaders[k]] + (start - coordinates[leaders[k]].start), lower), upper),
    );
  return { coordinates, untied };
}

/** The minima that the starts lead to on a sample of the quotes, the best on the `whole` of them first. */
export function scoutTied(search: Search, sample: Problem, whole: Problem): Solution[] {
  const { coordinates, untied } = tiedOf(search.coordinates);
  const problem: Problem = {
    residuals: (z) => sample.residuals(untied(z)),
    lower: coordinates.map(({ lower }) => lower),
    upper: coordinates.map(({ upper }) => upper),
  };
  const all = scout({ ...search, coordinates, modelAt: (z) => search.modelAt(untied(z)) }, problem);
  const minima = rivalsOf(all);
  const stopping = { iterations: search.iterations, gain: 0.01, patience: 2, caution: 0.1 };
  const freed =
    coordinates.length === search.coordinates.length
      ? minima
      : minima
          .slice(0, MOST_FREED)
          .flatMap(({ x }, i) => leastSquares(sample, untied(x), stopping, reporter(search, all.length + 1 + i)) ?? []);
  return best(freed, ({ x }) => rmsOf(whole.residuals(x)));
}

// The search for many rate options. Estimates with frozen swap weights give the slopes and do nearly all the work. True
// prices are taken a few times: their difference from the estimates is added to those, and the fit is made again.
import { volatilityEstimator } from "@x/pricers/internal";
import { scoutCube } from "./cube-starts.js";
import { dot, EXACT, leastSquares, type Problem, rmsOf, type Solution } from "./least-squares.js";
import { slopeOf } from "./places.js";
import type { Target } from "./quotes.js";
import { NEARLY_PERFECT, problemOf, reporter, type Search } from "./search.js";

type Vector = readonly number[];

/** With fewer quotes, true prices are cheap enough for the whole search. */
const FEWEST_QUOTES: number = 40;
const MOST_ROUNDS: number = 12;
/** A round that gains less than this share of the error is the last. */
const LEAST_GAIN: number = 2e-3;
/** So is one whose true error lies within this share of the estimated one. */
const LEAST_SURPRISE: number = 5e-3;
/** A start whose estimated error is below this may already be a fit, which the search must not make worse. */
const GOOD_START: number = 0.15;
/** Slopes from true prices end the search where they cost fewer Gaussian prices than this, or where a perfect fit is near. */
const CHEAP_SLOPES: number = 1500;

/** The mean normal volatility; NaN if no quote has one. */
function typicalOf(targets: readonly Target[]): number {
  const normals = targets.flatMap(({ normal }) => normal ?? []);
  return normals.reduce((sum, normal) => sum + normal, 0) / normals.length;
}

/** The estimated residuals; undefined if the model or some quote has no estimate, or if there are few quotes. */
export function estimatedProblem(search: Search, targets: readonly Target[]): Problem | undefined {
  const { model, modelAt, pricing } = search;
  if (pricing.method?.type === "monte-carlo" || !targets.every(({ option }) => option)) return undefined;
  const typical = typicalOf(targets);
  const quotes = targets.map(({ option, normal }) => ({
    option: option as NonNullable<Target["option"]>,
    volatility: normal ?? typical,
  }));
  const estimate = typical ? volatilityEstimator(model.type, quotes) : undefined;
  if (!estimate) return undefined;
  const slopes = targets.map((one, i) => (one.normal ? one.scale * slopeOf(one, quotes[i].option, one.normal) : 0));
  return {
    ...problemOf(search, targets),
    residuals: (x) => estimate(modelAt(x))?.map((normal, i) => (normal - quotes[i].volatility) * slopes[i]),
  };
}

export function isCube(targets: readonly Target[]): boolean {
  return targets.length >= FEWEST_QUOTES;
}

/** A point with its true residuals, and how far the estimates lie from them. */
interface Anchor {
  readonly x: Vector;
  readonly residuals: Vector;
  readonly rms: number;
  readonly gaps: Vector;
}

function anchorAt(truth: Problem, estimated: Problem, x: Vector): Anchor | undefined {
  const estimates = estimated.residuals(x);
  const residuals = estimates && truth.residuals(x);
  return residuals && { x, residuals, rms: rmsOf(residuals), gaps: residuals.map((one, i) => one - estimates[i]) };
}

/** The estimates, moved to agree with the truth at `here`, and along the way to `other` to agree there too. */
function corrected(estimated: Problem, here: Anchor, other: Anchor | undefined): Problem {
  const way = here.x.map((value, k) => (other?.x[k] ?? value) - value);
  const length = dot(way, way);
  const drift = here.gaps.map((gap, i) => (other?.gaps[i] ?? gap) - gap);
  return {
    ...estimated,
    residuals(x: Vector): number[] | undefined {
      const share = length > 0 ? (dot(x, way) - dot(here.x, way)) / length : 0;
      return estimated.residuals(x)?.map((estimate, i) => estimate + here.gaps[i] + share * drift[i]);
    },
  };
}

/** Rounds of correction from an anchor, for as long as the true error falls. */
function correct(search: Search, truth: Problem, estimated: Problem, first: Anchor): Solution {
  let [here, other]: [Anchor, Anchor?] = [first];
  let [iterations, caution, converged] = [0, 1e-3, first.rms < EXACT];
  let jacobian: Solution["jacobian"];
  for (let round = 0; round < MOST_ROUNDS && !converged && iterations < search.iterations; round++) {
    const stopping = { iterations: search.iterations - iterations, gain: LEAST_GAIN, patience: 2, caution };
    const report = reporter(search, undefined, iterations);
    const found = leastSquares(corrected(estimated, here, other), here.x, stopping, report);
    if (!found) break;
    [iterations, jacobian] = [iterations + Math.max(found.iterations, 1), found.jacobian ?? jacobian];
    const hoped = 1 - found.rms / here.rms;
    let next = hoped > 0 ? anchorAt(truth, estimated, found.x) : here;
    // Past the edge of what can be priced, half the step may still gain.
    next ??= anchorAt(
      truth,
      estimated,
      found.x.map((value, k) => (value + here.x[k]) / 2),
    );
    if (!next) break;
    const surprise = Math.abs(next.rms - found.rms) / here.rms;
    converged = found.converged && (hoped < LEAST_GAIN || surprise < LEAST_SURPRISE || next.rms < EXACT);
    if (next.rms < here.rms) [here, other] = [next, here];
    else [other, caution] = [next, 30 * caution];
  }
  return { x: here.x, residuals: here.residuals, rms: here.rms, jacobian, iterations, converged };
}

/** The best fit found, with true residuals; undefined if no start can be priced. */
export function searchCube(search: Search, targets: readonly Target[], estimated: Problem): Solution | undefined {
  const { coordinates, iterations } = search;
  const truth = problemOf(search, targets);
  const start = coordinates.map((one) => one.start);
  const given = rmsOf(estimated.residuals(start)) < GOOD_START ? anchorAt(truth, estimated, start) : undefined;
  let anchor = given;
  if (!(given && given.rms < EXACT)) {
    for (const x of scoutCube(search, estimated, typicalOf(targets))) {
      anchor = anchorAt(truth, estimated, x);
      if (anchor) break;
    }
  }
  const solutions = [anchor && correct(search, truth, estimated, anchor)];
  if (given && given !== anchor && !(solutions[0] && solutions[0].rms < given.rms))
    solutions.unshift(correct(search, truth, estimated, given));
  const [solution] = solutions;
  const options = targets.reduce((sum, { option }) => sum + (option?.optionlets.length ?? 1), 0);
  const isCheap = search.model.type !== "usv" && coordinates.length * options < CHEAP_SLOPES;
  // Several USV factors take milliseconds a price, which only a fit that may be perfect is worth.
  const isDear = search.model.type === "usv" && search.model.factors.length > 1;
  if (!solution || !(solution.rms < (isDear ? 0.1 : 1) * NEARLY_PERFECT || isCheap)) return solution;
  const stopping = { iterations, gain: solution.rms < NEARLY_PERFECT ? 1e-2 : 3e-5, patience: 2, caution: 0.003 };
  const polished = leastSquares(truth, solution.x, stopping, reporter(search, undefined, solution.iterations));
  return polished && { ...polished, jacobian: polished.jacobian ?? solution.jacobian };
}

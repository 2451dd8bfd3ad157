import { type MonteCarloSettings, PATHS_PER_BLOCK, type PathBlock, type Row, simulate } from "@x/montecarlo";
import { NumericalError } from "@x/solvers";
import { type Exercise, isTwoSided, roundingOf } from "../../claims/bermudan-option.js";
import type { Discounting } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { HEAVY_TAIL_WARNING } from "../heavy-tails.js";
import { applyPolicy } from "./apply-policy.js";
import { decisionsOf } from "./decisions.js";
import { dualityGaps } from "./duality-gap.js";
import type { BermudanDynamics, BermudanPaths } from "./dynamics.js";
import { fitPolicy } from "./exercise-policy.js";
import { observerOf, TODAY } from "./regression-state.js";

export interface LeastSquaresSettings extends MonteCarloSettings {
  /** False skips the upper bound, and with it the part of the error that comes from exercising imperfectly. */
  readonly bounds?: boolean;
  /** Adds the valuation's `decisions`. */
  readonly decisions?: boolean;
}

/**
 * The upper bound's work grows with the cube of the number of dates.
 * @internal
 */
export const MOST_SIMULATED_DATES: number = 200;
const DEFAULT_PATHS: number = 100_000;
/** Paths times dates that the regression keeps in memory. */
const MOST_OBSERVATIONS: number = 1_000_000;
const FEWEST_OUTER_PATHS: number = 24;
/**
 * Each bound stands this many standard errors beyond its estimate. A normal error stays below that 99.87% of the
 * time.
 */
const CONFIDENCE: number = 3;

/** The number of exercise dates, which must be few enough to simulate. */
export function countedDates({ length: dates }: readonly Exercise[]): number {
  if (dates > MOST_SIMULATED_DATES)
    throw new NumericalError(
      `least-squares Monte Carlo takes at most ${MOST_SIMULATED_DATES} exercise dates, got ${dates}`,
    );
  return dates;
}

function fittingPaths(paths: number, dates: number): number {
  const wanted = Math.min(Math.max(paths / 8, 4096), MOST_OBSERVATIONS / dates);
  return PATHS_PER_BLOCK * Math.ceil(wanted / PATHS_PER_BLOCK);
}

/**
 * A Bermudan option by least-squares Monte Carlo, under any model that can simulate its bond prices. The price is what
 * a fitted exercise rule earns on fresh paths, and its error includes the distance to the dual upper bound. `lower` and
 * `upper` each hold with 99.8% confidence.
 */
export function leastSquaresBermudan<Paths extends BermudanPaths>(
  curve: Discounting,
  dynamics: BermudanDynamics<Paths>,
  exercises: readonly Exercise[],
  settings: LeastSquaresSettings = {},
): Valuation {
  const dates = countedDates(exercises);
  const { seed = 1, paths = DEFAULT_PATHS } = settings;
  const observe = observerOf(curve, dynamics, exercises);
  const policy = fitPolicy(observe, exercises, fittingPaths(paths, dates), `${seed}/fit`);
  const { rules, scale } = policy;
  const decisions = settings.decisions ? decisionsOf(observe, exercises, policy, `${seed}/boundary`) : undefined;
  const sample = (block: PathBlock): Row[] => {
    const observed = observe(block);
    const [payoffs, gains] = [block.row(), block.row()];
    applyPolicy(observed, rules, TODAY, false, block.values(payoffs), block.values(gains));
    return [payoffs, gains];
  };
  const controlMeans = [0];
  const { mean, standardError, ...run } = simulate(
    { drivers: dynamics.drivers, controlMeans, scale, sample },
    settings,
  );
  if (dynamics.heavyTailed) run.warnings.push(HEAVY_TAIL_WARNING);
  const least = isTwoSided(exercises) ? Number.NEGATIVE_INFINITY : 0;
  const price = Math.max(mean, least);
  const noise = standardError + roundingOf(curve, exercises);
  const details = { paths: run.paths, ...(dynamics.steps === undefined ? {} : { steps: dynamics.steps }) };
  if (settings.bounds === false) return { price, error: noise, details, decisions, warnings: run.warnings };

  const outer = Math.max(Math.ceil(Math.min(paths, 1e6) / (40 * dates)), FEWEST_OUTER_PATHS);
  const [above, below] = dualityGaps(observe, exercises, rules, outer, `${seed}`);
  return {
    price,
    error: Math.hypot(noise, Math.max(above.mean, below.mean)),
    lower: Math.max(price - below.mean - CONFIDENCE * Math.hypot(noise, below.standardError), least),
    upper: price + above.mean + CONFIDENCE * Math.hypot(noise, above.standardError),
    details,
    decisions,
    warnings: run.warnings,
  };
}

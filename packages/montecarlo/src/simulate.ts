import { NumericalError, requireNumber, requirePositive } from "@x/solvers";
import { type Batch, batchMoments, type Draws, visitBlocks } from "./batch.js";
import { estimateMean } from "./estimator.js";
import { type Moments, mergeMoments } from "./moments.js";
import { PATHS_PER_BLOCK, type PathBlock, type Row } from "./path-block.js";

/** What to average. */
export interface Simulation {
  /** For each independent Brownian motion, how many increments a path draws from it. */
  readonly drivers: readonly number[];
  /** The known means of the control variates. */
  readonly controlMeans?: readonly number[];
  /** A typical move of what the payoff depends on. Paths too rare to be drawn may add `scale`/paths, and the error says so. */
  readonly scale?: number;
  /** Simulates one block. It returns the payoff, then each control. */
  sample(block: PathBlock): readonly Row[];
}

/** Runs the batches of one round, here or elsewhere, and returns their moments in the same order. */
export type BatchExecutor = (batches: readonly Batch[], run: (batch: Batch) => Moments) => readonly Moments[];

export interface MonteCarloSettings {
  /** Each antithetic twin counts as one (100,000). With a `tolerance`, the most that may be used (20,000,000). */
  readonly paths?: number;
  /** Time steps over the whole life of a path. Read by the models, which have their own defaults. */
  readonly steps?: number;
  /** The same seed (1) gives the same result, bit for bit. */
  readonly seed?: number | string;
  /** `sobol` is scrambled Sobol points with a Brownian bridge; it has no antithetic twins. */
  readonly sequence?: "pseudo-random" | "sobol";
  readonly antithetic?: boolean;
  readonly controlVariates?: boolean;
  /** Keep adding paths until the standard error is below this. */
  readonly tolerance?: number;
  readonly executor?: BatchExecutor;
}

export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
  /** The paths that were simulated. */
  readonly paths: number;
  readonly warnings: string[];
}

const DEFAULT_PATHS: number = 100_000;
const DEFAULT_PATH_LIMIT: number = 20_000_000;
const FIRST_ROUND_PATHS: number = 16_384;
const SOBOL_REPLICATES: number = 32;
const SMALLEST_BATCH: number = 4096;
const BATCHES_PER_ROUND: number = 256;
/** With fewer paying samples, the sample variance says little about the true one. */
const FEW_PAYING: number = 20;

function drawsOf(settings: MonteCarloSettings): Draws {
  const sobol = settings.sequence === "sobol";
  return { seed: settings.seed ?? 1, sobol, antithetic: !sobol && (settings.antithetic ?? true) };
}

function wholeBlocks(paths: number): number {
  return Math.ceil(paths / PATHS_PER_BLOCK) * PATHS_PER_BLOCK;
}

/** Cuts paths [from, to) of each replicate into batches. The cut depends on nothing else, so neither does the result. */
function batchesOf(replicates: number, from: number, to: number): Batch[] {
  const size = Math.max(SMALLEST_BATCH, wholeBlocks(((to - from) * replicates) / BATCHES_PER_ROUND));
  const batches: Batch[] = [];
  for (let replicate = 0; replicate < replicates; replicate++)
    for (let first = from; first < to; first += size)
      batches.push({ replicate, first, count: Math.min(size, to - first) });
  return batches;
}

/**
 * The mean of a simulation's payoff, with its standard error.
 * @example
 * simulate({ drivers: [1], sample(block) { const z = block.row(); block.normals(z); block.exp(z, 0, 1, z); return [z]; } })
 */
export function simulate(simulation: Simulation, settings: MonteCarloSettings = {}): Estimate {
  const { tolerance, executor = (batches, run) => batches.map(run) } = settings;
  const paths = settings.paths ?? (tolerance === undefined ? DEFAULT_PATHS : DEFAULT_PATH_LIMIT);
  requireNumber("paths", paths, 4, 2 ** 32);
  if (tolerance !== undefined) requirePositive("tolerance", tolerance);
  const draws = drawsOf(settings);
  const controlMeans = settings.controlVariates === false ? [] : (simulation.controlMeans ?? []);
  const sample = (block: PathBlock): readonly Row[] => simulation.sample(block).slice(0, 1 + controlMeans.length);
  const replicates = draws.sobol ? SOBOL_REPLICATES : 1;
  const limit = draws.sobol ? wholeBlocks(paths / replicates) : 2 * Math.ceil(paths / 2);
  const totals: Moments[] = [];
  for (
    let from = 0, to = tolerance ? Math.min(limit, FIRST_ROUND_PATHS / replicates) : limit;
    ;
    from = to, to = Math.min(limit, 2 * to)
  ) {
    const batches = batchesOf(replicates, from, to);
    executor(batches, (batch) => batchMoments(simulation.drivers, draws, batch, sample)).forEach((moments, i) => {
      const { replicate } = batches[i];
      totals[replicate] = totals[replicate] ? mergeMoments(totals[replicate], moments) : moments;
    });
    const { mean, standardError: noise } = estimateMean(totals, controlMeans);
    const standardError = Math.hypot(noise, (simulation.scale ?? 0) / (to * replicates));
    if (!Number.isFinite(mean + standardError))
      throw new NumericalError("the simulated payoffs overflow double precision");
    const paying = totals.reduce((sum, one) => sum + one.paying, 0);
    const reached = tolerance === undefined || standardError <= tolerance;
    if (to < limit && !(reached && (paying >= FEW_PAYING || paying === 0))) continue;
    const warnings: string[] = [];
    if (paying < FEW_PAYING)
      warnings.push(
        `Only ${paying} of the samples had a payoff to average, so the standard error is unreliable; use more paths.`,
      );
    if (!reached) warnings.push(`The standard error is still above the tolerance after ${to * replicates} paths.`);
    return { mean, standardError, paths: to * replicates, warnings };
  }
}

/**
 * Hands each block of `paths` pseudo-random paths to `visit`, for work that needs the paths themselves: a regression,
 * a loss distribution, a picture. `count` says how many of the block's paths are wanted. Twins are off unless asked for.
 */
export function visitPaths(
  settings: Pick<MonteCarloSettings, "seed" | "antithetic"> & { readonly paths: number },
  visit: (block: PathBlock, count: number) => void,
): void {
  requireNumber("paths", settings.paths, 1, 2 ** 32);
  const draws = drawsOf({ seed: settings.seed, antithetic: settings.antithetic ?? false });
  for (const batch of batchesOf(1, 0, settings.paths)) visitBlocks([], draws, batch, visit);
}

import { processPaths } from "@x/conditioning";
import { type MonteCarloSettings, type Row, visitPaths } from "@x/montecarlo";
import { NumericalError } from "@x/solvers";
import type { LognormalHazard } from "../hazard/model.js";
import { inUnits, type LossRisk, lossGrid, NO_LOSS, riskOf } from "./loss-grid.js";
import { type BondPortfolio, exposuresOf, issuerCount, requirePortfolio } from "./portfolio.js";

const DEFAULT_PATHS: number = 100_000;
const FEWEST_DEFAULT_PATHS: number = 4096;
/** Paths times issuers times steps: by default about two seconds, and at most some minutes. */
const DEFAULT_WORK: number = 2e8;
const MOST_WORK: number = 1e11;
const FEW_IN_TAIL: number = 20;

/** The loss distribution from paths of every issuer's hazard, with each default drawn. The draws are pseudo-random. */
export function portfolioLossesMonteCarlo(
  model: Pick<LognormalHazard, "process">,
  portfolio: BondPortfolio,
  settings: Pick<MonteCarloSettings, "paths" | "steps" | "seed"> = {},
): LossRisk {
  requirePortfolio(portfolio);
  const { hazardCorrelation, confidence } = portfolio;
  const exposures = exposuresOf(model, portfolio);
  if (exposures.length === 0) return NO_LOSS;
  const grid = lossGrid(exposures);
  const windows = [...new Set(exposures.map(({ window }) => window))].sort((x, y) => x - y);
  const { walk, draws } = processPaths({ ...model.process, level: 1 }, windows, settings.steps);
  const work = draws * issuerCount(exposures);
  const paths =
    settings.paths ?? Math.max(FEWEST_DEFAULT_PATHS, Math.min(DEFAULT_PATHS, Math.ceil(DEFAULT_WORK / work)));
  if (paths * work > MOST_WORK)
    throw new NumericalError(
      `paths times steps times issuers may be at most 1e11, got ${(paths * work).toExponential(1)}`,
    );
  const probabilities = new Float64Array(grid.size);
  visitPaths({ paths, seed: `${settings.seed ?? 1}:losses` }, (block, count) => {
    const common = Array.from({ length: draws }, () => block.row());
    for (const row of common) block.normals(row);
    const [survival, luck] = [block.row(), block.row()];
    const [survivals, lucks, losses] = [survival, luck, block.row()].map(block.values);
    for (const { process, issuers, loss, window } of exposures)
      for (let issuer = 0; issuer < issuers; issuer++) {
        let drawn = 0;
        const draw = (out: Row): void => {
          block.normals(out);
          block.combine(out, 0, Math.sqrt(1 - hazardCorrelation), out, Math.sqrt(hazardCorrelation), common[drawn++]);
        };
        const note = (date: number, { integral }: { readonly integral: Row }): void => {
          if (windows[date] === window) block.exp(survival, 0, -process.level, integral);
        };
        walk(block, note, draw);
        block.normals(luck);
        block.normalCdf(luck, luck);
        for (let i = 0; i < count; i++) if (lucks[i] > survivals[i]) losses[i] += loss;
      }
    for (let i = 0; i < count; i++) {
      const [whole, share] = inUnits(grid, losses[i]);
      probabilities[whole] += (1 - share) / paths;
      probabilities[whole + 1] += share / paths;
    }
  });
  const { excessVariance, ...risk } = riskOf(grid, probabilities, confidence);
  const thin = paths * Math.min(1 - confidence, 1 - probabilities[0]) < FEW_IN_TAIL;
  return {
    ...risk,
    shortfallError: Math.sqrt(excessVariance / paths) / (1 - confidence) + (grid.exact ? 0 : grid.unit / 2),
    warnings: thin
      ? [`Under ${FEW_IN_TAIL} paths lie in the tail of losses, so its figures are unreliable; use more paths.`]
      : [],
  };
}

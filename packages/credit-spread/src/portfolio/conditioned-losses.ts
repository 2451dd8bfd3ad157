import { streamValue } from "@x/conditioning";
import { gaussHermite } from "@x/quadrature";
import { findRootNear, NumericalError } from "@x/solvers";
import type { LognormalHazard } from "../hazard/model.js";
import { type Detail, integratedHazard, type Scenarios, scenariosOf } from "./common-factors.js";
import { inUnits, type LossGrid, type LossRisk, lossGrid, NO_LOSS, riskOf } from "./loss-grid.js";
import { type BondPortfolio, type Exposure, exposuresOf, issuerCount, requirePortfolio } from "./portfolio.js";

const FINE: Detail = [{ share: 1 / 2, order: 5 }];
const COARSE: Detail = [];
const HAZARD_NODES: number = 12;
/** Chances below this are dropped from the ends of a distribution as it is built. */
const DROPPED: number = 1e-17;
/** The lattice does not resolve a chance of default, or of survival, below this. */
const UNRESOLVED: number = 1e-8;
/** Above this share of the expected shortfall, its error draws a warning. */
const NOTABLE_ERROR: number = 0.01;

/** An issuer's chance of default in each scenario. Its hazard is scaled so that they average to the `exact` one. */
function defaultChances(
  scenarios: Scenarios,
  { means, logVariances }: ReturnType<typeof integratedHazard>,
  level: number,
  exact: number,
): Float64Array {
  const { nodes, weights } = gaussHermite(HAZARD_NODES);
  const hazards = new Float64Array(means.length * HAZARD_NODES);
  for (let k = 0; k < means.length; k++)
    for (let g = 0; g < HAZARD_NODES; g++)
      hazards[k * HAZARD_NODES + g] =
        level * means[k] * Math.exp(Math.sqrt(logVariances[k]) * nodes[g] - logVariances[k] / 2);
  if (hazards.some(Number.isNaN))
    throw new NumericalError("the moments of the hazard overflow by the horizon; monte-carlo gives the losses");
  const chances = new Float64Array(means.length);
  const excess = (logScale: number): number => {
    const scale = Math.exp(logScale);
    let average = 0;
    for (let k = 0; k < chances.length; k++) {
      let chance = 0;
      for (let g = 0; g < HAZARD_NODES; g++) chance -= weights[g] * Math.expm1(-scale * hazards[k * HAZARD_NODES + g]);
      chances[k] = Math.min(chance, 1);
      average += scenarios.weights[k] * chance;
    }
    return average / exact - 1;
  };
  excess(exact > UNRESOLVED && exact < 1 - UNRESOLVED ? findRootNear(excess, 0, 0.01, 1e-10) : 0);
  return chances;
}

/** The loss distribution, as the mean over the scenarios of that of independent defaults. */
function mixture(
  grid: LossGrid,
  exposures: readonly Exposure[],
  weights: Float64Array,
  chances: readonly Float64Array[],
): Float64Array {
  const [total, given] = [new Float64Array(grid.size), new Float64Array(grid.size)];
  const losses = exposures.map(({ loss }) => inUnits(grid, loss));
  for (let scenario = 0; scenario < weights.length; scenario++) {
    let [low, high] = [0, 0];
    given.fill(0);
    given[0] = weights[scenario];
    for (let i = 0; i < exposures.length; i++) {
      const [whole, share] = losses[i];
      const chance = chances[i][scenario];
      for (let issuer = 0; issuer < exposures[i].issuers; issuer++) {
        for (let k = high; k >= low; k--) {
          const moved = chance * given[k];
          given[k] -= moved;
          given[k + whole] += (1 - share) * moved;
          given[k + whole + 1] += share * moved;
        }
        high += share > 0 ? whole + 1 : whole;
        while (high > low && given[high] < DROPPED) given[high--] = 0;
        while (low < high && given[low] < DROPPED) low++;
      }
    }
    for (let k = low; k <= high; k++) total[k] += given[k];
  }
  return total;
}

/**
 * The loss distribution by conditioning on two integrals of the common factor. Each issuer's chance of default is
 * exact, and so is the expected loss; the error is in how defaults bunch, and is judged from a run on one integral.
 * @example
 * const bond = { cashflows: [{ time: 5, amount: 1 }], recovery: 0.4 };
 * const holdings = [{ bond, notional: 1, issuers: 100 }];
 * portfolioLosses(model, { holdings, hazardCorrelation: 0.5, horizon: 1, confidence: 0.99 }).valueAtRisk
 */
export function portfolioLosses(model: LognormalHazard, portfolio: BondPortfolio): LossRisk {
  requirePortfolio(portfolio);
  const exposures = exposuresOf(model, portfolio);
  if (exposures.length === 0) return NO_LOSS;
  const grid = lossGrid(exposures);
  const unit = { ...model.process, level: 1 };
  const windows = [...new Set(exposures.map(({ window }) => window))];
  const exact = exposures.map(
    ({ process, window }) => 1 - streamValue(process, { payments: [{ time: window, amount: 1 }] }, 1e-10).value,
  );
  const [fine, coarse] = [FINE, COARSE].map((detail) => {
    const scenarios = scenariosOf(unit, portfolio.hazardCorrelation, Math.max(...windows), issuerCount(exposures), detail);
    const hazards = windows.map((window) => integratedHazard(unit, scenarios, window));
    const chances = exposures.map(({ process, window }, i) =>
      defaultChances(scenarios, hazards[windows.indexOf(window)], process.level, exact[i]),
    );
    const { excessVariance: _, ...risk } = riskOf(grid, mixture(grid, exposures, scenarios.weights, chances), portfolio.confidence);
    return risk;
  });
  const shortfallError = Math.abs(fine.expectedShortfall - coarse.expectedShortfall) + (grid.exact ? 0 : grid.unit);
  const warnings =
    shortfallError > NOTABLE_ERROR * fine.expectedShortfall
      ? ["The expected shortfall may be off by over 1% (details.shortfallError); monte-carlo gives a second figure."]
      : [];
  return { ...fine, shortfallError, warnings };
}

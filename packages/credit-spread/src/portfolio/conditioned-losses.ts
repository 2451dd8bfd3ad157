import { stateVariance, streamValue, withScale } from "@x/conditioning";
import { findRootNear, NumericalError } from "@x/solvers";
import type { LognormalHazard } from "../hazard/model.js";
import { integratedHazard, orthonormalLoadings } from "./integrated-hazard.js";
import { inUnits, type LossGrid, type LossRisk, lossGrid, NO_LOSS, riskOf } from "./loss-grid.js";
import { type BondPortfolio, type Exposure, exposuresOf, issuerCount, requirePortfolio } from "./portfolio.js";
import { type States, scenariosOf } from "./scenarios.js";

/**
 * The variables after the integral over all the time at risk: that over a `share` of it, and the residual that the two
 * leave, with the orders of their rules. The residual is part linear in the path and part quadratic, so its correlation
 * between issuers is the hazards' to a `power` between 1 and 2.
 */
interface Detail {
  readonly share: number;
  readonly orders: readonly [number, number];
  readonly power: number;
  /** The spacing of the first variable's nodes, over that which the issuers call for. */
  readonly stride: number;
}

const FINE: Detail = { share: 0.6, orders: [4, 3], power: 1.5, stride: 1 };
const COARSE: Detail = { share: 0.4, orders: [3, 2], power: 2, stride: 1.25 };
const FINEST_STEP: number = 0.04;
const COARSEST_STEP: number = 0.5;
/** Chances below this are dropped from the ends of a distribution as it is built. */
const DROPPED: number = 1e-17;
/** The lattice does not resolve a chance of default, or of survival, below this. */
const UNRESOLVED: number = 1e-8;
/**
 * The two runs leave out much the same, so their distance counts this many times. It can still vanish by luck, so the
 * share of the shortfall that the residual is worth, of second order in the variance of the log hazard, is added. The
 * sweep of portfolios in `pnpm accuracy` set both: the miss reached 6.5 times the distance.
 */
const DISTANCE_SAFETY: number = 8;
const RESIDUAL_SHARE: number = 3e-4;
/** What the ends of the scenarios, and the issuers' own chances, cost the shortfall. */
const CUT_OFF_SHARE: number = 1e-7;
/** Above this share of the expected shortfall, its error draws a warning. */
const NOTABLE_ERROR: number = 0.01;

/** An issuer's chance of default in each state. Its hazard is scaled so that they average to the `exact` one. */
function defaultChances(states: States, hazards: Float64Array, level: number, exact: number): Float64Array {
  if (hazards.some(Number.isNaN))
    throw new NumericalError("the moments of the hazard overflow by the horizon; monte-carlo gives the losses");
  const chances = new Float64Array(hazards.length);
  const excess = (logScale: number): number => {
    const scale = level * Math.exp(logScale);
    let average = 0;
    for (let k = 0; k < chances.length; k++) {
      chances[k] = -Math.expm1(-scale * hazards[k]);
      average += states.weights[k] * chances[k];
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
 * The loss distribution by conditioning on two integrals of each log hazard. Each issuer's chance of default is
 * exact, and so is the expected loss; the error is in how defaults bunch, and is judged from a coarser run.
 * @example
 * const bond = { cashflows: [{ time: 5, amount: 1 }], recovery: 0.4 };
 * const holdings = [{ bond, notional: 1, issuers: 100 }];
 * portfolioLosses(model, { holdings, hazardCorrelation: 0.5, horizon: 1, confidence: 0.99 }).valueAtRisk
 */
export function portfolioLosses(model: Pick<LognormalHazard, "process">, portfolio: BondPortfolio): LossRisk {
  requirePortfolio(portfolio);
  const exposures = exposuresOf(model, portfolio);
  if (exposures.length === 0) return NO_LOSS;
  const grid = lossGrid(exposures);
  const windows = [...new Set(exposures.map(({ window }) => window))];
  const latest = Math.max(...windows);
  const unit = withScale({ ...model.process, level: 1 }, latest);
  const exact = exposures.map(
    ({ process, window }) => 1 - streamValue(process, { payments: [{ time: window, amount: 1 }] }, 1e-10).value,
  );
  const [fine, coarse] = [FINE, COARSE].map(({ share, orders, power, stride }) => {
    const loadings = orthonormalLoadings(unit, [latest, share * latest]);
    // The more issuers, the more sharply the first variable decides the loss.
    const sharpness = Math.max(loadings(latest / 2)[0], loadings(latest)[0]) * Math.sqrt(issuerCount(exposures) + 16);
    const step = stride * Math.max(FINEST_STEP, Math.min(COARSEST_STEP, 1.5 / sharpness));
    const correlation = portfolio.hazardCorrelation;
    const scenarios = scenariosOf(correlation, step, [
      { order: orders[0], correlation },
      { order: orders[1], correlation: correlation ** power },
    ]);
    const hazards = windows.map((window) => integratedHazard(unit, scenarios.states, loadings, window));
    const chances = exposures.map(({ process, window }, i) =>
      scenarios.mean(defaultChances(scenarios.states, hazards[windows.indexOf(window)], process.level, exact[i])),
    );
    const { excessVariance: _, ...risk } = riskOf(
      grid,
      mixture(grid, exposures, scenarios.weights, chances),
      portfolio.confidence,
    );
    return risk;
  });
  const variance = portfolio.hazardCorrelation > 0 ? unit.volatility ** 2 * stateVariance(unit, latest) : 0;
  const shortfallError =
    DISTANCE_SAFETY * Math.abs(fine.expectedShortfall - coarse.expectedShortfall) +
    (Math.min(RESIDUAL_SHARE * variance * variance, 1) + CUT_OFF_SHARE) * fine.expectedShortfall +
    (grid.exact ? 0 : grid.unit);
  const warnings =
    shortfallError > NOTABLE_ERROR * fine.expectedShortfall
      ? ["The expected shortfall may be off by over 1% (details.shortfallError); monte-carlo gives a second figure."]
      : [];
  return { ...fine, shortfallError, warnings };
}

// Prices add, whatever the correlation of the hazards: it matters only to the losses.
import type { MonteCarloSettings } from "@x/montecarlo";
import { type BondValuation, defaultableBond } from "../hazard/bond.js";
import type { LognormalHazard } from "../hazard/model.js";
import { defaultableBondMonteCarlo } from "../hazard/monte-carlo.js";
import { type BondPortfolio, type Holding, processOf, requirePortfolio } from "./portfolio.js";

const DEFAULT_PATHS: number = 100_000;
const FEWEST_PATHS: number = 2048;

function faceOf({ notional, issuers = 1 }: Holding): number {
  return notional * issuers;
}

/** The true value of a portfolio, within `tolerance` per unit of face value. */
export function portfolioValue(model: LognormalHazard, portfolio: BondPortfolio, tolerance?: number): BondValuation {
  requirePortfolio(portfolio);
  let [price, error] = [0, 0];
  for (const holding of portfolio.holdings) {
    const one = defaultableBond({ ...model, process: processOf(model, holding) }, holding.bond, tolerance);
    price += faceOf(holding) * one.price;
    error += faceOf(holding) * one.error;
  }
  return { price, error };
}

/** The value by Monte Carlo. The holdings share out the paths, and each has a stream of its own. */
export function portfolioMonteCarlo(
  model: LognormalHazard,
  portfolio: BondPortfolio,
  settings: MonteCarloSettings = {},
): BondValuation {
  requirePortfolio(portfolio);
  const { holdings } = portfolio;
  const total = settings.paths ?? (settings.tolerance === undefined ? DEFAULT_PATHS : undefined);
  const paths = total && Math.max(Math.min(total, FEWEST_PATHS), Math.ceil(total / holdings.length));
  const warnings = new Set<string>();
  let [price, variance, drawn] = [0, 0, 0];
  holdings.forEach((holding, i) => {
    const own = { ...settings, paths, seed: `${settings.seed ?? 1}:${i}` };
    const one = defaultableBondMonteCarlo({ ...model, process: processOf(model, holding) }, holding.bond, own);
    price += faceOf(holding) * one.price;
    variance += (faceOf(holding) * one.error) ** 2;
    drawn += one.details?.paths ?? 0;
    for (const warning of one.warnings ?? []) warnings.add(warning);
  });
  return { price, error: Math.sqrt(variance), details: { paths: drawn }, warnings: [...warnings] };
}

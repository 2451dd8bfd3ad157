import type { LognormalProcess } from "@x/conditioning";
import { ArgumentError, requireNumber, requirePositive } from "@x/solvers";
import { type DefaultableBond, maturityOf, requireBond } from "../hazard/bond.js";
import type { LognormalHazard } from "../hazard/model.js";

/** Like bonds of one or more issuers, each of which defaults on its own. */
export interface Holding {
  readonly bond: DefaultableBond;
  /** The face value held of each issuer. */
  readonly notional: number;
  /** How many issuers (1). */
  readonly issuers?: number;
  /** Their hazard today (the model's). The rest of their dynamics is the model's. */
  readonly hazard?: number;
}

/** Each issuer's log hazard is driven by √c·(a common factor) + √(1 − c)·(its own), where c is `hazardCorrelation`. */
export interface BondPortfolio {
  readonly holdings: readonly Holding[];
  readonly hazardCorrelation: number;
  /** Defaults up to this time, and before the bond's maturity, count as losses. */
  readonly horizon: number;
  /** The level of the value at risk and the expected shortfall, such as 0.99. */
  readonly confidence: number;
}

/** A holding as the loss distribution sees it. */
export interface Exposure {
  readonly process: LognormalProcess;
  readonly issuers: number;
  /** The face value that one default loses. */
  readonly loss: number;
  /** Until when a default counts. */
  readonly window: number;
}

/** Beyond this the tail holds less than the probabilities that are dropped along the way. */
const HIGHEST_CONFIDENCE: number = 0.999999;

export function requirePortfolio({ holdings, hazardCorrelation, horizon, confidence }: BondPortfolio): void {
  requireNumber("hazardCorrelation", hazardCorrelation, 0, 1);
  requireNumber("horizon", horizon, 0);
  requireNumber("confidence", confidence, 0, HIGHEST_CONFIDENCE);
  holdings.forEach(({ bond, notional, issuers = 1, hazard }, i) => {
    requireBond(bond);
    requirePositive(`holdings[${i}].notional`, notional);
    if (hazard !== undefined) requirePositive(`holdings[${i}].hazard`, hazard);
    if (!(Number.isInteger(issuers) && issuers >= 1))
      throw new ArgumentError(`holdings[${i}].issuers`, `must be a whole number from 1, got ${issuers}`);
  });
}

export function processOf({ process }: Pick<LognormalHazard, "process">, { hazard }: Holding): LognormalProcess {
  return hazard === undefined ? process : { ...process, level: hazard };
}

/** The holdings that can lose something by the horizon. */
export function exposuresOf(model: Pick<LognormalHazard, "process">, { holdings, horizon }: BondPortfolio): Exposure[] {
  return holdings
    .map((holding) => ({
      process: processOf(model, holding),
      issuers: holding.issuers ?? 1,
      loss: holding.notional * (1 - (holding.bond.recovery ?? 0)),
      window: Math.min(horizon, maturityOf(holding.bond)),
    }))
    .filter(({ loss, window }) => loss > 0 && window > 0);
}

export function issuerCount(exposures: readonly Exposure[]): number {
  return exposures.reduce((sum, { issuers }) => sum + issuers, 0);
}

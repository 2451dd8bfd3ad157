import { type Exposure, issuerCount } from "./portfolio.js";

/** One point of a loss distribution. */
export interface LossProbability {
  readonly loss: number;
  readonly probability: number;
}

/** The face value, less recovery, that defaults take by the horizon. It is not discounted. */
export interface LossRisk {
  /** By rising loss. Chances under 1e-12 are left out. */
  readonly distribution: readonly LossProbability[];
  readonly expectedLoss: number;
  readonly lossDeviation: number;
  /** The least loss that is not exceeded with the given confidence. */
  readonly valueAtRisk: number;
  /** The mean loss over the worst 1 − confidence of outcomes. */
  readonly expectedShortfall: number;
  /** An estimate of the error of `expectedShortfall`; one standard error for a simulation. */
  readonly shortfallError: number;
  readonly warnings: readonly string[];
}

/** Losses are whole multiples of `unit`. Unless the grid is `exact`, each is split between its two neighbours. */
export interface LossGrid {
  readonly unit: number;
  readonly size: number;
  readonly exact: boolean;
}

const FEWEST_UNITS: number = 2000;
const UNITS_AN_ISSUER: number = 4;
const NEGLIGIBLE: number = 1e-12;

export const NO_LOSS: LossRisk = {
  distribution: [{ loss: 0, probability: 1 }],
  expectedLoss: 0,
  lossDeviation: 0,
  valueAtRisk: 0,
  expectedShortfall: 0,
  shortfallError: 0,
  warnings: [],
};

/** The coarsest grid that holds every loss exactly, if that is not too fine. */
export function lossGrid(exposures: readonly Exposure[]): LossGrid {
  const total = exposures.reduce((sum, { loss, issuers }) => sum + loss * issuers, 0);
  const issuers = issuerCount(exposures);
  const units = Math.max(FEWEST_UNITS, UNITS_AN_ISSUER * issuers);
  const smallest = Math.min(...exposures.map(({ loss }) => loss));
  for (let parts = 1; (total * parts) / smallest <= 2 * units; parts++) {
    const unit = smallest / parts;
    if (exposures.every(({ loss }) => Math.abs(loss / unit - Math.round(loss / unit)) < 1e-9))
      return { unit, size: Math.round(total / unit) + 2, exact: true };
  }
  return { unit: total / units, size: units + issuers + 2, exact: false };
}

/** A loss as whole units and the share of one more. */
export function inUnits({ unit, exact }: LossGrid, loss: number): [whole: number, share: number] {
  const whole = exact ? Math.round(loss / unit) : Math.floor(loss / unit);
  return [whole, exact ? 0 : loss / unit - whole];
}

/** The figures of the `probabilities` on a grid, and the variance of the loss in excess of the value at risk. */
export function riskOf(
  { unit }: LossGrid,
  probabilities: Float64Array,
  confidence: number,
): Omit<LossRisk, "shortfallError" | "warnings"> & { readonly excessVariance: number } {
  const mean = (f: (units: number) => number): number => probabilities.reduce((sum, p, k) => sum + p * f(k), 0);
  let quantile = probabilities.length - 1;
  for (let tail = 0; quantile > 0; quantile--) {
    tail += probabilities[quantile];
    if (tail > 1 - confidence + NEGLIGIBLE) break;
  }
  const expected = mean((k) => k);
  const excess = mean((k) => Math.max(k - quantile, 0));
  return {
    distribution: Array.from(probabilities, (probability, k) => ({ loss: k * unit, probability })).filter(
      ({ probability }) => probability >= NEGLIGIBLE,
    ),
    expectedLoss: unit * expected,
    lossDeviation: unit * Math.sqrt(mean((k) => (k - expected) ** 2)),
    valueAtRisk: unit * quantile,
    expectedShortfall: unit * (quantile + excess / (1 - confidence)),
    excessVariance: unit * unit * mean((k) => (Math.max(k - quantile, 0) - excess) ** 2),
  };
}

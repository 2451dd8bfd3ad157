// The walks of the models of a spot price or a credit spread.
import type { LognormalVolatility } from "@x/conditioning";
import { type LongstaffSchwartz, type SpreadSv, variancePaths } from "@x/credit-spread";
import { decayIntegral } from "@x/special-fns";
import type { SpreadRatesSpec } from "../../engine/methods/spreads.js";
import { drawCorrelated, type PathGrid, type Reverting, revert, type State, type StateWalk } from "./walk.js";

const SPREAD: State = { name: "Credit spread", unit: "rate" };
const RATE: State = { name: "Risk-free rate", unit: "rate" };
const VOLATILITY: State = { name: "Volatility", unit: "volatility" };

interface WithRates {
  readonly rates: SpreadRatesSpec;
}

function rateProcess(rates: SpreadRatesSpec): Reverting {
  return rates.type === "constant"
    ? { meanReversion: 0, level: 0, volatility: 0 }
    : { ...rates, level: rates.longRunRate };
}

function rateStates({ type }: SpreadRatesSpec): State[] {
  return type === "constant" ? [] : [RATE];
}

/** The driver of the volatility and the rate are stepped exactly, and the log price by Euler's rule. */
export function lognormalSvWalk(model: LognormalVolatility, { times, length }: PathGrid): StateWalk {
  const { meanReversion, correlation, drift = 0, stochasticRate: rates } = model;
  const driving = { meanReversion, level: 0, volatility: 1 };
  const { correlation: withAsset = 0, varianceCorrelation: withVariance = 0 } = rates ?? {};
  // The last row of the Cholesky factor of the three correlations.
  const shared =
    Math.abs(correlation) < 1 ? (withAsset - correlation * withVariance) / Math.sqrt(1 - correlation ** 2) : 0;
  const own = Math.sqrt(Math.max(1 - withVariance ** 2 - shared ** 2, 0));
  return {
    states: [{ name: "Spot price", unit: "price" }, VOLATILITY, ...(rates ? [RATE] : [])],
    walk(block, record): void {
      const [spot, volatility, rate] = [model.spot, model.volatility, model.riskFreeRate].map((value) =>
        block.row(value),
      );
      const [driver, z, move, w] = [block.row(), block.row(), block.row(), block.row()];
      record([spot, volatility, rate]);
      for (let i = 1; i < times.length; i++) {
        block.normals(z);
        block.normals(move);
        if (rates) {
          block.normals(w);
          block.combine(w, 0, own, w, shared, move);
          block.addScaled(w, withVariance, z);
        }
        block.combine(move, 0, Math.sqrt(1 - correlation ** 2), move, correlation, z);
        block.combine(move, 0, Math.sqrt(length), move, -length / 2, volatility);
        block.multiply(move, move, volatility);
        block.addScaled(move, length, rate);
        block.exp(move, 0, 1, move);
        block.multiply(spot, spot, move);
        if (rates) revert(block, rate, { ...rates, level: rates.longRunRate }, length, w);
        revert(block, driver, driving, length, z);
        block.affine(driver, drift * decayIntegral(meanReversion, length), 1, driver);
        block.exp(volatility, 0, model.volOfLogVariance / 2, driver);
        block.affine(volatility, 0, model.volatility, volatility);
        record([spot, volatility, rate]);
      }
    },
  };
}

export function longstaffSchwartzWalk(model: LongstaffSchwartz, grid: PathGrid, { rates }: WithRates): StateWalk {
  const [logSpread, reverting] = [{ ...model, level: model.longRunLogSpread }, rateProcess(rates)];
  return {
    states: [SPREAD, ...rateStates(rates)],
    walk(block, record): void {
      const [spread, log, rate] = [block.row(model.spread), block.row(Math.log(model.spread)), block.row(rates.rate)];
      const [z, w] = [block.row(), block.row()];
      record([spread, rate]);
      for (let i = 1; i < grid.times.length; i++) {
        block.normals(z);
        drawCorrelated(block, w, model.rates.correlation, z);
        revert(block, log, logSpread, grid.length, z);
        revert(block, rate, reverting, grid.length, w);
        block.exp(spread, 0, 1, log);
        record([spread, rate]);
      }
    },
  };
}

/** ln S = ln S₀ + ∫ r dt − ∫ v dt/2 + ρ ∫ √v dU + the noise that is independent of the variance. */
export function spreadSvWalk(model: SpreadSv, { times, length }: PathGrid, { rates }: WithRates): StateWalk {
  const { type, correlation } = model.variance;
  const process = type === "constant" ? { ...model.variance, type: "gaussian" as const } : model.variance;
  const [withRates, reverting] = [model.rates.correlation, rateProcess(rates)];
  const own = Math.sqrt(Math.max(1 - correlation ** 2 - withRates ** 2, 0));
  return {
    states: [SPREAD, VOLATILITY, ...rateStates(rates)],
    walk(block, record): void {
      const variance = variancePaths(block, process, length);
      const [spread, log, rate] = [block.row(model.spread), block.row(Math.log(model.spread)), block.row(rates.rate)];
      const [volatility, integral, gathered] = [block.row(Math.sqrt(process.initial)), block.row(), block.row()];
      const [z, w] = [block.row(), block.row()];
      record([spread, volatility, rate]);
      for (let i = 1; i < times.length; i++) {
        block.affine(gathered, 0, length / 2, variance.level);
        variance.advance();
        block.addScaled(gathered, length / 2, variance.level);
        block.addScaled(integral, 1, gathered);
        block.normals(z);
        block.addScaled(log, length / 2, rate);
        revert(block, rate, reverting, length, z);
        block.combine(log, 0, 1, log, length / 2, rate);
        block.normals(w);
        block.combine(w, 0, own, w, withRates, z);
        block.diffuse(w, -0.5, gathered, 1, gathered, w);
        block.addScaled(log, 1, w);
        block.combine(spread, 0, 1, log, correlation, variance.noiseIntegral(integral));
        block.exp(spread, 0, 1, spread);
        block.sqrt(volatility, variance.level);
        record([spread, volatility, rate]);
      }
    },
  };
}

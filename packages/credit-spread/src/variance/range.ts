// Where the variance stays until an expiry, but for a chance of some `reach` standard deviations. Each range allows for
// the drift ρ·√v·s(v)/2 that the moments on the line Re z = 1/2 add.
import { decayIntegral } from "@x/special-fns";
import { gaussianDeviation, type VarianceProcess } from "./process.js";

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** A range narrower than this share of its level would be lost in rounding. */
const LEAST_WIDTH: number = 1e-5;

/** The range of √x for dx = (inflow − reversion·x) dt + ξ √x dU, widened to hold `levels`; the first is today's. */
function rootRange(
  levels: readonly number[],
  inflow: number,
  reversion: number,
  xi: number,
  expiry: number,
  reach: number,
): Range {
  const span = decayIntegral(reversion, expiry);
  const mean = levels[0] * Math.exp(-reversion * expiry) + inflow * span;
  const top = Math.sqrt(Math.max(...levels, mean));
  const deviation = Math.max((xi * Math.sqrt(span)) / 2, LEAST_WIDTH * top);
  const low = Math.sqrt(Math.min(...levels, mean)) - reach * deviation;
  return { low: low < deviation ? 0 : low, high: top + reach * deviation };
}

function tiltedReversion({ meanReversion, volatility, correlation }: VarianceProcess): number {
  return meanReversion - (correlation * volatility) / 2;
}

/** Of √v. */
export function cirRange(variance: VarianceProcess, expiry: number, reach: number): Range {
  const { initial, meanReversion, longRun, volatility } = variance;
  return rootRange([initial, longRun], meanReversion * longRun, tiltedReversion(variance), volatility, expiry, reach);
}

/** Of ln v. Here 1/v is a square-root process, and v has a tail that falls as a power. */
export function threeHalvesRange(variance: VarianceProcess, expiry: number, reach: number): Range {
  const { initial, meanReversion, longRun, volatility } = variance;
  const speed = tiltedReversion(variance);
  const xi2 = volatility * volatility;
  const levels = longRun > 1e-3 * initial ? [1 / initial, 1 / longRun] : [1 / initial];
  const { low, high } = rootRange(levels, speed + xi2, meanReversion * longRun, volatility, expiry, reach);
  const tail = Math.min(1, 0.1 + 0.9 / Math.max(1 + (2 * speed) / xi2, 0)) * ((20 * reach * reach) / 36);
  return { low: -2 * Math.log(high), high: low > 0 ? -2 * Math.log(low) : Math.log(Math.max(initial, longRun)) + tail };
}

/** Of v. A range that reaches below zero does so by a standard deviation at least. */
export function gaussianRange(variance: VarianceProcess, expiry: number, reach: number): Range {
  const { initial, meanReversion, longRun, volatility, correlation } = variance;
  const deviation = Math.max(gaussianDeviation(variance, expiry), LEAST_WIDTH * Math.max(initial, longRun));
  const top = Math.max(initial, longRun) + reach * deviation;
  const push = (correlation * volatility * Math.sqrt(top) * decayIntegral(meanReversion, expiry)) / 2;
  const low = Math.min(initial, longRun) - reach * deviation + Math.min(push, 0);
  return { low: low < deviation ? Math.min(low, -deviation) : low, high: top + Math.max(push, 0) };
}

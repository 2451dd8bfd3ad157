import { cirTransform, type VarianceTransform } from "./cir-transform.js";
import type { VarianceProcess } from "./process.js";
import { logSeriesArgument, threeHalvesTransform } from "./three-halves-transform.js";

/** For a `cir` or `three-halves` variance that has noise. */
export function varianceTransform(variance: VarianceProcess, expiry: number): VarianceTransform {
  return variance.type === "cir" ? cirTransform(variance, expiry) : threeHalvesTransform(variance, expiry);
}

/** About the rounding error in the logarithm of the transform, where that is small. */
export function transformNoise(variance: VarianceProcess, expiry: number): number {
  if (variance.type !== "three-halves") return 0;
  return 2 * Number.EPSILON * (200 + Math.exp(logSeriesArgument(variance, expiry) / 2));
}

/** Whether the z-th moment of the spread is finite at the expiry, for real z. */
export function hasMoment(variance: VarianceProcess, expiry: number, z: number): boolean {
  if (z >= 0 && z <= 1) return true;
  const { type, meanReversion, volatility, correlation } = variance;
  const xi2 = volatility * volatility;
  const e = meanReversion - z * correlation * volatility + (type === "three-halves" ? xi2 / 2 : 0);
  const square = e * e - xi2 * z * (z - 1);
  const d = Math.sqrt(Math.abs(square));
  if (type === "three-halves") return square >= 0 && xi2 + d + e > 0;
  // The time at which Riccati's equation blows up (Andersen and Piterbarg, 2007).
  if (square < 0) return expiry < (2 * Math.atan2(d, -e)) / d;
  return e > 0 || expiry < (d > 0 ? (2 * Math.atanh(d / -e)) / d : -2 / e);
}

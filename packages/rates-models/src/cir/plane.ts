import type { Period, RatePlane } from "../affine/model.js";
import { rootGrid } from "../affine/root-grid.js";
import type { CirParameters } from "./model.js";

const CELLS: number = 60;
const none = (): number => 0;

export function cirPlane(parameters: CirParameters, period: Period, level: number): RatePlane {
  const { rate, meanReversion: reversion, longRunRate, volatility } = parameters;
  return {
    x: rootGrid({ inflow: reversion * longRunRate, reversion, volatility }, rate, period, CELLS * level),
    diffusion: {
      y: Float64Array.of(0),
      xDrift: (_, r) => reversion * (longRunRate - r),
      xVariance: (_, r) => volatility * volatility * r,
      discountRate: (r) => r,
      yDrift: none,
      yVariance: none,
      covariance: none,
    },
    centre: none,
    centreIntegral: none,
  };
}

import type { SquareRootProcess } from "@x/montecarlo";
import type { Span } from "@x/solvers/internal";
import type { RateGrid } from "../../families/affine/model.js";
import { rootGrid } from "../../families/affine/square-root-grid.js";

const CELLS: number = 60;
const none = (): number => 0;

export function cirGrid(process: SquareRootProcess, rate: number, period: Span, level: number): RateGrid {
  const { inflow, reversion, volatility } = process;
  return {
    x: rootGrid(process, rate, period, CELLS * level),
    diffusion: {
      y: Float64Array.of(0),
      xDrift: (_, r) => inflow - reversion * r,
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

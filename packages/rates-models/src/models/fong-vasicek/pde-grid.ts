import type { Span } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import type { RateGrid } from "../../families/affine/model.js";
import { meanAt, rootGrid } from "../../families/affine/square-root-grid.js";
import type { Dynamics } from "./dynamics.js";

const RATE_CELLS: number = 20;
const VARIANCE_CELLS: number = 7;
/** Standard deviations that the rate's grid spans on each side, under a variance that stays well above its mean. */
const SPAN: number = 7;
/** Half the points lie within about this many usual standard deviations of the centre. */
const CORE: number = 0.7;

/** The centre is the path that the rate would take without noise, so that the grid's size follows the noise alone. */
export function fongVasicekGrid(
  dynamics: Dynamics,
  rate: number,
  variance: number,
  period: Span,
  level: number,
): RateGrid {
  const { alpha, longRunRate, lambda, mu, kappa, xi, rho } = dynamics;
  const motion = { inflow: mu, reversion: kappa, volatility: xi };
  const y = rootGrid(motion, variance, period, VARIANCE_CELLS * level);
  const usual = Math.max(variance, meanAt(motion, variance, period.to));
  const high = usual + Math.max(y[y.length - 1] - usual, 0) / 6;
  const [memory, lasting] = [decayIntegral(2 * alpha, period.to), decayIntegral(alpha, period.to)];
  // Discounting favours low rates, by the covariance of the rate with its integral.
  const reach = SPAN * Math.sqrt(high * memory) + high * lasting * (Math.abs(lambda) + lasting);
  const core = CORE * Math.sqrt(high * memory);
  const cells = RATE_CELLS * level;
  const stretch = Math.asinh(reach / core);
  return {
    x: Float64Array.from({ length: cells + 1 }, (_, i) => core * Math.sinh(stretch * ((2 * i) / cells - 1))),
    diffusion: {
      y,
      xDrift: (v, x) => lambda * v - alpha * x,
      xVariance: (v) => v,
      discountRate: (x) => x,
      yDrift: (v) => mu - kappa * v,
      yVariance: (v) => xi * xi * v,
      covariance: (v) => rho * xi * v,
    },
    centre: (t) => longRunRate + (rate - longRunRate) * Math.exp(-alpha * t),
    centreIntegral: (t) => longRunRate * t + (rate - longRunRate) * decayIntegral(alpha, t),
  };
}

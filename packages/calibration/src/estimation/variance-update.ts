// Bayes's rule for a state x of mean 1 and variance 1/shape, after a move that is normal given x. Each function leaves its
// answer in `posterior`, since a likelihood calls them for every observation.
import { findRootNear } from "@x/solvers";
import { logGamma } from "@x/special-fns";

/** The mean and the variance of x after the move, and the log density of the move times √(2π). */
export const posterior = { mean: 0.5, variance: 0.5, logDensity: 0.5 };

/** Terms of the trapezoid rule below e to this power are dropped. */
const NEGLIGIBLE: number = -24;
/** Its step is this share of the peak's width, which leaves an error of exp(−2π²/0.9²), or 3e-11. */
const STEP_SHARE: number = 0.9;
/**
 * A variance may touch 0, but its average over a step never does. So the gamma law is multiplied by exp(−FLOOR/x), without
 * which a move of 0 would have a cusp for its density, and the likelihood would be jagged. Simulated histories set it.
 */
const FLOOR: number = 0.01;

/** The moments of the generalised inverse Gaussian law x^(power − 1) exp(−rate·x − floor/x), and the log of its integral. */
function integrate(power: number, rate: number, floor: number): void {
  const root = Math.sqrt(power * power + 4 * rate * floor);
  const mode = power > 0 ? (power + root) / (2 * rate) : (2 * floor) / (root - power);
  const [rise, fall] = [rate * mode, floor / mode];
  // However flat its peak in ln x, the integrand is tame only within π/2 of the real axis.
  const step = STEP_SHARE / Math.sqrt(root + 4.5);
  let [sum, first, second] = [1, 0, 0];
  for (let side = -1; side <= 1; side += 2) {
    const ratio = Math.exp(side * step);
    for (let x = ratio, u = side * step; ; x *= ratio, u += side * step) {
      const exponent = power * u - (rise - fall / x) * (x - 1);
      if (!(exponent > NEGLIGIBLE)) break;
      const weight = Math.exp(exponent);
      sum += weight;
      first += weight * (x - 1);
      second += weight * (x - 1) * (x - 1);
    }
  }
  posterior.mean = mode * (1 + first / sum);
  posterior.variance = mode * mode * (second / sum - (first / sum) ** 2);
  posterior.logDensity = power * Math.log(mode) - rise - fall + Math.log(step * sum);
}

/** Integrating by parts ties the power to the rate, once the mean and the variance are given. */
function powerOf(shape: number, rate: number): number {
  return rate * (1 + 1 / shape) - 1 - FLOOR;
}

/** The prior is tabulated by the logarithm of its shape, as its distance from the plain gamma law, which settles at the top. */
const LOWEST_LOG_SHAPE: number = -5;
const TABLE_STEP: number = 0.1;
const TABLE_SIZE: number = 120;
let table: { rates: number[]; heights: number[] } | undefined;

function gammaHeight(shape: number): number {
  return logGamma(shape) - shape * Math.log(shape);
}

function tabulate(): NonNullable<typeof table> {
  const [rates, heights]: number[][] = [[], []];
  for (let i = 0; i < TABLE_SIZE; i++) {
    const shape = Math.exp(LOWEST_LOG_SHAPE + TABLE_STEP * (i - 1));
    const excessMean = (logRate: number): number => {
      integrate(powerOf(shape, Math.exp(logRate)), Math.exp(logRate), FLOOR);
      return posterior.mean - 1;
    };
    const logRate = findRootNear(excessMean, Math.log(shape), 0.01);
    excessMean(logRate);
    rates.push(Math.exp(logRate) - shape);
    heights.push(posterior.logDensity - gammaHeight(shape));
  }
  return { rates, heights };
}

/** Catmull and Rom's cubic between the entries i and i + 1. */
function interpolated(values: readonly number[], i: number, t: number): number {
  const [a, b, c, d] = [values[i - 1], values[i], values[i + 1], values[i + 2]];
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

/** The move has the variance x and the mean skew·(x − 1), and `square` is (move + skew)². */
export function observeVariance(given: number, square: number, move: number, skew: number): void {
  table ??= tabulate();
  const shape = Math.max(given, Math.exp(LOWEST_LOG_SHAPE));
  const place = Math.min(Math.max((Math.log(shape) - LOWEST_LOG_SHAPE) / TABLE_STEP, 0) + 1, TABLE_SIZE - 3);
  const cell = Math.floor(place);
  const rate = shape + interpolated(table.rates, cell, place - cell);
  integrate(powerOf(shape, rate) - 0.5, rate + (skew * skew) / 2, FLOOR + square / 2);
  posterior.logDensity += skew * (move + skew) - gammaHeight(shape) - interpolated(table.heights, cell, place - cell);
}

/** x has a gamma law, and the move has the variance 1/x and no mean. The move then has Student's law. */
export function observePrecision(shape: number, square: number): void {
  const rate = shape + square / 2;
  posterior.mean = (shape + 0.5) / rate;
  posterior.variance = posterior.mean / rate;
  posterior.logDensity =
    logGamma(shape + 0.5) - logGamma(shape) - shape * Math.log1p(square / (2 * shape)) - Math.log(rate) / 2;
}

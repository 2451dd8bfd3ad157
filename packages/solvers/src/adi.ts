// Alternating directions for a state x whose drift and variance are set by a second state y, as a log price's are by
// its variance: the modified Craig–Sneyd scheme (in 't Hout and Welfert, 2009), with early exercise solved exactly
// along x by Brennan and Schwartz's sweep. The multipliers, the rate at which exercise holds the value up, are carried
// from sweep to sweep as in Ikonen and Toivanen's splitting. Values are stored with x running fastest.
import { derivativeStencils, emptyStencil, generatorStencil, type Stencil } from "./stencil.js";
import type { StoppingProblem } from "./stopping.js";

/** The drifts, variances and covariance of (x, y), a year, as functions of y; those of x may depend on x too. */
export interface PlaneDiffusion {
  /** The grid in y, rising and smoothly spaced. At its two ends y keeps only a drift that points inward. */
  readonly y: Float64Array;
  xDrift(y: number, x: number): number;
  xVariance(y: number, x: number): number;
  /** The rate at which values are discounted (0). */
  discountRate?(x: number): number;
  yDrift(y: number): number;
  yVariance(y: number): number;
  covariance(y: number): number;
}

/** The scheme is stable from 1/3 for pure diffusion; a little more allows for drift and a correlation near ±1. */
const THETA: number = 0.4;

interface Operators {
  readonly width: number;
  readonly height: number;
  /** For every point of the plane. */
  readonly alongX: Stencil;
  readonly alongY: Stencil;
  readonly slopeX: Stencil;
  /** ∂y times the covariance. */
  readonly mixedY: Stencil;
}

function operatorsOf(x: Float64Array, diffusion: PlaneDiffusion): Operators {
  const { y } = diffusion;
  const [lower, centre, upper] = [0, 1, 2].map(() => new Float64Array(x.length * y.length));
  const mixedY = derivativeStencils(y).first;
  y.forEach((level, j) => {
    const covariance = diffusion.covariance(level);
    const row = generatorStencil(
      x,
      (point) => diffusion.xDrift(level, point),
      (point) => diffusion.xVariance(level, point),
    );
    for (let i = 0; diffusion.discountRate && i < x.length; i++) row.centre[i] -= diffusion.discountRate(x[i]);
    lower.set(row.lower, j * x.length);
    centre.set(row.centre, j * x.length);
    upper.set(row.upper, j * x.length);
    for (const band of [mixedY.lower, mixedY.centre, mixedY.upper]) band[j] *= covariance;
  });
  const alongY = y.length > 1 ? generatorStencil(y, diffusion.yDrift, diffusion.yVariance) : emptyStencil(1);
  return {
    width: x.length,
    height: y.length,
    alongX: { lower, centre, upper },
    alongY,
    slopeX: derivativeStencils(x).first,
    mixedY,
  };
}

/** out = base + mixedWeight·(mixed term) + axisWeight·(the terms along x and y), of `values`. */
function addTerms(
  operators: Operators,
  values: Float64Array,
  mixedWeight: number,
  axisWeight: number,
  base: Float64Array,
  out: Float64Array,
): void {
  const { width, height, alongY, mixedY } = operators;
  const { lower, centre, upper } = operators.alongX;
  const { lower: slopeLower, centre: slopeCentre, upper: slopeUpper } = operators.slopeX;
  for (let j = 0; j < height; j++) {
    const down = j > 0 ? -width : 0;
    const up = j < height - 1 ? width : 0;
    const yLower = alongY.lower[j];
    const yCentre = alongY.centre[j];
    const yUpper = alongY.upper[j];
    const mLower = mixedWeight * mixedY.lower[j];
    const mCentre = mixedWeight * mixedY.centre[j];
    const mUpper = mixedWeight * mixedY.upper[j];
    let at = j * width;
    let [left, here, below, above] = [0, values[at], values[at + down], values[at + up]];
    let [leftSlope, slope] = [0, mLower * below + mCentre * here + mUpper * above];
    for (let i = 0; i < width; i++, at++) {
      const next = i < width - 1 ? at + 1 : at;
      const right = values[next];
      const rightBelow = values[next + down];
      const rightAbove = values[next + up];
      const rightSlope = mLower * rightBelow + mCentre * right + mUpper * rightAbove;
      const axes =
        lower[at] * left + (centre[at] + yCentre) * here + upper[at] * right + yLower * below + yUpper * above;
      out[at] =
        base[at] + axisWeight * axes + slopeLower[i] * leftSlope + slopeCentre[i] * slope + slopeUpper[i] * rightSlope;
      left = here;
      here = right;
      below = rightBelow;
      above = rightAbove;
      leftSlope = slope;
      slope = rightSlope;
    }
  }
}

/** The inverse pivots of 1 − weight·stencil, for each line of `length` points. The lines advance side by side. */
function factor({ lower, centre, upper }: Stencil, weight: number, length: number, pivots: Float64Array): void {
  for (let at = 0; at < pivots.length; at += length) pivots[at] = 1 / (1 - weight * centre[at]);
  for (let i = 1; i < length; i++)
    for (let at = i; at < pivots.length; at += length)
      pivots[at] = 1 / (1 - weight * (centre[at] + weight * lower[at] * upper[at - 1] * pivots[at - 1]));
}

/** out = (1 − weight·alongY)⁻¹ (rates + multipliers) */
function solveAlongY(
  { width, height, alongY }: Operators,
  weight: number,
  pivots: Float64Array,
  rates: Float64Array,
  multipliers: Float64Array,
  out: Float64Array,
): void {
  for (let j = 0; j < height; j++) {
    const down = j > 0 ? -width : 0;
    const pivot = pivots[j];
    const fromBelow = weight * alongY.lower[j] * pivot;
    for (let at = j * width; at < (j + 1) * width; at++)
      out[at] = (rates[at] + multipliers[at]) * pivot + fromBelow * out[at + down];
  }
  for (let j = height - 2; j >= 0; j--) {
    const fromAbove = weight * alongY.upper[j] * pivots[j];
    for (let at = j * width; at < (j + 1) * width; at++) out[at] += fromAbove * out[at + width];
  }
}

/** What a step may not take the values below. */
interface Obstacle {
  readonly values: Float64Array;
  readonly floor: Float64Array;
  readonly multipliers: Float64Array;
}

/** Applies (1 − θ·step·alongX)⁻¹ to `rates`, with the old multipliers exchanged for those that respect the floor. */
function solveAlongX(
  { width, alongX }: Operators,
  step: number,
  pivots: Float64Array,
  rates: Float64Array,
  obstacle: Obstacle,
): void {
  const { lower, upper } = alongX;
  const { values, floor, multipliers } = obstacle;
  const [weight, inverseStep] = [THETA * step, 1 / step];
  for (let start = 0; start < rates.length; start += width) {
    let carried = 0;
    for (let at = start; at < start + width; at++) {
      carried = (rates[at] - multipliers[at]) * pivots[at] + weight * lower[at] * pivots[at] * carried;
      rates[at] = carried;
      multipliers[at] = 0;
    }
    carried = 0;
    let i = width - 1;
    for (; i >= 0 && floor[i] > 0; i--) {
      const at = start + i;
      carried = rates[at] + weight * upper[at] * pivots[at] * carried;
      const lift = (floor[i] - values[at]) * inverseStep - carried;
      if (lift > 0) {
        carried += lift;
        multipliers[at] = lift / pivots[at];
        if (i < width - 1 && multipliers[at + 1] > 0) multipliers[at + 1] -= weight * lower[at + 1] * lift;
      }
      rates[at] = carried;
    }
    for (let at = start + i; at >= start; at--) {
      carried = rates[at] + weight * upper[at] * pivots[at] * carried;
      rates[at] = carried;
    }
  }
}

/** Steps `values` back through falling `times`, for a claim that may be exercised at high x. */
function stepBack(
  operators: Operators,
  values: Float64Array,
  times: ArrayLike<number>,
  exercise?: StoppingProblem["exercise"],
): void {
  const { width, height } = operators;
  const [multipliers, explicit, rates, xPivots, zero] = [0, 1, 2, 3, 4].map(() => new Float64Array(width * height));
  const [floor, yPivots] = [new Float64Array(width), new Float64Array(height)];
  const obstacle = { values, floor, multipliers };
  for (let n = 1; n < times.length; n++) {
    const step = times[n - 1] - times[n];
    factor(operators.alongX, THETA * step, width, xPivots);
    factor(operators.alongY, THETA * step, height, yPivots);
    exercise?.(times[n], floor);
    // Both stages find the values' rate of change over the step: a prediction, and its correction.
    addTerms(operators, values, 1, 1, zero, explicit);
    solveAlongY(operators, THETA * step, yPivots, explicit, multipliers, rates);
    solveAlongX(operators, step, xPivots, rates, obstacle);
    addTerms(operators, rates, step / 2, (0.5 - THETA) * step, explicit, explicit);
    solveAlongY(operators, THETA * step, yPivots, explicit, multipliers, rates);
    solveAlongX(operators, step, xPivots, rates, obstacle);
    for (let at = 0; at < values.length; at++) values[at] += step * rates[at];
  }
}

function stopAbove({ x, times, payoff, exercise }: StoppingProblem, diffusion: PlaneDiffusion): Float64Array {
  const values = new Float64Array(x.length * diffusion.y.length);
  for (let start = 0; start < values.length; start += x.length) values.set(payoff, start);
  stepBack(operatorsOf(x, diffusion), values, times, exercise);
  return values;
}

/**
 * A function that steps values on the plane back through falling times, in place and with no exercise between them.
 * A grid of one y makes it a problem in x alone.
 * @internal
 */
export function planeStepper(
  x: Float64Array,
  diffusion: PlaneDiffusion,
): (values: Float64Array, times: ArrayLike<number>) => void {
  const operators = operatorsOf(x, diffusion);
  return (values, times) => stepBack(operators, values, times);
}

/**
 * Today's values of an optimal stopping problem in two dimensions, at index j·x.length + i for (x[i], y[j]). For each y,
 * exercise must be best on one stretch of x, out to the end at which it pays more. The error is of second order in the
 * steps, so refine all three together and extrapolate.
 * @example
 * stopOnPlane(problem, { y: variances, xDrift: (v) => -v / 2, xVariance: (v) => v, yDrift, yVariance, covariance })
 */
export function stopOnPlane(problem: StoppingProblem, diffusion: PlaneDiffusion): Float64Array {
  const { x, times, payoff, exercise } = problem;
  const paid = payoff.slice();
  exercise?.(times[0], paid);
  if (paid[0] <= paid[x.length - 1]) return stopAbove(problem, diffusion);
  const mirroredExercise = (t: number, out: Float64Array): void => {
    exercise?.(t, out);
    out.reverse();
  };
  const values = stopAbove(
    { x: x.map((point) => -point).reverse(), times, payoff: payoff.toReversed(), exercise: mirroredExercise },
    {
      ...diffusion,
      xDrift: (y, point) => -diffusion.xDrift(y, -point),
      xVariance: (y, point) => diffusion.xVariance(y, -point),
      discountRate: (point) => diffusion.discountRate?.(-point) ?? 0,
      covariance: (y) => -diffusion.covariance(y),
    },
  );
  for (let start = 0; start < values.length; start += x.length) values.subarray(start, start + x.length).reverse();
  return values;
}

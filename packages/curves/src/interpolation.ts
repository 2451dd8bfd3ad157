import type { Interpolation } from "./discount-curve.js";

/** −ln P(t), the integral of the forward rate from today to t. */
export type ForwardIntegral = (t: number) => number;

/** Joins the points (times[i], values[i]) of a forward integral. The first point is (0, 0). */
export type Interpolator = (times: readonly number[], values: readonly number[]) => ForwardIntegral;

/** The i for which times[i] ≤ t < times[i + 1], or the nearest interval at either end. */
export function intervalOf(times: readonly number[], t: number): number {
  let low = 0;
  let high = times.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= t) low = middle;
    else high = middle;
  }
  return low;
}

function meanForwards(times: readonly number[], values: readonly number[]): number[] {
  const forwards: number[] = [];
  for (let i = 1; i < times.length; i++) forwards.push((values[i] - values[i - 1]) / (times[i] - times[i - 1]));
  return forwards;
}

function logLinear(times: readonly number[], values: readonly number[]): ForwardIntegral {
  const forwards = meanForwards(times, values);
  return (t: number): number => {
    const i = intervalOf(times, t);
    return values[i] + forwards[i] * (t - times[i]);
  };
}

/** Second derivatives of the natural spline at its knots, by the Thomas algorithm. */
function splineCurvatures(times: readonly number[], forwards: readonly number[]): number[] {
  const curvatures = times.map((): number => 0);
  const upper = times.map((): number => 0);
  for (let i = 1; i < forwards.length; i++) {
    const before = times[i] - times[i - 1];
    const after = times[i + 1] - times[i];
    const pivot = 2 * (before + after) - before * upper[i - 1];
    upper[i] = after / pivot;
    curvatures[i] = (6 * (forwards[i] - forwards[i - 1]) - before * curvatures[i - 1]) / pivot;
  }
  for (let i = forwards.length - 1; i > 0; i--) curvatures[i] -= upper[i] * curvatures[i + 1];
  return curvatures;
}

function cubicSpline(times: readonly number[], values: readonly number[]): ForwardIntegral {
  const forwards = meanForwards(times, values);
  const curvatures = splineCurvatures(times, forwards);
  const last = forwards.length;
  const finalForward = forwards[last - 1] + (curvatures[last - 1] * (times[last] - times[last - 1])) / 6;
  return (t: number): number => {
    if (t >= times[last]) return values[last] + finalForward * (t - times[last]);
    const i = intervalOf(times, t);
    const width = times[i + 1] - times[i];
    const past = t - times[i];
    const ahead = width - past;
    const bend = (curvatures[i] * (width + ahead) + curvatures[i + 1] * (width + past)) / (6 * width);
    return values[i] + past * (forwards[i] - ahead * bend);
  };
}

/** Hagan and West's positivity bound, mirrored for negative rates: the forward keeps the sign of each mean. */
function keepSign(forward: number, before: number, after: number): number {
  const least = 2 * Math.min(0, Math.max(before, after));
  const most = 2 * Math.max(0, Math.min(before, after));
  return Math.min(most, Math.max(least, forward));
}

function knotForwards(times: readonly number[], means: readonly number[]): number[] {
  const last = means.length;
  if (last === 1) return [means[0], means[0]];
  const knots = times.map((): number => 0);
  for (let i = 1; i < last; i++) {
    const share = (times[i] - times[i - 1]) / (times[i + 1] - times[i - 1]);
    knots[i] = keepSign(share * means[i] + (1 - share) * means[i - 1], means[i - 1], means[i]);
  }
  knots[0] = 1.5 * means[0] - 0.5 * knots[1];
  knots[last] = 1.5 * means[last - 1] - 0.5 * knots[last - 1];
  return knots;
}

/** ∫₀ˣ g, where g runs from g0 to g1 on [0, 1] with mean 0 (Hagan and West, 2006, the four regions). */
function excessIntegral(g0: number, g1: number, x: number): number {
  if (g0 === 0 || g1 === 0) return 0;
  const ratio = g1 / g0;
  if (ratio < -2) {
    const turn = (g1 + 2 * g0) / (g1 - g0);
    return g0 * x + (x > turn ? ((g1 - g0) * (x - turn) ** 3) / (3 * (1 - turn) ** 2) : 0);
  }
  if (ratio <= -0.5) return x * (1 - x) * (g0 * (1 - x) - g1 * x);
  if (ratio < 0) return -excessIntegral(g1, g0, 1 - x);
  const turn = g1 / (g0 + g1);
  const level = -g0 * turn;
  return x < turn
    ? level * x + ((g0 - level) * turn * (1 - (1 - x / turn) ** 3)) / 3
    : level * x + ((g0 - level) * turn + (x > turn ? ((g1 - level) * (x - turn) ** 3) / (1 - turn) ** 2 : 0)) / 3;
}

function monotoneConvex(times: readonly number[], values: readonly number[]): ForwardIntegral {
  const means = meanForwards(times, values);
  const knots = knotForwards(times, means);
  const last = means.length;
  return (t: number): number => {
    if (t >= times[last]) return values[last] + knots[last] * (t - times[last]);
    const i = intervalOf(times, t);
    const width = times[i + 1] - times[i];
    const x = (t - times[i]) / width;
    if (x <= 0) return values[i] + knots[i] * (t - times[i]);
    return values[i] + width * (means[i] * x + excessIntegral(knots[i] - means[i], knots[i + 1] - means[i], x));
  };
}

/** Each continues the forward rate of the last pillar beyond it. */
export const INTERPOLATORS: Readonly<Record<Interpolation, Interpolator>> = {
  "log-linear": logLinear,
  "cubic-spline": cubicSpline,
  "monotone-convex": monotoneConvex,
};

// dr = k (θ − r) dt + σ √r dW, whose steps are exactly noncentral chi-square (Cox, Ingersoll and Ross, 1985).
import { decayIntegral, logGamma } from "@x/special-fns";
import type { Dynamics } from "./gaussian.js";
import { type LogLikelihood, maximise } from "./likelihood.js";

/** From this √(ν² + z²), Debye's expansion to four terms is right to 1e-9. */
const DEBYE_FROM: number = 50;

/** ln(I_ν(z) e^−z) for real ν > −1 and z > 0. A likelihood needs millions, which is too many for the complex `logBesselI`. */
export function logScaledBessel(order: number, z: number): number {
  const radius = Math.hypot(order, z);
  if (radius < DEBYE_FROM) {
    let sum = 1;
    for (let j = 1, term = 1; term > 1e-17 * sum; j++) {
      term *= (z * z) / (4 * j * (j + order));
      sum += term;
    }
    return order * Math.log(z / 2) - logGamma(order + 1) + Math.log(sum) - z;
  }
  const p = (order / radius) ** 2;
  const u1 = (3 - 5 * p) / 24;
  const u2 = (81 + p * (-462 + 385 * p)) / 1152;
  const u3 = (30375 + p * (-369603 + p * (765765 - 425425 * p))) / 414720;
  const u4 = (4465125 + p * (-94121676 + p * (349922430 + p * (-446185740 + 185910725 * p)))) / 39813120;
  const series = (u1 + (u2 + (u3 + u4 / radius) / radius) / radius) / radius;
  return (
    order ** 2 / (radius + z) - order * Math.asinh(order / z) - Math.log(2 * Math.PI * radius) / 2 + Math.log1p(series)
  );
}

export function squareRootLikelihood(values: readonly number[], steps: readonly number[]): LogLikelihood {
  return ([k, level, volatility]) => {
    const order = (2 * k * level) / volatility ** 2 - 1;
    if (!(order > -1)) return Number.NaN;
    let sum = 0;
    for (let i = 0; i < steps.length; i++) {
      const c = 2 / (volatility ** 2 * decayIntegral(k, steps[i]));
      const [from, to] = [Math.sqrt(c * values[i] * Math.exp(-k * steps[i])), Math.sqrt(c * values[i + 1])];
      sum += Math.log(c) - (to - from) ** 2 + order * Math.log(to / from) + logScaledBessel(order, 2 * from * to);
    }
    return sum;
  };
}

/** Starts from a mean reversion `k`. The search is in ln k, ln kθ and ln σ, which stay apart as k nears 0. */
export function likeliestSquareRoot(values: readonly number[], steps: readonly number[], k: number): Dynamics {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const variance =
    steps.reduce((sum, step, i) => sum + (4 * (Math.sqrt(values[i + 1]) - Math.sqrt(values[i])) ** 2) / step, 0) /
    steps.length;
  const dynamicsAt = ([a, b, c]: readonly number[]): Dynamics => [Math.exp(a), Math.exp(b - a), Math.exp(c)];
  const likelihood = squareRootLikelihood(values, steps);
  return dynamicsAt(maximise((x) => likelihood(dynamicsAt(x)), [k, k * mean, Math.sqrt(variance)].map(Math.log)));
}

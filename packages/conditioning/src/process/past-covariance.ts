import { gaussLegendre } from "@x/quadrature";
import { decayIntegral } from "@x/special-fns";
import { expm1 } from "@x/special-fns/internal";
import type { WithPastCovariance } from "../bounds/conditioned-process.js";
import { type LognormalProcess, logarithmOf } from "./lognormal-process.js";

/**
 * ∫₀ˢ E[process(t)]·(exp Cov(X(s), X(t)) − 1) dt by a Gauss rule, for the logarithm X of a process with constant
 * parameters. The rule's nodes are symmetric, so e^(−a(s − t)) at one is e^(−at) at its mirror image.
 */
function covarianceOverPast(process: LognormalProcess, s: number, order: number): number {
  const { level, drift, volatility, meanReversion: a, start } = process;
  const { nodes, weights } = gaussLegendre(order);
  const square = volatility * volatility;
  const stationary = start === "stationary" ? square / (2 * a) : 0;
  const known = start === "known" ? square / 2 : 0;
  let sum = 0;
  for (let k = 0; 2 * k < order; k++) {
    const early = (s * (1 + nodes[k])) / 2;
    const late = s - early;
    const earlySpan = decayIntegral(a, early);
    const lateSpan = decayIntegral(a, late);
    const earlyVariance = stationary + known * earlySpan * (2 - a * earlySpan);
    const lateVariance = stationary + known * lateSpan * (2 - a * lateSpan);
    const pair =
      Math.exp(drift * early + earlyVariance / 2) * expm1(earlyVariance * (1 - a * lateSpan)) +
      Math.exp(drift * late + lateVariance / 2) * expm1(lateVariance * (1 - a * earlySpan));
    sum += (2 * k + 1 === order ? 0.5 : 1) * weights[k] * pair;
  }
  return (level * s * sum) / 2;
}

/** `logarithmOf`, with the faster inner integral where the parameters are constant. It holds for this mean alone. */
export function logarithmForBounds(process: LognormalProcess): WithPastCovariance {
  const logarithm: WithPastCovariance = logarithmOf(process);
  if (!(process.shift || process.scale || process.noise || process.breaks))
    logarithm.covarianceOverPast = (s, order) => covarianceOverPast(process, s, order);
  return logarithm;
}

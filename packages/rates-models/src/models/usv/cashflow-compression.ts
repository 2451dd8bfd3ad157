// A long list of payments is a smooth sum over its tenors, so a few can stand in for it: a Gauss rule if they are of one
// sign, and otherwise the weights of an interpolation of the bond price.

import { gaussRule } from "@x/quadrature";
import { dot } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { scaled, zeros } from "../../math/vectors.js";
import { meanVariance } from "./bonds.js";
import { hasKernel, type Usv } from "./model.js";

/** Forward values at rising tenors. */
export interface Payments {
  readonly tenors: readonly number[];
  readonly forwards: readonly number[];
}

/** The sums are compared where one source has moved by this many deviations. */
const STRESS: number = 3.5;

/** The tenor τ at which B(decay, τ) = x, among those of the payments. Where B has saturated, the last is as good as any. */
function tenorOf(x: number, decay: number, tenors: readonly number[]): number {
  const tenor = Math.abs(decay * x) < 1e-17 ? x : -Math.log1p(Math.max(-decay * x, -1)) / decay;
  return Math.min(Math.max(tenor, tenors[0]), tenors[tenors.length - 1]);
}

/** The Gauss rules, of one node more each time, of payments of one sign in the variable B(decay, τ), by Lanczos's method. */
function* rulesOf({ tenors, forwards }: Payments, decay: number): Generator<(count: number) => Payments> {
  const n = tenors.length;
  const [points, diagonal, offDiagonal, basis] = [zeros(n), zeros(n), zeros(n), [zeros(n)]];
  let total = 0;
  for (let i = 0; i < n; i++) total += forwards[i];
  for (let i = 0; i < n; i++) {
    points[i] = decayIntegral(decay, tenors[i]);
    basis[0][i] = Math.sqrt(forwards[i] / total);
  }
  const rule = (count: number): Payments => {
    const { nodes, weights } = gaussRule(diagonal.slice(0, count), offDiagonal, Math.abs(total));
    const fewer = { tenors: zeros(count), forwards: scaled(Math.sign(total), weights) };
    for (let i = 0; i < count; i++) fewer.tenors[i] = tenorOf(nodes[i], decay, tenors);
    return fewer;
  };
  while (basis.length < tenors.length) {
    const last = basis[basis.length - 1];
    const next = zeros(n);
    for (let i = 0; i < n; i++) next[i] = last[i] * points[i];
    diagonal[basis.length - 1] = dot(next, last);
    yield rule;
    for (const earlier of basis.toReversed()) {
      const along = dot(next, earlier);
      for (let i = 0; i < next.length; i++) next[i] -= along * earlier[i];
    }
    const size = Math.sqrt(dot(next, next));
    if (!(size > 1e-13 * points[points.length - 1])) return;
    offDiagonal[basis.length - 1] = size;
    basis.push(scaled(1 / size, next));
  }
}

/** For each source, what the payments are worth after it has moved up, and after it has moved down. */
function stressedValues({ tenors, forwards }: Payments, sources: readonly number[][]): number[] {
  const values: number[] = [];
  for (const [decay, deviation] of sources) {
    let [up, down] = [0, 0];
    for (let i = 0; i < tenors.length; i++) {
      const loading = deviation * decayIntegral(decay, tenors[i]);
      up += forwards[i] * Math.exp(loading * (STRESS - 0.5 * loading));
      down += forwards[i] * Math.exp(-loading * (STRESS + 0.5 * loading));
    }
    values.push(up, down);
  }
  return values;
}

/** How many payments may stand in, and how closely. */
export interface Fit {
  readonly tolerance: number;
  readonly fewest: number;
  readonly most: number;
}

/** The decay of the variable B(τ). One source makes every price a function of its own; several need one that none has saturated. */
function variableOf({ tenors }: Payments, sources: readonly number[][], single: boolean): number {
  const meanDecay = sources.reduce((sum, [decay]) => sum + decay, 0) / sources.length;
  return single ? meanDecay : Math.min(meanDecay, 1 / tenors[tenors.length - 1]);
}

function misfitOf(fewer: Payments, sources: readonly number[][], wanted: readonly number[]): number {
  return stressedValues(fewer, sources).reduce((sum, value, i) => sum + Math.abs(value - wanted[i]), 0);
}

/** The payments moved onto Chebyshev's points in B(τ), both ends included, by the barycentric formula. */
function onChebyshevPoints({ tenors, forwards }: Payments, decay: number, count: number): Payments {
  const [low, high] = [decayIntegral(decay, tenors[0]), decayIntegral(decay, tenors[tenors.length - 1])];
  const [points, amounts, shares] = [zeros(count), zeros(count), zeros(count)];
  for (let k = 0; k < count; k++) points[k] = low + ((high - low) * (1 - Math.cos((Math.PI * k) / (count - 1)))) / 2;
  for (let i = 0; i < tenors.length; i++) {
    const x = decayIntegral(decay, tenors[i]);
    let total = 0;
    for (let k = 0; k < count; k++) {
      shares[k] = ((k % 2 === 0 ? 1 : -1) * (k === 0 || k === count - 1 ? 0.5 : 1)) / (x - points[k] || 1e-200);
      total += shares[k];
    }
    for (let k = 0; k < count; k++) amounts[k] += forwards[i] * (shares[k] / total);
  }
  return { tenors: points.map((x) => tenorOf(x, decay, tenors)), forwards: amounts };
}

function interpolated(
  payments: Payments,
  sources: readonly number[][],
  single: boolean,
  fit: Fit,
): Payments & { misfit: number } {
  const decay = variableOf(payments, sources, single);
  const wanted = stressedValues(payments, sources);
  for (let count = Math.max(fit.fewest, 3); count < payments.tenors.length; count++) {
    const fewer = onChebyshevPoints(payments, decay, count);
    const misfit = misfitOf(fewer, sources, wanted);
    if (misfit <= fit.tolerance || count >= fit.most) return { ...fewer, misfit };
  }
  return { ...payments, misfit: 0 };
}

function compressOneSign(
  payments: Payments,
  sources: readonly number[][],
  single: boolean,
  fit: Fit,
): Payments & { misfit: number } {
  const count = payments.tenors.length;
  if (count <= fit.fewest) return { ...payments, misfit: 0 };
  const decay = variableOf(payments, sources, single);
  const wanted = stressedValues(payments, sources);
  // Payments whose exposures are all alike may run out of rules before there are as many as were asked for.
  const saturated = single && decay * payments.tenors[0] > 5;
  let nodes = 0;
  let best: (Payments & { misfit: number }) | undefined;
  for (const rule of rulesOf(payments, decay)) {
    if (++nodes < fit.fewest && !saturated) continue;
    const fewer = rule(nodes);
    const misfit = misfitOf(fewer, sources, wanted);
    // A rule with nearly as many nodes as there are payments loses its weights to rounding.
    if (!(misfit >= (best?.misfit ?? Number.POSITIVE_INFINITY)))
      best = { tenors: fewer.tenors, forwards: fewer.forwards, misfit };
    if (nodes >= fit.fewest && (misfit <= fit.tolerance || nodes >= fit.most)) break;
  }
  return best && (best.misfit <= fit.tolerance || count > fit.most) ? best : { ...payments, misfit: 0 };
}

/**
 * The fewest payments that are worth the same as the given ones in stressed states, and by how much they miss. Under a
 * kernel, where each tenor has a shock of its own, they are only a likeness.
 */
export function compressCashflows(
  model: Usv,
  expiry: number,
  payments: Payments,
  fit: Fit,
): Payments & { misfit: number } {
  const sources = [
    ...model.factors.map((factor) => [factor.decay, Math.sqrt(meanVariance(factor, expiry))]),
    ...model.jumps.map(({ intensity, mean, volatility, decay }) => [
      decay,
      Math.hypot(mean, volatility) * Math.sqrt((1 + intensity * expiry) * (decayIntegral(2 * decay, expiry) / expiry)),
    ]),
  ];
  const single = sources.every(([decay]) => decay === sources[0][0]) && !hasKernel(model);
  if (payments.forwards.every((forward) => forward > 0)) return compressOneSign(payments, sources, single, fit);
  return interpolated(payments, sources, single, fit);
}

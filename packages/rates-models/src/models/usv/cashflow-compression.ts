// A long list of payments is a smooth sum over its tenors, so a short Gauss rule can stand in for it.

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
  // Where B has saturated, every tenor is as good as the last.
  const tenorOf = (x: number): number => {
    const tenor = Math.abs(decay * x) < 1e-17 ? x : -Math.log1p(Math.max(-decay * x, -1)) / decay;
    return Math.min(Math.max(tenor, tenors[0]), tenors[tenors.length - 1]);
  };
  const rule = (count: number): Payments => {
    const { nodes, weights } = gaussRule(diagonal.slice(0, count), offDiagonal, Math.abs(total));
    const fewer = { tenors: zeros(count), forwards: scaled(Math.sign(total), weights) };
    for (let i = 0; i < count; i++) fewer.tenors[i] = tenorOf(nodes[i]);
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

/** How many payments may stand in for those of one sign, and how closely. */
export interface Fit {
  readonly tolerance: number;
  readonly fewest: number;
  readonly most: number;
}

function compressOneSign(
  payments: Payments,
  sources: readonly number[][],
  single: boolean,
  fit: Fit,
): Payments & { misfit: number } {
  const count = payments.tenors.length;
  if (count <= fit.fewest) return { ...payments, misfit: 0 };
  // One source makes every price a function of its own B(τ). Several need a variable that none of them has saturated.
  const meanDecay = sources.reduce((sum, [decay]) => sum + decay, 0) / sources.length;
  const decay = single ? meanDecay : Math.min(meanDecay, 1 / payments.tenors[count - 1]);
  const wanted = stressedValues(payments, sources);
  // Payments whose exposures are all alike may run out of rules before there are as many as were asked for.
  const saturated = single && decay * payments.tenors[0] > 5;
  let nodes = 0;
  let best: (Payments & { misfit: number }) | undefined;
  for (const rule of rulesOf(payments, decay)) {
    if (++nodes < fit.fewest && !saturated) continue;
    const fewer = rule(nodes);
    const misfit = stressedValues(fewer, sources).reduce((sum, value, i) => sum + Math.abs(value - wanted[i]), 0);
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
  const [gains, losses] = [1, -1].map((sign) => {
    const tenors = payments.tenors.filter((_, i) => sign * payments.forwards[i] > 0);
    return compressOneSign(
      { tenors, forwards: payments.forwards.filter((forward) => sign * forward > 0) },
      sources,
      single,
      fit,
    );
  });

  const [tenors, forwards] = [
    [...losses.tenors, ...gains.tenors],
    [...losses.forwards, ...gains.forwards],
  ];
  const order = tenors.map((_, i) => i).sort((i, j) => tenors[i] - tenors[j]);
  return {
    tenors: order.map((i) => tenors[i]),
    forwards: order.map((i) => forwards[i]),
    misfit: gains.misfit + losses.misfit,
  };
}

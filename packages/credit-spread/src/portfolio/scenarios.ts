// An issuer's path is summed up in a few standard normal variables, each √c·(the common factor's) + √(1 − c)·(its own).
// The first lies on equally spaced nodes, and the others on those of Gauss–Hermite rules.
import { gaussHermite } from "@x/quadrature";
import { hermitePolynomials } from "@x/special-fns";

/** An issuer's states: `count` values of the first variable, `step` apart and centred on 0, for each of the `others`. */
export interface States {
  readonly step: number;
  readonly count: number;
  readonly others: readonly (readonly number[])[];
  readonly weights: Float64Array;
}

/** The states of the common factor. */
export interface Scenarios {
  readonly states: States;
  readonly weights: Float64Array;
  /** The mean in each scenario of a chance that is given for each state. */
  mean(chances: Float64Array): Float64Array;
}

const REACH: number = 6.5;
/** A normal law narrower than this many nodes is not resolved by them, so three nodes match its variance instead. */
const NARROW: number = 0.75;

/** A centred normal law on the whole numbers. */
function discreteNormal(deviation: number): number[] {
  const variance = deviation * deviation;
  if (deviation < NARROW) return variance === 0 ? [1] : [variance / 2, 1 - variance, variance / 2];
  const half = Math.ceil(REACH * deviation);
  const densities = Array.from({ length: 2 * half + 1 }, (_, k) => Math.exp(-((k - half) ** 2) / (2 * variance)));
  const mass = densities.reduce((sum, density) => sum + density, 0);
  return densities.map((density) => density / mass);
}

/** Mehler's formula up to the rule's order: the density of y given x, over its own, for a correlation of √c. */
function mehler(x: number, y: number, c: number, order: number): number {
  const [atX, atY] = [hermitePolynomials(order - 1, x), hermitePolynomials(order - 1, y)];
  let sum = 0;
  for (let k = 0, scale = 1; k < order; k++, scale *= Math.sqrt(c) / k) sum += scale * atX[k] * atY[k];
  return sum;
}

/** `correlation` is that of two issuers' first variables, and the `others` give their own. */
export function scenariosOf(
  correlation: number,
  step: number,
  others: readonly { readonly order: number; readonly correlation: number }[],
): Scenarios {
  const common = discreteNormal(Math.sqrt(correlation) / step);
  const own = discreteNormal(Math.sqrt(1 - correlation) / step);
  const both = new Array<number>(common.length + own.length - 1).fill(0);
  for (let i = 0; i < common.length; i++) for (let j = 0; j < own.length; j++) both[i + j] += common[i] * own[j];
  let blocks = [{ nodes: [] as number[], weight: 1 }];
  for (const { order } of others) {
    const rule = gaussHermite(order);
    blocks = blocks.flatMap(({ nodes, weight }) =>
      Array.from(rule.nodes, (node, g) => ({ nodes: [...nodes, node], weight: weight * rule.weights[g] })),
    );
  }
  const mixing = blocks.map((from) =>
    blocks.map((to) =>
      others.reduce((p, one, k) => p * mehler(from.nodes[k], to.nodes[k], one.correlation, one.order), to.weight),
    ),
  );
  const spread = (line: readonly number[]): Float64Array =>
    Float64Array.from(blocks.flatMap(({ weight }) => line.map((share) => weight * share)));

  function mean(chances: Float64Array): Float64Array {
    const means = new Float64Array(blocks.length * common.length);
    for (let to = 0; to < blocks.length; to++)
      for (let i = 0; i < common.length; i++) {
        let sum = 0;
        for (let j = 0; j < own.length; j++) sum += own[j] * chances[to * both.length + i + j];
        for (let from = 0; from < blocks.length; from++) means[from * common.length + i] += mixing[from][to] * sum;
      }
    return means.map((chance) => Math.max(0, Math.min(1, chance)));
  }

  const states = { step, count: both.length, others: blocks.map(({ nodes }) => nodes), weights: spread(both) };
  return { states, weights: spread(common), mean };
}

import { normalCdf } from "@x/special-fns";
import type { ForwardOption } from "../../claims/forward-option.js";
import { allRoots, type ExponentialSum, type Shape, shapeOf, singleRoot } from "../../math/exponential-sum.js";
import { checkedVariance } from "../../math/variance.js";

/** Roots further than this from every payment's mean change no price. */
const REACH: number = 12;
/** The price is flat in the root, so an error of this size in it costs under 1e-15. */
const ROOT_PRECISION: number = 1e-7;

/**
 * An option on payments that all load on one standard normal z: payment i is worth weights·exp(rates·z − rates²/2).
 * A quadrature overwrites `weights` at each node, keeping their signs.
 */
export interface OneFactorOption extends ExponentialSum {
  readonly weights: number[];
  readonly sign: number;
  readonly shape: Shape;
  readonly low: number;
  readonly high: number;
  /** Where exercise starts or stops, as of the last valuation, which the next one starts from. */
  roots: number[];
}

export function oneFactorOption(
  { sign, strike, forwards }: ForwardOption,
  loadings: readonly number[],
): OneFactorOption {
  const offsets = new Array<number>(loadings.length);
  let lowest = 0;
  let highest = 0;
  for (let i = 0; i < loadings.length; i++) {
    offsets[i] = -0.5 * checkedVariance(loadings[i] * loadings[i]);
    if (loadings[i] < lowest) lowest = loadings[i];
    if (loadings[i] > highest) highest = loadings[i];
  }
  const weights = forwards.slice();
  const shape = lowest === highest ? "one-signed" : shapeOf({ weights, rates: loadings, offsets, strike });
  const roots = shape === "rising" || shape === "falling" ? [0] : [];
  return { weights, rates: loadings, offsets, strike, sign, shape, low: lowest - REACH, high: highest + REACH, roots };
}

/** E[g(Z); side·(Z − z) > 0], where g is the payments less the strike. */
function beyond({ weights, rates, strike }: OneFactorOption, side: number, z: number): number {
  let sum = -strike * normalCdf(-side * z);
  for (let i = 0; i < weights.length; i++) sum += weights[i] * normalCdf(side * (rates[i] - z));
  return sum;
}

function expectedGain({ weights, strike }: OneFactorOption): number {
  let sum = -strike;
  for (let i = 0; i < weights.length; i++) sum += weights[i];
  return sum;
}

/** The undiscounted price, exactly: Jamshidian's formula, for any number of exercise regions. */
export function oneFactorValue(line: OneFactorOption): number {
  const { sign, shape, low, high } = line;
  if (shape === "one-signed") return Math.max(sign * expectedGain(line), 0);
  if (shape !== "mixed") {
    const direction = shape === "rising" ? 1 : -1;
    const root = singleRoot(line, direction, line.roots[0], low, high, ROOT_PRECISION);
    line.roots[0] = root;
    return sign * beyond(line, sign * direction, root);
  }
  const { roots, startsPositive } = allRoots(line, low, high);
  line.roots = roots;
  let exercised = startsPositive === sign > 0;
  let value = exercised ? expectedGain(line) : 0;
  for (const root of roots) {
    exercised = !exercised;
    value += (exercised ? 1 : -1) * beyond(line, 1, root);
  }
  return sign * value;
}

/** The payments' values where the main factor is z. */
export function valuesAt({ weights, rates, offsets }: OneFactorOption, z: number): number[] {
  return weights.map((weight, i) => weight * Math.exp(rates[i] * z + offsets[i]));
}

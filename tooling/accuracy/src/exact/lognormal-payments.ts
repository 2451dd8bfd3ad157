// An option on jointly lognormal payments: exactly along the direction that moves their sum, in double-double, and by a
// dimension-adaptive sparse grid (Gerstner and Griebel, 2003) across the others.
import { gaussHermite } from "@x/quadrature";
import { findRoot, symmetricEigen } from "@x/solvers";
import { dot } from "@x/solvers/internal";
import type { Truth } from "../sweep.js";
import { exp, minus, normal, plus, product, sum, times, truthOf, type Wide, wide } from "./arithmetic.js";
import type { PaymentOption } from "./claims.js";

const REACH: number = 14;
const SCAN_STEP: number = 1;
/** Payments times nodes. */
const MOST_WORK: number = 5000;
const SETTLED: number = 2e-18;
/** The covariances and the rules' nodes are doubles, which costs a few roundings of the time value. */
const TIME_VALUE_ROUNDING: number = 4 * Number.EPSILON;

/** E max(sign·(Σ vᵢ exp(bᵢ z − bᵢ²/2) − strike), 0). An error in a root moves it only in the second order. */
function alongLine({ sign, strike }: PaymentOption, values: readonly Wide[], b: readonly number[]): Wide {
  const parity = minus(sum(values), strike);
  const gain = (z: number): number =>
    sign * values.reduce((total, { high }, i) => total + high * Math.expm1(b[i] * (z - b[i] / 2)), parity.high);
  let before = gain(-REACH);
  let value = before > 0 ? parity : wide(0);
  for (let z = -REACH; z < REACH; z += SCAN_STEP) {
    const after = gain(z + SCAN_STEP);
    if (after > 0 !== before > 0) {
      const root = findRoot(gain, z, z + SCAN_STEP);
      const received = sum(values.map((one, i) => times(one, normal(minus(b[i], root)))));
      value = plus(value, times(after > 0 ? 1 : -1, minus(received, times(strike, normal(wide(-root))))));
    }
    before = after;
  }
  return times(sign, value);
}

/** The mean of f over standard normals. Level k of a direction is the Gauss–Hermite rule of 2k + 1 nodes. */
function sparseMean(f: (z: readonly number[]) => Wide, size: number, mostNodes: number): [mean: Wide, error: number] {
  const seen = new Map<string, Wide>();
  const difference = (levels: readonly number[], z: readonly number[]): Wide => {
    if (z.length === size) {
      const key = z.join();
      return seen.get(key) ?? (seen.set(key, f(z)).get(key) as Wide);
    }
    const [level, centre] = [levels[z.length], difference(levels, [...z, 0])];
    if (level === 0) return centre;
    // Taken from the centre, so that the weights need not add up to exactly 1.
    const excess = (k: number): Wide => {
      const { nodes, weights } = gaussHermite(2 * k + 1);
      return sum(
        Array.from(nodes, (x, j) => (j === k ? 0 : times(weights[j], minus(difference(levels, [...z, x]), centre)))),
      );
    };
    return minus(excess(level), excess(level - 1));
  };
  const origin = new Array<number>(size).fill(0);
  const [closed, open] = [new Set<string>(), [{ levels: origin, gain: Number.POSITIVE_INFINITY }]];
  let [mean, error] = [difference(origin, []), Number.POSITIVE_INFINITY];
  while (error > SETTLED && seen.size < mostNodes) {
    const { levels } = open.sort((x, y) => x.gain - y.gain).pop() as (typeof open)[number];
    closed.add(levels.join());
    for (let k = 0; k < size; k++) {
      const next = levels.with(k, levels[k] + 1);
      if (!next.every((level, j) => level === 0 || closed.has(next.with(j, level - 1).join()))) continue;
      const change = difference(next, []);
      mean = plus(mean, change);
      open.push({ levels: next, gain: Math.abs(change.high) });
    }
    error = open.reduce((total, { gain }) => total + gain, 0);
  }
  return [mean, error];
}

/** `covariance` is that of the payments' logarithms at the expiry. */
export function lognormalPaymentOption(option: PaymentOption, covariance: readonly (readonly number[])[]): Truth {
  const { sign, values, strike } = option;
  const weights = values.map(({ high }) => high);
  const pull = covariance.map((row) => dot(row, weights));
  const deviation = Math.sqrt(dot(pull, weights));
  const b = pull.map((one) => (deviation > 0 ? one / deviation : 0));
  const { values: variances, vectors } = symmetricEigen(covariance.map((row, i) => row.map((c, j) => c - b[i] * b[j])));
  const noise = 2 * Number.EPSILON * dot(b, b);
  const columns = vectors.flatMap((vector, k) =>
    variances[k] > noise ? [Array.from(vector, (one) => one * Math.sqrt(variances[k]))] : [],
  );
  const shifted = (z: readonly number[]): Wide[] =>
    values.map((value, i) =>
      times(value, exp(sum(columns.map((column, k) => product(column[i], minus(z[k], column[i] / 2)))))),
    );
  const [mean, error] = sparseMean((z) => alongLine(option, shifted(z), b), columns.length, MOST_WORK / values.length);
  const timeValue = minus(mean, Math.max(sign * minus(sum(values), strike).high, 0)).high;
  return truthOf(mean, error + TIME_VALUE_ROUNDING * Math.abs(timeValue));
}

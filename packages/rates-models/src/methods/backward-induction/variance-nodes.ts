// A function of a square-root variance v is held by its values at a few nodes, as a polynomial in ln(v + M), where M is the
// mean of v. The nodes are Gauss's for a gamma law, so the polynomial is best where v is likely. The diffusion vanishes at
// v = 0 and the law at infinity, so the derivatives need no boundary condition.
import { gaussRule } from "@x/quadrature";

/** For a mean of 1. Rules are cached and shared. */
export interface VarianceRule {
  readonly nodes: readonly number[];
  /** The nodes in the polynomial's variable, their barycentric weights, and their chances under the gamma law. */
  readonly places: Readonly<Float64Array>;
  readonly weights: readonly number[];
  readonly chances: Readonly<Float64Array>;
  /** The nodes, then the matrices of the first and of the second derivative by v, as the kernel reads them. */
  readonly table: Float64Array;
}

function placeOf(v: number): number {
  return Math.log1p((v - 1) / 2);
}

/** The gamma law as point masses, even in ln v. Below the first the polynomial's variable hardly moves, so it takes the rest. */
function sampledGamma(shape: number, count: number): { places: Float64Array; masses: Float64Array } {
  const spread = 1 / Math.sqrt(shape);
  const low = -Math.min(25 / shape + 10 * spread, 14);
  const step = (Math.log1p(120 / shape + 16 * spread) - low) / (count - 1);
  const [places, masses] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) {
    const t = low + i * step;
    places[i] = placeOf(Math.exp(t));
    masses[i] = Math.exp(shape * (t - Math.expm1(t)));
  }
  masses[0] /= -Math.expm1(-shape * step);
  return { places, masses };
}

/** The Gauss rule of point masses, by Lanczos's recurrence. */
function ruleOfMasses(places: Float64Array, masses: Float64Array, size: number): ReturnType<typeof gaussRule> {
  const [diagonal, norms] = [new Float64Array(size), new Float64Array(size)];
  let [current, before] = [masses.map(Math.sqrt), new Float64Array(masses.length)];
  for (let k = 0; k < size; k++) {
    let [squares, moment] = [0, 0];
    for (let i = 0; i < places.length; i++) {
      squares += current[i] * current[i];
      moment += places[i] * current[i] * current[i];
    }
    const [norm, mean] = [Math.sqrt(squares), moment / squares];
    for (let i = 0; i < places.length; i++) {
      current[i] /= norm;
      before[i] = (places[i] - mean) * current[i] - norm * before[i];
    }
    [diagonal[k], norms[k], current, before] = [mean, norm, before, current];
  }
  return gaussRule(diagonal, norms.subarray(1), 1);
}

function newRule(shape: number, size: number): VarianceRule {
  const sample = sampledGamma(shape, 60 + 8 * size);
  const { nodes: places, weights: chances } = ruleOfMasses(sample.places, sample.masses, size);
  const nodes = Array.from(places, (place) => 1 + 2 * Math.expm1(place));
  const width = places[size - 1] - places[0];
  const weights = nodes.map((_, j) => {
    let product = 1;
    for (let k = 0; k < size; k++) if (k !== j) product *= (places[j] - places[k]) / width;
    return 1 / product;
  });
  const table = new Float64Array(size * (1 + 2 * size));
  table.set(nodes);
  for (let i = 0; i < size; i++) {
    const [slopes, curvatures, rate] = [size * (1 + i), size * (1 + size + i), 1 / (1 + nodes[i])];
    let own = 0;
    for (let j = 0; j < size; j++) if (j !== i) own += 1 / (places[i] - places[j]);
    // Each row adds up to 0, which gives its diagonal entry.
    for (let j = 0; j < size; j++) {
      if (j === i) continue;
      const inverse = 1 / (places[i] - places[j]);
      const slope = (weights[j] / weights[i]) * inverse;
      table[slopes + j] = rate * slope;
      table[curvatures + j] = rate * rate * slope * (2 * (own - inverse) - 1);
      table[slopes + i] -= table[slopes + j];
      table[curvatures + i] -= table[curvatures + j];
    }
  }
  return { nodes, places, weights, chances, table };
}

const RULES: Map<number, VarianceRule> = /* @__PURE__ */ new Map();
/** The range of a variance's own variance, over its squared mean. A narrower law has nodes too close for their derivatives. */
export const MOST_DISPERSION: number = 16;
const LEAST_DISPERSION: number = 2 ** -14;

/** The rule for a variance whose own variance is `dispersion` times its squared mean, rounded up to a power of √2. */
export function varianceRule(dispersion: number, size: number): VarianceRule {
  const power = Math.floor(-2 * Math.log2(Math.min(Math.max(dispersion || 0, LEAST_DISPERSION), MOST_DISPERSION)));
  const key = 128 * size + power;
  if (!RULES.has(key)) RULES.set(key, newRule(2 ** (power / 2), size));
  return RULES.get(key) as VarianceRule;
}

/** Appends the weight of each node in the value at v. */
export function pushWeights(out: number[], { places, weights }: VarianceRule, v: number): void {
  const place = placeOf(v);
  const width = places[places.length - 1] - places[0];
  const exact = places.indexOf(place);
  let product = 1;
  for (let j = 0; j < places.length; j++) product *= (place - places[j]) / width;
  for (let j = 0; j < places.length; j++)
    out.push(exact < 0 ? (product * width * weights[j]) / (place - places[j]) : Number(j === exact));
}

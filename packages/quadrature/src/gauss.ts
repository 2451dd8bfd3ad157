/** Nodes, in rising order, and weights. Rules are cached and shared: do not write to them. */
export interface GaussRule {
  readonly nodes: Readonly<Float64Array>;
  readonly weights: Readonly<Float64Array>;
}

/** Eigenvalues of a symmetric tridiagonal matrix, by QL steps with Wilkinson's shift. Both arrays are overwritten. */
function tridiagonalEigenvalues(d: Float64Array, e: Float64Array): Float64Array {
  const n = d.length;
  for (let low = 0; low < n; low++) {
    for (let sweep = 0; sweep < 60; sweep++) {
      let high = low;
      while (high < n - 1 && Math.abs(e[high]) > 1e-16 * (Math.abs(d[high]) + Math.abs(d[high + 1]))) high++;
      if (high === low) break;
      const half = (d[low + 1] - d[low]) / (2 * e[low]);
      let pivot = d[high] - d[low] + e[low] / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + 1));
      let sine = 1;
      let cosine = 1;
      let carried = 0;
      for (let i = high - 1; i >= low; i--) {
        const bulge = sine * e[i];
        const coupling = cosine * e[i];
        const radius = Math.sqrt(bulge * bulge + pivot * pivot);
        e[i + 1] = radius;
        sine = radius === 0 ? 0 : bulge / radius;
        cosine = radius === 0 ? 1 : pivot / radius;
        const below = d[i + 1] - carried;
        const turned = (d[i] - below) * sine + 2 * cosine * coupling;
        carried = sine * turned;
        d[i + 1] = below + carried;
        pivot = cosine * turned - coupling;
      }
      d[low] -= carried;
      e[low] = pivot;
      e[high] = 0;
    }
  }
  return d.sort();
}

/**
 * The Gauss rule of a weight of total `mass` whose orthonormal polynomials obey
 * x pₖ = offDiagonal[k] pₖ₊₁ + diagonal[k] pₖ + offDiagonal[k−1] pₖ₋₁ (Golub and Welsch).
 * Weights come from Christoffel's sum, which keeps the relative accuracy of the tiny ones.
 */
export function gaussRule(diagonal: ArrayLike<number>, offDiagonal: ArrayLike<number>, mass: number): GaussRule {
  const n = diagonal.length;
  const coupling = new Float64Array(n);
  for (let k = 0; k < n - 1; k++) coupling[k] = offDiagonal[k];
  const nodes = tridiagonalEigenvalues(Float64Array.from(diagonal), coupling);
  const weights = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    // The first pass polishes the node by a Newton step; the second sums at the polished node.
    for (let pass = 0; pass < 2; pass++) {
      let [p, before, slope, slopeBefore, squares] = [1, 0, 0, 0, 0];
      for (let k = 0; k < n; k++) {
        squares += p * p;
        const back = k > 0 ? offDiagonal[k - 1] : 0;
        const forward = k < n - 1 ? offDiagonal[k] : 1;
        const next = ((nodes[i] - diagonal[k]) * p - back * before) / forward;
        const nextSlope = ((nodes[i] - diagonal[k]) * slope + p - back * slopeBefore) / forward;
        before = p;
        p = next;
        slopeBefore = slope;
        slope = nextSlope;
      }
      if (pass === 0 && slope !== 0) nodes[i] -= p / slope;
      weights[i] = mass / squares;
    }
  }
  return { nodes, weights };
}

interface Family {
  readonly mass: number;
  /** Beyond this order the outer weights underflow, or the rule takes too long to make. */
  readonly largestOrder: number;
  readonly diagonal: (k: number) => number;
  readonly offDiagonal: (k: number) => number;
  readonly cache: (GaussRule | undefined)[];
}

function ruleOf(family: Family, order: number): GaussRule {
  const cached = family.cache[order];
  if (cached) return cached;
  if (!(Number.isInteger(order) && order >= 1 && order <= family.largestOrder))
    throw new RangeError(`order must be a whole number from 1 to ${family.largestOrder}, got ${order}`);
  const column = (entry: (k: number) => number): Float64Array =>
    Float64Array.from({ length: order }, (_, k) => entry(k));
  const rule = gaussRule(column(family.diagonal), column(family.offDiagonal), family.mass);
  family.cache[order] = rule;
  return rule;
}

const LEGENDRE: Family = {
  mass: 2,
  largestOrder: 2048,
  diagonal: () => 0,
  offDiagonal: (k) => (k + 1) / Math.sqrt(4 * (k + 1) ** 2 - 1),
  cache: [],
};
const HERMITE: Family = {
  mass: 1,
  largestOrder: 300,
  diagonal: () => 0,
  offDiagonal: (k) => Math.sqrt(k + 1),
  cache: [],
};
const LAGUERRE: Family = {
  mass: 1,
  largestOrder: 160,
  diagonal: (k) => 2 * k + 1,
  offDiagonal: (k) => k + 1,
  cache: [],
};

/** The rule for ∫ f(x) dx over [−1, 1], of order up to 2048. */
export function gaussLegendre(order: number): GaussRule {
  return ruleOf(LEGENDRE, order);
}

/** The rule for E f(Z) with Z standard normal, of order up to 300. The weights add up to 1. */
export function gaussHermite(order: number): GaussRule {
  return ruleOf(HERMITE, order);
}

/** The rule for ∫ e⁻ˣ f(x) dx over x > 0, of order up to 160. */
export function gaussLaguerre(order: number): GaussRule {
  return ruleOf(LAGUERRE, order);
}

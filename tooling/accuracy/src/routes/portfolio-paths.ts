// The expected shortfall of two holdings, from whole paths of the common factor: the trapezoid rule along the direction
// that moves the hazard's integral, and Gauss–Hermite rules on the other principal components, alone and in pairs.
// Given a path, an issuer's own noise is summed on a grid, and the defaults are binomial. No loss is rounded.
import type { InstrumentSpec, ModelSpec, PricingRequest } from "@x/pricers";
import { gaussHermite } from "@x/quadrature";
import { richardson, symmetricEigen } from "@x/solvers";
import { dot } from "@x/solvers/internal";
import type { Truth } from "../sweep.js";

type Hazard = Extract<ModelSpec, { type: "lognormal-hazard" }>;
type Portfolio = Extract<InstrumentSpec, { type: "bond-portfolio" }>;
/** A point of a rule over the lesser components, as the shift that it gives the path. */
type Node = readonly [shift: readonly number[], weight: number];
type Part = "singles" | "pairs";

/** A maturity before the horizon must be a whole number of quarters of it. */
const STEPS: readonly number[] = [4, 8, 12];
const REACH: number = 6;

function spreadOver(a: number, t: number): number {
  return Math.sqrt(a > 0 ? -Math.expm1(-2 * a * t) / (2 * a) : t);
}

function deviationAt({ meanReversion: a = 0, start }: Hazard, t: number): number {
  return start === "stationary" ? Math.sqrt(0.5 / a) : spreadOver(a, t);
}

/** The chance of default, given the hazard that the common factor alone would give at each step. */
function defaultChance(
  model: Hazard,
  volatility: number,
  h: number,
  steps: number,
): (hazards: readonly number[]) => number {
  const a = model.meanReversion ?? 0;
  const [spacing, widest] = [Math.min(spreadOver(a, h), 0.6 / volatility), deviationAt(model, h * steps)];
  const half = volatility === 0 ? 0 : Math.ceil(((REACH + Math.min(2, volatility * widest)) * widest) / spacing);
  const states = Array.from({ length: 2 * half + 1 }, (_, i) => (i - half) * spacing);
  const lawAbout = (centre: number, deviation: number): number[] => {
    const densities = states.map((y) => (y === centre ? 1 : Math.exp(-(((y - centre) / deviation) ** 2) / 2)));
    const mass = densities.reduce((sum, density) => sum + density);
    return densities.map((density) => density / mass);
  };
  const moves = states.map((y) => lawAbout(y * Math.exp(-a * h), spreadOver(a, h)));
  const firsts = moves.map((move) => move.findIndex((chance) => chance > 1e-10));
  const bands = moves.map((move) => Float64Array.from(move.filter((chance) => chance > 1e-10)));
  const [growth, initial] = [states.map((y) => Math.exp(volatility * y)), lawAbout(0, deviationAt(model, 0))];
  const [lost, moved] = [new Float64Array(states.length), new Float64Array(states.length)];
  return (hazards) => {
    moved.fill(0);
    for (let n = hazards.length - 1; ; n--) {
      const exposure = hazards[n] * (n === 0 || n === hazards.length - 1 ? h / 2 : h);
      for (let i = 0; i < lost.length; i++) lost[i] = moved[i] - (1 - moved[i]) * Math.expm1(-exposure * growth[i]);
      if (n === 0) return Math.min(dot(initial, lost), 1);
      for (let i = 0; i < lost.length; i++) {
        let sum = 0;
        for (let j = 0, band = bands[i], first = firsts[i]; j < band.length; j++) sum += band[j] * lost[first + j];
        moved[i] = sum;
      }
    }
  };
}

function binomial(count: number, chance: number): Float64Array {
  const terms = new Float64Array(count + 1);
  const rare = Math.min(chance, 1 - chance);
  terms[0] = (1 - rare) ** count;
  for (let k = 1; k <= count; k++) terms[k] = (terms[k - 1] * (count + 1 - k) * rare) / (k * (1 - rare));
  return rare === chance ? terms : terms.reverse();
}

/**
 * A rule for each component alone, and what pairs of them add to it. A component that is not on a node keeps its mean
 * effect on the hazard, which leaves little to the triples that are left out.
 */
function rulesAcross(columns: readonly number[][], size: number): Record<Part, Node[]> {
  const centre = Array.from({ length: size }, (_, i) => columns.reduce((sum, column) => sum + column[i] ** 2 / 2, 0));
  const along = (column: readonly number[], order: number, [shift, weight]: Node): Node[] => {
    const { nodes, weights } = gaussHermite(order);
    return Array.from(nodes, (z, j) => [column.map((one, i) => shift[i] + one * (z - one / 2)), weight * weights[j]]);
  };
  const others = columns.length - 1;
  return {
    singles: [...columns.flatMap((column, k) => along(column, k < 2 ? 4 : 3, [centre, 1])), [centre, -others]],
    pairs: [
      ...columns.flatMap((column, k) =>
        along(column, 2, [centre, 1]).flatMap((node) => columns.slice(0, k).flatMap((other) => along(other, 2, node))),
      ),
      ...columns.flatMap((column) => along(column, 2, [centre, -others])),
      [centre, (columns.length * others) / 2],
    ],
  };
}

/** One part of the chance of each two counts of defaults. */
function countChances(model: Hazard, portfolio: Portfolio, steps: number, part: Part): Float64Array {
  const { volatility, drift = 0, meanReversion: a = 0 } = model;
  const { bonds, hazardCorrelation = 1 } = portfolio;
  const [h, common] = [Number(portfolio.horizon) / steps, volatility * Math.sqrt(hazardCorrelation)];
  const dates = Array.from({ length: steps + 1 }, (_, n) => n * h);
  const covariance = dates.map((s) =>
    dates.map((t) => (common * deviationAt(model, Math.min(s, t))) ** 2 * Math.exp(-a * Math.abs(s - t))),
  );
  const shares = dates.map(
    (t, n) => Math.exp(drift * t + (volatility * deviationAt(model, t)) ** 2 / 2) * (n % steps ? 1 : 0.5),
  );
  const pull = covariance.map((row) => dot(row, shares));
  const main = pull.map((one) => (one === 0 ? 0 : one / Math.sqrt(dot(pull, shares))));
  const { values, vectors } = symmetricEigen(covariance.map((row, i) => row.map((c, j) => c - main[i] * main[j])));
  const columns = vectors.flatMap((vector, k) =>
    values[k] > 1e-12 ? [Array.from(vector, (one) => one * Math.sqrt(values[k]))] : [],
  );
  const chanceOf = defaultChance(model, volatility * Math.sqrt(1 - hazardCorrelation), h, steps);
  const [first, second] = bonds.map(({ issuers = 1 }) => issuers);
  // A count of n defaults fixes the log hazard to about 1/√n.
  const spacing = Math.min(0.8, 1.3 / (Math.max(...main) * Math.sqrt(first + second + 8)));
  const total = new Float64Array((first + 1) * (second + 1));
  for (const [shift, weight] of rulesAcross(columns, dates.length)[part])
    for (let z = -REACH; z < REACH + 1; z += spacing) {
      const path = dates.map((t, n) => Math.exp(drift * t + main[n] * z + shift[n]));
      const [x, y] = bonds.map(({ issuers = 1, hazard = model.hazard, maturity }) =>
        binomial(issuers, chanceOf(path.slice(0, Math.round(Number(maturity) / h) + 1).map((one) => hazard * one))),
      );
      const mass = (weight * spacing * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
      for (let i = 0; i <= first; i++)
        for (let j = 0; j <= second; j++) total[i * (second + 1) + j] += mass * x[i] * y[j];
    }
  return total;
}

function shortfallOf({ bonds, confidence = 0.99 }: Portfolio, chances: Float64Array): number {
  const [x, y] = bonds.map(({ notional = 1, recovery = 0 }) => notional * (1 - recovery));
  const width = (bonds[1].issuers ?? 1) + 1;
  const outcomes = Array.from(chances, (chance, k) => [x * Math.floor(k / width) + y * (k % width), chance]);
  let [left, total] = [1 - confidence, 0];
  for (const [loss, chance] of outcomes.sort((p, q) => q[0] - p[0])) {
    total += loss * Math.min(chance, left);
    left -= chance;
    if (left <= 0) break;
  }
  return total / (1 - confidence);
}

/** Richardson's limit, in the step, of each chance. */
function limitOf(levels: readonly (readonly [steps: number, chances: Float64Array])[]): Float64Array {
  return levels[0][1].map((_, k) => {
    const limit = richardson(2);
    return levels.reduce((_last, [steps, chances]) => limit(steps, chances[k]), 0);
  });
}

export function shortfallByPaths(request: PricingRequest): Truth {
  const [model, portfolio] = [request.model as Hazard, request.instrument as Portfolio];
  const singles = STEPS.map((steps) => [steps, countChances(model, portfolio, steps, "singles")] as const);
  const pairs = STEPS.slice(0, 2).map((steps) => [steps, countChances(model, portfolio, steps, "pairs")] as const);
  const shortfall = (...parts: Float64Array[]): number =>
    shortfallOf(
      portfolio,
      parts.reduce((total, part) => total.map((chance, k) => chance + part[k])),
    );
  const [alone, together] = [limitOf(singles), limitOf(pairs)];
  const price = shortfall(alone, together);
  // Triples add about as much to pairs as the variance, about σ²·c·T/6, that the lesser components carry.
  const lesser =
    ((model.volatility * deviationAt(model, Number(portfolio.horizon))) ** 2 * (portfolio.hazardCorrelation ?? 1)) / 6;
  const errors = [
    price - shortfall(limitOf(singles.slice(1)), together),
    (price - shortfall(alone, pairs[1][1])) / 2,
    (price - shortfall(alone)) * lesser,
  ];
  return { price, error: errors.reduce((sum, error) => sum + Math.abs(error), 2e-8 * price) };
}

// A payment's growth exp(−a·r + b·v) is a smooth function of its exposures (a, b), so it can be interpolated from a small
// lattice of them. Products of lattice points lie on a lattice too, which leaves few distinct moments to find.
import { type DoubleDouble, ddExp, ddMultiplyAdd, ddProduct, ddSum, doubleDouble } from "@x/special-fns/internal";
import type { BondCoefficients } from "./model.js";

/** ln E exp(−a·r + b·v) under the expiry's forward measure, up to a constant and a linear function of a and b. */
export type JointLogMoment = (a: DoubleDouble) => (b: DoubleDouble) => DoubleDouble;

/** The points (a + j·stepA, b + j·stepB + k·across), for j up to `along` and k up to `rows`, listed with k running fastest. */
export interface ExposureLattice {
  readonly a: number;
  readonly b: number;
  readonly stepA: number;
  readonly stepB: number;
  readonly across: number;
  readonly along: number;
  readonly rows: number;
  /** For each payment, its Lagrange weight on each point. */
  readonly shares: readonly number[][];
  /** About how far a payment's growth may lie from its interpolant. */
  readonly misfit: number;
}

const FIT: number = 1e-11;
/** The fit is judged this many standard deviations from the mean. */
const STRESS: number = 4;
const MOST_ALONG: number = 12;
const MOST_ROWS: number = 5;

/** The error of interpolating eˣ between equally spaced nodes, over a range with the given deviation. */
function misfitOf(deviation: number, degree: number): number {
  return degree === 0 ? STRESS * deviation : ((STRESS * deviation) / degree) ** (degree + 1) / (4 * (degree + 1));
}

function degreeFor(deviation: number, most: number): number {
  let degree = 0;
  while (degree < most && misfitOf(deviation, degree) > FIT) degree++;
  return degree;
}

/** At `place`, from 0 to 1. */
function lagrangeWeights(place: number, degree: number): number[] {
  const nodes = Array.from({ length: degree + 1 }, (_, j) => j);
  return nodes.map((j) =>
    nodes.reduce((weight, k) => (k === j ? weight : (weight * (place * degree - k)) / (j - k)), 1),
  );
}

/** `deviationOf` gives the standard deviation of −a·r + b·v. The lattice runs from the first payment to the last. */
export function exposureLattice(
  { a, b }: BondCoefficients,
  deviationOf: (a: number, b: number) => number,
): ExposureLattice {
  const last = a.length - 1;
  const rangeA = a[last] - a[0];
  const rangeB = rangeA > 0 ? b[last] - b[0] : 0;
  const places = a.map((one) => (rangeA > 0 ? (one - a[0]) / rangeA : 0));
  const offsets = b.map((one, i) => one - b[0] - places[i] * rangeB);
  const lowest = offsets.reduce((least, one) => Math.min(least, one));
  const width = offsets.reduce((most, one) => Math.max(most, one)) - lowest;
  const [length, breadth] = [deviationOf(rangeA, rangeB), deviationOf(0, width)];
  const [along, rows] = [degreeFor(length, last < 2 ? last : MOST_ALONG), degreeFor(breadth, MOST_ROWS)];
  const shares = places.map((place, i) => {
    const column = lagrangeWeights((offsets[i] - lowest) / width, rows);
    return lagrangeWeights(place, along).flatMap((weight) => column.map((other) => weight * other));
  });
  return {
    a: a[0],
    b: b[0] + lowest,
    stepA: along && rangeA / along,
    stepB: along && rangeB / along,
    across: rows && width / rows,
    along,
    rows,
    shares,
    misfit: (last < 2 ? 0 : misfitOf(length, along)) + misfitOf(breadth, rows),
  };
}

/** The log moments of the products of n points, less `origin`: a row for each j, an entry for each k. */
function productLogs(
  lattice: ExposureLattice,
  logMoment: JointLogMoment,
  n: number,
  origin: DoubleDouble,
): DoubleDouble[][] {
  const plus = (sum: DoubleDouble, count: number, step: number): DoubleDouble =>
    ddMultiplyAdd(doubleDouble(count), doubleDouble(step), sum);
  const [a, b] = [lattice.a, lattice.b].map((one) => plus(doubleDouble(0), n, one));
  const minusOrigin = ddProduct(origin, doubleDouble(-1));
  return Array.from({ length: n * lattice.along + 1 }, (_, j) => {
    const [atRow, start] = [logMoment(plus(a, j, lattice.stepA)), plus(b, j, lattice.stepB)];
    return Array.from({ length: n * lattice.rows + 1 }, (_, k) =>
      ddSum(atRow(plus(start, k, lattice.across)), minusOrigin),
    );
  });
}

/**
 * For V = Σ weights·G, where G is each point's growth scaled to mean 1: row 0 holds E Vʳ, and row 1 + i holds E[Gᵢ Vʳ],
 * for r up to `highest`.
 */
export function latticeMoments(
  lattice: ExposureLattice,
  weights: readonly number[],
  logMoment: JointLogMoment,
  highest: number,
): DoubleDouble[][] {
  const zero = doubleDouble(0);
  const origin = logMoment(zero)(zero);
  const points = productLogs(lattice, logMoment, 1, origin).flatMap((row, j) =>
    row.map((log, k) => ({ j, k, scale: ddExp(ddProduct(log, doubleDouble(-1))) })),
  );
  const rows = [[doubleDouble(1)], ...points.map((): DoubleDouble[] => [])];
  // Vʳ, as a polynomial in the lattice's two steps.
  let power = [[doubleDouble(1)]];
  for (let r = 0; r <= highest; r++) {
    const moments = productLogs(lattice, logMoment, r + 1, origin).map((row) => row.map(ddExp));
    const next = moments.map((row) => row.map(() => zero));
    let total = zero;
    points.forEach(({ j, k, scale }, i) => {
      const weight = ddProduct(scale, doubleDouble(weights[i]));
      let sum = zero;
      for (let m = 0; m < power.length; m++)
        for (let n = 0; n < power[m].length; n++) {
          sum = ddMultiplyAdd(power[m][n], moments[j + m][k + n], sum);
          next[j + m][k + n] = ddMultiplyAdd(power[m][n], weight, next[j + m][k + n]);
        }
      rows[1 + i].push(ddProduct(sum, scale));
      total = ddMultiplyAdd(sum, weight, total);
    });
    if (r < highest) rows[0].push(total);
    power = next;
  }
  return rows;
}

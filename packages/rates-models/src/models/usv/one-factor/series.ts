// A call is the inverse transform of E[e^(ωG) H(ω, y)], where H = e^(−ω·k(y)) Σ vₘ(y)/(ω − dₘ) and vₘ is a payment's value
// on the boundary. Most of H's change with y is a factor e^(−s·y), which the law takes exactly. What is left is expanded in
// powers of y − Y, the boundary's curvature included, and the law's derivatives by s give the moments of those powers.
import { COMPLEX_BYTES, newRow, type Row, rowKernel, rowMemory, zeroRow } from "../../../math/complex-rows.js";
import { zeros } from "../../../math/vectors.js";
import { aliasingError, tailError } from "../../../methods/fourier/midpoint-rule.js";
import type { Root } from "./boundary.js";
import { type Law, type LawRows, writeReach } from "./law.js";

/** The payoff as a series in y − Y, under the numeraire of one exposure. */
export interface Expansion {
  readonly root: Root;
  /** d */
  readonly points: readonly number[];
  /** s = ω·k′ + tilt */
  readonly tilt: number;
  /** The series of k(y). */
  readonly boundary: number[];
  /** For each power, each payment's vₘ e^(tilt·(y − Y)) over its forward value. */
  readonly growths: number[][];
}

export interface Sum {
  readonly value: number;
  /** The errors of the rule, of the law's polynomials and of the series in y. */
  readonly ruleError: number;
  readonly lawError: number;
  readonly seriesError: number;
  /** For each power, the moments of y − Y under each node's tilt, times the node's weight and e^(−ω·k(Y)). */
  readonly moments: readonly Row[];
  /** For each power, that of e^(−ω·k(y)) beyond its first two terms. */
  readonly curvatures: readonly Row[];
}

const EVEN_SHARE: number = 0.02;
const MOST_ORDER: number = 12;
const SERIES_ROUNDING: number = 0.02;
const DERIVATIVE_GROWTH: number = 2;

export function expansionOf(root: Root, exposure: number): Expansion {
  const { amounts, exposures, y, at } = root;
  const [points, growths] = [zeros(amounts.length), zeros(amounts.length)];
  const numeraire = Math.exp(exposure * (0.5 * exposure * y - at));
  const slope = root.exposure - exposure;
  let size = 0;
  let tilt = 0;
  for (let m = 0; m < points.length; m++) {
    const point = exposures[m] - exposure;
    const value = Math.abs(amounts[m] * root.growths[m]);
    points[m] = point;
    growths[m] = root.growths[m] * numeraire;
    size += value;
    tilt += value * point * (0.5 * point - slope);
  }
  return { root, points, tilt: tilt / size, boundary: [at - exposure * y, slope], growths: [growths] };
}

/** Adds a power to the series, by the recurrence of an exponential's coefficients. That of k keeps the payoff at 0. */
function extend({ root: { amounts }, points, tilt, boundary, growths }: Expansion): void {
  const order = growths.length;
  const [first, last] = [growths[0], growths[order - 1]];
  const next = zeros(points.length);
  for (let j = 2; j < order; j++) {
    const [weight, earlier] = [j * boundary[j], growths[order - j]];
    for (let m = 0; m < next.length; m++) next[m] += weight * earlier[m];
  }
  let excess = 0;
  let slope = 0;
  for (let m = 0; m < next.length; m++) {
    next[m] = (points[m] * (next[m] + (boundary[1] - 0.5 * points[m]) * last[m]) + tilt * last[m]) / order;
    excess += amounts[m] * next[m];
    slope += amounts[m] * first[m] * points[m];
  }
  if (order > 1) {
    boundary[order] = -excess / slope;
    for (let m = 0; m < next.length; m++) next[m] += boundary[order] * points[m] * first[m];
  }
  growths.push(next);
}

/** The expansion with `length` powers, the zeroth included. */
export function extendTo(expansion: Expansion, length: number): Expansion {
  while (expansion.growths.length < length) extend(expansion);
  return expansion;
}

/** Moves the polynomials from the law's centre to each node's s, so that they are in powers of the distance from it. */
function moveCoefficients(
  { range, counts }: Law,
  { nodes, coefficients }: LawRows,
  { tilt, boundary }: Expansion,
): void {
  const kernel = rowKernel();
  const bytes = COMPLEX_BYTES * counts[0];
  const move = newRow(counts[0]);
  kernel.affine(move, boundary[1], nodes, tilt - range.centre, 0);
  for (let i = 0; i < counts.length - 1; i++)
    for (let j = counts.length - 2; j >= i; j--) {
      const row = coefficients + j * bytes;
      kernel.multiplyAdd(row, 1, move, row + bytes, row);
    }
}

/** E[(y − Y)ⁿ], from the lower moments and the cumulants, of which the j-th is (−1)ʲ j! times a coefficient. */
function nextMoment({ counts }: Law, coefficients: Row, moments: readonly Row[]): Row {
  const kernel = rowKernel();
  const order = moments.length;
  const moment = zeroRow(counts[0]);
  for (let j = 1, ways = -1; j <= order && j < counts.length; ways *= j - order, j++)
    kernel.multiplyAdd(moment, j * ways, coefficients + COMPLEX_BYTES * counts[0] * j, moments[order - j], moment);
  return moment;
}

function nextCurvature({ boundary }: Expansion, nodes: Row, curvatures: readonly Row[], count: number): Row {
  const kernel = rowKernel();
  const order = curvatures.length;
  const curvature = newRow(count);
  kernel.affine(curvature, 0, nodes, order > 1 ? -boundary[order] : 0, 0);
  for (let j = 2; j < order - 1; j++)
    kernel.combine(curvature, 1, curvature, (-j * boundary[j]) / order, curvatures[order - j]);
  kernel.multiply(curvature, curvature, nodes);
  return curvature;
}

/**
 * The rule's sum, to which the poles' shares must be added. It takes powers of y − Y until the rest are below `target`,
 * or with no target as many as the expansion has. It overwrites the law's rows.
 */
export function sumSeries(law: Law, rows: LawRows, expansion: Expansion, target?: number): Sum {
  const kernel = rowKernel();
  const memory = rowMemory();
  const { nodes, weights, misfits, coefficients } = rows;
  const { root, points, tilt, boundary, growths } = expansion;
  const [count, payments] = [law.counts[0], points.length];
  const room = payments + (payments & 1);
  const [places, residues, scratch] = [newRow(room), newRow(room), newRow(2 * payments)];
  for (let m = 0; m < payments; m++) memory[(places >> 3) + m] = points[m];
  kernel.setLength(count);
  moveCoefficients(law, rows, expansion);
  const [density, term, reach] = [newRow(count), newRow(count), newRow(count)];
  kernel.affine(density, root.y * boundary[1] - boundary[0], nodes, root.y * tilt, 0);
  kernel.combine(density, 1, density, 1, coefficients);
  kernel.exp(density, density);
  kernel.multiply(density, density, weights);
  const first = coefficients + COMPLEX_BYTES * count;
  if (law.counts.length > 1) kernel.affine(first, 1, first, root.y, 0);
  const [moments, curvatures, poles]: Row[][] = [[density], [0], []];
  let [value, ruleError, lawError, seriesError] = [0, 0, 0, 0];
  for (let order = 0, before = 0, earlier = 0, growth = 1; ; order++) {
    if (order === growths.length) extend(expansion);
    for (let m = 0; m < payments; m++) memory[(residues >> 3) + m] = root.amounts[m] * growths[order][m];
    poles.push(newRow(count));
    kernel.poleSums(poles[order], nodes, places, residues, payments, 1, scratch);
    let payoff = poles[order];
    if (order > 0) {
      moments.push(nextMoment(law, coefficients, moments));
      curvatures.push(nextCurvature(expansion, nodes, curvatures, count));
      for (let j = 2; j <= order; j++, payoff = term)
        kernel.multiplyAdd(term, 1, curvatures[j], poles[order - j], payoff);
    }
    value += kernel.dot(moments[order], payoff);
    if (target === undefined) {
      if (order === growths.length - 1) break;
    } else if (order === 0) {
      kernel.multiply(term, density, payoff);
      const slope = root.slope * (growths[0][0] / root.growths[0]);
      ruleError = tailError(term, count) + slope * aliasingError(law.range.rule, density, weights, count);
      kernel.multiply(misfits, misfits, density);
      lawError = kernel.sizeDot(misfits, payoff) + SERIES_ROUNDING * law.range.accuracy * slope;
      if (law.counts.length === 1) break;
      writeReach(law.range, nodes, reach);
    } else {
      // A polynomial's misfit grows in each derivative, up to the first that it lacks.
      if (order <= law.counts.length) {
        kernel.setLength(law.counts[order - 1]);
        kernel.divide(misfits, misfits, reach);
        growth *= DERIVATIVE_GROWTH * order;
        lawError += growth * kernel.sizeDot(misfits, payoff);
        kernel.setLength(count);
      }
      const size = kernel.sizeDot(moments[order], payoff);
      // A nearly normal y has small odd moments, so the next term may be larger than this one.
      seriesError =
        order > 2 ? size * Math.min((2 * size) / before || 0, 1) + (order & 1 ? EVEN_SHARE * before : 0) : size;
      if (order > 1 && (!(seriesError > target) || order === MOST_ORDER || (order > 4 && size > earlier))) break;
      [earlier, before] = [before, size];
    }
  }
  return { value, ruleError, lawError, seriesError, moments, curvatures };
}

// With one factor, every bond at the expiry is a function of x and y. Take the bond of exposure c as the numeraire, and
// G = −x − c·y. The bond of exposure c + d is then worth exp(d·G − d²y/2) times its forward price, and
//   ln E exp(ω·G − s·y)  solves the Riccati equation from a = c + ω, with the source ω²/2 − s.
// A law holds that logarithm at the nodes ω of a contour, as a polynomial in s. It knows nothing of any payoff or curve.
import {
  COMPLEX_BYTES,
  indexOf,
  loadedRows,
  newRow,
  type Row,
  rowKernel,
  rowMemory,
  savedRows,
  withRows,
  zeroRow,
} from "../../../math/complex-rows.js";
import { FULL_PRECISION } from "../../../math/riccati/equation.js";
import { type MidpointRule, writeNodes } from "../../../methods/fourier/midpoint-rule.js";
import { type Equation, solveRows } from "../transform-rows.js";

/** The moments that a law must give, and how well. */
export interface LawRange {
  /** c */
  readonly exposure: number;
  /** s lies near `centre`, within about |(c + ω)·slopeReach + i·tiltReach| of it. With no reach it is `centre`. */
  readonly centre: number;
  readonly slopeReach: number;
  readonly tiltReach: number;
  readonly rule: MidpointRule;
  /** The boundary at which the integrand dies out most slowly. */
  readonly boundary: number;
  /** The error allowed in an option on G itself. */
  readonly accuracy: number;
  /** About 1/s at the nearest s that makes a moment infinite. */
  readonly tail: number;
}

export interface Law {
  readonly range: LawRange;
  /** How many nodes have each power of s − centre. The first is the number of nodes, and no later one is larger. */
  readonly counts: readonly number[];
  /** The rows named in `LawRows`, in that order. */
  readonly table: Float64Array;
}

export interface LawRows {
  readonly nodes: Row;
  readonly weights: Row;
  readonly precisions: Row;
  /** How far each node's polynomial may be from the truth, within the law's reach. */
  readonly misfits: Row;
  /** The first of the coefficients' rows, which follow one another by rising power. */
  readonly coefficients: Row;
}

export const MOST_NODES: number = 320;
const FIRST_NODES: number = 8;
const MORE_NODES: number = 4;
/** Where s is sampled, as shares of the reach. Each first few of them are spread about as Chebyshev's points are. */
const SAMPLES: readonly number[] = [0.7, -0.7, 0, 1.05, -1.05, 0.38, -0.38, 0.92, -0.92];
/** The shares of the accuracy that are left to the rule's tail, to each node's polynomial and to each series. */
const TAIL_SHARE: number = 0.3;
const MISFIT_SHARE: number = 0.1;
const SERIES_SHARE: number = 0.03;
const LEAST_PRECISION: number = 1e-5;

export function rowsOf({ counts, table }: Law): LawRows {
  const nodes = loadedRows(table);
  const bytes = COMPLEX_BYTES * counts[0];
  return {
    nodes,
    weights: nodes + bytes,
    precisions: nodes + 2 * bytes,
    misfits: nodes + 3 * bytes,
    coefficients: nodes + 4 * bytes,
  };
}

function sampleOf({ slopeReach, tiltReach }: LawRange, index: number): number {
  return slopeReach + tiltReach > 0 ? SAMPLES[index] : 0;
}

/** Writes the logarithm at one sample of s to `out`, and returns its derivative by v(0). */
function solveSample(
  equation: Equation,
  range: LawRange,
  sample: number,
  nodes: Row,
  precisions: Row,
  out: Row,
  count: number,
): Row {
  const kernel = rowKernel();
  const { exposure, centre, slopeReach, tiltReach } = range;
  const a = newRow(count);
  kernel.setLength(count);
  kernel.affine(a, 1, nodes, exposure, 0);
  kernel.affine(out, -sample * slopeReach, a, -centre, -sample * tiltReach);
  kernel.multiplyAdd(out, 0.5, nodes, nodes, out);
  return solveRows(equation, a, out, precisions, out, count);
}

/** Turns the values at sample `order` into a divided difference, given the differences before it. */
function divideDifferences(differences: readonly Row[], order: number): void {
  const kernel = rowKernel();
  for (let i = 0; i < order; i++) {
    const inverse = 1 / (SAMPLES[order] - SAMPLES[i]);
    kernel.combine(differences[order], inverse, differences[order], -inverse, differences[i]);
  }
}

export function writeReach({ exposure, slopeReach, tiltReach }: LawRange, nodes: Row, out: Row): void {
  rowKernel().affine(out, slopeReach, nodes, exposure * slopeReach, tiltReach);
}

/** Turns Newton's form in the share of the reach into powers of s − centre. */
function toPowers(range: LawRange, nodes: Row, differences: readonly Row[], count: number): void {
  const kernel = rowKernel();
  const last = differences.length - 1;
  if (last === 0) return;
  kernel.setLength(count);
  for (let i = last - 1; i >= 0; i--)
    for (let j = i; j < last; j++) kernel.combine(differences[j], 1, differences[j], -SAMPLES[i], differences[j + 1]);
  const [reach, power] = [newRow(count), newRow(count)];
  writeReach(range, nodes, reach);
  kernel.affine(power, 1, reach, 0, 0);
  for (let j = 1; j <= last; j++) {
    kernel.divide(differences[j], differences[j], power);
    kernel.multiply(power, power, reach);
  }
}

function sizeAt(memory: Float64Array, at: number): number {
  return Math.sqrt(memory[at] * memory[at] + memory[at + 2] * memory[at + 2]);
}

const termSizes: Float64Array = /* @__PURE__ */ new Float64Array(MOST_NODES);

/** Solves the first sample, a few nodes at a time until an option's terms are negligible, and returns how many it took. */
function solveFirstSample(
  equation: Equation,
  range: LawRange,
  { nodes, weights, precisions, coefficients }: LawRows,
): number {
  const memory = rowMemory();
  const { rule, boundary, accuracy } = range;
  let count = 0;
  for (let size = 1 / rule.scale; count < MOST_NODES; ) {
    const more = count === 0 ? FIRST_NODES : MORE_NODES;
    const offset = COMPLEX_BYTES * count;
    writeNodes(rule, nodes, weights, count, count + more);
    // Up the contour the terms shrink, and so need fewer digits of their own.
    const precision = Math.min(
      Math.max((SERIES_SHARE * accuracy) / (size * (4 + count)), FULL_PRECISION),
      LEAST_PRECISION,
    );
    for (let j = count; j < count + more; j++) {
      memory[indexOf(precisions, j)] = precision;
      memory[indexOf(precisions, j) + 2] = 0;
    }
    solveSample(equation, range, sampleOf(range, 0), nodes + offset, precisions + offset, coefficients + offset, more);
    for (let j = count; j < count + more; j++) {
      const node = indexOf(nodes, j);
      const moment = Math.exp(memory[indexOf(coefficients, j)] - boundary * memory[node]);
      size = termSizes[j] = (moment * sizeAt(memory, indexOf(weights, j))) / sizeAt(memory, node) ** 2;
      const isLast =
        j >= FIRST_NODES - 1 &&
        j & 1 &&
        !(size * size > TAIL_SHARE * accuracy * Math.max(termSizes[j - 1] - size, 0.05 * size));
      if (isLast) return j + 1;
    }
    count += more;
  }
  return count;
}

/**
 * Estimates what the next sample would add at each node that has `order` + 1 of them, and returns how many nodes need it.
 * The differences fall about as the powers of the reach over the distance to an infinite moment.
 */
function nodesToRefine(range: LawRange, rows: LawRows, differences: readonly Row[], count: number): number {
  const memory = rowMemory();
  const order = differences.length - 1;
  if (order === 0) return sampleOf(range, 0) === 0 ? 0 : count;
  let needed = 0;
  for (let j = 0; j < count; j++) {
    const last = sizeAt(memory, indexOf(differences[order], j));
    const ratio =
      order > 1
        ? last / sizeAt(memory, indexOf(differences[order - 1], j)) || 0
        : range.tail *
          (range.slopeReach * (sizeAt(memory, indexOf(rows.nodes, j)) + Math.abs(range.exposure)) + range.tiltReach);
    // The product of the distances to the samples is about 2^(−order).
    const misfit = (last * Math.min(ratio, 1) * 2) / (1 << order);
    memory[indexOf(rows.misfits, j)] = misfit;
    if (misfit * termSizes[j] > MISFIT_SHARE * range.accuracy) needed = j + 2 - (j & 1);
  }
  return order + 1 < SAMPLES.length ? needed : 0;
}

export function lawOf(equation: Equation, range: LawRange): Law {
  return withRows(() => {
    const [nodes, weights, precisions] = [newRow(MOST_NODES), newRow(MOST_NODES), newRow(MOST_NODES)];
    const rows = { nodes, weights, precisions, misfits: 0, coefficients: newRow(MOST_NODES) };
    const count = solveFirstSample(equation, range, rows);
    rows.misfits = zeroRow(count);
    const [counts, differences] = [[count], [rows.coefficients]];
    for (let needed = nodesToRefine(range, rows, differences, count); needed > 0; ) {
      const order = differences.push(zeroRow(count)) - 1;
      counts.push(needed);
      solveSample(equation, range, SAMPLES[order], nodes, precisions, differences[order], needed);
      divideDifferences(differences, order);
      needed = nodesToRefine(range, rows, differences, needed);
    }
    toPowers(range, nodes, differences, count);
    return { range, counts, table: savedRows([nodes, weights, precisions, rows.misfits, ...differences], count) };
  });
}

/** A law's rows, with the coefficients of the values that `write` gives at each of its samples. */
function rowsFrom(law: Law, write: (order: number, rows: LawRows, out: Row) => void): LawRows {
  const { range, counts } = law;
  const rows = rowsOf(law);
  const differences = counts.map((_, order) => rows.coefficients + COMPLEX_BYTES * counts[0] * order);
  rowMemory().fill(0, rows.coefficients >> 3, (rows.coefficients >> 3) + 2 * counts[0] * counts.length);
  for (let order = 0; order < counts.length; order++) {
    write(order, rows, differences[order]);
    divideDifferences(differences, order);
  }
  toPowers(range, rows.nodes, differences, counts[0]);
  return rows;
}

/**
 * The rows of a law under an equation close to its own, solved at the same nodes and samples. `byVariance` gets each
 * sample's derivative by v(0).
 */
export function rowsUnder(equation: Equation, law: Law, byVariance?: Row[]): LawRows {
  const { range, counts } = law;
  return rowsFrom(law, (order, { nodes, precisions }, out) => {
    const slope = solveSample(equation, range, sampleOf(range, order), nodes, precisions, out, counts[order]);
    byVariance?.push(slope);
  });
}

/** The rows of a law once v(0) has risen, in which its logarithms are linear. */
export function rowsAfterRise(law: Law, byVariance: readonly Row[], rise: number): LawRows {
  const [kernel, { counts }] = [rowKernel(), law];
  const rows = rowsFrom(law, (order, _, out) => {
    kernel.setLength(counts[order]);
    kernel.affine(out, rise, byVariance[order], 0, 0);
  });
  kernel.setLength(counts[0] * counts.length);
  kernel.combine(rows.coefficients, 1, rows.coefficients, 1, rowsOf(law).coefficients);
  return rows;
}

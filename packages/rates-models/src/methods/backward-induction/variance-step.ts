// A step back under a square-root variance. At the time τ before a stage, with a = σ·exp(−decay·τ) and b = σ·B(decay, τ),
// the coefficient G(v, y) of the mode exp(ωz) solves
//   G_τ = η²v·G_vv/2 + (inflow − reversion·v + ρη(ωa − b)v)·G_v + v·(q₀ + q₁ω + a²ω²/2)·G + a²v·G_y,
// where the model gives q₀ and q₁. Each step of time is two exponentials, by the commutator-free Magnus method of fourth
// order (Blanes and Moan, 2006).
import type { Span } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { type FourierStep, fourierStep, type LineMatrix } from "./fourier-step.js";
import type { GridScheme } from "./grid.js";
import { type Address, allocate, BYTES, heap, kernel, stored } from "./kernel.js";
import type { VarianceGrid } from "./variance-grid.js";
import type { VarianceDynamics } from "./variance-law.js";
import { pushWeights } from "./variance-nodes.js";

/** What a model adds to the step between two of its grids. */
export interface VarianceMove extends Pick<FourierStep, "offsets" | "levels" | "slope"> {
  potential(a: number, b: number): readonly [constant: number, linear: number];
}

const GAUSS_OFFSET: number = Math.sqrt(3) / 6;
const COEFFICIENTS: number = 8;

/** The coefficients of each exponential in turn, as the kernel reads them: for ω = tilt + ik·frequency, and v over its mean. */
function exponentialsOf(dynamics: VarianceDynamics, move: VarianceMove, later: VarianceGrid, span: Span): number[] {
  const { decay, inflow, reversion } = dynamics;
  const { level, tilt, frequency, mean } = later;
  const list: number[] = [];
  for (const { from, to, parameters } of dynamics.stretches(span).toReversed()) {
    const { volatility, volOfVariance, correlation } = parameters;
    const count = Math.ceil((later.steps * (to - from)) / (span.to - span.from) - 1e-9);
    const [length, leverage] = [(to - from) / count, correlation * volOfVariance];
    for (let half = 0; half < 2 * count; half++) {
      let [first, square, lasting, constant, linear] = [0, 0, 0, 0, 0];
      for (let side = -1; side <= 1; side += 2) {
        const tau = span.to - to + ((half >> 1) + 0.5 + side * GAUSS_OFFSET) * length;
        const weight = length * (0.25 + (half % 2 ? side : -side) * GAUSS_OFFSET);
        const [a, b] = [volatility * Math.exp(-decay * tau), volatility * decayIntegral(decay, tau)];
        const potential = move.potential(a, b);
        first += weight * a;
        square += weight * a * a;
        lasting += weight * b;
        constant += weight * potential[0];
        linear += weight * potential[1];
      }
      list.push(
        (length * volOfVariance * volOfVariance) / (4 * level),
        (length * inflow) / (2 * level),
        leverage * (tilt * first - lasting) - (length * reversion) / 2,
        leverage * first * frequency,
        level * (constant + tilt * (linear + (square * tilt) / 2)),
        level * frequency * (linear + square * tilt),
        (level * square * frequency * frequency) / 2,
        mean > 0 ? (level * square) / mean : 0,
      );
    }
  }
  return list;
}

const TO_POWERS: WeakMap<readonly number[], number[]> = /* @__PURE__ */ new WeakMap();

/** From the values at some nodes to the coefficients of their polynomial, in powers of the distance from 1. */
function toPowers(nodes: readonly number[]): number[] {
  if (!TO_POWERS.has(nodes)) {
    const polynomials = nodes.map((node, j) =>
      nodes.reduce(
        (terms, other, k) =>
          k === j ? terms : terms.map((term, m) => ((terms[m - 1] ?? 0) - (other - 1) * term) / (node - other)),
        nodes.map((_, m): number => Number(m === 0)),
      ),
    );
    TO_POWERS.set(
      nodes,
      nodes.flatMap((_, m) => polynomials.map((terms) => terms[m])),
    );
  }
  return TO_POWERS.get(nodes) as number[];
}

/** From the coefficients on the later grid to the values on the earlier lines, where y has shrunk to kept²·y. */
function toEarlierLines(earlier: VarianceGrid, later: VarianceGrid, kept: number): LineMatrix[] {
  const [weights, powers] = [[] as number[], [] as number[]];
  for (const v of earlier.variances) pushWeights(weights, later.rule, v / later.level);
  for (const y of earlier.accumulated) {
    const place = later.mean > 0 ? (kept * kept * y) / later.mean - 1 : 0;
    for (let m = 0; m < later.accumulated.length; m++) powers.push(place ** m);
  }
  const groups = earlier.accumulated.length;
  const ofVariance = { rows: earlier.variances.length, entries: weights, groups, run: 1 };
  const ofPowers = { rows: groups, entries: powers, groups: 1, run: later.variances.length };
  const keepsNodes = earlier.rule === later.rule && earlier.level === later.level && earlier.steps > 0;
  return [...(powers.length > 1 ? [ofPowers] : []), ...(keepsNodes ? [] : [ofVariance])];
}

/** `times` are those of the grids, today's first. */
export function varianceScheme(
  dynamics: VarianceDynamics,
  times: readonly number[],
  grids: readonly VarianceGrid[],
  moveOf: (earlier: VarianceGrid, later: VarianceGrid, span: Span) => VarianceMove,
): GridScheme {
  return {
    grids,
    step(stage, earlierAt, laterAt, forward) {
      const [earlier, later, span] = [grids[stage - 1], grids[stage], { from: times[stage - 1], to: times[stage] }];
      const [move, kept] = [moveOf(earlier, later, span), Math.exp(-dynamics.decay * (span.to - span.from))];
      const [size, powers] = [later.variances.length, later.accumulated.length];
      const advance = (modes: Address): void => {
        const exponentials = exponentialsOf(dynamics, move, later, span);
        const [list, count] = [stored(exponentials), exponentials.length / COEFFICIENTS];
        const [table, work] = [allocate(later.rule.table.length), allocate(14 * size * (size + 1))];
        heap().set(later.rule.table, table / BYTES);
        for (let i = 0; i < count; i++) {
          const coefficients = list + BYTES * COEFFICIENTS * (forward ? count - 1 - i : i);
          kernel().stepVariance(modes, later.modes, powers, size, table, coefficients, forward, work);
        }
      };
      const into = powers > 1 ? [{ rows: powers, entries: toPowers(later.shares), groups: 1, run: size }] : [];
      const outOf = toEarlierLines(earlier, later, kept);
      fourierStep({ ...move, earlier, later, into, outOf, advance, kept }, earlierAt, laterAt, forward);
    },
  };
}

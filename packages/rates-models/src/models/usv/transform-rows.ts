// The Riccati equation of transform.ts, solved for a whole row of moments at once.
import { COMPLEX_BYTES, indexOf, newRow, type Row, rowKernel, rowMemory, zeroRow } from "../../math/complex-rows.js";
import { advanceRiccati } from "../../math/riccati/advance.js";
import { chargeSteps, newRiccati, type Riccati, type RiccatiCoefficients } from "../../math/riccati/equation.js";
import { type Factor, inflowOf, stretchesUntil } from "./model.js";
import { coefficientsOf } from "./transform.js";

/** A stretch of constant coefficients. */
export interface Leg extends RiccatiCoefficients {
  readonly length: number;
}

/** All that one factor's moments at one expiry depend on. */
export interface Equation {
  /** From the expiry back to today. */
  readonly legs: readonly Leg[];
  readonly variance: number;
  /** κθ */
  readonly inflow: number;
}

export function legOf(parameters: Factor, length: number): Leg {
  const { g, speed, leverage, decay, scale } = coefficientsOf(parameters);
  return { g, speed, leverage, decay, square: 0, linear: 0, scale, length };
}

export function equationOf(factor: Factor, expiry: number): Equation {
  const legs = factor.changes
    ? stretchesUntil(factor, expiry)
        .reverse()
        .map(({ from, to, parameters }) => legOf(parameters, to - from))
    : [legOf(factor, expiry)];
  return { legs, variance: factor.variance, inflow: inflowOf(factor) };
}

/** The scalar solver's state, whose budget of steps is renewed for each row. */
let work: Riccati | undefined;
const STIFF_STEPS: number = 3e5;

/** Solves again, one by one and with long steps, the moments that the kernel found too stiff. */
function solveStiff({ legs }: Equation, rows: readonly Row[], count: number): void {
  const memory = rowMemory();
  work ??= newRiccati();
  work.steps = STIFF_STEPS;
  for (let j = 0; j < count; j++) {
    const [a, c, d, integral] = rows.map((row) => indexOf(row, j));
    if (Number.isFinite(memory[integral] + memory[integral + 2])) continue;
    Object.assign(work, { aRe: memory[a], aIm: memory[a + 2], cRe: memory[c], cIm: memory[c + 2], wRe: 1, wIm: 0 });
    work.dRe = work.dIm = work.integralRe = work.integralIm = 0;
    const isSolved = legs.every((leg) => advanceRiccati(leg, 0, leg.length, work as Riccati, false));
    memory[d] = isSolved ? work.dRe : Number.NaN;
    memory[d + 2] = work.dIm;
    memory[integral] = work.integralRe;
    memory[integral + 2] = work.integralIm;
  }
}

/** Returns the row of D, which the row of ∫D follows. Both are NaN where the kernel found the equation too stiff. */
function advanceRows({ legs }: Equation, a: Row, c: Row, precision: Row, count: number, budget?: Riccati): Row {
  const kernel = rowKernel();
  const d = zeroRow(2 * count);
  const integral = d + COMPLEX_BYTES * count;
  const moving = newRow(count);
  const fading = newRow(count);
  kernel.setLength(count);
  kernel.affine(moving, 1, a, 0, 0);
  kernel.affine(fading, 1, c, 0, 0);
  for (const { g, speed, leverage, scale, decay, length } of legs) {
    const steps = kernel.advanceRiccati(
      moving,
      fading,
      d,
      integral,
      precision,
      g,
      speed,
      leverage,
      scale,
      decay,
      length,
    );
    if (budget) chargeSteps(budget, steps);
  }
  return d;
}

/**
 * Writes v(0)·D + κθ·∫D to `out`, for `count` moments whose equations start from the rows `a` and `c`. Each must be
 * finite. It leaves the kernel's length at `count`. With a `budget`, the steps are charged to that, and a stiff moment is
 * left as NaN for the caller to solve. Returns the row of D.
 */
export function solveRows(
  equation: Equation,
  a: Row,
  c: Row,
  precision: Row,
  out: Row,
  count: number,
  budget?: Riccati,
): Row {
  const kernel = rowKernel();
  const d = advanceRows(equation, a, c, precision, count, budget);
  const integral = d + COMPLEX_BYTES * count;
  if (!budget && !Number.isFinite(kernel.dot(integral, precision))) solveStiff(equation, [a, c, d, integral], count);
  kernel.combine(out, equation.variance, d, equation.inflow, integral);
  return d;
}

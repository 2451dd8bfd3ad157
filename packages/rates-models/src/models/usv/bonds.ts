// The joint law at an expiry of Xₘ = ln(bond m / its forward price), under the expiry's forward measure.

import { complexSlot } from "@x/quadrature/internal";
import { dot, stretchesOf } from "@x/solvers/internal";
import { type ComplexSlot, decayConvolution, decayIntegral } from "@x/special-fns";
import { addForwardField, zeroMatrix } from "../../math/field-kernel.js";
import { chargeSteps, type Riccati } from "../../math/riccati/equation.js";
import { checkedVariance } from "../../math/variance.js";
import { scaled, zeros } from "../../math/vectors.js";
import { jumpIntegral } from "./jumps.js";
import { type Factor, inflowOf, type Usv, type UsvJump } from "./model.js";
import { leastSharedVariance } from "./transform.js";

/** A factor or a kind of jump, as the bonds feel it. Its covariance of the Xₘ is about `variance`·C. */
export interface Source {
  /** bₘ = B(τₘ) */
  readonly exposures: readonly number[];
  /** C, where it is not b b′. */
  readonly matrix: readonly number[][] | undefined;
  readonly variance: number;
}

export interface FactorSource extends Source {
  readonly factor: Factor;
}

export interface JumpSource extends Source {
  readonly jump: UsvJump;
  /** The jump integral of the bond that matures at the expiry. */
  readonly base: number;
  /** What each Xₘ gives up to keep its bond a martingale. */
  readonly compensators: readonly number[];
}

export interface Bonds {
  readonly expiry: number;
  readonly factors: readonly FactorSource[];
  readonly jumps: readonly JumpSource[];
  readonly sources: readonly Source[];
  /** The means of the Xₘ, nearly. */
  readonly means: readonly number[];
  readonly work: Riccati;
}

export const ONE: ComplexSlot = { re: 1, im: 0 };

/** Cₘₙ */
export function entryOf({ exposures, matrix }: Source, m: number, n: number): number {
  return matrix ? matrix[m][n] : exposures[m] * exposures[n];
}

/** C·weights */
export function covarianceWith({ exposures, matrix }: Source, weights: readonly number[]): number[] {
  if (matrix) return matrix.map((row) => dot(row, weights));
  return scaled(dot(exposures, weights), exposures);
}

/** The mean of ∫ σ² e^(−2β(T − t)) v dt over a span that ends at T, leaving aside the drift that the change of measure gives v. */
export function meanVariance(factor: Factor, expiry: number, start: number = 0): number {
  const { decay, varianceMeanReversion: kappa } = factor;
  const rates = [2 * decay, kappa];
  let sum = 0;
  for (const { from, to, parameters } of stretchesOf(factor, { from: start, to: expiry })) {
    const opening =
      from > 0
        ? factor.variance * Math.exp(-kappa * from) + inflowOf(factor) * decayIntegral(kappa, from)
        : factor.variance;
    const own =
      opening * decayConvolution(rates, to - from) + inflowOf(factor) * decayConvolution([0, ...rates], to - from);
    if (parameters.volatility > 0) sum += parameters.volatility ** 2 * Math.exp(-2 * decay * (expiry - to)) * own;
  }
  return checkedVariance(sum);
}

function exposuresOf(decay: number, tenors: readonly number[]): number[] {
  const exposures = zeros(tenors.length);
  for (let m = 0; m < tenors.length; m++) exposures[m] = decayIntegral(decay, tenors[m]);
  return exposures;
}

function factorSource(factor: Factor, expiry: number, tenors: readonly number[], work: Riccati): FactorSource {
  const exposures = exposuresOf(factor.decay, tenors);
  let matrix: number[][] | undefined;
  if (factor.correlationDecay > 0) {
    chargeSteps(work, tenors.length ** 2 / 4);
    const shared = leastSharedVariance(factor, expiry);
    matrix = zeroMatrix(tenors.length).map((row, m) => row.map((_, n) => shared * exposures[m] * exposures[n]));
    addForwardField(matrix, 1 - shared, factor, tenors);
  }
  return { exposures, matrix, variance: meanVariance(factor, expiry), factor };
}

function jumpSource(jump: UsvJump, expiry: number, tenors: readonly number[], work: Riccati): JumpSource {
  const exposures = exposuresOf(jump.decay, tenors);
  const out = complexSlot();
  const integral = (exposure: number): number => {
    jumpIntegral(jump, expiry, { re: exposure, im: 0 }, ONE, work, out);
    return checkedVariance(out.re);
  };
  const base = integral(0);
  const variance = jump.intensity * (jump.mean ** 2 + jump.volatility ** 2) * decayIntegral(2 * jump.decay, expiry);
  const compensators = exposures.map((exposure) => integral(exposure) - base);
  return { exposures, matrix: undefined, variance: checkedVariance(variance), jump, base, compensators };
}

/** The bonds that mature at the rising `tenors` after the expiry. */
export function bondsOf(model: Usv, expiry: number, tenors: readonly number[], work: Riccati): Bonds {
  const factors: FactorSource[] = [];
  const jumps: JumpSource[] = [];
  for (const factor of model.factors) factors.push(factorSource(factor, expiry, tenors, work));
  for (const jump of model.jumps) jumps.push(jumpSource(jump, expiry, tenors, work));
  const means = zeros(tenors.length);
  for (let m = 0; m < means.length; m++) {
    for (const source of factors) means[m] -= 0.5 * checkedVariance(source.variance * entryOf(source, m, m));
    for (const { jump, exposures, compensators } of jumps)
      means[m] -= exposures[m] * jump.intensity * jump.mean * decayIntegral(jump.decay, expiry) + compensators[m];
  }
  return { expiry, factors, jumps, sources: [...factors, ...jumps], means, work };
}

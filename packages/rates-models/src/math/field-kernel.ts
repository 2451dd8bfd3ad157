// A field's shocks at maturities d apart have the correlation c(d) = (1 + q·d) e^(−γ·d), with q = 0 or γ.
import { ArgumentError, requireNumber } from "@x/solvers";
import { decayConvolution, decayIntegral } from "@x/special-fns";

/** `exponential` is c(d) = e^(−γd), and `smooth` is (1 + γd) e^(−γd). */
export type Kernel = "exponential" | "smooth";

/** How a field's volatility and correlation fall with maturity. */
export interface FieldShape {
  /** β: how fast the volatility falls with maturity. It may be zero or negative. */
  readonly decay: number;
  readonly kernel: Kernel;
  /** γ: how fast the correlation falls with the distance between maturities. Zero makes the field one factor. */
  readonly correlationDecay: number;
}

export function requireShape(path: string, { decay, kernel, correlationDecay }: FieldShape): void {
  requireNumber(`${path}.decay`, decay);
  requireNumber(`${path}.correlationDecay`, correlationDecay, 0);
  if (kernel !== "exponential" && kernel !== "smooth")
    throw new ArgumentError(`${path}.kernel`, `must be exponential or smooth, got ${kernel}`);
}

/** The q of the kernel. */
export function kernelSlope({ kernel, correlationDecay }: FieldShape): number {
  return kernel === "smooth" ? correlationDecay : 0;
}

/** ∫₀ᵈ e^(−rate·s) ds and ∫₀ᵈ s e^(−rate·s) ds, for the distances d from one tenor to itself and each later one. */
interface Distances {
  readonly plain: number[];
  readonly ramped: number[];
  /** Fills both lists from position i on. */
  measureFrom(i: number): void;
}

/** Adding up the gaps between neighbours takes no exponential for each pair of tenors. */
function distancesOf(rate: number, tenors: readonly number[], withRamp: boolean): Distances {
  const gaps = tenors.map((tenor, j) => tenor - (tenors[j - 1] ?? tenor));
  const kept = gaps.map((gap) => Math.exp(-rate * gap));
  const plainGaps = gaps.map((gap) => decayIntegral(rate, gap));
  const rampedGaps = withRamp ? gaps.map((gap) => decayConvolution([0, rate, rate], gap)) : plainGaps;
  const [plain, ramped] = [kept.slice(), kept.slice()];
  const measureFrom = (i: number): void => {
    plain[i] = ramped[i] = 0;
    for (let j = i + 1, left = 1; j < tenors.length; left *= kept[j++]) {
      plain[j] = plain[j - 1] + left * plainGaps[j];
      ramped[j] = withRamp ? ramped[j - 1] + left * (rampedGaps[j] + (tenors[j - 1] - tenors[i]) * plainGaps[j]) : 0;
    }
  };
  return { plain, ramped, measureFrom };
}

export function zeroMatrix(size: number): number[][] {
  const rows: number[][] = [];
  while (rows.length < size) rows.push(new Array<number>(size).fill(0));
  return rows;
}

/** G(x, x): the variance rate of the integral of the field's forward rates up to the tenor x, for a volatility of 1. */
export function integratedVariance(shape: FieldShape, x: number): number {
  const [twice, k, q] = [2 * shape.decay, shape.decay + shape.correlationDecay, kernelSlope(shape)];
  return 2 * (decayConvolution([0, twice, k], x) + (q && q * decayConvolution([0, twice, k, k], x)));
}

/** Adds weight·G(x, y) for each pair of rising tenors: the integral of e^(−β(s + s′)) c(|s − s′|) over s < x and s′ < y. */
export function addForwardField(
  matrix: number[][],
  weight: number,
  shape: FieldShape,
  tenors: readonly number[],
): void {
  const [twice, k, q] = [2 * shape.decay, shape.decay + shape.correlationDecay, kernelSlope(shape)];
  const { plain, ramped, measureFrom } = distancesOf(k, tenors, q > 0);
  for (let i = 0; i < tenors.length; i++) {
    const own = weight * integratedVariance(shape, tenors[i]);
    const edge = weight * decayConvolution([twice, k], tenors[i]);
    const reach = edge + (q && weight * q * decayConvolution([twice, k, k], tenors[i]));
    measureFrom(i);
    for (let j = i; j < tenors.length; j++) {
      matrix[i][j] += own + reach * plain[j] + q * edge * ramped[j];
      matrix[j][i] = matrix[i][j];
    }
  }
}

/**
 * Adds the covariance of log bond prices when each bond has one value of the field. `accumulate` weighs a function of
 * the time to the end by the variance. It is written in 1 − c, so that nothing cancels for short tenors or a small γ.
 */
export function addBondField(
  matrix: number[][],
  accumulate: (integral: (time: number) => number) => number,
  shape: FieldShape,
  tenors: readonly number[],
): void {
  const { decay, correlationDecay: gamma } = shape;
  const smooth = shape.kernel === "smooth";
  const { plain, ramped, measureFrom } = distancesOf(gamma, [0, ...tenors], smooth);
  const apart = (j: number): number => gamma * (smooth ? gamma * ramped[j + 1] : plain[j + 1]);
  measureFrom(0);
  const fromExpiry = tenors.map((_, j) => apart(j));
  const b = tenors.map((tenor) => decayIntegral(decay, tenor));
  const ofExpiry = accumulate((t) => 2 * decayConvolution([0, 0, decay, 2 * decay], t));
  const mixed = accumulate((t) => 0.5 * decayIntegral(decay, t) ** 2);
  const ofTenor = accumulate((t) => decayIntegral(2 * decay, t));
  for (let i = 0; i < tenors.length; i++) {
    measureFrom(i + 1);
    for (let j = i; j < tenors.length; j++) {
      const d = apart(j);
      matrix[i][j] +=
        ofExpiry * (fromExpiry[i] + fromExpiry[j] - d) +
        mixed * (b[i] * (fromExpiry[i] - d) + b[j] * (fromExpiry[j] - d)) +
        ofTenor * (1 - d) * b[i] * b[j];
      matrix[j][i] = matrix[i][j];
    }
  }
}

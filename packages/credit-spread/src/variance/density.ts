// The law of I = ∫₀ᵀ v dt.
import { type ComplexSlot, invertLaplace } from "@x/quadrature";
import { complexSlot } from "@x/quadrature/internal";
import { ArgumentError, requireNumber, requirePositive } from "@x/solvers";
import { decayConvolution, normalPdf } from "@x/special-fns";
import { isSteady, type StochasticVariance, steadyIntegral, type VarianceProcess, varianceProcess } from "./process.js";
import { logSeriesArgument } from "./three-halves-transform.js";
import { varianceTransform } from "./transform.js";

export interface IntegratedLaw {
  /** Exact for a normal law, and otherwise rough. */
  readonly mean: number;
  readonly deviation: number;
  readonly isNormal: boolean;
  density(integral: number): number;
}

/** The inversion needs 3·mean/deviation terms. Below this ratio its rounding is larger than the law's skew. */
const NARROWEST: number = 3e-3;
const LARGEST_LOG_ARGUMENT: number = 16;

function normalLaw(mean: number, deviation: number): IntegratedLaw {
  return { mean, deviation, isNormal: true, density: (x) => normalPdf((x - mean) / deviation) / deviation };
}

export function integratedLaw(variance: VarianceProcess, expiry: number): IntegratedLaw {
  const { type, meanReversion: k, volatility } = variance;
  const steady = steadyIntegral(variance, expiry);
  if (type === "gaussian")
    return normalLaw(steady, volatility * Math.sqrt(2 * decayConvolution([0, 0, k, 2 * k], expiry)));
  if (isSteady(variance) || steady === 0) return normalLaw(steady, 0);
  if (type === "three-halves") {
    // Past this the series is too long, and the law is the small-noise limit: ξ² v² ∫ v B(κv, t)² dt.
    const level = steady / expiry;
    const spread = volatility * Math.sqrt(2 * level ** 3 * decayConvolution([0, 0, k * level, 2 * k * level], expiry));
    if (logSeriesArgument(variance, expiry) > LARGEST_LOG_ARGUMENT || k > 1e60 * volatility ** 2)
      return normalLaw(steady, spread);
  }
  const transform = varianceTransform(variance, expiry);
  const slot: ComplexSlot = complexSlot();
  const [once, twice] = [0.25, 0.5].map((share) => {
    transform(-share / steady, 0, 0, 0, slot);
    return slot.re;
  });
  const mean = 2 * steady * (twice - 4 * once);
  const deviation = 4 * steady * Math.sqrt(Math.max(twice - 2 * once, 0));
  if (deviation < NARROWEST * mean) return normalLaw(mean, deviation);
  const laplace = (re: number, im: number, out: ComplexSlot): void => {
    transform(-re, -im, 0, 0, slot);
    const size = Math.exp(slot.re);
    out.re = size * Math.cos(slot.im);
    out.im = size * Math.sin(slot.im);
  };
  const density = (x: number): number => {
    if (!(x > 1e-100 * mean)) return 0;
    return invertLaplace(laplace, x, Math.ceil(20 + (3 * Math.min(Math.max(x, mean), 10 * mean)) / deviation)).value;
  };
  return { mean, deviation, isNormal: false, density };
}

/**
 * The density of the average variance (1/T) ∫₀ᵀ v dt. For `cir` and `three-halves` it is Abate and Whitt's inversion
 * of the Laplace transform, good to about 1e-8 of its peak. For `gaussian` it is normal, and reaches below zero.
 * @example
 * averageVarianceDensity({ type: "cir", initial: 0.16, meanReversion: 1.5, longRun: 0.2, volatility: 0.6 }, 1)(0.15)
 */
export function averageVarianceDensity(variance: StochasticVariance, expiry: number): (average: number) => number {
  const process = varianceProcess(variance);
  requirePositive("expiry", expiry);
  const law = integratedLaw(process, expiry);
  if (law.deviation === 0)
    throw new ArgumentError("variance.volatility", "gives the average variance no noise, so that it has no density");
  return (average) => {
    requireNumber("average", average);
    return expiry * Math.max(law.density(average * expiry), 0);
  };
}

/** The range that holds the bulk of `averageVarianceDensity`: four deviations below the mean, and more on a skewed side. */
export function averageVarianceRange(variance: StochasticVariance, expiry: number): [number, number] {
  requirePositive("expiry", expiry);
  const { mean, deviation, isNormal } = integratedLaw(varianceProcess(variance), expiry);
  const [low, high] = [mean - 4 * deviation, mean + (isNormal ? 4 : 6) * deviation];
  return [(isNormal ? low : Math.max(low, 0)) / expiry, high / expiry];
}

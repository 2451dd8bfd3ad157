// dr = α (r̄ − r) dt + σ dW
import { requireNumber } from "@x/solvers";
import { decayIntegral } from "@x/special-fns";
import { type AffineModel, NO_VARIANCE, type ShortRateStep } from "../../families/affine/model.js";
import { normalPropagator, squaredSpanIntegral } from "../../families/affine/normal-rate.js";
import { rateStep } from "../../families/affine/rate-step.js";
import { exponentialFactors, type GaussianHjm } from "../../families/gaussian/exponential-factors.js";

export interface VasicekParameters {
  /** Today's short rate. */
  readonly rate: number;
  readonly meanReversion: number;
  readonly longRunRate: number;
  readonly volatility: number;
}

/** Vasicek's model is both affine and Gaussian, so the methods of either family price it. */
export interface Vasicek extends AffineModel, GaussianHjm {}

/**
 * The Gaussian short rate of Vasicek (1977).
 * @example vasicek({ rate: 0.04, meanReversion: 0.1, longRunRate: 0.05, volatility: 0.01 }).discount(5)
 */
export function vasicek({ rate, meanReversion: alpha, longRunRate, volatility }: VasicekParameters): Vasicek {
  requireNumber("rate", rate);
  requireNumber("meanReversion", alpha, 0);
  requireNumber("longRunRate", longRunRate);
  requireNumber("volatility", volatility, 0);
  const halfVariance = (volatility * volatility) / 2;
  const discount = (t: number): number => {
    const span = decayIntegral(alpha, t);
    return Math.exp(halfVariance * squaredSpanIntegral(alpha, t, span) - rate * span - longRunRate * (t - span));
  };
  const { decays, stateCovariance, loadings, covariance, returnCovariance } = exponentialFactors(
    [{ volatility, decay: alpha }],
    undefined,
    { discount },
  );
  return {
    decays,
    stateCovariance,
    loadings,
    covariance,
    returnCovariance,
    discount,
    rate,
    meanReversion: alpha,
    variance: NO_VARIANCE,
    farField: { level: rate, inflow: alpha * longRunRate },
    drivers: 1,
    scratchRows: 2,
    exactSteps: true,
    rateVariance: (t: number): number => 2 * halfVariance * t,
    propagate: normalPropagator(alpha, longRunRate, volatility),
    pathStep(length: number): ShortRateStep {
      const { kept, span, area, noise, leverage, hidden } = rateStep(alpha, length);
      const shock = volatility * noise * Math.sqrt(length);
      const drift = alpha * longRunRate;
      return (block, { rate: r, integral }, [z]) => {
        block.normals(z);
        // The hidden part of ∫r is averaged out of the discount factor, which is therefore exact for any step.
        block.combine(integral, area * drift - halfVariance * hidden, 1, integral, span, r);
        block.addScaled(integral, leverage * shock, z);
        block.combine(r, span * drift, kept, r, shock, z);
      };
    },
  };
}

// dr = α (r̄ − r) dt + σ dW
import { requireNumber, type VolatilityChange } from "@x/solvers";
import { requireChanges, type Span, stretchesOf } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { type AffineModel, NO_VARIANCE, type ShortRateStep } from "../../families/affine/model.js";
import { normalPropagator, squaredSpanIntegral } from "../../families/affine/normal-rate.js";
import { rateStep } from "../../families/affine/rate-step.js";
import { exponentialFactors, type GaussianHjm } from "../../families/gaussian/exponential-factors.js";
import { accumulatedVariance } from "../../math/variance.js";

export interface VasicekParameters {
  /** Today's short rate. */
  readonly rate: number;
  readonly meanReversion: number;
  readonly longRunRate: number;
  readonly volatility: number;
  /** Later values of the volatility, by rising time. */
  readonly changes?: readonly VolatilityChange[];
}

/** Vasicek's model is both affine and Gaussian, so the methods of either family price it. */
export interface Vasicek extends AffineModel, GaussianHjm {}

/** The exact step over a span: r and ∫r are jointly normal. */
function pathStep(parameters: VasicekParameters, span: Span): ShortRateStep {
  const { meanReversion: alpha, longRunRate } = parameters;
  const { kept, span: lasting, area } = rateStep(alpha, span.to - span.from);
  const ofRate = accumulatedVariance(parameters, span, (t) => decayIntegral(2 * alpha, t));
  const mixed = accumulatedVariance(parameters, span, (t) => decayIntegral(alpha, t) ** 2 / 2);
  const ofIntegral = accumulatedVariance(parameters, span, (t) =>
    squaredSpanIntegral(alpha, t, decayIntegral(alpha, t)),
  );
  const shock = Math.sqrt(ofRate);
  const along = shock > 0 ? mixed / shock : 0;
  const drift = alpha * longRunRate;
  return (block, { rate, integral }, [z]) => {
    block.normals(z);
    // The part of ∫r that r does not tell is averaged out of the discount factor, which is therefore exact for any step.
    block.combine(integral, area * drift - (ofIntegral - along * along) / 2, 1, integral, lasting, rate);
    block.addScaled(integral, along, z);
    block.combine(rate, lasting * drift, kept, rate, shock, z);
  };
}

/**
 * The Gaussian short rate of Vasicek (1977).
 * @example vasicek({ rate: 0.04, meanReversion: 0.1, longRunRate: 0.05, volatility: 0.01 }).discount(5)
 */
export function vasicek(parameters: VasicekParameters): Vasicek {
  const { rate, meanReversion: alpha, longRunRate, volatility, changes } = parameters;
  requireNumber("rate", rate);
  requireNumber("meanReversion", alpha, 0);
  requireNumber("longRunRate", longRunRate);
  requireNumber("volatility", volatility, 0);
  requireChanges("changes", changes);
  const factor = { volatility, decay: alpha, changes };
  const convexity = (t: number): number => squaredSpanIntegral(alpha, t, decayIntegral(alpha, t));
  const discount = (t: number): number => {
    const span = decayIntegral(alpha, t);
    const variance = changes
      ? accumulatedVariance(factor, { from: 0, to: t }, convexity)
      : volatility * volatility * squaredSpanIntegral(alpha, t, span);
    return Math.exp(variance / 2 - rate * span - longRunRate * (t - span));
  };
  const gaussian = exponentialFactors([factor], undefined, { discount });
  const { decays, changeTimes, stateCovariance, loadings, covariance, returnCovariance } = gaussian;
  const propagate: AffineModel["propagate"] = (state, time, wRe, wIm, withLaw, from = 0) =>
    stretchesOf(factor, { from, to: from + time })
      .reverse()
      .every((one) =>
        normalPropagator(alpha, longRunRate, one.parameters.volatility)(state, one.to - one.from, wRe, wIm, withLaw),
      );
  return {
    decays,
    changeTimes,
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
    rateVariance: (t: number): number => accumulatedVariance(factor, { from: 0, to: t }, (time) => time),
    propagate: changes ? propagate : normalPropagator(alpha, longRunRate, volatility),
    pathStep: (length: number, from: number = 0): ShortRateStep => pathStep(parameters, { from, to: from + length }),
  };
}

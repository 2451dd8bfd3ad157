// dr = α (r̄ − r) dt + σ dW
import { requireNumber } from "@x/solvers";
import { decayConvolution, decayIntegral } from "@x/special-fns";
import { type AffineModel, type AffineState, NO_VARIANCE, type ShortRateStep } from "../affine/model.js";
import { rateStep } from "../affine/rate-step.js";
import { type GaussianHjm, gaussianHjm } from "../gaussian-hjm/model.js";

export interface VasicekParameters {
  /** Today's short rate. */
  readonly rate: number;
  readonly meanReversion: number;
  readonly longRunRate: number;
  readonly volatility: number;
}

/** Vasicek's model is both affine and Gaussian, so the methods of either family price it. */
export interface Vasicek extends AffineModel, GaussianHjm {}

/** ∫₀ᵗ B(α, s)² ds. Its closed form cancels for small α·t. */
function squaredSpanIntegral(alpha: number, t: number, span: number): number {
  if (alpha * t > 0.4) return (t - span - (alpha * span * span) / 2) / (alpha * alpha);
  return 2 * decayConvolution([0, 0, alpha, 2 * alpha], t);
}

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
  const { decays, stateCovariance, loadings, covariance, returnCovariance } = gaussianHjm(
    { factors: [{ volatility, decay: alpha }] },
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
    propagate(state: AffineState, time: number, wRe: number, wIm: number): boolean {
      const { aRe, aIm } = state;
      const span = decayIntegral(alpha, time);
      // c gains −α r̄ ∫a + (σ²/2) ∫a², where a(t) = a·e^(−αt) + w·B(α, t).
      const [own, mixed, forced] = [
        decayIntegral(2 * alpha, time),
        span * span,
        squaredSpanIntegral(alpha, time, span),
      ];
      const squareRe =
        (aRe * aRe - aIm * aIm) * own + (aRe * wRe - aIm * wIm) * mixed + (wRe * wRe - wIm * wIm) * forced;
      const squareIm = 2 * aRe * aIm * own + (aRe * wIm + aIm * wRe) * mixed + 2 * wRe * wIm * forced;
      state.cRe += halfVariance * squareRe - longRunRate * (alpha * aRe * span + wRe * (time - span));
      state.cIm += halfVariance * squareIm - longRunRate * (alpha * aIm * span + wIm * (time - span));
      const kept = Math.exp(-alpha * time);
      state.aRe = aRe * kept + wRe * span;
      state.aIm = aIm * kept + wIm * span;
      return true;
    },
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

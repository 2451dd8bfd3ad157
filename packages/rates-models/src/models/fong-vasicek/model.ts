// dr = (α (r̄ − r) + λ v) dt + √v dW,   dv = (γ v̄ − (γ + ξ η) v) dt + ξ √v dZ,   dW dZ = ρ dt
import { squareRootStep } from "@x/montecarlo";
import { requireNumber } from "@x/solvers";
import { decayIntegral } from "@x/special-fns";
import { discountFactors, type GriddedModel, type ShortRateStep } from "../../families/affine/model.js";
import type { PairedModel } from "../../families/affine/paired-nodes.js";
import { rateStep } from "../../families/affine/rate-step.js";
import type { Dynamics } from "./dynamics.js";
import { fongVasicekGrid } from "./pde-grid.js";
import { pairPropagator, propagator } from "./transform.js";

export interface FongVasicekParameters {
  /** Today's short rate. */
  readonly rate: number;
  readonly meanReversion: number;
  readonly longRunRate: number;
  /** Today's variance of the short rate: 1e-4 is a volatility of 100 bp a year. */
  readonly variance: number;
  readonly varianceMeanReversion: number;
  readonly longRunVariance: number;
  readonly volOfVariance: number;
  readonly correlation: number;
  readonly rateRiskPremium?: number;
  readonly varianceRiskPremium?: number;
}

export interface FongVasicek extends GriddedModel {
  readonly dynamics: Dynamics;
}

/** The variance takes Andersen's step; given it, the rate and its integral take their exact normal one. */
function pathStep({ alpha, longRunRate, lambda, mu, kappa, xi, rho }: Dynamics, length: number): ShortRateStep {
  const stepVariance = squareRootStep({ inflow: mu, reversion: kappa, volatility: xi }, length);
  const { kept, span, area, noise, leverage, hidden } = rateStep(alpha, length);
  // The innovation is ∫e^(−κ(end − t)) √v dZ. This much of ∫√v dZ moves with it, and the rest joins the independent noise.
  const [lasting, lastingSquared] = [decayIntegral(kappa, length), decayIntegral(2 * kappa, length)];
  const slope = length > 0 ? lasting / lastingSquared : 1;
  const along = noise * rho * slope;
  const across = noise * Math.sqrt(Math.max(length - rho * rho * slope * lasting, 0));
  const drift = alpha * longRunRate;
  return (block, { rate, variance, integral }, [z, average, shock]) => {
    block.normals(z, 0);
    stepVariance(variance, average, shock, z);
    block.normals(z, 1);
    block.diffuse(shock, along, shock, across, average, z);
    block.recur(integral, area * drift, 1, span, rate, leverage, shock, area * lambda - hidden / 2, average);
    if (lambda === 0) block.combine(rate, span * drift, kept, rate, 1, shock);
    else block.recur(rate, span * drift, kept, 1, shock, span * lambda, average, 0, average);
  };
}

/**
 * The short rate with square-root variance of Fong and Vasicek (1991).
 * @example
 * fongVasicek({ rate: 0.04, meanReversion: 0.3, longRunRate: 0.04, variance: 1.5e-4, varianceMeanReversion: 1,
 *   longRunVariance: 1.5e-4, volOfVariance: 0.015, correlation: 0.3 }).discount(5)
 */
export function fongVasicek(parameters: FongVasicekParameters): FongVasicek {
  const { rate, meanReversion: alpha, longRunRate, variance, volOfVariance: xi, correlation: rho } = parameters;
  const { varianceMeanReversion, longRunVariance, rateRiskPremium: lambda = 0, varianceRiskPremium = 0 } = parameters;
  requireNumber("rate", rate);
  requireNumber("meanReversion", alpha, 0);
  requireNumber("longRunRate", longRunRate);
  requireNumber("variance", variance, 0);
  requireNumber("varianceMeanReversion", varianceMeanReversion, 0);
  requireNumber("longRunVariance", longRunVariance, 0);
  requireNumber("volOfVariance", xi, 0);
  requireNumber("correlation", rho, -1, 1);
  requireNumber("rateRiskPremium", lambda);
  requireNumber("varianceRiskPremium", varianceRiskPremium);
  const mu = varianceMeanReversion * longRunVariance;
  const kappa = varianceMeanReversion + xi * varianceRiskPremium;
  // A variance that is zero for good has no volatility to speak of, and must not make bond prices explode.
  const dynamics: Dynamics = { alpha, longRunRate, lambda, mu, kappa, xi: variance + mu > 0 ? xi : 0, rho };
  const lean = xi > 0 ? rho / xi : 0;
  const model: FongVasicek & PairedModel = {
    dynamics,
    rate,
    meanReversion: alpha,
    variance: { initial: variance, inflow: mu, volatility: dynamics.xi, correlation: rho },
    farField: { level: rate - lean * variance, inflow: alpha * longRunRate - lean * mu },
    drivers: 2,
    scratchRows: 3,
    exactSteps: false,
    discount: (t) => discountFactors(model, [t])[0],
    rateVariance: (t) => t * (variance * Math.max(1, Math.exp(-kappa * t)) + mu * decayIntegral(kappa, t)),
    propagate: propagator(dynamics),
    propagatePair: pairPropagator(dynamics),
    plane: (period, level) => fongVasicekGrid(dynamics, rate, variance, period, level),
    pathStep: (length) => pathStep(dynamics, length),
  };
  return model;
}

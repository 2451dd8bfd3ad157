// dr = α (r̄ − r) dt + σ √r dW
import { squareRootStep } from "@x/montecarlo";
import { requireNumber } from "@x/solvers";
import { decayIntegral } from "@x/special-fns";
import { type ConstantRiccati, constantRiccati, newConstantRiccati } from "@x/special-fns/internal";
import {
  type AffineModel,
  discountFactors,
  type GriddedModel,
  NO_VARIANCE,
  type ShortRateStep,
} from "../../families/affine/model.js";
import { normalPropagator } from "../../families/affine/normal-rate.js";
import { rateStep } from "../../families/affine/rate-step.js";
import { cirGrid } from "./pde-grid.js";

/** Neither rate may be negative. */
export interface CirParameters {
  /** Today's short rate. */
  readonly rate: number;
  readonly meanReversion: number;
  readonly longRunRate: number;
  /** σ, which multiplies √r. */
  readonly volatility: number;
}

export interface Cir extends GriddedModel {
  readonly longRunRate: number;
  readonly volatility: number;
}

/** Below this volatility no price can tell the model from a deterministic one, and σ⁴ would underflow. */
const NEGLIGIBLE_VOLATILITY: number = 1e-30;

const riccati: ConstantRiccati = /* @__PURE__ */ newConstantRiccati();

/** With D = −a, the equation a′ = w − α·a − σ²a²/2 is Riccati's with constant coefficients. */
function propagator(alpha: number, inflow: number, volatility: number): AffineModel["propagate"] {
  return (state, time, wRe, wIm) => {
    riccati.kRe = alpha;
    riccati.kIm = 0;
    riccati.cRe = -wRe;
    riccati.cIm = -wIm;
    riccati.dRe = -state.aRe;
    riccati.dIm = -state.aIm;
    if (!constantRiccati(0.5 * volatility * volatility, time, riccati)) return false;
    state.aRe = -riccati.dRe;
    state.aIm = -riccati.dIm;
    state.cRe += inflow * riccati.integralRe;
    state.cIm += inflow * riccati.integralIm;
    return true;
  };
}

/**
 * The square-root short rate of Cox, Ingersoll and Ross (1985). The Feller condition need not hold.
 * @example cir({ rate: 0.04, meanReversion: 0.3, longRunRate: 0.05, volatility: 0.06 }).discount(5)
 */
export function cir({ rate, meanReversion: alpha, longRunRate, volatility: given }: CirParameters): Cir {
  requireNumber("rate", rate, 0);
  requireNumber("meanReversion", alpha, 0);
  requireNumber("longRunRate", longRunRate, 0);
  requireNumber("volatility", given, 0);
  const volatility = given < NEGLIGIBLE_VOLATILITY ? 0 : given;
  const inflow = alpha * longRunRate;
  const model: Cir = {
    rate,
    meanReversion: alpha,
    longRunRate,
    volatility,
    variance: NO_VARIANCE,
    farField: { level: 0, inflow: 0 },
    drivers: 1,
    scratchRows: 3,
    exactSteps: volatility === 0,
    discount: (t: number): number => discountFactors(model, [t])[0],
    rateVariance: (t: number): number => volatility * volatility * t * (rate + inflow * decayIntegral(alpha, t)),
    propagate: volatility === 0 ? normalPropagator(alpha, longRunRate, 0) : propagator(alpha, inflow, volatility),
    plane: (period, level) => cirGrid({ inflow, reversion: alpha, volatility }, rate, period, level),
    pathStep(length: number): ShortRateStep {
      const step = squareRootStep({ inflow, reversion: alpha, volatility }, length);
      const { span: lasting, area, leverage, hidden } = rateStep(alpha, length);
      return (block, { rate: r, integral }, [z, average, innovation]) => {
        block.normals(z);
        block.combine(integral, area * inflow, 1, integral, lasting, r);
        step(r, average, innovation, z);
        block.addScaled(integral, leverage * volatility, innovation);
        block.addScaled(integral, -0.5 * volatility * volatility * hidden, average);
      };
    },
  };
  return model;
}

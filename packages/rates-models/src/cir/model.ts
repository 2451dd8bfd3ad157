// dr = α (r̄ − r) dt + σ √r dW
import { squareRootStep } from "@x/montecarlo";
import { requireNumber } from "@x/solvers";
import { type ComplexSlot, decayIntegral } from "@x/special-fns";
import { logRatio } from "../affine/log-ratio.js";
import {
  type AffineState,
  discountFactors,
  type GriddedModel,
  NO_VARIANCE,
  type ShortRateStep,
} from "../affine/model.js";
import { rateStep } from "../affine/rate-step.js";
import type { VasicekParameters } from "../vasicek/model.js";
import { vasicek } from "../vasicek/model.js";
import { cirPlane } from "./plane.js";

/** As for Vasicek, but `volatility` multiplies √r, and neither rate may be negative. */
export type CirParameters = VasicekParameters;

export interface Cir extends GriddedModel {
  readonly longRunRate: number;
  readonly volatility: number;
}

/** Below this volatility no price can tell the model from a deterministic one, and σ⁴ would underflow. */
const NEGLIGIBLE_VOLATILITY: number = 1e-30;

const [root, span, ratio]: ComplexSlot[] = [0, 1, 2].map(() => ({ re: 0.5, im: 0.5 }));

function squareRoot(re: number, im: number, out: ComplexSlot): void {
  const larger = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
  const smaller = larger === 0 ? 0 : Math.abs(im) / (2 * larger);
  out.re = re >= 0 ? larger : smaller;
  out.im = (im < 0 ? -1 : 1) * (re >= 0 ? smaller : larger);
}

/** Writes B(h, t) = (1 − e^(−h·t))/h for a complex h. */
function complexDecayIntegral(h: ComplexSlot, t: number, out: ComplexSlot): void {
  const kept = Math.exp(-h.re * t);
  const re = 2 * kept * Math.sin((h.im * t) / 2) ** 2 - Math.expm1(-h.re * t);
  const im = kept * Math.sin(h.im * t);
  const square = h.re * h.re + h.im * h.im;
  out.re = h.im === 0 ? decayIntegral(h.re, t) : (re * h.re + im * h.im) / square;
  out.im = h.im === 0 ? 0 : (im * h.re - re * h.im) / square;
}

/** Solves a′ = w − α·a − σ²a²/2 about its fixed point g = 2w/(α + h), where h = √(α² + 2σ²w). */
function solveRiccati(
  alpha: number,
  inflow: number,
  variance: number,
  state: AffineState,
  time: number,
  wRe: number,
  wIm: number,
): boolean {
  const real = wIm === 0 && state.aIm === 0;
  squareRoot(alpha * alpha + 2 * variance * wRe, 2 * variance * wIm, root);
  if (real && root.im !== 0) return false;
  const scale = 2 / ((alpha + root.re) ** 2 + root.im ** 2);
  const gRe = scale * (wRe * (alpha + root.re) + wIm * root.im);
  const gIm = scale * (wIm * (alpha + root.re) - wRe * root.im);
  complexDecayIntegral(root, time, span);
  const eRe = state.aRe - gRe;
  const eIm = state.aIm - gIm;
  const movedRe = eRe * span.re - eIm * span.im;
  const movedIm = eRe * span.im + eIm * span.re;
  const xRe = 0.5 * variance * movedRe;
  const xIm = 0.5 * variance * movedIm;
  if (real && xRe <= -1) return false;
  logRatio(xRe, xIm, ratio);
  state.cRe -= inflow * (gRe * time + movedRe * ratio.re - movedIm * ratio.im);
  state.cIm -= inflow * (gIm * time + movedRe * ratio.im + movedIm * ratio.re);
  // a = g + e·e^(−ht)/(1 + x), regrouped so that a huge g (tiny α and σ) does not cancel.
  const kept = Math.exp(-root.re * time);
  const [keptRe, keptIm] = [kept * Math.cos(root.im * time), -kept * Math.sin(root.im * time)];
  const growthRe = xRe + root.re * span.re - root.im * span.im;
  const growthIm = xIm + root.re * span.im + root.im * span.re;
  const topRe = gRe * growthRe - gIm * growthIm + state.aRe * keptRe - state.aIm * keptIm;
  const topIm = gRe * growthIm + gIm * growthRe + state.aRe * keptIm + state.aIm * keptRe;
  const inverse = 1 / ((1 + xRe) ** 2 + xIm * xIm);
  state.aRe = (topRe * (1 + xRe) + topIm * xIm) * inverse;
  state.aIm = (topIm * (1 + xRe) - topRe * xIm) * inverse;
  return true;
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
    propagate:
      volatility === 0
        ? vasicek({ rate, meanReversion: alpha, longRunRate, volatility }).propagate
        : (state, time, wRe, wIm) => solveRiccati(alpha, inflow, volatility * volatility, state, time, wRe, wIm),
    plane: (period, level) => cirPlane(model, period, level),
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

// A jump J lowers a log bond price by J times its exposure s, so moments need N(s) = E e^(−sJ) = exp(−mean·s + volatility²·s²/2).
import { gaussLegendre } from "@x/quadrature";
import { type ComplexSlot, decayIntegral } from "@x/special-fns";
import { chargeSteps, type Riccati } from "../../math/riccati/equation.js";
import type { UsvJump } from "./model.js";

const NODES: number = 12;
/** A panel spans at most this change in the exponent of N, and this many of the decay's time scales. */
const EXPONENT_REACH: number = 5;
const DECAY_REACH: number = 1;
/** Below e to this power, N is nothing. */
const VANISHED: number = -40;
/** A panel costs about as much as this many Taylor steps. */
const PANEL_COST: number = 6;

/**
 * Writes intensity·∫ (N(s(t)) − 1) dt over [0, length] to `out`, for the exposure s(t) = start·e^(−decay·t) + rise·B(t).
 * The arguments are complex.
 */
export function jumpIntegral(
  { intensity, mean, volatility, decay }: UsvJump,
  length: number,
  start: ComplexSlot,
  rise: ComplexSlot,
  work: Riccati,
  out: ComplexSlot,
): void {
  const { nodes, weights } = gaussLegendre(NODES);
  const half = 0.5 * volatility * volatility;
  // s(t) = start + slope·B(t)
  const slopeRe = rise.re - decay * start.re;
  const slopeIm = rise.im - decay * start.im;
  const slope = Math.hypot(slopeRe, slopeIm);
  const logSize = (t: number): number => {
    const b = decayIntegral(decay, t);
    const re = start.re + slopeRe * b;
    return half * (re * re - (start.im + slopeIm * b) ** 2) - mean * re;
  };
  let sumRe = 0;
  let sumIm = 0;
  for (let t = 0; t < length && Number.isFinite(sumRe); ) {
    chargeSteps(work, PANEL_COST);
    const b = decayIntegral(decay, t);
    const speed = slope * Math.exp(-decay * t);
    const steepness = Math.hypot(2 * half * (start.re + slopeRe * b) - mean, 2 * half * (start.im + slopeIm * b));
    const rate = speed * (steepness + 3 * volatility) * (decay < 0 ? 3 : 1);
    const settled = decay > 0 && rate < 1e-17 * decay;
    let width = settled ? length - t : Math.min(length - t, DECAY_REACH / Math.abs(decay));
    if (logSize(t) < VANISHED) {
      while (rate * width > EXPONENT_REACH && !(logSize(t + width) < VANISHED)) width /= 2;
    } else if (!settled) width = Math.min(width, EXPONENT_REACH / rate);
    if (logSize(t) > 700) sumRe = Number.POSITIVE_INFINITY;
    for (let j = 0; j < NODES; j++) {
      const at = decayIntegral(decay, t + 0.5 * width * (1 + nodes[j]));
      const re = start.re + slopeRe * at;
      const im = start.im + slopeIm * at;
      const excess = Math.expm1(half * (re * re - im * im) - mean * re);
      const halfAngle = (half * re - 0.5 * mean) * im;
      const sine = Math.sin(halfAngle);
      const turned = width * weights[j] * (1 + excess) * sine;
      sumRe += 0.5 * width * weights[j] * excess - turned * sine;
      sumIm += turned * Math.cos(halfAngle);
    }
    t = width === length - t ? length : t + width;
  }
  out.re = intensity * sumRe;
  out.im = intensity * sumIm;
}

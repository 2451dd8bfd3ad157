// One factor's part of a moment of bond prices is exp(v(0)·D(T) + κθ·∫D), where t counts back from the expiry T and
//   D′ = η² D²/2 − (κ + ρησ (B(t) + p e^(−βt))) D + σ² c e^(−2βt).
// Here σ, η and ρ are those in force at T − t. The state's a starts at p, and its c at c.

import type { ComplexSlot } from "@x/quadrature";
import { advanceRiccati } from "../../math/riccati/advance.js";
import type { Riccati, RiccatiCoefficients } from "../../math/riccati/equation.js";
import { type Factor, largestUntil, leverageOf, stretchesUntil } from "./model.js";

export function coefficientsOf(factor: Factor): RiccatiCoefficients {
  return {
    g: 0.5 * factor.volOfVariance * factor.volOfVariance,
    speed: factor.varianceMeanReversion,
    leverage: leverageOf(factor),
    decay: factor.decay,
    square: 0,
    linear: 0,
    scale: factor.volatility * factor.volatility,
  };
}

/** The least ρ² until the expiry. A kernel's covariance is built with it, and each stretch blends its own from that. */
export function leastSharedVariance(factor: Factor, expiry: number): number {
  return -largestUntil(factor, expiry, ({ correlation }) => -correlation * correlation);
}

/**
 * Carries D and its integral from the expiry back to today. `plain` is what c would be without a kernel. False means
 * that a real moment is infinite.
 */
export type RiccatiSolver = (state: Riccati, plain: ComplexSlot) => boolean;

export function taylorSolver(factor: Factor, expiry: number): RiccatiSolver {
  const least = factor.correlationDecay > 0 ? leastSharedVariance(factor, expiry) : 1;
  const stretches = stretchesUntil(factor, expiry)
    .reverse()
    .map(({ from, to, parameters }) => ({
      from: expiry - to,
      to: expiry - from,
      coefficients: coefficientsOf(parameters),
      plainShare: least < 1 ? (parameters.correlation ** 2 - least) / (1 - least) : 0,
    }));
  const blends = stretches.some(({ plainShare }) => plainShare > 0);
  return (state, plain) => {
    const { cRe, cIm } = state;
    state.wRe = 1;
    state.wIm = 0;
    for (let i = 0; i < stretches.length; i++) {
      const { from, to, coefficients, plainShare } = stretches[i];
      if (blends) {
        const kept = Math.exp(-2 * factor.decay * from);
        state.cRe = kept * (cRe + plainShare * (plain.re - cRe));
        state.cIm = kept * (cIm + plainShare * (plain.im - cIm));
      }
      if (!advanceRiccati(coefficients, from, to, state, false)) return false;
    }
    return true;
  };
}

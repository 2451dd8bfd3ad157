// One factor's part of a moment of bond prices is exp(v(0)·D(T) + κθ·∫D), where t counts back from the expiry T and
//   D′ = η² D²/2 − (κ + ρησ (B(t) + p e^(−βt))) D + σ² c e^(−2βt).
// The state's a starts at p, and its c at c.

import { advanceRiccati } from "../../math/riccati/advance.js";
import type { Riccati, RiccatiCoefficients } from "../../math/riccati/equation.js";
import { type Factor, leverageOf } from "./model.js";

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

/** Carries D and its integral from the expiry back to today. False means that a real moment is infinite. */
export type RiccatiSolver = (state: Riccati) => boolean;

export function taylorSolver(factor: Factor, expiry: number): RiccatiSolver {
  const coefficients = coefficientsOf(factor);
  return (state) => {
    state.wRe = 1;
    state.wIm = 0;
    return advanceRiccati(coefficients, 0, expiry, state, false);
  };
}

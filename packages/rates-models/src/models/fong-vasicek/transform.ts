// a′ = w − α a,   b′ = ξ² b²/2 − (κ + ρ ξ a) b + a (a/2 − λ),   c′ = −α r̄ a + μ b.
import { decayIntegral } from "@x/special-fns";
import type { AffineModel } from "../../families/affine/model.js";
import { advanceRiccati } from "../../math/riccati/advance.js";
import { newRiccati, type Riccati, type RiccatiCoefficients } from "../../math/riccati/equation.js";
import type { Dynamics } from "./dynamics.js";

/** For each solve, since a model's `propagate` does not know which price it serves. */
const MOST_STEPS: number = 200_000;

const riccati: Riccati = /* @__PURE__ */ newRiccati();

export function equationOf({ alpha, lambda, kappa, xi, rho }: Dynamics): RiccatiCoefficients {
  return {
    g: 0.5 * xi * xi,
    speed: kappa,
    leverage: rho * xi,
    decay: alpha,
    square: 0.5,
    linear: lambda,
    scale: 0,
  };
}

/** `AffineModel.propagate` for Fong–Vasicek. */
export function propagator(dynamics: Dynamics): AffineModel["propagate"] {
  const { alpha, longRunRate, mu } = dynamics;
  const coefficients = equationOf(dynamics);
  return (state, time, wRe, wIm, withLaw) => {
    const { aRe, aIm } = state;
    riccati.aRe = aRe;
    riccati.aIm = aIm;
    riccati.wRe = wRe;
    riccati.wIm = wIm;
    riccati.dRe = state.bRe;
    riccati.dIm = state.bIm;
    riccati.mRe = state.mRe;
    riccati.mIm = state.mIm;
    riccati.cRe = riccati.cIm = riccati.integralRe = riccati.integralIm = riccati.nRe = riccati.nIm = 0;
    riccati.steps = MOST_STEPS;
    if (!advanceRiccati(coefficients, 0, time, riccati, withLaw)) return false;
    // α ∫a = w·t − (a(t) − a(0)), from the first equation.
    const span = decayIntegral(alpha, time);
    state.cRe += mu * riccati.integralRe - longRunRate * (alpha * aRe * span + wRe * (time - span));
    state.cIm += mu * riccati.integralIm - longRunRate * (alpha * aIm * span + wIm * (time - span));
    state.aRe = riccati.aRe;
    state.aIm = riccati.aIm;
    state.bRe = riccati.dRe;
    state.bIm = riccati.dIm;
    state.mRe = riccati.mRe;
    state.mIm = riccati.mIm;
    state.nRe += riccati.nRe;
    state.nIm += riccati.nIm;
    return true;
  };
}

// a′ = w − α a,   b′ = ξ² b²/2 − (κ + ρ ξ a) b + a (a/2 − λ),   c′ = −α r̄ a + μ b.
import { decayIntegral } from "@x/special-fns";
import type { AffineModel, AffineState } from "../../families/affine/model.js";
import type { PairedModel } from "../../families/affine/paired-nodes.js";
import { rowKernel, rowMemory } from "../../math/complex-rows.js";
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

/** Where the real parts of a, b, ∫b, m and n lie in the kernel's pair. Each imaginary part lies two further on. */
const A: number = 0;
const B: number = 4;
const INTEGRAL: number = 8;
const M: number = 12;
const N: number = 16;

function store(numbers: Float64Array, lane: number, state: AffineState): void {
  numbers[lane + A] = state.aRe;
  numbers[lane + A + 2] = state.aIm;
  numbers[lane + B] = state.bRe;
  numbers[lane + B + 2] = state.bIm;
}

/** `PairedModel.propagatePair` for Fong–Vasicek, in the two lanes of the SIMD kernel. */
export function pairPropagator({
  alpha,
  longRunRate,
  lambda,
  mu,
  kappa,
  xi,
  rho,
}: Dynamics): PairedModel["propagatePair"] {
  const load = (numbers: Float64Array, lane: number, state: AffineState, time: number, span: number): void => {
    state.cRe = mu * numbers[lane + INTEGRAL] - longRunRate * (alpha * state.aRe * span + (time - span));
    state.cIm = mu * numbers[lane + INTEGRAL + 2] - longRunRate * alpha * state.aIm * span;
    state.aRe = numbers[lane + A];
    state.aIm = numbers[lane + A + 2];
    state.bRe = numbers[lane + B];
    state.bIm = numbers[lane + B + 2];
    state.mRe = numbers[lane + M];
    state.mIm = numbers[lane + M + 2];
    state.nRe = numbers[lane + N];
    state.nIm = numbers[lane + N + 2];
  };
  return (first, second, time, withLaw, precision) => {
    const kernel = rowKernel();
    const numbers = rowMemory();
    const lane = kernel.shortRatePair() >> 3;
    store(numbers, lane, first);
    store(numbers, lane + 1, second);
    if (!kernel.advanceShortRate(0.5 * xi * xi, kappa, rho * xi, alpha, lambda, time, precision, withLaw)) return false;
    const span = decayIntegral(alpha, time);
    load(numbers, lane, first, time, span);
    load(numbers, lane + 1, second, time, span);
    return true;
  };
}

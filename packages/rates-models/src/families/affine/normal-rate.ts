// The transform of dr = α (r̄ − r) dt + σ dW: Vasicek's rate, and any other that has lost its volatility.
import { decayConvolution, decayIntegral } from "@x/special-fns";
import type { AffineModel } from "./model.js";

/** ∫₀ᵗ B(α, s)² ds. Its closed form cancels for small α·t. */
export function squaredSpanIntegral(alpha: number, t: number, span: number): number {
  if (alpha * t > 0.4) return (t - span - (alpha * span * span) / 2) / (alpha * alpha);
  return 2 * decayConvolution([0, 0, alpha, 2 * alpha], t);
}

export function normalPropagator(alpha: number, longRunRate: number, volatility: number): AffineModel["propagate"] {
  const halfVariance = (volatility * volatility) / 2;
  return (state, time, wRe, wIm) => {
    const { aRe, aIm } = state;
    const span = decayIntegral(alpha, time);
    // c gains −α r̄ ∫a + (σ²/2) ∫a², where a(t) = a·e^(−αt) + w·B(α, t).
    const [own, mixed, forced] = [decayIntegral(2 * alpha, time), span * span, squaredSpanIntegral(alpha, time, span)];
    const squareRe = (aRe * aRe - aIm * aIm) * own + (aRe * wRe - aIm * wIm) * mixed + (wRe * wRe - wIm * wIm) * forced;
    const squareIm = 2 * aRe * aIm * own + (aRe * wIm + aIm * wRe) * mixed + 2 * wRe * wIm * forced;
    state.cRe += halfVariance * squareRe - longRunRate * (alpha * aRe * span + wRe * (time - span));
    state.cIm += halfVariance * squareIm - longRunRate * (alpha * aIm * span + wIm * (time - span));
    const kept = Math.exp(-alpha * time);
    state.aRe = aRe * kept + wRe * span;
    state.aIm = aIm * kept + wIm * span;
    return true;
  };
}

import { decayConvolution, decayIntegral } from "@x/special-fns";

/**
 * The exact law, over a step, of dr = (drift − reversion·r) dt + √v dW with the drift and v held still:
 * r′ = kept·r + span·drift + noise·ε, and ∫r = span·r + area·drift + leverage·noise·ε + a part independent of r′,
 * where ε has variance v·length.
 */
export interface RateStep {
  readonly kept: number;
  readonly span: number;
  readonly area: number;
  readonly noise: number;
  readonly leverage: number;
  /** The variance, per unit of v, of the part of ∫r that r′ does not tell. */
  readonly hidden: number;
}

export function rateStep(reversion: number, length: number): RateStep {
  const span = decayIntegral(reversion, length);
  const variance = decayIntegral(2 * reversion, length);
  const leverage = length > 0 ? (span * span) / (2 * variance) : 0;
  return {
    kept: Math.exp(-reversion * length),
    span,
    area: decayConvolution([0, 0, reversion], length),
    noise: length > 0 ? Math.sqrt(variance / length) : 0,
    leverage,
    hidden: Math.max(
      2 * decayConvolution([0, 0, reversion, 2 * reversion], length) - leverage * leverage * variance,
      0,
    ),
  };
}

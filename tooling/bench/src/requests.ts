// The curve, trades and models that several groups of jobs share with the QuantLib peer.
import type { CurveSpec, InstrumentSpec, ModelSpec, Swaption } from "@x/pricers";

export const FLAT_CURVE: CurveSpec = { type: "flat", rate: 0.04 };
export const BOND_CALL: InstrumentSpec = {
  type: "zero-bond-option",
  right: "call",
  expiry: 1,
  maturity: 5,
  strike: 0.85,
};

export const TEN_YEAR_BERMUDAN: Swaption = {
  type: "swaption",
  side: "payer",
  expiry: 1,
  tenor: 9,
  frequency: 1,
  fixedRate: 0.04,
  exercise: "bermudan",
};

export function payer(expiry: number, tenor: number, exercise?: "bermudan"): InstrumentSpec {
  return { type: "swaption", side: "payer", expiry, tenor, frequency: 2, fixedRate: 0.04, exercise };
}

export function hullWhite(scale: number): ModelSpec {
  return { type: "gaussian-hjm", factors: [{ volatility: 0.01 * scale, decay: 0.1 }] };
}

export function twoFactors(scale: number): ModelSpec {
  const factors = [
    { volatility: 0.012 * scale, decay: 0.5 },
    { volatility: 0.009, decay: 0.05 },
  ];
  return {
    type: "gaussian-hjm",
    factors,
    correlation: [
      [1, -0.7],
      [-0.7, 1],
    ],
  };
}

/** A USV model whose smile is like the market's. */
export function smile(scale: number): ModelSpec {
  const variance = {
    variance: 1,
    varianceMeanReversion: 0.3,
    longRunVariance: 1,
    volOfVariance: 0.8,
    correlation: 0.3,
  };
  return { type: "usv", factors: [{ volatility: 0.01 * scale, decay: 0.03, ...variance }] };
}

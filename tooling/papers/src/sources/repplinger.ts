import { type ModelSpec, price, priceStrikes } from "@x/pricers";
import { evenly, linesOf } from "../figures.js";
import { type Page, type Table, tableOf } from "../page.js";
import { SWAPTION_RATIOS, TWO_MODELS, ZERO_BOND_FIGURE, ZERO_BOND_RATIOS } from "./repplinger-fields.js";
import { CURVE, LAWS, ORDER, PROBABILITIES, STRIP } from "./repplinger-series.js";

const CORRELATIONS: readonly number[] = [-1, -0.5, 0, 0.5, 1];
const FIXED_RATES: readonly number[] = [0.02, 0.03, 0.04, 0.05, 0.06];

/** With no correlation given, the variance is steady. */
function usv(correlation?: number): ModelSpec {
  const noise = { volOfVariance: correlation === undefined ? 0 : 1.2, correlation: correlation ?? 0 };
  const variance = { variance: 1, varianceMeanReversion: 1.5, longRunVariance: 1, ...noise };
  return { type: "usv", factors: [{ volatility: 0.012, decay: 0.1, ...variance }] };
}

const SMILES: Table = tableOf(
  ["ρ", ...FIXED_RATES.map((rate) => `${Math.round(100 * rate)}%`)],
  [undefined, ...CORRELATIONS],
  (correlation) => [
    String(correlation ?? "steady variance"),
    ...FIXED_RATES.map((fixedRate) => {
      const instrument = { type: "swaption", side: "payer", expiry: 2, tenor: 5, frequency: 2, fixedRate } as const;
      return (1e4 * price({ curve: CURVE, model: usv(correlation), instrument }).details.normalVolatility).toFixed(1);
    }),
  ],
);

const VARIANCE_FIGURE: Page["figures"][string] = () => {
  const strikes = evenly(0.78, 0.88, 41);
  const instrument = { type: "zero-bond-option", right: "call", expiry: 1, maturity: 6, strike: "atm" } as const;
  const pricesAt = (correlation?: number): number[] =>
    priceStrikes({ curve: CURVE, model: usv(correlation), instrument }, strikes).map((row) => row.price);
  const steady = pricesAt();
  const lines = CORRELATIONS.map(
    (correlation) => [String(correlation), pricesAt(correlation).map((one, i) => 100 * (one / steady[i] - 1))] as const,
  );
  const title = "A one-year call on a six-year zero bond under usv (after Figures 7.1 and 7.3)";
  return linesOf({ title, across: "strike", up: "% over the price at a steady variance", legend: "ρ" }, strikes, lines);
};

export const REPPLINGER: Page = {
  name: "repplinger",
  tables: {
    laws: LAWS,
    strip: STRIP,
    order: ORDER,
    5.1: PROBABILITIES,
    "zero-bond-ratios": ZERO_BOND_RATIOS,
    "swaption-ratios": SWAPTION_RATIOS,
    "two-models": TWO_MODELS,
    smiles: SMILES,
  },
  figures: { "repplinger-field": ZERO_BOND_FIGURE, "repplinger-variance": VARIANCE_FIGURE },
};

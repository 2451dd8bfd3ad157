// Chapter 6: random fields.
import { type InstrumentSpec, type ModelSpec, price } from "@x/pricers";
import { decayIntegral, normalCdf, normalPdf } from "@x/special-fns";
import { evenly, linesOf } from "../figures.js";
import { type Page, type Table, tableOf } from "../page.js";
import { bondOf, CURVE, callOn } from "./repplinger-series.js";

/** The kernels are below 1e-20 at a year, which stands for the book's γ = ∞. */
const UNCORRELATED: number = 50;
const DISCOUNT: number = Math.exp(-CURVE.rate);
const MONEYNESS: readonly number[] = [1, 1.05, 1.075, 1.1, 1.14];

function underField(instrument: InstrumentSpec, volatility: number, decay: number, correlationDecay: number): number {
  const fields = [{ volatility, decay, kernel: "exponential", correlationDecay } as const];
  const model: ModelSpec = { type: "random-field", correlate: "bonds", fields };
  return price({ curve: CURVE, model, instrument, method: { type: "auto", tolerance: 1e-12 } }).price;
}

/**
 * A call on the ten-year bond under (6.14) at γ = ∞. The expiry's own bond has a noise of its own, which Black's formula
 * integrates. All the payments share one Brownian motion, so that payment m has the noise (δ/β) (W − e^(−βm) U), where
 * W = ∫ dW and U = ∫ e^(−βu) dW over the year.
 */
function underPrintedFormula(strike: number, volatility: number, decay: number): number {
  const [scale, withW, ofU] = [volatility / decay, decayIntegral(decay, 1), decayIntegral(2 * decay, 1)];
  const own = scale * Math.sqrt(1 - 2 * withW + ofU);
  const payments = bondOf(10).map(({ time, amount }) => {
    const kept = Math.exp(-decay * (time - 1));
    const [first, second] = [scale * (1 - kept * withW), scale * kept * Math.sqrt(ofU - withW ** 2)];
    return { first, second, median: amount * Math.exp(-CURVE.rate * (time - 1) - (first ** 2 + second ** 2) / 2) };
  });
  let sum = 0;
  for (const x of evenly(-10, 10, 401))
    for (const y of evenly(-6, 6, 25)) {
      const forward = payments.reduce((all, one) => all + one.median * Math.exp(one.first * x + one.second * y), 0);
      const d = Math.log(forward / strike) / own + own / 2;
      sum += 0.05 * normalPdf(x) * 0.5 * normalPdf(y) * (forward * normalCdf(d) - strike * normalCdf(d - own));
    }
  return DISCOUNT * sum;
}

const INPUTS: readonly (readonly [decay: number, volatility: number])[] = [
  [0.1, 0.05],
  [0.4, 0.05],
  [0.5, 0.05],
  [0.6, 0.05],
  [0.5, 0.015],
];

export const SWAPTION_RATIOS: Table = tableOf(
  ["covariance", "β", "δ", ...MONEYNESS.map(String)],
  ["`correlate: bonds`", "(6.14) as printed"].flatMap((name, k) =>
    INPUTS.map((inputs) => [name, k, ...inputs] as const),
  ),
  ([name, isPrinted, decay, volatility]) => {
    const ratios = MONEYNESS.map((moneyness) => {
      const call = callOn(bondOf(10), moneyness * DISCOUNT);
      const uncorrelated = isPrinted
        ? underPrintedFormula(moneyness * DISCOUNT, volatility, decay)
        : underField(call, volatility, decay, UNCORRELATED);
      return (uncorrelated / underField(call, volatility, decay, 0)).toFixed(3);
    });
    return [name, String(decay), String(volatility), ...ratios];
  },
);

function zeroBondRatio(moneyness: number, correlationDecay: number): number {
  const call = callOn([{ time: 2, amount: 1 }], moneyness * DISCOUNT);
  return underField(call, 0.05, 0.1, correlationDecay) / underField(call, 0.05, 0.1, 0);
}

export const ZERO_BOND_RATIOS: Table = tableOf(
  ["γ", ...[...MONEYNESS, 1.145].map(String)],
  [0.5, 2, UNCORRELATED],
  (gamma) => [
    gamma === UNCORRELATED ? "∞" : String(gamma),
    ...[...MONEYNESS, 1.145].map((moneyness) => zeroBondRatio(moneyness, gamma).toFixed(2)),
  ],
);

export const ZERO_BOND_FIGURE: Page["figures"][string] = () => {
  const points = evenly(0.9, 1.145, 50);
  const lines = [0.1, 0.5, 1, 2, UNCORRELATED].map(
    (gamma) => [gamma === UNCORRELATED ? "∞" : String(gamma), points.map((one) => zeroBondRatio(one, gamma))] as const,
  );
  const title = "A call on a zero bond under a field of bond prices (after Figure 6.1)";
  return linesOf({ title, across: "moneyness", up: "price over that at γ = 0", legend: "γ" }, points, lines);
};

const CORRELATION_DECAYS: readonly number[] = [0, 0.05, 0.1, 0.2, 0.5, 1, 2];
const TRADES: readonly (readonly [string, InstrumentSpec])[] = [
  ["5x5 swaption", { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: "atm" }],
  ["cap from 5 to 10", { type: "cap", start: 5, maturity: 10, frequency: 2, strike: "atm" }],
  ["1-year call, 5-year bond", { type: "zero-bond-option", right: "call", expiry: 1, maturity: 5, strike: "atm" }],
];

export const TWO_MODELS: Table = tableOf(
  ["trade", "`correlate`", "`kernel`", ...CORRELATION_DECAYS.map((gamma) => `γ = ${gamma}`)],
  TRADES.flatMap((trade) =>
    (["forwards", "bonds"] as const).flatMap((correlate) =>
      (["exponential", "smooth"] as const).map((kernel) => [...trade, correlate, kernel] as const),
    ),
  ),
  ([name, instrument, correlate, kernel]) => {
    const prices = CORRELATION_DECAYS.map((correlationDecay) => {
      const fields = [{ volatility: 0.012, decay: 0.2, kernel, correlationDecay }];
      const model: ModelSpec = { type: "random-field", fields, correlate };
      return price({ curve: CURVE, model, instrument, method: { type: "auto", tolerance: 1e-7 } }).price;
    });
    return [name, correlate, kernel, ...prices.map((value) => (1e4 * value).toFixed(1))];
  },
);

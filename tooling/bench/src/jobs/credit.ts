import { bookPricer, type FittedModelSpec, type InstrumentSpec, type PricingRequest, price } from "@x/pricers";
import { runPeer } from "../peers.js";
import { cpuSeconds, duration, reportFigure, reportRatio } from "../report.js";

const SPREADS: readonly number[] = [0.004, 0.005, 0.0065, 0.008, 0.0095, 0.011, 0.013, 0.0145];
const SWAP = { type: "cds", side: "buyer", maturity: "5y", coupon: 0.01 } as const;
const OPTION: InstrumentSpec = { type: "cds-option", side: "payer", expiry: "6m", maturity: "5y", strike: 0.013 };
/** QuantLib puts each pillar a day after its swap's last payment, so the two curves differ by about this in value. */
const PILLARS_APART: number = 1e-6;

/** The market of `peers/quantlib_credit.cpp`, with every spread multiplied by `scale`. */
function market(scale: number): Pick<PricingRequest, "valuationDate" | "curve" | "creditCurve"> {
  return {
    valuationDate: "2025-02-10",
    curve: { type: "zero", times: [1, 2, 3, 5, 7, 10, 15], rates: [0.042, 0.04, 0.039, 0.039, 0.04, 0.041, 0.042] },
    creditCurve: {
      type: "cds",
      terms: ["6m", "1y", "2y", "3y", "4y", "5y", "7y", "10y"],
      spreads: SPREADS.map((spread) => spread * scale),
    },
  };
}

export function run(): void {
  const [both, alone, theirs] = runPeer("quantlib_credit");
  const swap = (scale: number): number => price({ ...market(scale), instrument: SWAP }).price;
  if (!(Math.abs(swap(1) - theirs) < PILLARS_APART)) throw new Error(`the swap: got ${swap(1)}, not ${theirs}`);
  reportRatio("credit curve of 8 spreads, and a swap", cpuSeconds(swap), "QuantLib's ISDA engine", both);

  const [pricer, { valuationDate, curve, creditCurve }] = [bookPricer(), market(1)];
  const next = (scale: number): unknown =>
    pricer({ valuationDate, curve, creditCurve, instrument: { ...SWAP, coupon: 0.01 * scale } });
  reportRatio("each further swap on that curve", cpuSeconds(next), "QuantLib's ISDA engine", alone);

  const variance = { initial: 0.2, meanReversion: 2, longRun: 0.3, volatility: 2, correlation: 0.7 };
  const models: Readonly<Record<string, FittedModelSpec>> = {
    "lognormal-hazard": { type: "lognormal-hazard", volatility: 0.7, meanReversion: 0.2 },
    "CIR-variance": { type: "spread-sv", variance: { type: "cir", ...variance } },
  };
  for (const [name, model] of Object.entries(models)) {
    const option = (scale: number): number => price({ ...market(scale), model, instrument: OPTION }).error;
    reportFigure(`${name} option, with its curve`, duration(cpuSeconds(option)), `error ${option(1).toExponential(0)}`);
  }
}

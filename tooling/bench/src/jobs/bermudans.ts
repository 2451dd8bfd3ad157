import { type InstrumentSpec, type ModelSpec, price, type Swaption } from "@x/pricers";
import { runQuantLib } from "../peers.js";
import { cpuSeconds, reportPricing, reportRatio } from "../report.js";
import { FLAT_CURVE as curve, hullWhite, twoFactors } from "../requests.js";

interface GridResult {
  readonly points: number;
  readonly miss: number;
  readonly seconds: number;
}

const instrument: Swaption = {
  type: "swaption",
  side: "payer",
  expiry: 1,
  tenor: 5,
  frequency: 1,
  fixedRate: 0.04,
  exercise: "bermudan",
};

function compare(factors: number, model: (scale: number) => ModelSpec, accuracy: number): void {
  const priced = (scale: number, tolerance: number): number =>
    price({ curve, model: model(scale), instrument, method: { type: "auto", tolerance } }).price;
  const truth = priced(1, 1e-11);
  const theirs = runQuantLib<GridResult>("quantlib_bermudan.py", `${factors}`, `${truth}`, `${accuracy}`);
  if (Math.max(theirs.miss, Math.abs(priced(1, accuracy) - truth)) > accuracy)
    throw new Error(`${factors} factors: the two prices do not meet within ${accuracy}`);
  reportRatio(
    `Bermudan 1x5, ${factors === 1 ? "one factor" : "two factors"}, to ${accuracy.toExponential()}`,
    cpuSeconds((scale) => priced(scale, accuracy)),
    `QuantLib's grid of ${theirs.points} points`,
    theirs.seconds,
  );
}

const TEN_YEARS: Swaption = { ...instrument, tenor: 9 };

function usv(scale: number): ModelSpec {
  const variance = {
    variance: 1,
    varianceMeanReversion: 0.3,
    longRunVariance: 1,
    volOfVariance: 0.8,
    correlation: 0.3,
  };
  return { type: "usv", factors: [{ volatility: 0.01 * scale, decay: 0.03, ...variance }] };
}

function fongVasicek(scale: number): ModelSpec {
  const variance = {
    variance: 1.5e-4,
    varianceMeanReversion: 1,
    longRunVariance: 1.5e-4,
    volOfVariance: 0.015 * scale,
  };
  return { type: "fong-vasicek", rate: 0.04, meanReversion: 0.3, longRunRate: 0.04, correlation: 0.3, ...variance };
}

function threeFactors(scale: number): ModelSpec {
  const factors = [
    { volatility: 0.008 * scale, decay: 1.2 },
    { volatility: 0.007, decay: 0.3 },
    { volatility: 0.009, decay: 0.03 },
  ];
  return { type: "gaussian-hjm", factors };
}

/** How the time grows with the dates, as a ratio to the trade with fewer. */
function reportGrowth(name: string, more: InstrumentSpec, peer: string, fewer: InstrumentSpec): void {
  const [seconds, base] = [more, fewer].map((one) =>
    cpuSeconds((scale) => price({ curve, model: hullWhite(scale), instrument: one })),
  );
  reportRatio(name, seconds, peer, base);
}

function callableDaily(maturity: number): InstrumentSpec {
  return { type: "coupon-bond", maturity, couponRate: 0.045, frequency: 2, callFrom: 0.1, callStyle: "continuous" };
}

export function run(): void {
  compare(1, hullWhite, 1e-6);
  compare(2, twoFactors, 1e-5);
  reportPricing([
    {
      name: "USV Bermudan 1x9, to 1e-6",
      request: (s) => ({ curve, model: usv(s), instrument: TEN_YEARS, method: { type: "auto", tolerance: 1e-6 } }),
      price: 0.046944561,
      peer: "g2-5x5",
    },
    {
      name: "Fong–Vasicek Bermudan 1x9, to 1e-7",
      request: (s) => ({ model: fongVasicek(s), instrument: TEN_YEARS, method: { type: "auto", tolerance: 1e-7 } }),
      price: 0.0257056146,
      peer: "g2-5x5",
    },
    {
      name: "three factors, Bermudan 1x9 with bounds",
      request: (s) => ({ curve, model: threeFactors(s), instrument: TEN_YEARS }),
      price: 0.046915,
      peer: "g2-5x5",
    },
  ]);
  reportGrowth("one factor, 108 monthly dates", { ...TEN_YEARS, frequency: 12 }, "9 annual ones", TEN_YEARS);
  reportGrowth("one factor, 30 years callable daily", callableDaily(30), "10 years", callableDaily(10));
}

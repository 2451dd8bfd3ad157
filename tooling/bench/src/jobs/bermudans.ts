import { type InstrumentSpec, type ModelSpec, price } from "@x/pricers";
import { runPeer } from "../peers.js";
import { cpuSeconds, reportPricing, reportRatio } from "../report.js";
import { FLAT_CURVE as curve, hullWhite, smile, TEN_YEAR_BERMUDAN, twoFactors } from "../requests.js";

function compare(factors: number, model: (scale: number) => ModelSpec, tolerance: number): void {
  const instrument = { ...TEN_YEAR_BERMUDAN, tenor: 5 };
  const priced = (scale: number, aim: number): number =>
    price({ curve, model: model(scale), instrument, method: { type: "auto", tolerance: aim } }).price;
  const truth = priced(1, 1e-11);
  const [seconds, theirs, steps, ...points] = runPeer("quantlib_bermudan", [factors, truth, tolerance]);
  if (![theirs, priced(1, tolerance)].every((value) => Math.abs(value - truth) <= tolerance))
    throw new Error(`${factors} factors: the two prices do not meet within ${tolerance}`);
  reportRatio(
    `Bermudan 1x5, ${factors === 1 ? "one factor" : "two factors"}, to ${tolerance.toExponential()}`,
    cpuSeconds((scale) => priced(scale, tolerance)),
    "QuantLib",
    seconds,
    `${steps} steps of ${points.slice(0, factors).join(" x ")} points`,
  );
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
      name: "Hull–White Bermudan 1x9",
      request: (s) => ({ curve, model: hullWhite(s), instrument: TEN_YEAR_BERMUDAN }),
      price: 0.0387271415,
    },
    {
      name: "two factors, Bermudan 1x9",
      request: (s) => ({ curve, model: twoFactors(s), instrument: TEN_YEAR_BERMUDAN }),
      price: 0.0335653522,
    },
    {
      name: "USV Bermudan 1x9, to 1e-6",
      request: (s) => ({
        curve,
        model: smile(s),
        instrument: TEN_YEAR_BERMUDAN,
        method: { type: "auto", tolerance: 1e-6 },
      }),
      price: 0.046944561,
    },
    {
      name: "Fong–Vasicek Bermudan 1x9, to 1e-7",
      request: (s) => ({
        model: fongVasicek(s),
        instrument: TEN_YEAR_BERMUDAN,
        method: { type: "auto", tolerance: 1e-7 },
      }),
      price: 0.0257056146,
    },
    {
      name: "three factors, Bermudan 1x9 with bounds",
      request: (s) => ({ curve, model: threeFactors(s), instrument: TEN_YEAR_BERMUDAN }),
      price: 0.046915,
    },
  ]);
  reportGrowth(
    "one factor, 108 monthly dates",
    { ...TEN_YEAR_BERMUDAN, frequency: 12 },
    "9 annual ones",
    TEN_YEAR_BERMUDAN,
  );
  reportGrowth("one factor, 30 years callable daily", callableDaily(30), "10 years", callableDaily(10));
}

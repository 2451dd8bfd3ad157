import { type InstrumentSpec, type ModelSpec, price } from "@x/pricers";
import { runPeer } from "../peers.js";
import { cpuSeconds, reportPricing, reportRatio } from "../report.js";
import { FLAT_CURVE as curve, hullWhite, smile, TEN_YEAR_BERMUDAN, twoFactors } from "../requests.js";

/** On one trade a coarse grid can be right by luck, when its errors cancel. On three that is rare. */
const FIXED_RATES: readonly number[] = [0.04, 0.035, 0.045];

function compare(factors: number, model: (scale: number) => ModelSpec, tolerance: number): void {
  const priced = (scale: number, fixedRate: number, aim: number): number => {
    const instrument = { ...TEN_YEAR_BERMUDAN, tenor: 5, fixedRate };
    return price({ curve, model: model(scale), instrument, method: { type: "auto", tolerance: aim } }).price;
  };
  const trades = FIXED_RATES.map((rate) => [rate, priced(1, rate, 1e-11)]);
  if (!trades.every(([rate, truth]) => Math.abs(priced(1, rate, tolerance) - truth) <= tolerance))
    throw new Error(`${factors} factors: our price is not within ${tolerance}`);
  const seconds = cpuSeconds((scale) => priced(scale, FIXED_RATES[0], tolerance));
  const against = (name: string, checked: readonly number[][]): void => {
    const [theirs, , steps, ...points] = runPeer("quantlib_bermudan", [factors, tolerance, ...checked.flat()]);
    reportRatio(name, seconds, "QuantLib", theirs, `${steps} steps of ${points.slice(0, factors).join(" x ")} points`);
  };
  against(`Bermudan 1x5, ${factors === 1 ? "one factor" : "two factors"}, to ${tolerance.toExponential()}`, trades);
  against("  if its grid need suit only this strike", trades.slice(0, 1));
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

// The two fits of a day's volatilities.
import { type Calibration, type CalibrationRequest, calibrate } from "@x/calibration";
import { csvLine } from "@x/market-data";
import type { VolatilityQuote } from "@x/pricers";
import { counted } from "../../words.js";
import { progressOf } from "../calibration.js";
import type { Report } from "../outcome.js";
import type { Rates } from "./day.js";

export type FitName = "gaussian" | "usv";

export interface DayFit extends Calibration {
  readonly milliseconds: number;
  readonly csv: string;
}

const FACTOR = { volatility: 0.01, decay: 0.03 } as const;
const VARIANCE = {
  variance: 1,
  varianceMeanReversion: 0.5,
  longRunVariance: 1,
  volOfVariance: 1,
  correlation: 0,
} as const;

/** A volatility that changes with time already sets the level of the variance and its trend, so those are held. */
const STARTS: Readonly<Record<FitName, Pick<CalibrationRequest, "model" | "fix">>> = {
  gaussian: { model: { type: "gaussian-hjm", factors: [FACTOR] } },
  usv: { model: { type: "usv", factors: [{ ...FACTOR, ...VARIANCE }] }, fix: ["variance", "longRunVariance"] },
};

const CHANGES: readonly string[] = ["3m", "1y", "2y", "5y", "10y"];
/** The liquid part of a cube. */
const SELECTION = { expiries: [0, 20], tenors: [1, 30], strikes: [-0.02, 0.02], deviations: 2 } as const;

/** Swaptions if there are any, and else caps; in one measure, so that one chart can hold them. */
function quotesToFit(all: readonly VolatilityQuote[]): CalibrationRequest["quotes"] {
  const first = all.find(({ instrument }) => instrument.type === "swaption") ?? all[0];
  const isAlike = ({ instrument, measure }: VolatilityQuote): boolean =>
    measure === first.measure && (instrument.type === "swaption") === (first.instrument.type === "swaption");
  return all.filter(isAlike) as CalibrationRequest["quotes"];
}

export function fitDay(
  { name, parts: { volatilities, ...setting } }: { readonly name: FitName; readonly parts: Rates["parts"] },
  report: Report<DayFit>,
): DayFit {
  const all = volatilities?.quotes ?? [];
  const quotes = quotesToFit(all);
  const terms = quotes.map(({ instrument }) => instrument as { expiry?: unknown; maturity?: unknown });
  const expiries = new Set(terms.map(({ expiry, maturity }) => expiry ?? maturity));
  const start = performance.now();
  const fit = calibrate({
    ...setting,
    ...STARTS[name],
    ...SELECTION,
    quotes,
    changes: expiries.size > CHANGES.length + 1 ? CHANGES : "expiries",
    onProgress: (progress) => report(progressOf(progress)),
  });
  const milliseconds = performance.now() - start;
  const others = all.length - quotes.length;
  const notes = others > 0 ? [`Left out ${counted(others, "quote")} of caps, or in another measure.`] : [];
  const rows = fit.quotes.map((one) => [
    one.id,
    one.market,
    one.fitted ?? "",
    one.residual ?? "",
    one.measure,
    one.weight,
  ]);
  const csv = [["id", "market", "fitted", "residual", "measure", "weight"], ...rows].map(csvLine).join("");
  return { ...fit, notes: [...notes, ...fit.notes], milliseconds, csv };
}

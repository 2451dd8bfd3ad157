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

/** A volatility that changes with time already sets the level of the variance and its trend, so those are held. The bounds keep the search from corners where each price is slow. */
const STARTS: Readonly<Record<FitName, Pick<CalibrationRequest, "model" | "fix" | "bounds">>> = {
  gaussian: { model: { type: "gaussian-hjm", factors: [FACTOR] } },
  usv: {
    model: { type: "usv", factors: [{ ...FACTOR, ...VARIANCE }] },
    fix: ["variance", "longRunVariance"],
    bounds: { varianceMeanReversion: [0, 10], volOfVariance: [0, 4], correlation: [-0.9, 0.9] },
  },
};

const SMILE_FIELDS: readonly string[] = ["varianceMeanReversion", "volOfVariance", "correlation"];
const NO_SMILE: string =
  "All the quotes are at the money, so they cannot tell how volatility moves. The variance keeps made-up parameters, and prices away from the money rest on them.";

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

function isAtTheMoney({ instrument, strikeOffset }: CalibrationRequest["quotes"][number]): boolean {
  const { fixedRate, strike = fixedRate } = instrument as { fixedRate?: unknown; strike?: unknown };
  return strike === "atm" && !strikeOffset;
}

export function fitDay(
  { name, parts: { volatilities, ...setting } }: { readonly name: FitName; readonly parts: Rates["parts"] },
  report: Report<DayFit>,
): DayFit {
  const all = volatilities?.quotes ?? [];
  const quotes = quotesToFit(all);
  const terms = quotes.map(({ instrument }) => instrument as { expiry?: unknown; maturity?: unknown });
  const expiries = new Set(terms.map(({ expiry, maturity }) => expiry ?? maturity));
  // Caps cannot tell a decay from a volatility that changes, and the shortest runs for a year.
  const areCaps = terms.every(({ expiry }) => expiry === undefined);
  const { model, fix = [], bounds } = STARTS[name];
  const isBlind = name === "usv" && quotes.every(isAtTheMoney);
  const start = performance.now();
  const fit = calibrate({
    ...setting,
    model,
    bounds,
    fix: [...fix, ...(areCaps ? ["decay"] : []), ...(isBlind ? SMILE_FIELDS : [])],
    starts: 1,
    ...SELECTION,
    quotes,
    changes: expiries.size > CHANGES.length + 1 ? CHANGES.slice(Number(areCaps)) : "expiries",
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
  const warnings = [...(isBlind ? [NO_SMILE] : []), ...fit.warnings];
  return { ...fit, warnings, notes: [...notes, ...fit.notes], milliseconds, csv };
}

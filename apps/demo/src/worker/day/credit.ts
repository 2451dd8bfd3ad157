// One name's credit curve, and the smile of options on its default swap under each spread model.
import { type CalibrationRequest, calibrate, type FittedCalibrationRequest } from "@x/calibration";
import { creditCurveFinder, csvLine, type Quote } from "@x/market-data";
import { price, priceAll, type SurvivalCurve, survivalCurve, type TradeRequest } from "@x/pricers";
import { evenly } from "../../lists.js";
import { progressOf } from "../calibration.js";
import type { Report } from "../outcome.js";
import type { Day } from "./day.js";
import { completed } from "./trades.js";

export type SpreadModel = "spread-sv" | "lognormal-hazard";

export interface CreditInput {
  readonly credit: Day["credit"];
  readonly name: string;
}

export interface CreditPoint {
  readonly strike: number;
  /** Black's. It is left out where the price implies none. */
  readonly volatility?: number;
}

export interface CreditSmile {
  readonly expiry: string | number;
  readonly maturity: string | number;
  readonly forward: number;
  readonly market: readonly CreditPoint[];
}

export interface CreditName extends SurvivalCurve {
  readonly smiles: readonly CreditSmile[];
  /** How many quotes of options the name has, of which the smiles may hold only some. */
  readonly quoted: number;
  readonly csv: string;
}

export interface SpreadFit {
  /** One for each smile of the name. */
  readonly lines: readonly (readonly CreditPoint[])[];
  /** Undefined where there were no quotes to fit. */
  readonly rmsError?: number;
  readonly warnings: readonly string[];
}

type Setting = Pick<TradeRequest, "valuationDate" | "curve" | "creditCurve">;
type Terms = Pick<CreditSmile, "expiry" | "maturity">;

const VARIANCE = {
  type: "cir",
  initial: 0.25,
  meanReversion: 2,
  longRun: 0.25,
  volatility: 2,
  correlation: 0.5,
} as const;
const STARTS: Readonly<Record<SpreadModel, Pick<FittedCalibrationRequest, "model" | "fix">>> = {
  "spread-sv": { model: { type: "spread-sv", variance: VARIANCE } },
  // The credit curve sets the drift.
  "lognormal-hazard": {
    model: { type: "lognormal-hazard", volatility: 4, meanReversion: 0.8 },
    fix: ["drift"],
  },
};

const UNQUOTED: readonly Terms[] = ["3m", "6m"].map((expiry) => ({ expiry, maturity: "5y" }));
/** Strikes as multiples of the forward spread: those that trade, and where a smile with no quotes is drawn. */
const LIQUID: readonly [number, number] = [0.75, 2];
const MOST_EXPIRIES: number = 3;
const MOST_STRIKES: number = 7;
const LINE_POINTS: number = 13;

function settingOf({ credit, name }: CreditInput): Setting {
  const trade = { name: name || undefined, request: { instrument: { type: "cds" } } };
  const { request, failure } = completed(trade, credit.rates, credit.curves);
  if (failure) throw new Error(failure.message);
  const { valuationDate, curve, creditCurve } = request as Setting;
  return { valuationDate, curve, creditCurve };
}

function optionOf({ expiry, maturity }: Terms, strike: number | "atm"): TradeRequest["instrument"] {
  return { type: "cds-option", side: "payer", expiry, maturity, strike } as TradeRequest["instrument"];
}

/** A quote that names no one is on the only curve. */
function quotesOn({ credit: { curves, options }, name }: CreditInput): Quote[] {
  const find = creditCurveFinder(curves);
  const isOwn = ({ creditName, measure }: Quote): boolean => {
    const found = find(creditName);
    return measure === "blackVolatility" && found.curve !== undefined && found.name === name;
  };
  return options.filter(isOwn);
}

function smilesOf(quotes: readonly Quote[], setting: Setting): CreditSmile[] {
  const termsOf = ({ instrument: { expiry, maturity } }: Quote): string => JSON.stringify({ expiry, maturity });
  const quoted = evenly([...new Set(quotes.map(termsOf))], MOST_EXPIRIES).map((key): Terms => JSON.parse(key));
  return (quoted.length > 0 ? quoted : UNQUOTED).map((terms) => {
    const model = { type: "black", volatility: 0.5 } as const;
    const forward = price({ ...setting, model, instrument: optionOf(terms, "atm") }).details.forwardSpread;
    const all = quotes
      .filter((quote) => termsOf(quote) === JSON.stringify(terms))
      .map(({ instrument: { strike }, value }) => ({
        strike: typeof strike === "number" ? strike : forward,
        volatility: value,
      }))
      .sort((a, b) => a.strike - b.strike);
    const liquid = all.filter(({ strike }) => strike >= LIQUID[0] * forward && strike <= LIQUID[1] * forward);
    const kept = all.length > MOST_STRIKES && liquid.length > 0 ? liquid : all;
    return { ...terms, forward, market: evenly(kept, MOST_STRIKES) };
  });
}

export function creditName(input: CreditInput): CreditName {
  const [setting, quotes] = [settingOf(input), quotesOn(input)];
  const curve = survivalCurve(setting);
  const fields = ["term", "maturity", "time", "parSpread", "hazard", "survival"] as const;
  const csv = [fields, ...curve.points.map((point) => fields.map((field) => point[field]))].map(csvLine).join("");
  return { ...curve, smiles: smilesOf(quotes, setting), quoted: quotes.length, csv };
}

function lineOf(smile: CreditSmile, request: Omit<TradeRequest, "instrument">): CreditPoint[] {
  const { market, forward } = smile;
  const [low, high] =
    market.length > 1 ? [market[0].strike, market[market.length - 1].strike] : LIQUID.map((ratio) => ratio * forward);
  const strikes = Array.from({ length: LINE_POINTS }, (_, i) => low + ((high - low) * i) / (LINE_POINTS - 1));
  return priceAll(strikes.map((strike) => ({ ...request, instrument: optionOf(smile, strike) }))).map((row, i) => ({
    strike: strikes[i],
    volatility: "failure" in row ? undefined : row.details.blackVolatility,
  }));
}

export function fitSpreads(input: CreditInput & { readonly type: SpreadModel }, report: Report<SpreadFit>): SpreadFit {
  const setting = settingOf(input);
  const smiles = smilesOf(quotesOn(input), setting);
  const quotes = smiles.flatMap((smile) =>
    smile.market.map(({ strike, volatility }): CalibrationRequest["quotes"][number] => ({
      id: `${smile.expiry}@${Number((1e4 * strike).toFixed(2))}bp`,
      instrument: optionOf(smile, strike),
      measure: "blackVolatility",
      value: volatility as number,
    })),
  );
  const start = STARTS[input.type];
  const fit =
    quotes.length > 0
      ? calibrate({ ...setting, ...start, quotes, starts: 1, onProgress: (now) => report(progressOf(now)) })
      : undefined;
  const lines = smiles.map((smile) => lineOf(smile, { ...setting, model: fit?.model ?? start.model }));
  return { lines, rmsError: fit?.rmsError, warnings: fit?.warnings ?? [] };
}

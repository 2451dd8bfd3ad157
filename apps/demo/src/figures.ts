// The numbers of a result: their names, their units, and how they are written.
import type { Calibration } from "@x/calibration";
import type { PricingRequest, PricingResult } from "@x/pricers";
import { nameOf, pathName } from "./words.js";

export interface Unit {
  readonly name: string;
  /** What a decimal is multiplied by. */
  readonly scale: number;
}

export const PERCENT: Unit = { name: "%", scale: 100 };
export const BASIS_POINTS: Unit = { name: "bp", scale: 1e4 };
const BY_PARAMETER: string = "greeks.parameters.";

const UNITS: ReadonlyMap<string, Unit> = new Map(
  Object.entries({
    "details.normalVolatility": BASIS_POINTS,
    "details.blackVolatility": PERCENT,
    "details.forwardRate": PERCENT,
    "details.dearestEuropeanExpiry": { name: "years", scale: 1 },
    "details.parSpread": BASIS_POINTS,
    "details.forwardSpread": BASIS_POINTS,
    "details.creditSpread": BASIS_POINTS,
    "details.survivalProbability": PERCENT,
    "details.duration": { name: "years", scale: 1 },
  }),
);

export const QUOTE_UNITS: Readonly<Record<Calibration["rmsMeasure"], Unit>> = {
  price: { name: "price", scale: 1 },
  normalVolatility: { name: "bp, normal", scale: 1e4 },
  blackVolatility: { name: "%, Black", scale: 100 },
  relative: { name: "% of a typical quote", scale: 100 },
};

const GREEK_UNITS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    dv01: "per 1 bp fall in rates",
    vega01: "per 1 bp rise in volatilities",
    cs01: "per 1 bp rise in spreads",
    jumpToDefault: "on a default today",
    convexity: "per unit of rate, squared",
    theta: "per year",
    delta: "per unit of the underlying",
    gamma: "per unit of the underlying, squared",
    vega: "per unit of volatility",
    rho: "per unit of rate",
  }),
);

/** Every number of a result, under its path: `price`, `details.annuity`, `greeks.parameters.rate`. */
export function figuresOf({ price, error, details, greeks }: PricingResult): Map<string, number> {
  const under = (prefix: string, fields: object = {}): [string, number][] =>
    Object.entries(fields).flatMap(([key, value]) => (typeof value === "number" ? [[prefix + key, value]] : []));
  return new Map([
    ...under("", { price, error }),
    ...under("details.", details),
    ...under("greeks.", greeks),
    ...under(BY_PARAMETER, greeks?.parameters),
  ]);
}

export function figureName(path: string): string {
  if (path.startsWith(BY_PARAMETER)) return `∂ price / ∂ ${pathName(path.slice(BY_PARAMETER.length)).toLowerCase()}`;
  return nameOf(path.slice(path.indexOf(".") + 1));
}

export function moneyUnit({ instrument }: PricingRequest): string {
  return (instrument.notional ?? 1) === 1 && !("bonds" in instrument) ? "per unit of notional" : "in currency";
}

/** Its name is empty for a plain number. */
export function figureUnit(path: string, request: PricingRequest): Unit {
  const plain = (name: string = ""): Unit => ({ name, scale: 1 });
  if (path === "price" || path === "error") return plain(moneyUnit(request));
  if (path === "details.normalVolatility" && request.instrument.type === "european-option") return plain();
  if (path.startsWith(BY_PARAMETER)) return plain("per unit of the field");
  return UNITS.get(path) ?? plain(GREEK_UNITS.get(path.replace("greeks.", "")));
}

export function withUnit(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}

export function scientific(value: number, digits: number = 2): string {
  return value === 0
    ? "0"
    : value
        .toExponential(digits - 1)
        .replace("e+", "e")
        .replaceAll("-", "−");
}

/** A number to so many significant digits, with all its whole digits, and an exponent only if it is tiny or huge. */
export function figureText(value: number, digits: number = 6): string {
  const size = Math.abs(value);
  if (size === 0 || size < 1e-3 || size >= 1e13) return scientific(value, Math.min(digits, 5));
  const decimals = Number.isInteger(value) ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(size)));
  return fixed(value, decimals);
}

export function fixed(value: number, decimals: number): string {
  const [whole, part] = Math.abs(value).toFixed(decimals).split(".");
  const text = whole.replace(/\B(?=(\d{3})+$)/g, ",") + (part ? `.${part}` : "");
  return value < 0 && /[1-9]/.test(text) ? `−${text}` : text;
}

export function priceText(price: number): string {
  const size = Math.abs(price);
  if (size > 0 && (size < 1e-6 || size >= 1e13)) return scientific(price, 6);
  return fixed(price, Math.max(2, 10 - Math.floor(Math.log10(Math.max(size, 0.1))) - 1));
}

/** A price's text, cut where its error begins to reach. */
export function sureDigits(price: number, error: number): [sure: string, unsure: string] {
  const text = priceText(price);
  if (!(error > 0) || text.includes("e")) return [text, ""];
  const cut = text.indexOf(".") + 1 + Math.max(0, Math.floor(-Math.log10(error)));
  return [text.slice(0, cut), text.slice(cut)];
}

export function durationText(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return milliseconds >= 1 ? `${figureText(milliseconds, 2)} ms` : `${Math.round(1000 * milliseconds)} µs`;
}

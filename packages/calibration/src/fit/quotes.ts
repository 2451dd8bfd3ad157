import {
  impliedVolatility,
  type ModelSpec,
  type Optionlet,
  type PricingFailure,
  type PricingRequest,
  type PricingResult,
} from "@x/pricers";
import type { RateOption, Repricer } from "@x/pricers/internal";
import { FittingError } from "../fitting-error.js";

const MEASURES = ["price", "normalVolatility", "blackVolatility"] as const;
/** What a quote states. */
export type QuoteMeasure = (typeof MEASURES)[number];

/** The market's price or volatility of one option. */
export interface Quote {
  readonly id?: string;
  /** An `instrument` of a pricing request. */
  readonly instrument: object;
  readonly measure: QuoteMeasure;
  /** A price for the instrument's notional, or a volatility as a decimal. */
  readonly value: number;
  /** Multiplies the quote's squared residual (1). At 0 the quote is shown but not fitted. */
  readonly weight?: number;
  /** Sets the strike of a swaption, cap or floor at this distance from its forward rate. It needs a curve. */
  readonly strikeOffset?: number;
  /** Makes a `blackVolatility` that of the forward rate plus this shift. It needs a curve. */
  readonly shift?: number;
}

/** A quote whose strike is a rate. A shifted one has the options that its volatility prices, per unit of notional. */
export interface SettledQuote extends Quote {
  readonly optionlets?: readonly Optionlet[];
}

/** What all the quotes are priced with, besides the model. */
export type Setting = Pick<PricingRequest, "curve" | "projectionCurve" | "creditCurve" | "valuationDate" | "method">;

/** A setting, with what has been resolved in it so far. */
export interface Pricing extends Setting {
  readonly repricer: Repricer;
  /** The rows of the last few models, by instrument, so that the fit is not priced again for its report. */
  readonly recent: Map<string, Map<object, Priced>>;
}

/** Where a quote lies, as far as that is known. */
export interface QuotePlace {
  /** In years. A cap's is its maturity. */
  readonly expiry?: number;
  /** A swaption's, in years. */
  readonly tenor?: number;
  /** The strike less the forward rate. */
  readonly strikeOffset?: number;
}

/** A quote with what its terms come to. */
export interface Named extends SettledQuote {
  readonly id: string;
  readonly weight: number;
  readonly place: QuotePlace;
  /** Only for a European swaption, cap or floor on a given curve. */
  readonly option?: RateOption;
  /** The normal volatility that such a quote stands for, if it has one. */
  readonly normal?: number;
}

/** A quote as the search sees it: its residual is (fitted − value) times `scale`. */
export interface Target extends Named {
  readonly scale: number;
}

export type Priced = PricingResult | PricingFailure;

export const MOST_QUOTES: number = 10_000;
/** Further from the money than this many deviations, an option's time value is lost in the rounding of its price. */
export const FURTHEST_DEVIATIONS: number = 5;
/** Stands for a Black volatility where the price is above any that Black's formula gives. */
const BEYOND_BLACK: number = 20;
const RECENT_MODELS: number = 3;

export function requestOf({ instrument }: Quote, model: ModelSpec, setting: Setting): PricingRequest {
  const { curve, projectionCurve, creditCurve, valuationDate, method } = setting;
  return { model, instrument, curve, projectionCurve, creditCurve, valuationDate, method } as PricingRequest;
}

export function priceQuotes(quotes: readonly Quote[], model: ModelSpec, pricing: Pricing): Priced[] {
  const [{ recent, repricer }, key] = [pricing, JSON.stringify(model)];
  const rows = recent.get(key) ?? new Map<object, Priced>();
  if (recent.set(key, rows).size > RECENT_MODELS) recent.delete(recent.keys().next().value as string);
  return quotes.map((quote) => {
    const row = rows.get(quote.instrument) ?? repricer.price(requestOf(quote, model, pricing));
    rows.set(quote.instrument, row);
    return row;
  });
}

/** The model's figure for a quote, if its price implies one. */
export function fittedValue({ measure, instrument, optionlets }: SettledQuote, row: Priced): number | undefined {
  if ("failure" in row) return undefined;
  if (!optionlets) return measure === "price" ? row.price : row.details[measure];
  // A price with no time value to speak of has no normal volatility either.
  if (row.details.normalVolatility === undefined) return undefined;
  return impliedVolatility(optionlets, "black", row.price / ((instrument as Terms).notional ?? 1));
}

/** Undefined if any quote cannot be priced. A price that implies no volatility still tells the search which way to go. */
export function residualsOf(targets: readonly Target[], rows: readonly Priced[]): number[] | undefined {
  if (rows.some((row) => "failure" in row)) return undefined;
  return targets.map((target, i) => {
    const normal = (rows[i] as PricingResult).details.normalVolatility;
    const fitted = fittedValue(target, rows[i]) ?? (normal === undefined ? 0 : BEYOND_BLACK * (1 + normal));
    return (fitted - target.value) * target.scale;
  });
}

export function checkQuotes(quotes: readonly Quote[]): void {
  if (!Array.isArray(quotes) || quotes.length === 0) throw new FittingError("there are no quotes to fit");
  if (quotes.length > MOST_QUOTES)
    throw new FittingError(`at most ${MOST_QUOTES} quotes are fitted, got ${quotes.length}`);
  for (const [i, { id = i + 1, measure, value, weight = 1 }] of (quotes as readonly Quote[]).entries()) {
    const refuse = (reason: string): never => {
      throw new FittingError(`quote ${id}: ${reason}`);
    };
    if (!MEASURES.includes(measure)) refuse(`measure must be one of ${MEASURES.join(", ")}, got ${measure}`);
    if (!Number.isFinite(value)) refuse(`${measure} must be a number, got ${value}`);
    if (measure !== "price" && value <= 0) refuse(`${measure} must be positive, got ${value}`);
    if (!(Number.isFinite(weight) && weight >= 0)) refuse(`weight must be at least 0, got ${weight}`);
  }
}

export interface Terms {
  readonly type?: string;
  readonly side?: string;
  readonly exercise?: string;
  readonly frequency?: number;
  readonly start?: number | string;
  readonly expiry?: number | string;
  readonly tenor?: number | string;
  readonly maturity?: number | string;
  readonly fixedRate?: number | string;
  readonly strike?: number | string;
  readonly notional?: number;
}

/**
 * How many deviations, at its quoted volatility, a rate option lies from the money; 0 for any other quote.
 * @throws FittingError for a Black volatility that cannot exist.
 */
export function deviationsOf(quote: Named, forward: number | undefined, { curve }: Setting): number {
  const { fixedRate, strike: given = fixedRate } = quote.instrument as Terms;
  // Without a curve the forward moves with the parameters, so its starting value proves nothing.
  if (!curve || quote.measure === "price" || forward === undefined) return 0;
  const [strike, shift] = [typeof given === "number" ? given : forward, quote.shift ?? 0];
  if (quote.measure === "blackVolatility" && !(forward + shift > 0 && strike + shift > 0)) {
    const [name, rate] = forward > 0 ? ["strike", strike] : ["forward rate", forward];
    throw new FittingError(
      `quote ${quote.id} can have no Black volatility, for its ${name} is ${(100 * rate).toFixed(3)}%; fit normal volatilities or prices`,
    );
  }
  const distance =
    quote.measure === "blackVolatility" ? Math.log((strike + shift) / (forward + shift)) : strike - forward;
  return Math.abs(distance) / (quote.value * Math.sqrt(Math.max(quote.place.expiry ?? 0, 0)));
}

/** Residuals are shares of the typical quote of their measure, and prices count per unit of notional. */
export function targetsOf(quotes: readonly Named[]): Target[] {
  const sizeOf = ({ measure, instrument }: Quote): number =>
    measure === "price" ? Math.abs((instrument as Terms).notional ?? 1) || 1 : 1;
  const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const meanWeight = mean(quotes.map(({ weight = 1 }) => weight));
  const typical = new Map(
    MEASURES.map((measure) => {
      const own = quotes.filter((quote) => quote.measure === measure);
      return [measure, mean(own.map((quote) => Math.abs(quote.value) / sizeOf(quote)))];
    }),
  );
  return quotes.map((quote) => ({
    ...quote,
    scale: Math.sqrt((quote.weight ?? 1) / meanWeight) / (sizeOf(quote) * (typical.get(quote.measure) || 1)),
  }));
}

/** About `count` of the targets, both ends included. Golden-ratio steps do not fall in line with the rows of a matrix. */
export function thinned<Item>(targets: readonly Item[], count: number): readonly Item[] {
  if (targets.length < 1.5 * count) return targets;
  const chosen = new Set([0, targets.length - 1]);
  for (let i = 1; chosen.size < count; i++)
    chosen.add(Math.floor((((i * (Math.sqrt(5) - 1)) / 2) % 1) * targets.length));
  return targets.filter((_, i) => chosen.has(i));
}

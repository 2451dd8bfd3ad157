// A quote, in whatever measure, as a normal volatility at its own forward rate.

import { impliedVolatility, type Optionlet, optionletPrice, shifted } from "../analytics/implied-volatility.js";
import { invalid, PricingError } from "../request/errors.js";
import { shown } from "../request/explain.js";
import type { CapOrFloor, InstrumentSpec, StrikeRate, Swaption } from "../request/instrument.js";
import { validateInstrument } from "../request/request.js";
import type { Volatilities, VolatilityQuote } from "../request/volatilities.js";
import type { Trade } from "../resolve/trade.js";
import { contractOf } from "../resolve/trades.js";
import { once, type QuoteCurves } from "./nodes.js";

export interface Quote<Instrument extends Swaption | CapOrFloor = Swaption | CapOrFloor>
  extends Omit<VolatilityQuote, "instrument"> {
  readonly instrument: Instrument;
  /** As in "The quote 5yx5y". */
  readonly name: string;
  readonly strike: StrikeRate;
  /** The instrument at the money, on a notional of 1. It is one object for all the quotes that differ only in strike. */
  readonly plain: Instrument;
}

function isQuotable(instrument: InstrumentSpec): instrument is Swaption | CapOrFloor {
  if (instrument.type !== "swaption") return instrument.type === "cap" || instrument.type === "floor";
  return (instrument.exercise ?? "european") === "european";
}

/** Checks the instrument of each quote. */
export function quotesOf({ quotes }: Volatilities): Quote[] {
  const plains = new Map<string, Swaption | CapOrFloor>();
  return quotes.map((quote, i) => {
    const path = `volatilities.quotes[${i}]`;
    const instrument = validateInstrument(quote.instrument, `${path}.instrument`);
    if (!isQuotable(instrument)) throw invalid(`${path}.instrument`, "must be a European swaption, a cap or a floor");
    const isSwaption = instrument.type === "swaption";
    const strike = isSwaption ? instrument.fixedRate : instrument.strike;
    if (quote.strikeOffset !== undefined && strike !== "atm")
      throw invalid(`${path}.strikeOffset`, `needs the instrument's own strike to be atm, got ${strike}`);
    const notional = instrument.notionals ? instrument.notional : undefined;
    const own: Swaption | CapOrFloor = isSwaption
      ? { ...instrument, side: "payer", fixedRate: "atm", notional }
      : { ...instrument, type: "cap", strike: "atm", notional };
    const key = JSON.stringify(own);
    const plain = plains.get(key) ?? own;
    plains.set(key, plain);
    const name = quote.id === undefined ? `${path}` : `The quote ${shown(String(quote.id))}`;
    return { ...quote, instrument, name, strike, plain };
  });
}

/** The quote's instrument at the money. It throws `PricingError` if that is no trade. */
export function plainTrade({ plain }: Quote, curves: QuoteCurves): Trade {
  return once(curves, plain, () => contractOf(plain, curves.market)(curves.market));
}

export function strikeIn(quote: Quote, curves: QuoteCurves): number {
  if (quote.strike !== "atm") return quote.strike;
  return plainTrade(quote, curves).details.forwardRate + (quote.strikeOffset ?? 0);
}

/** The same options at a strike, each on the side that is out of the money, so that their value is all time value. */
export function outOfTheMoney(optionlets: readonly Optionlet[], strike: number): Optionlet[] {
  return optionlets.map((one) => ({ ...one, strike, right: strike < one.forward ? "put" : "call" }));
}

/** A normal volatility above this is probably in the wrong unit. */
const HIGHEST_PLAUSIBLE: number = 0.08;

export function implausible({ name }: Quote, volatility: number): string | undefined {
  if (volatility <= HIGHEST_PLAUSIBLE) return undefined;
  return `${name} is a normal volatility of ${inBasisPoints(volatility)}, which can hardly be meant. Figures are decimals, so 100 bp is written 0.01.`;
}

export function inBasisPoints(rate: number): string {
  return `${Number((1e4 * rate).toFixed(1))} bp`;
}

function refusal(reason: string): PricingError {
  return new PricingError("invalid-request", "volatilities", reason);
}

/** It throws `PricingError`, with the reason alone, if the quote gives none. */
export function normalVolatilityOf(quote: Quote, curves: QuoteCurves): number {
  const { measure, value, instrument, shift = 0 } = quote;
  if (!(value > 0)) throw refusal(`its value, ${value}, is not positive`);
  if (measure === "normalVolatility") return value;
  const { optionlets = [], size = 1 } = plainTrade(quote, curves);
  if (!optionlets.some(({ expiry }) => expiry > 0)) throw refusal("it has expired");
  const strike = strikeIn(quote, curves);
  let options = outOfTheMoney(optionlets, strike);
  let price = value / Math.abs((instrument.notional ?? 1) * size);
  if (measure === "price") {
    const isCall = instrument.type === "swaption" ? instrument.side === "payer" : instrument.type === "cap";
    options = options.map((one) => ({ ...one, right: isCall ? "call" : "put" }));
  } else price = optionletPrice(shifted(options, shift), "black", value);
  if (Number.isNaN(price)) throw refusal("a Black volatility needs a positive forward rate and strike, or a shift");
  const volatility = impliedVolatility(options, "normal", price);
  if (volatility === undefined) throw refusal("it has no time value, and so gives no volatility");
  return volatility;
}

/** Runs `use` on a quote, and returns why it had to be left out, if it had to. */
export function whyLeftOut({ name }: Quote, use: () => void): string | undefined {
  try {
    use();
    return undefined;
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    return `${name} is left out, and its neighbours stand in: ${error.message}.`;
  }
}

export function repeated(quote: Quote, earlier: Quote): PricingError {
  return refusal(
    `it is for the same option as ${earlier.name.replace("The", "the")}, and gives ${quote.value} for ${earlier.value}`,
  );
}

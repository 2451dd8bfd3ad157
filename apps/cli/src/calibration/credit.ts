// What `calibrate` does for options on default swaps.
import { onMarket, type Quote, type QuoteReading } from "@x/market-data";
import type { TradeRequest } from "@x/pricers";
import { type CreditCurves, onlyCurve } from "../credit.js";
import { loadModel, type RequestDefaults } from "../market.js";
import type { PricingFlags } from "../options.js";

/** Of all the options in an ORE file, these models can price only those on default swaps. */
const CREDIT_MODELS: readonly string[] = ["spread-sv", "lognormal-hazard"];

export function areCreditQuotes(quotes: readonly Quote[]): boolean {
  return quotes.some(({ instrument }) => instrument.type === "cds-option");
}

/** The set of quotes for a call that names none. */
export async function usualQuoteSet(flags: PricingFlags): Promise<string | undefined> {
  const { type } = await loadModel(flags.model as string, flags);
  return flags.creditCurve !== undefined || CREDIT_MODELS.includes(type) ? "cds-option" : undefined;
}

/** `--credit-curve`, or else the file of the quotes if it is an ORE file, which has their curve too. */
export function creditFileOf(
  path: string,
  { quotes, quoteSet }: QuoteReading,
  flags: PricingFlags,
): string | undefined {
  if (flags.creditCurve !== undefined || !areCreditQuotes(quotes)) return flags.creditCurve;
  if (quoteSet !== undefined) return path;
  throw new Error("options on default swaps need a credit curve; give it with --credit-curve");
}

/** The curve of the one name that the quotes are on, and from a `market` the discount curve of its currency. */
export function creditSetting(
  quotes: readonly Quote[],
  credit: CreditCurves,
  market: RequestDefaults["market"],
): Pick<TradeRequest, "creditCurve" | "curve"> {
  const [name, other] = new Set(quotes.flatMap(({ creditName }) => creditName ?? []));
  if (other !== undefined)
    throw new Error(
      `a fit is of one name, and the quotes are on ${JSON.stringify(name)} and ${JSON.stringify(other)}; pick one with QUOTES#NAME`,
    );
  const { curve: creditCurve, currency } = onlyCurve(credit, name);
  if (!market) return { creditCurve };
  const { request, failure } = onMarket({ request: { creditCurve }, currency }, market);
  if (failure) throw new Error(failure.message);
  return { creditCurve, curve: request?.curve as TradeRequest["curve"] };
}

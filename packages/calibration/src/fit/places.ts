// Where each quote lies in a cube: its expiry, its tenor, and its strike's distance from the forward rate.
import { parseDate, parseTerm } from "@x/curves";
import { impliedVolatility, type Optionlet, optionletPrice } from "@x/pricers";
import type { RateOption } from "@x/pricers/internal";
import type { Quote, QuotePlace, Terms } from "./quotes.js";

/** Rolling, and months of unequal length, take a date this many months from the term that it stands for. */
const ROLLING_SLACK: number = 0.2;

/** The years in a number or a term, or until a date; undefined for what is none of them. */
export function yearsOf(time: number | string | undefined, valuationDate: string = ""): number | undefined {
  if (typeof time !== "string") return typeof time === "number" ? time : undefined;
  const term = parseTerm(time);
  if (term !== undefined) return term;
  const [day, today] = [parseDate(time), parseDate(valuationDate)];
  if (day === undefined || today === undefined) return undefined;
  const months = (12 * (day - today)) / 365.25;
  return (months > 0.5 && Math.abs(months - Math.round(months)) < ROLLING_SLACK ? Math.round(months) : months) / 12;
}

/** What the instrument's own terms tell. */
export function placeOf({ instrument, strikeOffset }: Quote, valuationDate?: string): QuotePlace {
  const terms = (instrument ?? {}) as Terms;
  const [expiry, maturity] = [yearsOf(terms.expiry, valuationDate), yearsOf(terms.maturity, valuationDate)];
  const left = expiry === undefined || maturity === undefined ? undefined : maturity - expiry;
  return {
    expiry: expiry ?? maturity,
    tenor: terms.type === "swaption" ? (yearsOf(terms.tenor) ?? left) : undefined,
    strikeOffset: strikeOffset ?? ((terms.fixedRate ?? terms.strike) === "atm" ? 0 : undefined),
  };
}

function shifted({ optionlets }: RateOption, shift: number = 0): Optionlet[] {
  return optionlets.map((one) => ({ ...one, forward: one.forward + shift, strike: one.strike + shift }));
}

/** The normal volatility that a quote stands for; undefined if it leaves no time value. */
export function normalVolatilityOf({ measure, value, shift }: Quote, option: RateOption): number | undefined {
  const { optionlets, intrinsic, size } = option;
  if (optionlets.length === 0) return undefined;
  if (measure === "normalVolatility") return value;
  const price =
    measure === "price"
      ? (value - intrinsic) / size + optionletPrice(optionlets, "normal", 0)
      : optionletPrice(shifted(option, shift), "black", value);
  return impliedVolatility(optionlets, "normal", price);
}

const STEP: number = 1e-3;

/** How a quote's own figure moves with its normal volatility. */
export function slopeOf({ measure, shift }: Quote, option: RateOption, normal: number): number {
  if (measure === "normalVolatility") return 1;
  const [lower, here] = [1 - STEP, 1].map((share) => {
    const price = optionletPrice(option.optionlets, "normal", share * normal);
    return measure === "price" ? option.size * price : impliedVolatility(shifted(option, shift), "black", price);
  });
  return here === undefined || lower === undefined ? 0 : (here - lower) / (STEP * normal);
}

/** The quotes of each swap, or of each cap, in their order. Those that are no rate options are in none. */
export function smilesOf<Item extends { readonly option?: RateOption }>(quotes: readonly Item[]): Item[][] {
  const smiles = new Map<string, Item[]>();
  for (const quote of quotes) {
    const last = quote.option?.optionlets.at(-1);
    const key = last && `${last.expiry} ${last.annuity} ${quote.option?.forward}`;
    if (key && !smiles.get(key)?.push(quote)) smiles.set(key, [quote]);
  }
  return [...smiles.values()];
}

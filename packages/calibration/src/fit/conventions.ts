// Quotes whose meaning depends on the forward rates: a strike at a distance from the money, and a shifted volatility.
import { parseTerm } from "@x/curves";
import { impliedVolatility, type ModelSpec, type Optionlet, type PricingResult } from "@x/pricers";
import { FittingError } from "../fitting-error.js";
import { type Pricing, priceQuotes, type Quote, type SettledQuote, type Terms } from "./quotes.js";

/** Forward rates and annuities come from the curve, so any model shows them. */
const PROBE: ModelSpec = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.01 }] };
/** A cap's caplets, each priced alone, must add up to its annuity this closely. */
const ANNUITY_TOLERANCE: number = 1e-6;
const MOST_CAPLETS: number = 400;

type Refuse = (reason: string) => never;
type Probe = (instrument: Terms) => PricingResult;

function strikeField({ type }: Terms): "fixedRate" | "strike" {
  return type === "swaption" ? "fixedRate" : "strike";
}

/** The periods of a cap, each as a cap of its own. */
function capletsOf(cap: Terms, refuse: Refuse): Terms[] {
  const { start = 0, maturity = 0, frequency = 1 } = cap;
  const [from, to] = [start, maturity].map((time) =>
    typeof time === "number" ? time : (parseTerm(time) ?? Number.NaN),
  );
  const count = Math.round((to - from) * frequency);
  if (!(Math.abs(count - (to - from) * frequency) < 1e-9 && count <= MOST_CAPLETS))
    refuse(`a shifted cap must run for up to ${MOST_CAPLETS} whole periods, between terms or years`);
  const edge = (i: number): number | string =>
    typeof maturity === "number" ? from + i / frequency : `${Number((12 * (from + i / frequency)).toFixed(9))}m`;
  return Array.from({ length: count }, (_, i) => ({ ...cap, start: edge(i), maturity: edge(i + 1) }));
}

/** The options on forward rates that make up a swaption or a cap, with the shift added to forward and strike. */
function shiftedOptionlets(terms: Terms, shift: number, probe: Probe, refuse: Refuse): Optionlet[] {
  const { forwardRate, annuity: whole } = probe(terms).details;
  const given = terms[strikeField(terms)];
  const strike = (typeof given === "number" ? given : forwardRate) + shift;
  const right = terms.type === "floor" || terms.side === "receiver" ? "put" : "call";
  const optionlets = (terms.type === "swaption" ? [terms] : capletsOf(terms, refuse)).map((part): Optionlet => {
    const { price, details } = probe(part);
    const { annuity, forwardRate: forward, normalVolatility } = details;
    // The deviation that gives the price, over the volatility that does, is the root of the time to expiry.
    const deviation =
      impliedVolatility([{ right, annuity, forward, strike: forward, expiry: 1 }], "normal", price) ?? 0;
    return {
      right,
      annuity,
      forward: forward + shift,
      strike,
      expiry: normalVolatility ? (deviation / normalVolatility) ** 2 : 0,
    };
  });
  if (!(Math.abs(optionlets.reduce((sum, { annuity }) => sum + annuity, 0) / whole - 1) < ANNUITY_TOLERANCE))
    refuse("a shifted cap must have regular periods; quote its price or its normal volatility");
  const lowest = Math.min(strike, ...optionlets.map(({ forward }) => forward));
  if (!(lowest > 0))
    refuse(`a shift of ${100 * shift}% leaves a rate of ${(100 * lowest).toFixed(3)}%, which has no Black volatility`);
  return optionlets;
}

/** The quotes with their strikes as rates, and each shifted one with the options that its volatility prices. */
export function settledQuotes(quotes: readonly Quote[], setting: Pricing): SettledQuote[] {
  const known = new Map<string, ReturnType<typeof priceQuotes>[number]>();
  return quotes.map((quote, i): SettledQuote => {
    const { strikeOffset, shift, measure } = quote;
    if (!strikeOffset && !shift) return quote;
    const refuse: Refuse = (reason) => {
      throw new FittingError(`quote ${quote.id ?? i + 1}: ${reason}`);
    };
    const probe: Probe = (terms) => {
      const instrument = { ...terms, [strikeField(terms)]: "atm", notional: 1 };
      const key = JSON.stringify(instrument);
      const row =
        known.get(key) ?? priceQuotes([{ ...quote, instrument }], PROBE, { ...setting, method: undefined })[0];
      known.set(key, row);
      return "failure" in row ? refuse(row.failure.message) : row;
    };
    const terms = quote.instrument as Terms;
    if (!["swaption", "cap", "floor"].includes(terms?.type ?? "") || (terms.exercise ?? "european") !== "european")
      refuse("only a European swaption, a cap or a floor can have a strikeOffset or a shift");
    if (!Number.isFinite((strikeOffset ?? 0) + (shift ?? 0))) refuse("strikeOffset and shift must be numbers");
    if (shift && measure !== "blackVolatility") refuse("only a blackVolatility can have a shift");
    if (!setting.curve)
      refuse(`a ${shift ? "shifted volatility" : "strike that is a distance from the forward rate"} needs a curve`);
    // An option that has expired has no forward rate, and is left out later.
    if (probe(terms).details.forwardRate === undefined) return quote;
    const instrument = strikeOffset
      ? { ...terms, [strikeField(terms)]: probe(terms).details.forwardRate + strikeOffset }
      : terms;
    return {
      ...quote,
      instrument,
      optionlets: shift ? shiftedOptionlets(instrument, shift, probe, refuse) : undefined,
    };
  });
}

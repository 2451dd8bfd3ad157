// What a request's volatilities do to its trade: a European is priced at its quote, and a model is fitted for early exercise.

import { rateIndex } from "@x/curves";
import { atQuotes, type Market, marketOf } from "../engine/market.js";
import type { MethodSettings } from "../models/definition.js";
import { AT_QUOTES, NO_MODEL } from "../models/quoted.js";
import { invalid, PricingError } from "../request/errors.js";
import type { InstrumentSpec } from "../request/instrument.js";
import { LIMITS } from "../request/limits.js";
import { redemptionField } from "../resolve/redemption.js";
import { SCALABLE_MODELS } from "../resolve/scaling.js";
import { requireFewExercises } from "../resolve/timeline.js";
import type { QuotedSwap, Trade } from "../resolve/trade.js";
import type { FittedQuote } from "../results/result.js";
import { readCaplets } from "./caplet-strip.js";
import { addPlaceProblems } from "./coverage.js";
import { fitSpans, type SpanFit, type Target, targetOf } from "./fit-spans.js";
import { addProblems, emptyReading, type Reading } from "./nodes.js";
import { inBasisPoints } from "./quotes.js";
import type { Surface } from "./surface.js";
import { atTheMoney, awayFromTheMoney, inYears, type Place } from "./swaption-cube.js";
import type { SwaptionNode } from "./swaption-node.js";

export interface QuoteFit {
  /** The market to price the trade in. */
  readonly market: Market;
  readonly surface: Surface;
  readonly warnings: readonly string[];
  /** For a European, the volatility of each optionlet, and a swaption's swap. */
  readonly readings?: readonly Reading[];
  readonly swap?: QuotedSwap;
  readonly spans?: SpanFit;
}

/** Desks use a few percent. */
const HIGHEST_MEAN_REVERSION: number = 0.9;

const EUROPEANS: readonly string[] = ["swaption", "cap", "floor", "collar"];

function hasEarlyExercise(instrument: InstrumentSpec): boolean {
  if (instrument.type === "swaption") return (instrument.exercise ?? "european") !== "european";
  return instrument.type === "coupon-bond" && redemptionField(instrument) !== undefined;
}

/** The market whose kind of model a trade is resolved under. It differs from the given one only where that has none. */
export function marketForQuotes(market: Market, instrument: InstrumentSpec, surface: Surface): Market {
  if (market.definition !== NO_MODEL) return market;
  if (!hasEarlyExercise(instrument)) return EUROPEANS.includes(instrument.type) ? atQuotes(market, []) : market;
  const factors = [{ volatility: 0.01, decay: surface.meanReversion }];
  const { meanReversion } = surface;
  const unlikely = `volatilities.meanReversion is ${meanReversion}, and a value above ${HIGHEST_MEAN_REVERSION} can hardly be meant. Figures are decimals, so ${meanReversion}% is written ${meanReversion / 100}.`;
  const warnings = meanReversion > HIGHEST_MEAN_REVERSION ? [...(market.warnings ?? []), unlikely] : market.warnings;
  return marketOf({ type: "gaussian-hjm", factors }, market.clock, market, warnings);
}

function requireCurrency(instrument: InstrumentSpec, surface: Surface): void {
  const index = "index" in instrument ? rateIndex(instrument.index ?? "") : undefined;
  const quoted = surface.currencies();
  if (quoted.size > 1)
    throw invalid("volatilities", `must be of one currency, and its quotes are of ${[...quoted].join(" and ")}`);
  if (index && quoted.size > 0 && !quoted.has(index.currency))
    throw invalid("volatilities", `has no quotes for ${index.name}: they are all of ${[...quoted].join("")}`);
}

/** A trade says no more than this of its quotes. */
const MOST_PROBLEMS: number = 5;

function warningsFrom(problems: ReadonlyMap<string, string>): string[] {
  const all = [...problems.values()];
  const more = all.length - MOST_PROBLEMS;
  return more > 1 ? [...all.slice(0, MOST_PROBLEMS), `${more} more of the trade's quotes have such faults.`] : all;
}

function requirePositive({ volatility }: Reading, { expiry, tenor }: Place): void {
  if (!(volatility > 0))
    throw invalid(
      "volatilities",
      `gives ${inBasisPoints(volatility)} at the trade's strike for ${inYears(expiry)}x${inYears(tenor)}: a smile nearby falls by more than the at-the-money volatility`,
    );
}

function fitEuropean(market: Market, trade: Trade, surface: Surface): QuoteFit {
  const problems = new Map<string, string>();
  const { rolling, swaps: [swap] = [] } = trade.quotedSwaps?.() ?? {};
  let readings = [emptyReading()];
  if (swap) {
    const [cube, place, distance] = [surface.swaptions(), { ...swap, rolling }, swap.strike - swap.forward];
    readings = [awayFromTheMoney(cube, place, atTheMoney(cube, place), distance)];
    requirePositive(readings[0], place);
    addPlaceProblems(cube, place, distance, problems);
    addProblems(readings[0], problems);
  } else if (trade.periodEnds)
    readings = trade.optionlets?.some(({ expiry }) => expiry > 0)
      ? readCaplets(surface.caplets(), trade, problems)
      : trade.periodEnds.map(emptyReading);
  const volatilities = readings.map(({ volatility }) => volatility);
  return { market: atQuotes(market, volatilities), surface, readings, swap, warnings: warningsFrom(problems) };
}

function missOf({ swap, reading, level }: Target, fitted: number): string {
  const { node } = level.terms.reduce((most, term) => (term.weight > most.weight ? term : most));
  const reason =
    fitted > reading.volatility
      ? "The span before it would need a negative variance, and gets 0"
      : "No scale of the model's volatilities reaches it";
  return `${(node as SwaptionNode).name} cannot be matched: for ${inYears(swap.expiry)}x${inYears(swap.tenor)} the market has ${inBasisPoints(reading.volatility)} and the model ${inBasisPoints(fitted)}, a miss of ${inBasisPoints(Math.abs(fitted - reading.volatility))}. ${reason}.`;
}

function fitEarlyExercise(
  market: Market,
  trade: Trade,
  surface: Surface,
  settings: MethodSettings,
): QuoteFit | undefined {
  const { type } = market.definition;
  if (!SCALABLE_MODELS.includes(type)) {
    const warning = `${type} is priced as it is, and not fitted to the volatilities, since its own cannot change with time. These can: ${SCALABLE_MODELS.join(", ")}.`;
    return { market, surface, warnings: [warning] };
  }
  if (!market.curve) throw invalid("curve", "is missing: volatilities need it for their forward rates");
  const { rolling, swaps = [] } = trade.quotedSwaps?.() ?? {};
  if (swaps.length === 0) return undefined;
  requireFewExercises(swaps.length, "exercise", LIMITS.changes);
  const [cube, problems] = [surface.swaptions(), new Map<string, string>()];
  const targets = swaps.map((swap) => {
    const place = { expiry: swap.expiry, tenor: swap.tenor, rolling };
    const target = targetOf(swap, place, cube);
    requirePositive(target.reading, place);
    addPlaceProblems(cube, place, swap.strike - swap.forward, problems);
    addProblems(target.reading, problems);
    return target;
  });
  const spans = fitSpans(market, targets, settings);
  const misses = targets.flatMap((target, k) => (spans.matched[k] ? [] : missOf(target, spans.fitted[k])));
  const all = new Map([...misses.map((miss): [string, string] => [miss, miss]), ...problems]);
  return { market: spans.market, surface, spans, warnings: warningsFrom(all) };
}

/** Undefined where the volatilities do not bear on the trade. `market` is the one that `marketForQuotes` gave. */
export function fitToQuotes(
  market: Market,
  instrument: InstrumentSpec,
  trade: Trade,
  surface: Surface,
  settings: MethodSettings,
): QuoteFit | undefined {
  const isEuropean = market.definition === AT_QUOTES && trade.optionlets !== undefined;
  if (!(isEuropean || trade.claim?.kind === "bermudan")) return undefined;
  requireCurrency(instrument, surface);
  try {
    return isEuropean ? fitEuropean(market, trade, surface) : fitEarlyExercise(market, trade, surface, settings);
  } catch (error) {
    const index = "index" in instrument ? rateIndex(instrument.index ?? "") : undefined;
    if (!(index && error instanceof PricingError && / has no \w+ quotes,/.test(error.message))) throw error;
    throw new PricingError(error.code, error.path, error.message.replace("quotes,", `quotes for ${index.name},`));
  }
}

export function fitDetails({ targets, fitted }: SpanFit): FittedQuote[] {
  return targets.map(({ swap: { expiry, tenor }, option: { strike }, reading }, k) => ({
    expiry,
    tenor,
    strike,
    market: reading.volatility,
    fitted: fitted[k],
  }));
}

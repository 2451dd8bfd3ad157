// Caplet volatilities from cap quotes. Between two maturities they are level in time and linear in the strike. Each quote
// gives the one at its own strike, so that the cap reprices on those of the earlier spans.

import { DAYS_A_YEAR } from "@x/curves/internal";
import { impliedVolatility, type Optionlet, slopesOf, valueOptionlets } from "../analytics/implied-volatility.js";
import { invalid, PricingError } from "../request/errors.js";
import type { CapOrFloor, StrikeRate } from "../request/instrument.js";
import { isDate, lengthOf } from "../resolve/clock.js";
import { termOf } from "../resolve/quoted-swaps.js";
import type { Trade } from "../resolve/trade.js";
import { isOutside, SAFE_STRIKES, SAFE_YEARS } from "./coverage.js";
import {
  addProblems,
  type Bucket,
  bucketSlopes,
  emptyReading,
  groupBy,
  once,
  type QuoteCurves,
  type QuoteNode,
  type Reading,
  readSmile,
  type StrikePoint,
  sharesOf,
  type Term,
} from "./nodes.js";
import {
  implausible,
  normalVolatilityOf,
  outOfTheMoney,
  plainTrade,
  type Quote,
  repeated,
  strikeIn,
  whyLeftOut,
} from "./quotes.js";
import { inYears } from "./swaption-cube.js";

/** The caplets that end after one quoted maturity, until the next. */
interface Span {
  readonly end: number;
  /** By rising strike. Each node's figures are a strike and its caplets' volatility. */
  readonly points: StrikePoint[];
  readonly quotes: readonly Quote[];
  /** What any caplet of it must be warned of. */
  readonly problems: string[];
  bucket?: Bucket;
}

export interface CapletStrip {
  readonly base: QuoteCurves;
  readonly spans: readonly Span[];
}

/** Rolling may end a caplet this many years after the cap that it belongs to. */
const ROLLING_SLACK: number = 6 / DAYS_A_YEAR;

function spanOf(spans: readonly Span[], end: number): number {
  const found = spans.findIndex((span) => end <= span.end + ROLLING_SLACK);
  return found < 0 ? spans.length - 1 : found;
}

function readSpan(span: Span, strike: number, curves: QuoteCurves): Reading {
  const reading = emptyReading();
  const strikes = once(curves, span, () => span.quotes.map((quote) => strikeIn(quote, curves)));
  readSmile(reading, 1, [span.points, strikes], strike, curves);
  return reading;
}

interface Stripped {
  readonly figures: readonly number[];
  /** The derivative by the cap's own volatility, and those by the earlier spans' figures. */
  readonly own: number;
  readonly terms: readonly Term[];
  readonly problem?: string;
}

function vegaOf(optionlets: readonly Optionlet[], volatility: number): number {
  return optionlets.reduce((sum, one) => sum + slopesOf(one, "normal", volatility).byVolatility, 0);
}

function strip(quote: Quote, spans: readonly Span[], last: number, curves: QuoteCurves): Stripped {
  const { optionlets = [], periodEnds = [] } = plainTrade(quote, curves);
  const [strike, flat] = [strikeIn(quote, curves), normalVolatilityOf(quote, curves)];
  const all = outOfTheMoney(optionlets, strike);
  const bySpan = groupBy(all.keys(), (i) => spanOf(spans, periodEnds[i]));
  const caplets = (span: number): Optionlet[] => bySpan.get(span)?.map((i) => all[i]) ?? [];
  let rest = valueOptionlets(all, "normal", flat);
  if (bySpan.size === 1 || !(rest > 1e-200))
    return { figures: [strike, flat], own: 1, terms: [], problem: implausible(quote, flat) };
  const terms: Term[] = [];
  for (const span of bySpan.keys()) {
    if (span === last) continue;
    const earlier = readSpan(spans[span], strike, curves);
    const vega = vegaOf(caplets(span), earlier.volatility);
    rest -= valueOptionlets(caplets(span), "normal", earlier.volatility);
    terms.push(...earlier.terms.map((term) => ({ ...term, weight: -vega * term.weight })));
  }
  const volatility = impliedVolatility(caplets(last), "normal", rest);
  if (volatility === undefined) {
    const problem = `${quote.name} allows an arbitrage: the shorter caps at its strike are already worth more. Its later caplets get a volatility of 0.`;
    return { figures: [strike, 0], own: 0, terms: [], problem };
  }
  const vega = vegaOf(caplets(last), volatility);
  return {
    figures: [strike, volatility],
    own: vegaOf(all, flat) / vega,
    terms: terms.map((term) => ({ ...term, weight: term.weight / vega })),
    problem: implausible(quote, flat),
  };
}

function nodeOf(quote: Quote, bucket: Bucket, { spans, base }: CapletStrip, span: number): QuoteNode {
  const stripped = (curves: QuoteCurves): Stripped => once(curves, quote, () => strip(quote, spans, span, curves));
  const vegas = (): Map<Bucket, number> => {
    const { own, terms } = stripped(base);
    return bucketSlopes(terms).set(bucket, own);
  };
  const node: QuoteNode = {
    isFixed: false,
    figures: (curves) => stripped(curves).figures,
    byBucket: (figure) => (figure === 1 ? once(base, node, vegas) : []),
    problem: () => stripped(base).problem,
  };
  return node;
}

/** The quotes that can be used, by the end of their last period, and then by strike. */
function usableQuotes(quotes: readonly Quote[], base: QuoteCurves, reasons: string[]): Map<number, Map<number, Quote>> {
  const usable = new Map<number, Map<number, Quote>>();
  for (const quote of quotes) {
    const reason = whyLeftOut(quote, () => {
      const { optionlets, periodEnds } = plainTrade(quote, base);
      const end = periodEnds?.at(-1);
      if (!(end && optionlets?.at(-1)?.expiry))
        throw new PricingError("invalid-request", "volatilities", "it has expired");
      const [strike, volatility] = [strikeIn(quote, base), normalVolatilityOf(quote, base)];
      const key = [...usable.keys()].find((other) => Math.abs(other - end) <= ROLLING_SLACK) ?? end;
      const byStrike = usable.get(key) ?? new Map<number, Quote>();
      const earlier = byStrike.get(strike);
      if (!earlier) usable.set(key, byStrike.set(strike, quote));
      else if (Math.abs(normalVolatilityOf(earlier, base) - volatility) > 1e-9) throw repeated(quote, earlier);
    });
    if (reason) reasons.push(reason);
  }
  return usable;
}

/** It throws `PricingError` if no quote can be used. */
export function capletStrip(quotes: readonly Quote<CapOrFloor>[], base: QuoteCurves): CapletStrip {
  const reasons: string[] = [];
  const usable = [...usableQuotes(quotes, base, reasons)].sort(([a], [b]) => a - b);
  if (usable.length === 0) throw invalid("volatilities", `has no cap quote that can be used. ${reasons[0]}`);
  const spans = usable.map(([end, byStrike]): Span => {
    const all = [...byStrike].sort(([a], [b]) => a - b).map(([, quote]) => quote);
    const fixed = all.filter(({ strike }) => strike !== "atm");
    // A quote at the money lies close to a fixed strike, and the least noise between the two would make a spike.
    const isGrid = fixed.length > 1 && all.every(({ strikeOffset }) => !strikeOffset);
    return { end, points: [], quotes: isGrid ? fixed : all, problems: reasons.slice(0, 1) };
  });
  const strip: CapletStrip = { base, spans };
  for (const [k, { end, points, quotes: own }] of spans.entries()) {
    const instrument = own[0].plain as CapOrFloor;
    const [{ maturity }, ends] = [instrument, plainTrade(own[0], base).periodEnds as readonly number[]];
    const tenor =
      ends.length > 1 ? termOf(ends[ends.length - 1] - ends[ends.length - 2]) : 1 / (instrument.frequency ?? 4);
    const bucket: Bucket = {
      type: "cap",
      expiry: isDate(maturity) ? end : lengthOf(maturity, "maturity"),
      tenor,
      instrument,
    };
    spans[k].bucket = bucket;
    points.push(...own.map((quote) => ({ node: nodeOf(quote, bucket, strip, k), figure: 0 })));
  }
  return strip;
}

/** A strike that most maturities have is missing from this one, and the caplet lies next to it. */
function gapNear({ spans }: CapletStrip, span: Span, strike: number): string | undefined {
  const has = (one: Span, rate: StrikeRate): boolean => one.quotes.some((quote) => quote.strike === rate);
  const fullest = spans.reduce((most, one) => (one.quotes.length > most.quotes.length ? one : most));
  if (span.quotes.length === fullest.quotes.length) return undefined;
  const usual = fullest.quotes.flatMap(({ strike: rate }) =>
    rate !== "atm" && 2 * spans.filter((one) => has(one, rate)).length > spans.length ? rate : [],
  );
  const near = usual.length > 0 ? sharesOf(usual, strike).filter(({ weight }) => weight > 0) : [];
  const missing = near.map(({ index }) => usual[index]).find((rate) => !has(span, rate));
  const { maturity } = span.quotes[0].instrument as CapOrFloor;
  return missing === undefined
    ? undefined
    : `There is no cap quote ${maturity}@${missing}, so its neighbours stand in.`;
}

/** The volatility of each optionlet of a cap. Those of one span and strike share a reading. */
export function readCaplets(strip: CapletStrip, trade: Trade, problems: Map<string, string>): Reading[] {
  const { spans, base } = strip;
  const { optionlets = [], periodEnds = [] } = trade;
  const [longest, quoted] = [periodEnds[periodEnds.length - 1], spans[spans.length - 1].end];
  if (longest > quoted + SAFE_YEARS)
    problems.set(
      "expiry",
      `The trade runs for ${inYears(longest)}, far outside the cap quotes, which end at ${inYears(quoted)}. The last caplet volatility is continued.`,
    );
  let last: { span: Span; strike: number; reading: Reading } | undefined;
  return optionlets.map(({ strike, expiry }, i) => {
    if (!(expiry > 0)) return emptyReading();
    const span = spans[spanOf(spans, periodEnds[i])];
    if (last?.span === span && last.strike === strike) return last.reading;
    last = { span, strike, reading: readSpan(span, strike, base) };
    addProblems(last.reading, problems);
    for (const sentence of [...span.problems, gapNear(strip, span, strike)])
      if (sentence) problems.set(sentence, sentence);
    if (isOutside(strike, base.known.get(span) as number[], SAFE_STRIKES))
      problems.set(
        "strike",
        `The trade's strike, ${strike}, lies far outside those of the cap quotes. The nearest is used.`,
      );
    return last.reading;
  });
}

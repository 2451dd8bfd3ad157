// The quotes of one expiry and tenor. Its figures are the at-the-money volatility, and then for each point of the smile
// the strike's distance from the forward rate and the volatility less the at-the-money one.

import { bachelierFormula } from "@x/special-fns/internal";
import { PricingError } from "../request/errors.js";
import { type Bucket, once, type QuoteCurves, type QuoteNode, type StrikePoint, sharesOf } from "./nodes.js";
import { implausible, normalVolatilityOf, plainTrade, type Quote, repeated, whyLeftOut } from "./quotes.js";

export interface SwaptionNode extends QuoteNode {
  readonly bucket: Bucket;
  readonly name: string;
  /** The points with their rising distances; undefined if there is only one. */
  readonly smile?: readonly [readonly StrikePoint[], readonly number[]];
}

function distanceOf(quote: Quote, curves: QuoteCurves): number {
  if (quote.strike === "atm") return quote.strikeOffset ?? 0;
  const { forwardRate } = plainTrade(quote, curves).details;
  if (forwardRate === undefined) throw new PricingError("invalid-request", "volatilities", "it has expired");
  return quote.strike - forwardRate;
}

/** With no quote at the money, the smile gives that volatility. */
function figuresOf(quotes: readonly Quote[], curves: QuoteCurves): number[] {
  const distances = quotes.map((quote) => distanceOf(quote, curves));
  const volatilities = quotes.map((quote) => normalVolatilityOf(quote, curves));
  const level = sharesOf(distances, 0).reduce((sum, { index, weight }) => sum + weight * volatilities[index], 0);
  return [level, ...distances.flatMap((distance, j) => [distance, volatilities[j] - level])];
}

/** An arbitrage counts once a volatility must move by this much to end it, since quotes are rounded and noisy. */
const ARBITRAGE_SLACK: number = 1e-4;

/** What arbitrage each point is part of. A payer's price falls as its strike rises, a receiver's rises, and both are convex. */
export function arbitrages(
  quotes: readonly Pick<Quote, "name">[],
  figures: readonly number[],
  expiry: number,
): (string | undefined)[] {
  const strike = (j: number): number => figures[1 + 2 * j];
  const value = (j: number, sign: number, shift: number = 0): number =>
    bachelierFormula(sign, 0, strike(j), expiry * Math.max(figures[0] + figures[2 + 2 * j] + shift, 0) ** 2);
  const found: (string | undefined)[] = [];
  for (const [j, { name }] of quotes.entries()) {
    const sign = strike(j) < 0 ? -1 : 1;
    const lowered = value(j, sign, -ARBITRAGE_SLACK);
    const [before, after] = [j - 1, j + 1].map((k) => (quotes[k] ? value(k, sign, ARBITRAGE_SLACK) : Number.NaN));
    const share = (strike(j) - strike(j - 1)) / (strike(j + 1) - strike(j - 1));
    const isSpread = lowered > (sign > 0 ? before : after);
    if (!(isSpread || lowered > before + share * (after - before))) continue;
    const others = (isSpread ? [j - sign] : [j - 1, j + 1]).map((k) => quotes[k].name.replace("The quote ", ""));
    const sentence = `${name} allows an arbitrage against ${others.join(" and ")}: their ${isSpread ? "spread" : "butterfly"} has a negative price.`;
    for (const k of isSpread ? [j, j - sign] : [j, j - 1, j + 1])
      found[k] = k === j ? sentence : (found[k] ?? sentence);
  }
  return found;
}

/** The node of those quotes that can be used, or undefined if none can. Why the others cannot goes to `reasons`. */
export function swaptionNode(
  bucket: Bucket,
  given: readonly Quote[],
  base: QuoteCurves,
  reasons: string[],
): SwaptionNode | undefined {
  const usable = new Map<number, Quote>();
  for (const quote of given) {
    const reason = whyLeftOut(quote, () => {
      const [distance, volatility] = [distanceOf(quote, base), normalVolatilityOf(quote, base)];
      const earlier = usable.get(distance);
      if (!earlier) usable.set(distance, quote);
      else if (Math.abs(normalVolatilityOf(earlier, base) - volatility) > 1e-9) throw repeated(quote, earlier);
    });
    if (reason) reasons.push(reason);
  }
  if (usable.size === 0) return undefined;
  const distances = [...usable.keys()].sort((a, b) => a - b);
  const quotes = distances.map((distance) => usable.get(distance) as Quote);
  const own = figuresOf(quotes, base);
  const central = distances.reduce((best, one, j) => (Math.abs(one) < Math.abs(distances[best]) ? j : best), 0);
  const found = arbitrages(quotes, own, bucket.expiry);
  const problems = quotes.map((quote, j) => implausible(quote, own[0] + own[2 + 2 * j]) ?? found[j]);
  const whole: readonly (readonly [Bucket, number])[] = [[bucket, 1]];
  const points: StrikePoint[] = [];
  const node: SwaptionNode = {
    bucket,
    name: quotes[central].name,
    smile: quotes.length > 1 ? [points, distances] : undefined,
    isFixed: quotes.every(({ strike, measure }) => strike === "atm" && measure === "normalVolatility"),
    figures: (curves) => (curves === base ? own : once(curves, node, () => figuresOf(quotes, curves))),
    byBucket: (figure) => (figure === 0 ? whole : []),
    problem: (figure) => (figure === 0 ? (reasons[0] ?? problems[central]) : problems[(figure - 1) >> 1]),
  };
  points.push(...quotes.map((_, j) => ({ node, figure: 1 + 2 * j })));
  return node;
}

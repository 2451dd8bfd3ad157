// Fits a model to the Europeans of a trade with early exercise: one scale of its volatilities for each span between
// exercise dates, found in date order. A European's variance is nearly linear in its span's, so secants lead straight there.

import { impliedVolatility, type Optionlet, valueOptionlets } from "../analytics/implied-volatility.js";
import { valueClaim } from "../engine/dispatch.js";
import { type Market, marketOf } from "../engine/market.js";
import type { MethodSettings, MethodValuation } from "../models/definition.js";
import type { Claim } from "../resolve/claims.js";
import type { QuotedSwap, Trade } from "../resolve/trade.js";
import type { Reading } from "./nodes.js";
import { atTheMoney, awayFromTheMoney, type Place, type SwaptionCube } from "./swaption-cube.js";

/** One exercise's European, on the side that is out of the money. */
export interface Target {
  readonly swap: QuotedSwap;
  readonly option: Optionlet;
  readonly european: Trade;
  /** The market's volatility at the option's strike, and at the money. */
  readonly reading: Reading;
  readonly level: Reading;
  /** The at-the-money deviations from the forward rate to which the strike was moved in; 0 if it was not. */
  readonly movedTo: number;
}

export interface SpanFit {
  readonly market: Market;
  readonly targets: readonly Target[];
  /** The model's volatility for each. */
  readonly fitted: readonly number[];
  /** Whether each span's scale makes its European match. */
  readonly matched: readonly boolean[];
  /** Whether a European depends on the volatilities after its expiry too. */
  readonly looksAhead: boolean;
}

/** Further out a quote says little, and a price is too small to match. */
const MOST_DEVIATIONS: number = 3;

export function targetOf(swap: QuotedSwap, place: Place, cube: SwaptionCube): Target {
  const { forward, annuity, expiry } = swap;
  const level = atTheMoney(cube, place);
  const deviation = level.volatility * Math.sqrt(expiry);
  const isFar = Math.abs(swap.strike - forward) > MOST_DEVIATIONS * deviation;
  const sign = swap.strike < forward ? -1 : 1;
  const movedTo = isFar ? sign * MOST_DEVIATIONS : 0;
  const strike = isFar ? forward + movedTo * deviation : swap.strike;
  return {
    swap,
    option: { right: sign > 0 ? "call" : "put", annuity, forward, strike, expiry },
    european: swap.european(sign, strike),
    reading: awayFromTheMoney(cube, place, level, strike - forward),
    level,
    movedTo,
  };
}

/** The market with each span's variance multiplied as given. */
export function withVariances(market: Market, starts: readonly number[], variances: readonly number[]): Market {
  const scaling = { starts, scales: variances.map(Math.sqrt) };
  return marketOf(market.spec, market.clock, { ...market, scaling }, market.warnings);
}

export function valueEuropean(market: Market, { claim }: Trade, settings: MethodSettings): MethodValuation {
  return valueClaim(market, claim as Claim, "auto", settings, "swaption").valuation;
}

interface Trial {
  readonly x: number;
  readonly volatility: number;
  /** The square of that, less the market's. */
  readonly excess: number;
  readonly isMatch: boolean;
}

const MOST_TRIALS: number = 30;
/** A span's volatility is scaled by at most the root of this. */
const LARGEST_VARIANCE: number = 1e6;

/** `slope` is a guess of that of the excess by x. */
function solveSpan(trial: (x: number) => Trial, first: Trial, guess: number): Trial {
  let [last, slope, below, above] = [first, guess, -1, Number.POSITIVE_INFINITY];
  for (let round = 0; round < MOST_TRIALS && !last.isMatch; round++) {
    if (last.excess < 0) below = last.x;
    else above = last.x;
    if (above === 0 || below === LARGEST_VARIANCE || above - below < 1e-14 * below) break;
    const secant = Math.min(Math.max(last.x - last.excess / slope, 0), 16 * last.x + 1, LARGEST_VARIANCE);
    const inside =
      above === Number.POSITIVE_INFINITY ? Math.min(4 * below + 1, LARGEST_VARIANCE) : (Math.max(below, 0) + above) / 2;
    const next = trial(secant > below && secant < above ? secant : inside);
    [slope, last] = [(next.excess - last.excess) / (next.x - last.x), next];
  }
  return last;
}

/** Each European is matched to this share of the tolerance, or to its own error. */
const TIGHTENING: number = 1e-2;
const MOST_SWEEPS: number = 8;

export function europeanSettings({ tolerance }: MethodSettings): MethodSettings {
  return { tolerance: TIGHTENING * Math.min(tolerance, 1e-6), simulation: {}, priceOnly: true };
}

export function fitSpans(given: Market, targets: readonly Target[], outer: MethodSettings): SpanFit {
  const settings = europeanSettings(outer);
  const starts = targets.map((_, k) => (k > 0 ? targets[k - 1].swap.expiry : 0));
  // Where bond prices are no formula of the curve and the state, they depend on the volatilities until their maturity.
  const looksAhead = given.spec.type === "lognormal-rate";
  const variances = [1];
  const trials: Trial[] = [];
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < (looksAhead ? MOST_SWEEPS : 1); sweep++) {
    hasMoved = false;
    for (const [k, { option, european, reading }] of targets.entries()) {
      const wanted = valueOptionlets([option], "normal", reading.volatility);
      const trial = (x: number): Trial => {
        variances[k] = x;
        const market = withVariances(given, starts.slice(0, variances.length), variances);
        const { price, error } = valueEuropean(market, european, settings);
        const volatility = impliedVolatility([option], "normal", price) ?? 0;
        const isMatch = Math.abs(price - wanted) <= Math.max(error, TIGHTENING * settings.tolerance);
        return { x, volatility, excess: volatility ** 2 - reading.volatility ** 2, isMatch };
      };
      const first = trial(variances[k] ?? (variances.findLast((x) => x > 0) as number));
      const share = 1 - starts[k] / option.expiry;
      trials[k] = solveSpan(trial, first, (share * first.volatility ** 2) / first.x);
      hasMoved ||= trials[k].x !== first.x;
    }
  }
  return {
    market: withVariances(given, starts, variances),
    targets,
    fitted: trials.map(({ volatility }) => volatility),
    matched: trials.map(
      ({ x, volatility }, k) => x > 0 && Math.abs(volatility - targets[k].reading.volatility) < MATCHED,
    ),
    looksAhead,
  };
}

/** A miss of a volatility under this, a hundredth of a basis point, is the noise of the European's price. */
const MATCHED: number = 1e-6;

// A right that holds on every day. It is priced on few of them, and then on twice as many again and again. What skipping
// days loses is c·Δ + d·Δ^(3/2) for a spacing Δ, so three prices give the one for every day.

import { DAYS_A_YEAR } from "@x/curves/internal";
import type { Sensitivities } from "@x/rates-models";
import { paymentTimes } from "@x/rates-models/internal";
import type { MethodValuation, NamedValuation } from "../models/definition.js";
import type { BermudanClaim, ClaimExercise } from "../resolve/claims.js";
import { discountFactors } from "./discounts.js";
import type { Market } from "./market.js";

/** The coarsest price has at most about this many dates, besides those that must be kept. */
const FIRST_DATES: number = 12;
/** What a method is taken to afford, unless it says otherwise. */
const USUAL_DATES: number = 200;
/** With more dates that are not ordinary than this, the coarse prices skip those that change nothing. */
const MOST_MARKED: number = 40;

interface Thinned {
  /** The indices of the dates that are kept. */
  readonly kept: readonly number[];
  readonly named: NamedValuation;
}

/** A date inside a continuous right, with the same sides as the days around it. */
function isInside(exercises: readonly ClaimExercise[], k: number): boolean {
  const { penalty, writerOnly } = exercises[k];
  return [exercises[k - 1], exercises[k + 1]].every(
    (day) => day?.ordinary && day.writerOnly === writerOnly && (day.penalty === undefined) === (penalty === undefined),
  );
}

/** The day on which exercise is worth most today. With little volatility the price is all there, and no spacing would show it. */
function bestForwardDay(market: Market, claim: BermudanClaim): number {
  const times = paymentTimes(claim.exercises);
  const factors = new Map(discountFactors(market, times).map((factor, i) => [times[i], factor]));
  let [best, most] = [0, 0];
  for (const [k, { cashflows }] of claim.exercises.entries()) {
    const value = cashflows.reduce((sum, { time, amount }) => sum + amount * (factors.get(time) as number), 0);
    if (value > most) [best, most] = [k, value];
  }
  return best;
}

/** The indices of the dates that every price keeps. */
function markedDates(exercises: readonly ClaimExercise[], best: number): number[] {
  const marked = exercises.flatMap(({ ordinary }, k) => (ordinary && k > 0 && k !== best ? [] : k));
  const stride = Math.ceil(marked.length / MOST_MARKED);
  return marked.filter((k, i) => i % stride === 0 || k === best || !isInside(exercises, k));
}

/** Each run of days from a marked one is cut evenly, into twice as many parts at each level. */
function keptDates(marked: readonly number[], days: number, level: number): number[] {
  return marked.flatMap((first, i) => {
    const length = (marked[i + 1] ?? days) - first;
    const count = Math.min(Math.max(Math.round((length * FIRST_DATES) / days), 1) * 2 ** level, length);
    return Array.from({ length: count }, (_, k) => first + Math.round((k * length) / count));
  });
}

/** The means over time of Δ and of Δ^(3/2), where Δ is the wait between the dates that are kept. */
function spacingsOf(exercises: readonly ClaimExercise[], kept: readonly number[]): [number, number] {
  let [linear, higher] = [0, 0];
  for (const [i, k] of kept.entries()) {
    if (!exercises[k + 1]?.ordinary && !exercises[k].ordinary) continue;
    const wait = exercises[kept[i + 1] ?? exercises.length - 1].time - exercises[k].time;
    linear += wait ** 2;
    higher += wait ** 2.5;
  }
  return [linear, higher];
}

/** The weights of the last prices, finest first, in the price for every day: of three, and of the finest two alone. */
function weightsOf(exercises: readonly ClaimExercise[], rounds: readonly Thinned[]): [number[], number[]] {
  const every = exercises.map((_, k) => k);
  const [fine, ...others] = [...rounds.map(({ kept }) => kept), every].map((kept) => spacingsOf(exercises, kept));
  const [[a, b], [c, d], [x, y]] = others.map(([linear, higher]) => [linear - fine[0], higher - fine[1]]);
  const two = a > 0 ? [1 - x / a, x / a, 0] : [1, 0, 0];
  const [middle, coarse] = [(x * d - c * y) / (a * d - b * c), (a * y - b * x) / (a * d - b * c)];
  return [Math.abs(middle) < 4 ? [1 - middle - coarse, middle, coarse] : two, two];
}

function joinedSensitivities(
  exercises: readonly ClaimExercise[],
  rounds: readonly Thinned[],
  weights: readonly number[],
): Sensitivities | undefined {
  const parts = rounds.flatMap(({ named }) => named.valuation.sensitivities ?? []);
  if (parts.length < rounds.length) return undefined;
  const probabilities = exercises.map(({ cashflows }) => new Array<number>(cashflows.length).fill(0));
  const cancellations = exercises.map(() => 0);
  for (const [r, part] of parts.entries())
    for (const [i, k] of rounds[r].kept.entries()) {
      cancellations[k] += weights[r] * (part.cancellations?.[i] ?? 0);
      for (const [m, chance] of part.probabilities[i].entries()) probabilities[k][m] += weights[r] * chance;
    }
  const nearby = (model: unknown): number =>
    parts.reduce((sum, part, r) => sum + weights[r] * (part.nearby?.(model) as number), 0);
  const error = parts.reduce((sum, part, r) => sum + Math.abs(weights[r]) * part.error, 0);
  return { probabilities, cancellations, error, nearby: parts.every((part) => part.nearby) ? nearby : undefined };
}

/**
 * The days by which a spacing may count for more or less than it seems, where every day is one of exercise and where
 * weekends are not. With the safety of the gap between two extrapolations, they cover the sweep of Americans.
 */
const SPACING_DOUBT: readonly [even: number, uneven: number] = [0.2, 4];
const GAP_SAFETY: number = 3;

/** What skipping days leaves unknown however small the spacing: what a day of it is worth, times the doubt. */
function leastError(exercises: readonly ClaimExercise[], [fine, middle]: readonly Thinned[]): number {
  const waits = exercises.flatMap(({ time, ordinary }, k) =>
    ordinary && k > 0 ? DAYS_A_YEAR * (time - exercises[k - 1].time) : [],
  );
  const days = waits.reduce((sum, wait) => sum + wait, 0);
  const change = Math.abs(fine.named.valuation.price - middle.named.valuation.price);
  const aDay = change / Math.max(days / middle.kept.length - days / fine.kept.length, 1);
  return aDay * SPACING_DOUBT[Number(days > 1.1 * waits.length)];
}

interface Extrapolation {
  readonly price: number;
  readonly weights: readonly number[];
  /** The part of the error that more dates would lessen, and the rest. */
  readonly gap: number;
  readonly lasting: number;
}

function extrapolated(exercises: readonly ClaimExercise[], rounds: readonly Thinned[]): Extrapolation {
  const [three, two] = weightsOf(exercises, rounds);
  const valuations = rounds.map(({ named }) => named.valuation);
  const priceBy = (weights: readonly number[]): number =>
    valuations.reduce((sum, { price }, r) => sum + weights[r] * price, 0);
  const noiseBy = (weights: readonly number[]): number =>
    valuations.reduce((sum, { error }, r) => sum + Math.abs(weights[r]) * error, 0);
  const gap = Math.abs(priceBy(three) - priceBy(two));
  // The third price is no help where it adds more noise than it takes bias away.
  const weights = noiseBy(three) - noiseBy(two) < gap ? three : two;
  return {
    price: priceBy(weights),
    weights,
    gap: GAP_SAFETY * gap,
    lasting: noiseBy(weights) + leastError(exercises, rounds),
  };
}

export function valueDaily(
  market: Market,
  claim: BermudanClaim,
  tolerance: number,
  value: (claim: BermudanClaim) => NamedValuation,
): NamedValuation {
  const { kind, exercises } = claim;
  if (exercises.length <= 4 * FIRST_DATES || !exercises.some(({ ordinary }) => ordinary)) return value(claim);
  const marked = markedDates(exercises, bestForwardDay(market, claim));
  const rounds: Thinned[] = [];
  for (let level = 0; ; level++) {
    const kept = keptDates(marked, exercises.length, level);
    if (kept.length === exercises.length) return value(claim);
    const named = value({ kind, exercises: kept.map((k) => exercises[k]) });
    rounds.unshift({ kept, named });
    if (level < 2) continue;
    rounds.length = 3;
    const { weights, price, gap, lasting } = extrapolated(exercises, rounds);
    const { details, warnings, decisions, mostDates = USUAL_DATES } = named.valuation;
    if (lasting > tolerance && exercises.length <= mostDates) return value(claim);
    const mayHelp = exercises.length <= mostDates || (2 * kept.length <= mostDates && gap > lasting);
    if (gap + lasting > tolerance && mayHelp) continue;
    const valuation: MethodValuation = {
      price,
      error: gap + lasting,
      details,
      warnings,
      decisions: decisions?.map((one) => ({ ...one, date: kept[one.date] })),
      sensitivities: joinedSensitivities(exercises, rounds, weights),
    };
    return { method: named.method, valuation };
  }
}

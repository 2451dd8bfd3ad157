// An American swaption is exercised on any day into the rest of its swap. The periods that are then running start afresh
// as short ones: the fixed leg accrues from that day, and the floating rate is set for what is left of its period.

import type { DayCount } from "@x/curves";
import { DAYS_A_YEAR, type FullConventions } from "@x/curves/internal";
import type { Cashflow } from "@x/rates-models";
import { addCashflows } from "@x/rates-models/internal";
import type { Market } from "../engine/market.js";
import { invalid } from "../request/errors.js";
import { LIMITS } from "../request/limits.js";
import type { ClaimExercise } from "./claims.js";
import { exposeAmounts } from "./floating-coupons.js";
import { firstFrom, type Leg } from "./legs.js";
import { parRateAt } from "./par-rate.js";
import { hasAnnuity, quotedSwap } from "./quoted-swaps.js";
import { forwardOf, type ProjectedSwap, projectSwap, type SwapLegs, swapFlows, type Tail, WHOLE } from "./swaps.js";
import { requireFewExercises, SAME_TIME, type Timeline } from "./timeline.js";
import { type Contract, type QuotedSwaps, strikeOf, type Trade } from "./trade.js";

/** A day of exercise, and the start of the swap that it enters. */
interface Day {
  readonly time: number;
  readonly start: number;
  /** Whether it is neither the first day, nor one on which a Bermudan could be exercised. */
  readonly ordinary: boolean;
}

export interface AmericanTerms {
  readonly legs: SwapLegs;
  readonly line: Timeline;
  readonly conventions: FullConventions;
  /** The first day of exercise, which may have passed, and the business days from exercise to the swap's start. */
  readonly expiry: number;
  readonly notice: number;
  /** 1 for a payer, and −1 for a receiver. */
  readonly sign: number;
  readonly fixedRate: number | "atm";
  readonly warnings: readonly string[];
}

/** The days times the periods of both legs: each day has its own cash flows. */
const MOST_FLOWS: number = 1e7;

function daysOf({ legs, line, expiry, notice }: AmericanTerms): Day[] {
  const { bounds } = legs.fixed;
  const [first, end] = [Math.max(expiry, 0), Math.min(bounds.at(-1) ?? 0, legs.floating.bounds.at(-1) ?? 0)];
  requireFewExercises(Math.ceil(DAYS_A_YEAR * (end - first)), "exercise", LIMITS.exerciseDays);
  const periods = bounds.length + legs.floating.bounds.length;
  if (DAYS_A_YEAR * (end - first) * periods > MOST_FLOWS)
    throw invalid(
      "instrument.exercise",
      `american may have at most ${MOST_FLOWS.toExponential()} days times periods of both legs`,
    );
  const startOn = (time: number): number => Math.max(line.shift(time, notice), bounds[0]);
  const marked = [
    { time: first, start: startOn(first), ordinary: false },
    ...bounds
      .map((start) => ({ time: line.shift(start, -notice), start, ordinary: false }))
      .filter(({ time }) => time > first + SAME_TIME),
  ];
  const nextDay = (time: number): number => (line.dated ? line.shift(time, 1) : time + 1 / DAYS_A_YEAR);
  const days: Day[] = [];
  for (const [k, day] of marked.entries()) {
    days.push(day);
    const until = (marked[k + 1]?.time ?? first) - 0.5 / DAYS_A_YEAR;
    // Before the swap starts, a later day gives the same swap and more time to choose.
    for (let time = nextDay(day.time); time < until; time = nextDay(time))
      if (startOn(time) > bounds[0]) days.push({ time, start: startOn(time), ordinary: true });
  }
  return days.filter(({ start }) => start < end - SAME_TIME);
}

/** The index of the period that runs at a time, or starts then. */
function periodAt({ bounds }: Leg, time: number): number {
  return Math.max(firstFrom(bounds, time + SAME_TIME) - 1, 0);
}

/** A leg from a time on, for at most `count` periods. */
function cutLeg(leg: Leg, start: number, count: number, line: Timeline, dayCount: DayCount): Leg {
  const first = periodAt(leg, start);
  const [bounds, accruals] = [leg.bounds.slice(first, first + count + 1), leg.accruals.slice(first, first + count)];
  if (start > bounds[0] + SAME_TIME) {
    accruals[0] *= line.accrual(start, bounds[1], dayCount) / line.accrual(bounds[0], bounds[1], dayCount) || 0;
    bounds[0] = start;
  }
  const [payments, notionals] = [leg.payments, leg.notionals].map((list) => list?.slice(first, first + count));
  return { bounds, accruals, payments: payments as number[], notionals, unlagged: leg.unlagged };
}

function legsOn(
  { legs, line, conventions }: AmericanTerms,
  { start }: Day,
  count: number = LIMITS.cashflows,
): SwapLegs {
  const floating = cutLeg(legs.floating, start, count, line, conventions.floatDayCount);
  return {
    ...legs,
    fixed: cutLeg(legs.fixed, start, count, line, conventions.dayCount),
    floating: { ...legs.floating, ...floating, fixingTimes: floating.bounds, fixings: [] },
  };
}

/** A day with its two short periods, and the periods that follow them. */
interface Entry extends Day {
  readonly stub: SwapLegs;
  readonly tail: Tail;
}

/** Days with the same tail share its cash flows, from the first that their stubs do not touch. */
function exercisesOf(
  entries: readonly Entry[],
  stubs: readonly ProjectedSwap[],
  swap: ProjectedSwap,
  sign: number,
  strike: number,
): ClaimExercise[] {
  let rest: Cashflow[] = [];
  return entries.map(({ time, ordinary, tail }, k): ClaimExercise => {
    const before = entries[k - 1]?.tail;
    if (before?.fixed !== tail.fixed || before.floating !== tail.floating) rest = swapFlows(swap, tail, sign, strike);
    const own = swapFlows(stubs[k], WHOLE, sign, strike);
    const untouched = rest.findIndex((flow) => flow.time > (own.at(-1)?.time ?? 0));
    const cut = untouched < 0 ? rest.length : untouched;
    return { time, ordinary, cashflows: addCashflows(own, rest.slice(0, cut)).concat(rest.slice(cut)) };
  });
}

/** A model is fitted on the days that are not ordinary. Inside the last period there are none, so the middle day stands in. */
function quotedSwapsOf(terms: AmericanTerms, days: readonly Day[], market: Market, strike: number): QuotedSwaps {
  const marked = days.filter(({ time, ordinary }) => time > 0 && !ordinary);
  const swaps = (marked.length > 0 ? marked : [days[days.length >> 1]]).flatMap((day) => {
    const [legs, entry] = [legsOn(terms, day), { ...WHOLE, time: day.time }];
    const isQuoted = day.time > 0 && hasAnnuity(legs, entry);
    return isQuoted ? quotedSwap(projectSwap(legs, market, false), entry, strike, terms.line.dated) : [];
  });
  return { rolling: terms.line.dated ? terms.conventions : undefined, swaps };
}

/** Undefined if no day of exercise is left. */
export function americanContract(terms: AmericanTerms): Contract | undefined {
  const { legs, sign, warnings } = terms;
  const entries = daysOf(terms).map((day): Entry => {
    const [fixed, floating] = [legs.fixed, legs.floating].map((leg) => periodAt(leg, day.start) + 1);
    return { ...day, stub: legsOn(terms, day, 1), tail: { fixed, floating } };
  });
  if (entries.length === 0) return undefined;
  return (market, overrides) => {
    const swap = projectSwap(legs, market, false);
    const stubs = entries.map(({ stub }) => projectSwap(stub, market, false));
    const swapOn = (date: number): ProjectedSwap => projectSwap(legsOn(terms, entries[date]), market, false);
    const { rate, annuity } = forwardOf(swapOn(0), WHOLE);
    const strike = strikeOf(terms.fixedRate, rate, overrides);
    const amounts: Trade["exposeAmounts"] = (chanceAt, risk) => {
      const last = legs.floating.accruals.length;
      for (const [k, { tail }] of entries.entries()) {
        const chance = (time: number): number => chanceAt(k, time);
        exposeAmounts(stubs[k].floating, sign, { first: 0, last: 1 }, chance, risk);
        exposeAmounts(swap.floating, sign, { first: tail.floating, last }, chance, risk);
      }
    };
    return {
      claim: { kind: "bermudan", exercises: exercisesOf(entries, stubs, swap, sign, strike) },
      size: legs.size,
      details: { forwardRate: rate, annuity: legs.size * annuity },
      warnings,
      exposeAmounts: amounts,
      quotedSwaps: () => quotedSwapsOf(terms, entries, market, strike),
      parRate: (date, bonds) => parRateAt(swapOn(date), WHOLE, bonds),
    };
  };
}

import { type FullConventions, spotDate } from "@x/curves/internal";
import { tradeDiscounts } from "../engine/discounts.js";
import { invalid } from "../request/errors.js";
import type { Swaption, Time } from "../request/instrument.js";
import { americanContract } from "./american-swaptions.js";
import { type ParYieldClaim, parYieldAnnuity } from "./claims.js";
import type { Clock } from "./clock.js";
import { annuityOf, exposeAmounts, fixedFlows, floatingFlows } from "./floating-coupons.js";
import { firstFrom, fullConventions } from "./legs.js";
import { parRateAt } from "./par-rate.js";
import { type Entry, europeanOn, hasAnnuity, quotedSwap } from "./quoted-swaps.js";
import {
  exposeSwap,
  forwardOf,
  type ProjectedSwap,
  projectSwap,
  type SwapLegs,
  swapFlows,
  swapLegs,
  swapTimeline,
} from "./swaps.js";
import { requireFewExercises, SAME_TIME, type Timeline } from "./timeline.js";
import { type Contract, expired, type QuotedSwaps, strikeOf, type Trade, timeLeft } from "./trade.js";

function requireTerms({ exercise, exerciseDates, expiry, settlement, notionals, spread }: Swaption): void {
  if (expiry === undefined && !exerciseDates) throw invalid("instrument.expiry", "is missing");
  if (exerciseDates && exercise !== "bermudan" && (exercise || exerciseDates.length > 1))
    throw invalid("instrument.exercise", `must be bermudan beside exerciseDates, got ${exercise ?? "none"}`);
  if (settlement !== "par-yield") return;
  const other =
    (exercise ?? "european") !== "european" ? "exercise" : notionals ? "notionals" : spread ? "spread" : undefined;
  if (other)
    throw invalid(
      "instrument.settlement",
      `par-yield is for a plain European swaption, and cannot go with its ${other}`,
    );
}

/** The listed days of exercise, with the expiry first. */
function listedTimes({ exerciseDates, expiry }: Swaption, line: Timeline): number[] {
  const timeOf = (time: Time, field: string): number =>
    line.years(line.roll(line.at(time, field, line.tradeDate, true)));
  if (!exerciseDates) return [timeOf(expiry as Time, "expiry")];
  const times = exerciseDates.map((time, i) => timeOf(time, `exerciseDates[${i}]`));
  const late = times.findIndex((time, i) => i > 0 && time <= times[i - 1]);
  if (late >= 0)
    throw invalid(`instrument.exerciseDates[${late}]`, "must come after the day before it, once both are rolled");
  if (expiry === undefined) return times;
  const first = timeOf(expiry, "expiry");
  if (times.length > 0 && Math.abs(first - times[0]) > SAME_TIME)
    throw invalid(
      "instrument.expiry",
      `must be the first of exerciseDates, ${exerciseDates[0]}, or be left out, got ${expiry}`,
    );
  return times.length > 0 ? times : [first];
}

/** Where the swap starts, unrolled: as given, `spotLag` after the rolled expiry, or else on the expiry itself. */
function startOf(
  swaption: Swaption,
  { index, spotLag, calendar }: FullConventions,
  line: Timeline,
): Parameters<typeof swapLegs>[3] {
  const { start, expiry = swaption.exerciseDates?.[0] as Time } = swaption;
  if (start !== undefined) return { start: line.at(start, "start", line.spot), field: "start", given: start };
  const unrolled = line.at(expiry, "expiry", line.tradeDate, true);
  const lagged = line.dated && (index !== undefined || swaption.spotLag !== undefined);
  return {
    start: lagged ? spotDate(line.roll(unrolled), spotLag, calendar) : unrolled,
    field: "expiry",
    given: expiry,
  };
}

/** Exercise enters each leg's periods that start on or after its day. */
function entryAt(given: number, { fixed, floating }: SwapLegs): Entry {
  const first = firstFrom(fixed.bounds, given - SAME_TIME);
  const second = firstFrom(floating.bounds, given - SAME_TIME);
  const time = Math.min(given, fixed.bounds[first] ?? given, floating.bounds[second] ?? given);
  return { time, fixed: Math.min(first, fixed.accruals.length), floating: Math.min(second, floating.accruals.length) };
}

function parYieldClaim(
  swaption: Swaption,
  swap: ProjectedSwap,
  entry: Entry,
  strike: number,
  frequency: number,
): ParYieldClaim {
  const { fixed, floating } = swap.legs;
  return {
    kind: "par-yield",
    right: swaption.side === "payer" ? "call" : "put",
    expiry: entry.time,
    settlement: fixed.bounds[entry.fixed],
    strike,
    frequency,
    floating: floatingFlows(swap.floating, 1, entry.floating, floating.accruals.length),
    annuity: fixedFlows(fixed, 1, entry.fixed),
  };
}

export function swaptionContract(swaption: Swaption, clock: Clock): Contract {
  requireTerms(swaption);
  const conventions = fullConventions(swaption);
  const line = swapTimeline(swaption, conventions, clock);
  const warnings: string[] = [];
  const legs = swapLegs(swaption, conventions, line, startOf(swaption, conventions, line), warnings);
  const bermudan = swaption.exercise === "bermudan";
  const times = listedTimes(swaption, line);
  const notice = swaption.noticeDays ?? conventions.spotLag;
  const sign = swaption.side === "payer" ? 1 : -1;
  if (swaption.exercise === "american") {
    const terms = { legs, line, conventions, expiry: times[0], notice, sign, fixedRate: swaption.fixedRate, warnings };
    const contract = americanContract(terms);
    if (contract || times[0] <= 0) return contract ?? expired("tenor", swaption.tenor);
    throw invalid("instrument.expiry", "must leave a part of the swap to enter");
  }
  if (bermudan && !swaption.exerciseDates) {
    const later = legs.allBounds.slice(0, -1).map((start) => line.shift(start, -notice));
    times.push(...later.filter((time) => time > times[0] + SAME_TIME));
    requireFewExercises(times.length, "exercise");
  }
  const passed = firstFrom(times, 0);
  const field = swaption.exerciseDates ? "exerciseDates" : "expiry";
  if (passed === times.length) return expired(field, swaption.exerciseDates?.at(-1) ?? (swaption.expiry as Time));
  if (passed > 0) warnings.push(`${passed} of the exercise dates have passed; they are taken as unused.`);
  const entries = (passed > 0 ? times.slice(passed) : times).map((time) => entryAt(time, legs));
  const empty = entries.findIndex((entry) => entry.fixed === legs.fixed.accruals.length);
  if (empty >= 0)
    throw invalid(
      swaption.exerciseDates ? `instrument.exerciseDates[${passed + empty}]` : "instrument.expiry",
      "must not come after the start of the last fixed period",
    );
  const next = entries[0];
  return (market, overrides) => {
    const swap = projectSwap(legs, market, false);
    const { rate, annuity } = forwardOf(swap, next);
    const strike = strikeOf(swaption.fixedRate, rate, overrides);
    const { size } = legs;
    const details = { forwardRate: rate, annuity: size * annuity };
    const amounts: Trade["exposeAmounts"] = (chanceAt, risk) => {
      const last = legs.floating.accruals.length;
      for (const [k, { floating: first }] of entries.entries())
        exposeAmounts(swap.floating, sign, { first, last }, (time) => chanceAt(k, time), risk);
    };
    const quotedSwaps = (): QuotedSwaps => ({
      rolling: line.dated ? conventions : undefined,
      swaps: entries
        .filter((entry) => entry.time > 0 && hasAnnuity(legs, entry))
        .map((entry) => quotedSwap(swap, entry, strike, line.dated)),
    });
    if (bermudan) {
      const exercises = entries.map((entry) => ({ time: entry.time, cashflows: swapFlows(swap, entry, sign, strike) }));
      const parRate: Trade["parRate"] = (date, bonds) => parRateAt(swap, entries[date], bonds);
      return {
        claim: { kind: "bermudan", exercises },
        size,
        details,
        warnings,
        exposeAmounts: amounts,
        quotedSwaps,
        parRate,
      };
    }
    const right = sign > 0 ? ("call" as const) : ("put" as const);
    const expiry = timeLeft(next.time, market);
    if (swaption.settlement === "par-yield") {
      const claim = parYieldClaim(swaption, swap, next, strike, conventions.frequency);
      const cash = tradeDiscounts(market, [claim.settlement])[0] * parYieldAnnuity(claim, rate).value;
      return {
        claim,
        details,
        optionlets: [{ right, annuity: cash, forward: rate, strike, expiry }],
        warnings,
        quotedSwaps,
      };
    }
    // A lognormal volatility is that of the rate without its spread.
    const { spread } = legs.floating;
    const margin = spread && (spread * annuityOf(legs.floating, swap.floating.discounts, next.floating)) / annuity;
    const optionlets = [{ right, annuity, forward: rate - margin, strike: strike - margin, expiry }];
    const exposeOptionlet: Trade["exposeOptionlet"] = (_k, value, byForward, risk) =>
      exposeSwap(swap, next, value / annuity, byForward, risk);
    return {
      claim: europeanOn(swap, next, sign, strike),
      quotedSwaps,
      size,
      details,
      optionlets,
      warnings,
      exposeAmounts: amounts,
      exposeOptionlet: margin !== 0 && market.definition.shift ? undefined : exposeOptionlet,
    };
  };
}

import type { FullConventions } from "@x/curves/internal";
import type { Cashflow } from "@x/rates-models";
import { addCashflows } from "@x/rates-models/internal";
import { tradeDiscounts } from "../engine/discounts.js";
import type { Market } from "../engine/market.js";
import { invalid } from "../request/errors.js";
import type { Swap, SwapTerms, Swaption, Time } from "../request/instrument.js";
import { type Clock, isDate } from "./clock.js";
import {
  annuityOf,
  type CurveExposures,
  couponOf,
  exposeCoupon,
  fixedFlows,
  floatingFlows,
  floatingValue,
  type ProjectedLeg,
  projectLeg,
} from "./floating-coupons.js";
import {
  amortisationOf,
  type FloatingLeg,
  floatingLegOf,
  fullConventions,
  type Leg,
  lifeOf,
  requireFixings,
  unpaid,
} from "./legs.js";
import { type Timeline, timelineOf } from "./timeline.js";
import { type Contract, expired, strikeOf } from "./trade.js";

/** The unpaid periods of a swap. */
export interface SwapLegs {
  readonly fixed: Leg;
  readonly floating: FloatingLeg;
  readonly size: number;
  /** The bounds of every fixed period, the paid ones too. */
  readonly allBounds: readonly number[];
}

/** The part of a swap from one period of each leg on. */
export interface Tail {
  readonly fixed: number;
  readonly floating: number;
}

/** A swap in one market. */
export interface ProjectedSwap {
  readonly legs: SwapLegs;
  readonly floating: ProjectedLeg;
  /** At the fixed leg's payments. */
  readonly discounts: readonly number[];
}

export function swapTimeline(
  swap: SwapTerms & Pick<Swaption, "expiry" | "exerciseDates" | "noticeDays">,
  conventions: FullConventions,
  clock: Clock,
): Timeline {
  const needsDates =
    swap.floatDayCount !== undefined || Boolean(swap.noticeDays) || swap.exerciseDates?.some(isDate) === true;
  return timelineOf(swap, conventions, [swap.expiry, swap.start, swap.tenor], needsDates, clock);
}

/** The legs of a swap that starts at an unrolled point. */
export function swapLegs(
  swap: SwapTerms,
  conventions: FullConventions,
  line: Timeline,
  { start, field, given }: { readonly start: number; readonly field: string; readonly given: Time },
  warnings: string[],
): SwapLegs {
  const { frequency, dayCount, floatFrequency, floatDayCount } = conventions;
  const end = line.at(swap.tenor, "tenor", start);
  const life = lifeOf({ start, end, startField: field, endField: "tenor" }, given, swap.tenor);
  const { size, apply } = amortisationOf(swap, line, start, warnings);
  const whole = line.periods(life, frequency, dayCount);
  const fixed = unpaid(apply(whole));
  const alike = floatFrequency === frequency && floatDayCount === dayCount;
  const periods = alike ? fixed : unpaid(apply(line.periods(life, floatFrequency, floatDayCount, "floatFrequency")));
  const floating = floatingLegOf(periods, swap, conventions, floatDayCount, line, warnings);
  return { fixed, floating, size, allBounds: whole.bounds };
}

export function projectSwap(legs: SwapLegs, market: Market, isEntered: boolean): ProjectedSwap {
  const floating = projectLeg(legs.floating, market, isEntered);
  const together = legs.fixed.payments === legs.floating.payments;
  return { legs, floating, discounts: together ? floating.discounts : tradeDiscounts(market, legs.fixed.payments) };
}

/** The fixed rate at which a tail is worth nothing, and the value of its fixed periods at a rate of 1. */
export function forwardOf({ legs, floating, discounts }: ProjectedSwap, tail: Tail): { rate: number; annuity: number } {
  const annuity = annuityOf(legs.fixed, discounts, tail.fixed);
  if (annuity > 0) return { rate: floatingValue(floating, tail.floating) / annuity, annuity };
  throw legs.fixed.notionals?.slice(tail.fixed).every((notional) => notional === 0)
    ? invalid("instrument.notionals", "leave every fixed period that is still to come with a notional of 0")
    : invalid("instrument.tenor", "leaves no fixed interest to earn: its periods have no days on this dayCount");
}

/** What the payer (1) or the receiver (−1) of the fixed rate gets from a tail. */
export function swapFlows({ legs, floating }: ProjectedSwap, tail: Tail, sign: number, rate: number): Cashflow[] {
  const received = floatingFlows(floating, sign, tail.floating, legs.floating.accruals.length);
  return addCashflows(fixedFlows(legs.fixed, -sign * rate, tail.fixed), received);
}

/** The exposures of a value that moves by `byAnnuity` for a unit of a tail's annuity, and by `byRate` for one of its forward rate. */
export function exposeSwap(
  swap: ProjectedSwap,
  tail: Tail,
  byAnnuity: number,
  byRate: number,
  risk: CurveExposures,
): void {
  const { legs, floating, discounts } = swap;
  const { rate, annuity } = forwardOf(swap, tail);
  for (let i = tail.floating; i < floating.discounts.length; i++)
    exposeCoupon(floating, i, (byRate / annuity) * (legs.floating.notionals?.[i] ?? 1), risk);
  for (const [i, { time, amount }] of fixedFlows(
    legs.fixed,
    byAnnuity - (byRate * rate) / annuity,
    tail.fixed,
  ).entries())
    risk.discount(time, amount * discounts[tail.fixed + i]);
}

function paidToPayer({ legs, floating }: ProjectedSwap, rate: number, time: number): number {
  const received = legs.floating.payments.reduce(
    (sum, paid, i) => sum + (paid < time ? (legs.floating.notionals?.[i] ?? 1) * couponOf(floating, i) : 0),
    0,
  );
  return fixedFlows(legs.fixed, rate, 0).reduce((sum, flow) => sum - (flow.time < time ? flow.amount : 0), received);
}

export const WHOLE: Tail = { fixed: 0, floating: 0 };

export function swapContract(swap: Swap, clock: Clock): Contract {
  const conventions = fullConventions(swap);
  const line = swapTimeline(swap, conventions, clock);
  const warnings: string[] = [];
  const start = swap.start === undefined ? line.spot : line.at(swap.start, "start", line.spot);
  const legs = swapLegs(swap, conventions, line, { start, field: "start", given: swap.start ?? "spot" }, warnings);
  if (legs.fixed.accruals.length === 0) return expired("tenor", swap.tenor);
  requireFixings(legs.floating);
  const { bounds, payments } = legs.floating;
  const times = [...new Set([...bounds, ...payments, ...legs.fixed.payments])]
    .filter((time) => time >= 0)
    .sort((a, b) => a - b);
  const sign = swap.side === "payer" ? 1 : -1;
  return (market, overrides) => {
    const projected = projectSwap(legs, market, true);
    const { rate, annuity } = forwardOf(projected, WHOLE);
    const fixedRate = strikeOf(swap.fixedRate, rate, overrides);
    return {
      exposeAmounts: (_chanceAt, risk) => exposeSwap(projected, WHOLE, sign * (rate - fixedRate), sign * annuity, risk),
      certain: { value: sign * annuity * (rate - fixedRate), size: 2 + annuity * (1 + Math.abs(fixedRate)), times },
      running: { floating: projected.floating, paidBy: (time) => sign * paidToPayer(projected, fixedRate, time) },
      size: legs.size,
      details: { forwardRate: rate, annuity: legs.size * annuity },
      warnings,
    };
  };
}

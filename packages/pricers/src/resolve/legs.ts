// The legs of swaps and caps, resolved from their dates once. Nothing after this sees a date.

import type { DayCount } from "@x/curves";
import { conventionsOf, type FullConventions } from "@x/curves/internal";
import { invalid, toPricingError } from "../request/errors.js";
import type { IndexConventions, Time } from "../request/instrument.js";
import { type Life, type Periods, SAME_TIME, type Timeline } from "./timeline.js";

export interface Leg extends Periods {
  /** Each period's notional, as a share of the trade's largest; undefined if they are all 1. */
  readonly notionals?: readonly number[];
}

export interface FloatingLeg extends Leg {
  readonly overnight: boolean;
  readonly spread: number;
  /** When each term rate is fixed; for an overnight rate, when its period starts. */
  readonly fixingTimes: readonly number[];
  /** What is known of the first periods. */
  readonly fixings: readonly Fixing[];
}

/** A simple rate, and the share of a year that it has been earned for. `pace` is that share's growth a year, if it runs on. */
export interface Fixing {
  readonly rate: number;
  readonly earned: number;
  readonly pace: number;
}

export function fullConventions(trade: IndexConventions): FullConventions {
  try {
    const conventions = conventionsOf(trade);
    if (trade.frequency !== undefined || conventions.index) return conventions;
  } catch (error) {
    throw toPricingError(error, "instrument");
  }
  throw invalid("instrument.frequency", "is missing: give it, or name an index such as SOFR");
}

/** The life of a leg, whose end must come after its start. */
export function lifeOf(life: Life, start: Time, end: Time): Life {
  if (life.end > life.start) return life;
  const rule = life.endField === "tenor" ? "end" : "come";
  throw invalid(`instrument.${life.endField}`, `must ${rule} after the ${life.startField}, ${start}, got ${end}`);
}

/** The periods from index `first` on. */
export function legFrom<Kind extends Leg>(leg: Kind, first: number): Kind {
  if (first === 0) return leg;
  const { bounds, payments, accruals, notionals } = leg;
  const rest = { bounds: bounds.slice(first), payments: payments.slice(first), accruals: accruals.slice(first) };
  return { ...leg, ...rest, notionals: notionals?.slice(first) };
}

/** Payments today or earlier are left out. */
export function unpaid<Kind extends Leg>(leg: Kind): Kind {
  return leg.payments[0] > 0 ? leg : legFrom(leg, firstFrom(leg.payments, Number.MIN_VALUE));
}

/** The index of the first of some rising times that is not before `time`; their count if there is none. */
export function firstFrom(times: readonly number[], time: number): number {
  let i = 0;
  while (i < times.length && times[i] < time) i++;
  return i;
}

/** A trade's notionals through time. */
export interface Amortisation {
  /** The largest, as a multiple of `notional`. */
  readonly size: number;
  apply(periods: Periods): Leg;
}

const LEVEL: Amortisation = { size: 1, apply: (periods) => periods };
/** Notionals that differ by more than this factor are probably in different units. */
const UNLIKELY_RATIO: number = 1e4;

export function amortisationOf(
  { notionals, notional = 1 }: IndexConventions & { readonly notional?: number },
  line: Timeline,
  start: number,
  warnings: string[],
): Amortisation {
  if (!notionals) return LEVEL;
  if (notional === 0)
    throw invalid("instrument.notional", "must not be 0 beside notionals, which are measured against it");
  const steps = notionals.map((step, i) => {
    if (step.notional / notional < 0)
      throw invalid(
        `instrument.notionals[${i}].notional`,
        `must have the sign of notional, ${notional}, got ${step.notional}`,
      );
    const from = line.years(line.roll(line.at(step.from, `notionals[${i}].from`, line.spot)));
    return { from: from - SAME_TIME, share: step.notional / notional };
  });
  const late = steps.findIndex(({ from }, i) => i > 0 && from <= steps[i - 1].from);
  if (late >= 0) throw invalid(`instrument.notionals[${late}].from`, "must come after the time before it");
  const usesNotional = steps[0].from > line.years(line.roll(start));
  const largest = Math.max(...steps.map(({ share }) => share));
  if (usesNotional && largest > 0 && Math.abs(Math.log(largest)) > Math.log(UNLIKELY_RATIO))
    warnings.push(
      `instrument.notionals reach ${largest * notional} beside a first notional of ${notional}; they are amounts, not shares of it.`,
    );
  const size = Math.max(largest, usesNotional ? 1 : 0) || 1;
  const shareAt = (time: number): number => (steps.findLast(({ from }) => from <= time)?.share ?? 1) / size;
  return { size, apply: (periods) => ({ ...periods, notionals: periods.bounds.slice(0, -1).map(shareAt) }) };
}

const NO_FIXINGS: readonly Fixing[] = [];

/** How many of a leg's unpaid periods began before today, and so need a fixing. */
export function begunCount({ bounds, accruals }: Leg): number {
  return Math.min(firstFrom(bounds, 0), accruals.length);
}

/** A leg of unpaid periods with what is known of its rates. A fixing may also be given for a rate that is set by today. */
export function floatingLegOf(
  leg: Leg,
  trade: IndexConventions & { readonly spread?: number },
  { overnight, spotLag }: FullConventions,
  dayCount: DayCount,
  line: Timeline,
  warnings: string[],
): FloatingLeg {
  const { bounds, payments, accruals, unlagged, notionals } = leg;
  const fixingTimes = overnight || spotLag === 0 ? bounds : bounds.map((time) => line.shift(time, -spotLag));
  let fixings = NO_FIXINGS;
  if (trade.fixing !== undefined) {
    const rates = typeof trade.fixing === "number" ? [trade.fixing] : trade.fixing;
    const known = Math.min(firstFrom(fixingTimes, Number.MIN_VALUE), accruals.length);
    if (known === 0) warnings.push("instrument.fixing is ignored: no period is running.");
    else if (rates.length > known)
      throw invalid(
        "instrument.fixing",
        `lists ${rates.length} rates, and only ${known} of the unpaid periods can have one`,
      );
    fixings = rates.slice(0, known).map((rate, i) => {
      if (!(overnight && bounds[i + 1] > 0)) return { rate, earned: accruals[i], pace: 0 };
      return { rate, earned: line.accrual(bounds[i], 0, dayCount), pace: accruals[i] / (bounds[i + 1] - bounds[i]) };
    });
  }
  return {
    bounds,
    payments,
    accruals,
    unlagged,
    notionals,
    overnight,
    spread: trade.spread ?? 0,
    fixingTimes,
    fixings,
  };
}

/** Refuses a leg with a period that began before today and has no fixing. */
export function requireFixings(leg: FloatingLeg): void {
  const [begun, given] = [begunCount(leg), leg.fixings.length];
  if (given < begun)
    throw invalid(
      "instrument.fixing",
      begun === 1
        ? "is missing: a floating period began before today and is not paid yet, so its rate is needed"
        : `must list the rates of the ${begun} unpaid floating periods that began before today, oldest first, got ${given}`,
    );
}

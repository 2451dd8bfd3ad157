// Caps, floors and collars.

import type { Cashflow, CashflowOption, WeightedOption } from "@x/rates-models";
import { addCashflows } from "@x/rates-models/internal";
import type { Optionlet } from "../analytics/implied-volatility.js";
import type { Market } from "../engine/market.js";
import { invalid } from "../request/errors.js";
import type { CapOrFloor, Collar, StrikeRate } from "../request/instrument.js";
import type { Clock } from "./clock.js";
import {
  annuityOf,
  type CurveExposures,
  couponOf,
  exposeAmounts,
  exposeGrowth,
  floatingFlows,
  isFixed,
  type ProjectedLeg,
  projectLeg,
} from "./floating-coupons.js";
import {
  amortisationOf,
  begunCount,
  type FloatingLeg,
  floatingLegOf,
  fullConventions,
  legFrom,
  lifeOf,
  requireFixings,
  unpaid,
} from "./legs.js";
import { timelineOf } from "./timeline.js";
import { type Contract, expired, type Overrides, strikeOf, type Trade, timeLeft } from "./trade.js";

/** One side of a strip: caplets (1) or floorlets (−1), bought (1) or sold (−1). */
interface Side {
  readonly sign: number;
  readonly weight: number;
  readonly strike: StrikeRate;
}

function sidesOf(strip: CapOrFloor | Collar): Side[] {
  if (strip.type !== "collar") return [{ sign: strip.type === "cap" ? 1 : -1, weight: 1, strike: strip.strike }];
  return [
    { sign: 1, weight: 1, strike: strip.capStrike },
    { sign: -1, weight: -1, strike: strip.floorStrike },
  ];
}

/** One period of one side. `size` is its notional, negative if it is sold. */
interface Caplet {
  readonly period: number;
  readonly sign: number;
  readonly size: number;
  readonly strike: number;
}

/** A caplet is a put, and a floorlet a call, on the strike's interest less the floating coupon. */
function capletOption(projected: ProjectedLeg, { period: i, sign, size, strike: rate }: Caplet): WeightedOption {
  const { leg, discounts, atBounds, growths, plain } = projected;
  const { bounds, payments, accruals, fixingTimes } = leg;
  const right = sign > 0 ? "put" : "call";
  if (leg.overnight) {
    // The payment's delay only discounts. What has been compounded so far is in the strike.
    const strike = plain && i >= leg.fixings.length ? 1 : (growths[i] * atBounds[i + 1]) / atBounds[i];
    const cashflows = [{ time: bounds[i + 1], amount: 1 + rate * accruals[i] }];
    const option: CashflowOption = { right, expiry: Math.max(bounds[i], 0), strike, cashflows };
    return { weight: (size * discounts[i]) / atBounds[i + 1], option };
  }
  const coupon = floatingFlows({ ...projected, leg: { ...leg, notionals: undefined } }, -1, i, i + 1);
  const cashflows = addCashflows(coupon, [{ time: payments[i], amount: rate * accruals[i] }]);
  const strike = cashflows[0].time === fixingTimes[i] ? -(cashflows.shift() as Cashflow).amount : 0;
  if (cashflows.length === 0) cashflows.push({ time: payments[i], amount: 0 });
  return { weight: size, option: { right, expiry: fixingTimes[i], strike, cashflows } };
}

/** What the curves do to the weight and the amounts of `capletOption`. */
function exposeCaplet(
  projected: ProjectedLeg,
  { period, sign, size }: Caplet,
  { weight, option }: WeightedOption,
  chanceAt: (time: number) => number,
  risk: CurveExposures,
): void {
  const { leg, atBounds } = projected;
  if (!leg.overnight) {
    const unit = { ...projected, leg: { ...leg, notionals: undefined } };
    exposeAmounts(unit, sign * size, { first: period, last: period + 1 }, chanceAt, risk);
    return;
  }
  const [{ time, amount }] = option.cashflows;
  const received = sign * weight * option.strike * atBounds[period] * chanceAt(option.expiry);
  const given = sign * weight * amount * atBounds[period + 1] * chanceAt(time);
  risk.discount(leg.payments[period], received - given);
  risk.discount(time, given);
  risk.discount(option.expiry, -received);
  exposeGrowth(leg, period, received, risk);
}

/** A rate that compounds from s to e keeps a third of that period's variance (Lyashenko and Mercurio, 2019). */
function varianceTime({ overnight, bounds, fixingTimes }: FloatingLeg, i: number, market: Market): number {
  const start = timeLeft(fixingTimes[i], market);
  if (!overnight) return start;
  return start + (timeLeft(bounds[i + 1], market) - start) ** 3 / (3 * (bounds[i + 1] - bounds[i]) ** 2);
}

function stripTrade(
  leg: FloatingLeg,
  sides: readonly Side[],
  market: Market,
  overrides?: Overrides,
): Omit<Trade, "warnings"> {
  const projected = projectLeg(leg, market, true);
  const { discounts } = projected;
  const { accruals, notionals, payments } = leg;
  // A period of no days pays its rate on nothing.
  const periods = accruals.flatMap((accrual, i) => (accrual > 0 && notionals?.[i] !== 0 ? [i] : []));
  const annuity = annuityOf(leg, discounts);
  if (periods.length === 0) return { details: { annuity } };
  const annuities = accruals.map((accrual, i) => (notionals?.[i] ?? 1) * accrual * discounts[i]);
  const forwards = accruals.map((accrual, i) => couponOf(projected, i) / accrual);
  const forwardRate = periods.reduce((sum, i) => sum + annuities[i] * forwards[i], 0) / annuity;
  const caplets = sides.flatMap((side) => {
    const strike = strikeOf(side.strike, forwardRate, overrides);
    return periods.map(
      (period): Caplet => ({ period, sign: side.sign, size: side.weight * (notionals?.[period] ?? 1), strike }),
    );
  });
  const optionlets = caplets.map(
    ({ period, sign, size, strike }): Optionlet => ({
      right: sign > 0 ? "call" : "put",
      annuity: size * accruals[period] * discounts[period],
      forward: forwards[period],
      strike,
      expiry: varianceTime(leg, period, market),
    }),
  );
  const open = caplets.filter(({ period }) => !isFixed(leg, period));
  const options = open.map((caplet) => capletOption(projected, caplet));
  const exposeOptionlet: Trade["exposeOptionlet"] = (k, worth, byForward, risk) => {
    const { period } = caplets[k];
    risk.discount(payments[period], worth);
    exposeGrowth(leg, period, (byForward * projected.growths[period]) / accruals[period], risk);
  };
  const paying = caplets.flatMap(({ period, sign, strike }, k) => {
    const gain = isFixed(leg, period) ? sign * (forwards[period] - strike) : 0;
    return gain > 0 ? [{ k, worth: optionlets[k].annuity * gain, byForward: sign * optionlets[k].annuity }] : [];
  });
  const value = paying.reduce((sum, { worth }) => sum + worth, 0);
  const several = options.some(({ option }) => option.cashflows.length > 1);
  const kind = leg.overnight ? "overnight-options" : several ? "coupon-options" : "zero-options";
  const fixed = payments.filter((_, i) => isFixed(leg, i));
  return {
    claim: options.length > 0 ? { kind, options } : undefined,
    certain: fixed.length > 0 ? { value, size: fixed.length, times: fixed } : undefined,
    details: { forwardRate, annuity },
    running: {
      floating: projected,
      paidBy: (time) =>
        caplets
          .filter(({ period }) => payments[period] < time)
          .reduce(
            (sum, { period, sign, size, strike }) =>
              sum + size * accruals[period] * Math.max(sign * (forwards[period] - strike), 0),
            0,
          ),
    },
    optionlets,
    periodEnds: caplets.map(({ period }) => leg.bounds[period + 1]),
    exposeOptionlet,
    exposeAmounts(chanceAt, risk): void {
      for (const { k, worth, byForward } of paying) exposeOptionlet(k, worth, byForward, risk);
      for (const [k, caplet] of open.entries())
        exposeCaplet(projected, caplet, options[k], (time) => chanceAt(k, time), risk);
    },
  };
}

export function stripContract(strip: CapOrFloor | Collar, clock: Clock): Contract {
  const conventions = fullConventions(strip);
  const { index, overnight, floatFrequency, floatDayCount } = conventions;
  const { frequency = index && overnight ? 4 : floatFrequency, dayCount = floatDayCount } = strip;
  const first = strip.start ?? (index && "0d");
  if (first === undefined) throw invalid("instrument.start", "is missing");
  const line = timelineOf(strip, conventions, [first, strip.maturity], false, clock);
  const [start, end] = [line.at(first, "start", line.spot), line.at(strip.maturity, "maturity", line.spot)];
  const life = lifeOf({ start, end, startField: "start", endField: "maturity" }, first, strip.maturity);
  const warnings: string[] = [];
  const { size, apply } = amortisationOf(strip, line, start, warnings);
  let periods = unpaid(apply(line.periods(life, frequency, dayCount)));
  if (periods.accruals.length === 0) return expired("maturity", strip.maturity);
  const begun = begunCount(periods);
  if (begun > 0 && strip.fixing === undefined) {
    warnings.push("The period that is running is left out; give its rate as instrument.fixing to include it.");
    periods = legFrom(periods, begun);
    if (periods.accruals.length === 0) return () => ({ details: {}, warnings });
  }
  const leg = floatingLegOf(periods, strip, conventions, dayCount, line, warnings);
  requireFixings(leg);
  const sides = sidesOf(strip);
  return (market, overrides) => {
    const trade = stripTrade(leg, sides, market, overrides);
    trade.details.annuity *= size;
    return { ...trade, size, warnings };
  };
}

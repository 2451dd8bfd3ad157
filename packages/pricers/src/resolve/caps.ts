// Caps, floors and collars.
import type { WeightedOption } from "@x/rates-models";
import type { Optionlet } from "../analytics/implied-volatility.js";
import type { Market } from "../engine/market.js";
import type { CapOrFloor, Collar, RateStrip, StrikeRate } from "../request/instrument.js";
import type { Clock } from "./clock.js";
import { type FloatingLeg, floatingLeg, type RunningPeriod } from "./floating-leg.js";
import { type LegBounds, type Periods, periodsFrom, periodsOf } from "./periods.js";
import { expiredTrade, NO_WARNINGS, strikeWarnings, type Trade } from "./trade.js";

/** A caplet is a put, and a floorlet a call, on the payment of 1 plus the strike's interest. */
function stripOptions(
  { times, accruals, basis }: FloatingLeg,
  side: "cap" | "floor",
  rate: number,
  weight: number,
): WeightedOption[] {
  return accruals.map((accrual, i) => ({
    weight,
    option: {
      right: side === "cap" ? "put" : "call",
      expiry: times[i],
      strike: basis?.[i] ?? 1,
      cashflows: [{ time: times[i + 1], amount: 1 + rate * accrual }],
    },
  }));
}

/** A rate that compounds through its period keeps a third of that period's variance (Lyashenko and Mercurio, 2019). */
function stripOptionlets(
  { times, accruals, basis, discounts }: FloatingLeg,
  side: "cap" | "floor",
  strike: number,
  overnight: boolean,
): Optionlet[] {
  return accruals.map((accrual, i) => ({
    right: side === "cap" ? "call" : "put",
    annuity: accrual * discounts[i + 1],
    forward: (((basis?.[i] ?? 1) * discounts[i]) / discounts[i + 1] - 1) / accrual,
    strike,
    expiry: times[i] + (overnight ? (times[i + 1] - times[i]) / 3 : 0),
  }));
}

/** The periods that are still to be paid, and what is known of one that is running. None if nothing is left to price. */
function remainingLeg(
  strip: RateStrip,
  whole: Periods,
  market: Market,
): { leg?: FloatingLeg; notes: readonly string[] } {
  const { fixing } = strip;
  const periods = periodsFrom(whole, Math.max(whole.times.findIndex((time) => time > 0) - 1, 0));
  if (periods.times[0] >= 0) {
    const unused = fixing === undefined ? NO_WARNINGS : ["instrument.fixing is ignored: no period is running."];
    return { leg: floatingLeg(periods, market), notes: unused };
  }
  if (fixing === undefined)
    return {
      leg: periods.accruals.length > 1 ? floatingLeg(periodsFrom(periods, 1), market) : undefined,
      notes: ["The period that is running is left out; give its rate as instrument.fixing to include it."],
    };
  const running: RunningPeriod =
    strip.index === "overnight"
      ? { growth: 1 + fixing * periods.earned, until: "today" }
      : { growth: 1 + fixing * periods.accruals[0], until: "end" };
  return { leg: floatingLeg(periods, market, running), notes: strikeWarnings("fixing", fixing) };
}

export function stripTrade(strip: CapOrFloor | Collar, market: Market, clock: Clock): Trade {
  const bounds: LegBounds = { start: strip.start, startField: "start", end: strip.maturity, endField: "maturity" };
  const whole = periodsOf(bounds, strip, clock);
  if (whole.times[whole.accruals.length] <= 0) return expiredTrade("maturity", strip.maturity);
  const { leg, notes } = remainingLeg(strip, whole, market);
  if (!leg) return { details: {}, warnings: notes };
  const rateOf = (strike: StrikeRate): number => (strike === "atm" ? leg.forwardRate : strike);
  const overnight = strip.index === "overnight";
  const kind = overnight ? "overnight-options" : "zero-options";
  const details = { forwardRate: leg.forwardRate, annuity: leg.annuity };
  if (strip.type === "collar") {
    const [cap, floor] = [rateOf(strip.capStrike), rateOf(strip.floorStrike)];
    const options = [...stripOptions(leg, "cap", cap, 1), ...stripOptions(leg, "floor", floor, -1)];
    return {
      claim: { kind, options },
      details,
      warnings: [...notes, ...strikeWarnings("capStrike", cap), ...strikeWarnings("floorStrike", floor)],
    };
  }
  const strike = rateOf(strip.strike);
  const optionlets = stripOptionlets(leg, strip.type, strike, overnight);
  return {
    claim: { kind, options: stripOptions(leg, strip.type, strike, 1) },
    details,
    optionlets,
    warnings: [...notes, ...strikeWarnings("strike", strike)],
  };
}

// Options struck on a rate: swaptions, caps, floors and collars.
import type { Cashflow, WeightedOption } from "@x/rates-models";
import type { Claim } from "../claims.js";
import { invalid } from "../errors.js";
import type { Optionlet } from "../implied.js";
import { discountFactors, type Market } from "../market.js";
import type { CapOrFloor, Collar, StrikeRate, Swaption } from "../schema/instrument.js";
import { equalPeriods, type Periods, yearsOf } from "./schedule.js";
import { NO_WARNINGS, type Trade } from "./trade.js";

/** A floating leg over some periods, in today's market. */
interface FloatingLeg extends Periods {
  readonly discounts: readonly number[];
  /**
   * For each period, the projection curve's growth over the discount curve's. Holding it still (a deterministic basis),
   * the period's coupon is worth `basis` at its start less 1 at its end. Undefined with a single curve.
   */
  readonly basis?: readonly number[];
  readonly annuity: number;
  readonly forwardRate: number;
}

function floatingLeg({ times, accruals }: Periods, market: Market): FloatingLeg {
  const discounts = discountFactors(market, times);
  const projected = market.projection && discountFactors({ ...market, curve: market.projection }, times);
  const basis =
    projected && accruals.map((_, i) => ((projected[i] / projected[i + 1]) * discounts[i + 1]) / discounts[i]);
  let annuity = 0;
  let value = 0;
  for (let i = 0; i < accruals.length; i++) {
    annuity += accruals[i] * discounts[i + 1];
    value += (basis ? basis[i] : 1) * discounts[i] - discounts[i + 1];
  }
  return { times, accruals, discounts, basis, annuity, forwardRate: value / annuity };
}

/** A strike of 100% or more is almost surely a percentage typed as a decimal. */
function strikeWarnings(field: string, rate: number): readonly string[] {
  return Math.abs(rate) < 1
    ? NO_WARNINGS
    : [`instrument.${field} is ${100 * rate}%; rates are decimals, so ${rate}% is written ${rate / 100}.`];
}

/** A payer swaption is a put, struck at par, on the bond that pays the fixed leg. */
export function swaptionTrade(swaption: Swaption, market: Market): Trade {
  const periods = equalPeriods(
    yearsOf(swaption.expiry, "expiry"),
    yearsOf(swaption.tenor, "tenor"),
    swaption.frequency,
    "tenor",
  );
  const { times, accruals, basis, annuity, forwardRate } = floatingLeg(periods, market);
  const fixedRate = swaption.fixedRate === "atm" ? forwardRate : swaption.fixedRate;
  const last = accruals.length - 1;
  const cashflows = new Array<Cashflow>(last + 1);
  for (let i = 0; i <= last; i++)
    cashflows[i] = {
      time: times[i + 1],
      amount: fixedRate * accruals[i] + (i === last ? 1 : basis ? 1 - basis[i + 1] : 0),
    };
  const right = swaption.side === "payer" ? "put" : "call";
  const [expiry, details, warnings] = [times[0], { forwardRate, annuity }, strikeWarnings("fixedRate", fixedRate)];
  if (swaption.exercise === "bermudan") {
    const exercises = accruals.map((_, i) => ({ time: times[i], strike: basis?.[i] ?? 1 }));
    return { claim: { kind: "bermudan", right, exercises, cashflows }, details, warnings };
  }
  const claim: Claim = {
    kind: last > 0 ? "coupon-options" : "zero-options",
    options: [{ weight: 1, option: { right, expiry, strike: basis ? basis[0] : 1, cashflows } }],
  };
  const optionlets: Optionlet[] = [
    { right: right === "put" ? "call" : "put", annuity, forward: forwardRate, strike: fixedRate, expiry },
  ];
  return { claim, details, optionlets, warnings };
}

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

export function stripTrade(strip: CapOrFloor | Collar, market: Market): Trade {
  const start = yearsOf(strip.start, "start");
  const maturity = yearsOf(strip.maturity, "maturity");
  if (!(maturity > start))
    throw invalid("instrument.maturity", `must come after the start, ${strip.start}, got ${strip.maturity}`);
  const leg = floatingLeg(equalPeriods(start, maturity - start, strip.frequency, "maturity"), market);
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
      warnings: [...strikeWarnings("capStrike", cap), ...strikeWarnings("floorStrike", floor)],
    };
  }
  const strike = rateOf(strip.strike);
  const optionlets = stripOptionlets(leg, strip.type, strike, overnight);
  return {
    claim: { kind, options: stripOptions(leg, strip.type, strike, 1) },
    details,
    optionlets,
    warnings: strikeWarnings("strike", strike),
  };
}

import type { Cashflow } from "@x/rates-models";
import type { Optionlet } from "../analytics/implied-volatility.js";
import type { Market } from "../engine/market.js";
import type { Swaption } from "../request/instrument.js";
import type { Claim } from "./claims.js";
import type { Clock } from "./clock.js";
import { floatingLeg } from "./floating-leg.js";
import { type LegBounds, periodsFrom, periodsOf, requireFewExercises } from "./periods.js";
import { expiredTrade, strikeWarnings, type Trade } from "./trade.js";

/** A payer swaption is a put, struck at par, on the bond that pays the fixed leg. */
export function swaptionTrade(swaption: Swaption, market: Market, clock: Clock): Trade {
  const bounds: LegBounds = { start: swaption.expiry, startField: "expiry", end: swaption.tenor, endField: "tenor" };
  const whole = periodsOf(bounds, swaption, clock);
  const passed = whole.times.findIndex((time) => time >= 0);
  if (passed !== 0 && (swaption.exercise !== "bermudan" || passed < 0 || passed === whole.accruals.length))
    return expiredTrade("expiry", swaption.expiry);
  const periods = periodsFrom(whole, passed);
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
    requireFewExercises(accruals.length, "exercise");
    const exercises = accruals.map((_, i) => ({ time: times[i], strike: basis?.[i] ?? 1 }));
    const unused = passed > 0 ? [`${passed} of the exercise dates have passed; they are taken as unused.`] : [];
    return { claim: { kind: "bermudan", right, exercises, cashflows }, details, warnings: [...warnings, ...unused] };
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

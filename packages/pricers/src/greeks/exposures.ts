// Curve risk from one price. A payment's chance of changing hands is the price's derivative by that payment's value, and
// the legs say how the amounts themselves move with the curves.

import type { DiscountCurve } from "@x/curves";
import type { Cashflow } from "@x/rates-models";
import type { MethodValuation } from "../models/definition.js";
import type { BondClaim, Claim } from "../resolve/claims.js";
import type { CurveExposures } from "../resolve/floating-coupons.js";
import type { Trade } from "../resolve/trade.js";

/** What the holder may get from one option or exercise date, in the order of its probabilities. */
function holdingsOf(claim: Claim): (readonly Cashflow[])[] | undefined {
  if ("exercises" in claim) return claim.exercises.map(({ cashflows }) => cashflows);
  if (!("options" in claim)) return undefined;
  return claim.options.map(({ weight, option: { right, expiry, strike, cashflows } }) => {
    const size = right === "call" ? weight : -weight;
    return [
      { time: expiry, amount: -size * strike },
      ...cashflows.map(({ time, amount }) => ({ time, amount: size * amount })),
    ];
  });
}

function isPlainBond(claim: Claim): claim is BondClaim {
  return "maturity" in claim && claim.continuousCoupon === 0 && claim.recovery === 0;
}

function exposeOption(
  trade: Trade,
  claim: Claim,
  { sensitivities }: MethodValuation,
  curve: DiscountCurve,
  risk: CurveExposures,
): boolean {
  const holdings = holdingsOf(claim);
  if (!(holdings && sensitivities)) return false;
  const { probabilities, cancellations } = sensitivities;
  const sign = trade.host?.sign ?? 1;
  const expose = (time: number, amount: number): void => risk.discount(time, sign * amount * curve.discount(time));
  holdings.forEach((flows, k) => {
    for (let j = 0; j < flows.length; j++) expose(flows[j].time, flows[j].amount * probabilities[k][j]);
    if (cancellations && "exercises" in claim)
      expose(claim.exercises[k].time, (claim.exercises[k].penalty ?? 0) * cancellations[k]);
  });
  // A payment that has cancelled exactly has no probability, and the NaN then sends the risk to differences.
  let at = 0;
  trade.exposeAmounts?.((k, time) => {
    const flows = holdings[k];
    if (!(flows[at]?.time <= time)) at = 0;
    while (at < flows.length - 1 && flows[at].time < time) at++;
    return flows[at].time === time ? probabilities[k][at] : Number.NaN;
  }, risk);
  return true;
}

/** Hands out the derivatives of a trade's value by the logarithms of its discount factors. False if it cannot. */
export function exposeTrade(
  trade: Trade,
  valuation: MethodValuation,
  curve: DiscountCurve,
  risk: CurveExposures,
): boolean {
  const { claim, host, exposeOptionlet } = trade;
  const exposeBond = ({ cashflows }: BondClaim): void => {
    for (const { time, amount } of cashflows) risk.discount(time, amount * curve.discount(time));
  };
  if (!claim) trade.exposeAmounts?.(() => Number.NaN, risk);
  else if (isPlainBond(claim)) exposeBond(claim);
  else if (claim.kind === "optionlets") {
    if (!(exposeOptionlet && valuation.optionletSlopes)) return false;
    for (const [k, { value, byForward }] of valuation.optionletSlopes.entries())
      exposeOptionlet(k, value, byForward, risk);
  } else if (!exposeOption(trade, claim, valuation, curve, risk)) return false;
  if (host) exposeBond(host.bond);
  return true;
}

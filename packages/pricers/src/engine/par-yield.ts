// A swaption that is settled at the par yield pays g(S) at the swap's start, where g(S) = (S − K)⁺ C(S). So under any model
//   price = P(start) ∫ g′(k) Pr(S > k) dk   over k > K,
// and likewise for a receiver. That probability, under the forward measure of the start, is the derivative by the amount
// paid then of the physically settled swaption struck at k.

import { type Integral, integrate } from "@x/quadrature";
import type { Cashflow, CashflowOption } from "@x/rates-models";
import { addCashflows } from "@x/rates-models/internal";
import { dot } from "@x/solvers/internal";
import type { NamedValuation } from "../models/definition.js";
import { type ParYieldClaim, parYieldAnnuity } from "../resolve/claims.js";
import { discountFactors } from "./discounts.js";
import type { Market } from "./market.js";

/** A physically settled swaption, and the chance that it is exercised under the forward measure of `time`. */
export type ExercisePricer = (
  option: CashflowOption,
  time: number,
  scale: number,
) => NamedValuation & { readonly chance: Integral };

/** The integral runs in u, where k = forward + deviation·sinh u, out to where the probability is below this. */
const NEGLIGIBLE: number = 1e-12;
const LEAST_STEP: number = 0.75;
const FARTHEST: number = 6;
/** The sum C(k) has its pole at −frequency, and a rate below this share of that has no chance worth counting. */
const POLE_SHARE: number = 0.5;

function physical({ right, expiry, floating, annuity }: ParYieldClaim, rate: number): CashflowOption {
  const cashflows = addCashflows(
    floating.map(({ time, amount }) => ({ time, amount: -amount })),
    annuity,
    rate,
  );
  const strike = cashflows[0].time === expiry ? -(cashflows.shift() as Cashflow).amount : 0;
  return { right: right === "call" ? "put" : "call", expiry, strike, cashflows };
}

export function valueParYield(
  market: Market,
  claim: ParYieldClaim,
  tolerance: number,
  price: ExercisePricer,
): NamedValuation {
  const worth = (flows: readonly Cashflow[]): number =>
    dot(
      flows.map(({ amount }) => amount),
      discountFactors(
        market,
        flows.map(({ time }) => time),
      ),
    );
  const annuity = worth(claim.annuity);
  const forward = worth(claim.floating) / annuity;
  const [discount] = discountFactors(market, [claim.settlement]);
  const side = claim.right === "call" ? 1 : -1;
  const payoff = (rate: number): number =>
    discount * Math.max(side * (rate - claim.strike), 0) * parYieldAnnuity(claim, rate).value;
  const { method, valuation: atTheMoney } = price(physical(claim, forward), claim.settlement, 0);
  const deviation = (Math.sqrt(2 * Math.PI) * atTheMoney.price) / annuity;
  if (!(annuity * deviation > 1e-3 * tolerance))
    return { method, valuation: { price: payoff(forward), error: annuity * deviation + atTheMoney.error } };
  const rateAt = (u: number): number =>
    Math.max(forward + side * deviation * Math.sinh(u), -POLE_SHARE * claim.frequency);
  const warnings = new Set<string>();
  let noise = 0;
  const chanceAt = (u: number): number => {
    const found = price(physical(claim, rateAt(u)), claim.settlement, (annuity * deviation) / discount);
    if (Math.abs(u) < 1.5) for (const warning of found.valuation.warnings ?? []) warnings.add(warning);
    noise = Math.max(noise, found.chance.error);
    return found.chance.value;
  };
  // Beyond these ends exercise is as good as certain, or as good as impossible.
  const endFrom = (direction: number, isDone: (chance: number) => boolean, limit: number): number => {
    let u = 2.25 * direction;
    while (direction * u < limit && !isDone(chanceAt(u))) u += direction * LEAST_STEP;
    return direction * Math.min(direction * u, limit);
  };
  const atStrike = Math.asinh((side * (claim.strike - forward)) / deviation);
  const from = endFrom(-1, (chance) => chance > 1 - Math.max(NEGLIGIBLE, noise), Math.min(-atStrike, FARTHEST));
  const to = Math.max(
    endFrom(1, (chance) => chance < Math.max(NEGLIGIBLE, noise / 1000), FARTHEST),
    from,
  );
  const integrand = (u: number): number => {
    const rate = rateAt(u);
    if (rate === -POLE_SHARE * claim.frequency) return 0;
    const { value, slope } = parYieldAnnuity(claim, rate);
    return discount * (value + (rate - claim.strike) * slope) * chanceAt(u) * deviation * Math.cosh(u);
  };
  // The probabilities' own errors act over about this much of the price's scale.
  const floor = (): number => Math.sqrt(2 * Math.PI) * annuity * deviation * noise;
  const { value, error } = integrate(integrand, from, to, { tolerance: Math.max(tolerance / 2, floor()) });
  return {
    method,
    valuation: { price: Math.max(payoff(rateAt(from)) + value, 0), error: error + floor(), warnings: [...warnings] },
  };
}

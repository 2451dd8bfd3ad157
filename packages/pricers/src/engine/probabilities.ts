// The chance of exercise under the forward measure of a payment is the derivative of the price by that payment's value.

import type { Integral } from "@x/quadrature";
import type { CashflowOption } from "@x/rates-models";
import { addCashflows } from "@x/rates-models/internal";
import type { MethodSettings, MethodValuation, NamedValuation } from "../models/definition.js";
import type { MethodType } from "../request/method.js";
import type { OptionStrip } from "../resolve/claims.js";
import type { ExerciseProbability } from "../results/result.js";
import { discountFactors } from "./discounts.js";
import { valueClaim } from "./dispatch.js";
import type { Market } from "./market.js";
import type { ExercisePricer } from "./par-yield.js";
import { fixedSettings, type Priced } from "./priced.js";

/** Differences are taken over this share of the underlying's deviation. Of fourth order, they then miss by about 1e-9. */
const STEP_SHARE: number = 0.02;
/** A difference magnifies noise, so each price aims this much lower. */
const TIGHTENING: number = 1e-3;

function withAmount(option: CashflowOption, time: number, amount: number): CashflowOption {
  if (time === option.expiry) return { ...option, strike: option.strike - amount };
  return { ...option, cashflows: addCashflows(option.cashflows, [{ time, amount }]) };
}

export function optionClaim(option: CashflowOption): OptionStrip {
  return { kind: option.cashflows.length > 1 ? "coupon-options" : "zero-options", options: [{ weight: 1, option }] };
}

/** The derivative of the price by today's value of an amount paid at a time. `scale` is how far the underlying moves. */
function chanceByDifferences(
  value: (option: CashflowOption) => MethodValuation,
  option: CashflowOption,
  { time, discount }: { readonly time: number; readonly discount: number },
  scale: number,
  simulated: boolean,
): Integral {
  const step = STEP_SHARE * scale;
  const [up, down] = [step, -step].map((amount) => value(withAmount(option, time, amount)));
  let slope = (up.price - down.price) / (2 * step);
  if (!simulated) {
    const [farUp, farDown] = [2 * step, -2 * step].map((amount) => value(withAmount(option, time, amount)).price);
    slope += (slope - (farUp - farDown) / (4 * step)) / 3;
  }
  const chance = ((option.right === "call" ? 1 : -1) * slope) / discount;
  return { value: Math.min(Math.max(chance, 0), 1), error: up.error / (discount * scale) };
}

/** Values options for their probabilities, which need more digits than a price. */
function optionValuer(
  market: Market,
  type: MethodType,
  given: MethodSettings,
  instrument: string,
): (option: CashflowOption) => NamedValuation {
  const settings = { ...given, tolerance: TIGHTENING * given.tolerance, priceOnly: true, sensitivities: true };
  return (option) => valueClaim(market, optionClaim(option), type, settings, instrument);
}

/** Prices options with one chance of exercise each. `scale` is how far the underlying moves; at 0 no chance is wanted. */
export function exercisePricer(
  market: Market,
  type: MethodType,
  settings: MethodSettings,
  instrument: string,
): ExercisePricer {
  const value = optionValuer(market, type, settings, instrument);
  return (option, time, scale) => {
    const named = value(option);
    const { sensitivities } = named.valuation;
    const at = time === option.expiry ? 0 : 1 + option.cashflows.findIndex((flow) => flow.time === time);
    if (scale === 0) return { ...named, chance: { value: 0, error: 0 } };
    if (sensitivities && (at > 0 || time === option.expiry))
      return { ...named, chance: { value: sensitivities.probabilities[0][at], error: sensitivities.error } };
    const point = { time, discount: discountFactors(market, [time])[0] };
    const simulated = named.method === "monte-carlo";
    return { ...named, chance: chanceByDifferences((one) => value(one).valuation, option, point, scale, simulated) };
  };
}

/** The chances of a trade that is one European option on cash flows, by its own method; undefined for any other trade. */
export function exerciseProbabilities(priced: Priced): ExerciseProbability[] | undefined {
  const {
    market,
    trade: { claim, certain },
    named,
    type,
    instrument,
  } = priced;
  if (!(claim && "options" in claim && claim.options.length === 1 && !certain)) return undefined;
  const [{ option }] = claim.options;
  const times = [option.expiry, ...option.cashflows.map(({ time }) => time)];
  const own = named.valuation.sensitivities?.probabilities[0];
  if (own) return times.map((time, j) => ({ time, probability: own[j] }));
  const settings = { ...fixedSettings(priced), tolerance: TIGHTENING * priced.settings.tolerance };
  const value = (one: CashflowOption): MethodValuation =>
    valueClaim(market, { kind: claim.kind, options: [{ weight: 1, option: one }] }, type, settings, instrument.type)
      .valuation;
  const discounts = discountFactors(market, times);
  const forward = option.cashflows.reduce((sum, { amount }, j) => sum + amount * discounts[j + 1], 0) / discounts[0];
  const scale = (Math.sqrt(2 * Math.PI) * value({ ...option, strike: forward }).price) / discounts[0];
  const isExercised = (option.right === "call" ? 1 : -1) * (forward - option.strike) > 0;
  return times.map((time, j) => {
    if (!(scale > 1e-12)) return { time, probability: Number(isExercised) };
    const point = { time, discount: discounts[j] };
    return {
      time,
      probability: chanceByDifferences(value, option, point, scale, named.method === "monte-carlo").value,
    };
  });
}

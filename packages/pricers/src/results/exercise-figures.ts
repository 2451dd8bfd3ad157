// What a result tells of early exercise besides the price: when it is likely, and what the best single date is worth.

import type { CashflowOption, Exercise, ExerciseDecision } from "@x/rates-models";
import { valueClaim } from "../engine/dispatch.js";
import type { Priced } from "../engine/priced.js";
import { optionClaim } from "../engine/probabilities.js";
import { valueTrade } from "../engine/value-trade.js";
import type { MethodValuation } from "../models/definition.js";
import { PricingError } from "../request/errors.js";
import type { BermudanClaim, ClaimExercise } from "../resolve/claims.js";
import type { DetailLists, ExerciseProbability } from "./result.js";

/** The method's own. Finite differences and lattices have none, so there they come from a simulation. */
export function decisionsOf({ market, trade, settings, named, instrument }: Priced): readonly ExerciseDecision[] {
  if (named.valuation.decisions) return named.valuation.decisions;
  const simulated = { ...settings, decisions: true, priceOnly: true };
  return valueTrade(market, trade, "monte-carlo", simulated, instrument.type).valuation.decisions ?? [];
}

/** The chance of an ordinary day of a continuous right is added to the date before it. */
function chancesOf(
  exercises: readonly ClaimExercise[],
  decisions: readonly ExerciseDecision[],
  sign: number,
): ExerciseProbability[] {
  const chances = new Map<number, number>();
  for (const one of decisions) if (one.sign === sign) chances.set(one.date, one.probability);
  const list: { time: number; probability: number }[] = [];
  for (const [date, { time, ordinary, writerOnly, penalty }] of exercises.entries()) {
    if (sign > 0 ? writerOnly : penalty === undefined) continue;
    if (!ordinary || list.length === 0) list.push({ time, probability: 0 });
    list[list.length - 1].probability += chances.get(date) ?? 0;
  }
  return list;
}

/** The right to exercise on one date alone, as an option on cash flows that end with a positive amount. */
function europeanOf({ time, cashflows }: Exercise): CashflowOption {
  const sign = (cashflows.at(-1)?.amount ?? 0) < 0 ? -1 : 1;
  const flows = cashflows.map((flow) => ({ time: flow.time, amount: sign * flow.amount }));
  const strike = flows[0]?.time === time ? -flows.splice(0, 1)[0].amount : 0;
  return { right: sign > 0 ? "call" : "put", expiry: time, strike, cashflows: flows };
}

/** Every European is priced this well, and those that may then be the dearest are priced again. */
const SCREENING_TOLERANCE: number = 1e-5;

function dearestEuropean(
  { market, settings }: Priced,
  exercises: readonly ClaimExercise[],
): [price: number, expiry: number] | undefined {
  const value = (option: CashflowOption, tolerance: number): MethodValuation =>
    valueClaim(market, optionClaim(option), "auto", { tolerance, simulation: {}, priceOnly: true }, "swaption")
      .valuation;
  const options = exercises
    .filter(({ ordinary }) => !ordinary)
    .map(europeanOf)
    .filter(({ cashflows }) => cashflows.length > 0);
  const rough = options.map((option) => value(option, Math.max(settings.tolerance, SCREENING_TOLERANCE)));
  const least = Math.max(...rough.map(({ price, error }) => price - error));
  let best: [number, number] | undefined;
  for (const [k, option] of options.entries()) {
    if (rough[k].price + rough[k].error < least) continue;
    const { price } = rough[k].error > settings.tolerance ? value(option, settings.tolerance) : rough[k];
    if (!best || price > best[0]) best = [price, option.expiry];
  }
  return best;
}

export function addExerciseFigures(
  priced: Priced,
  { exercises }: BermudanClaim,
  notional: number,
  details: Record<string, number>,
  warnings: string[],
): void {
  const decisions = priced.request.probabilities ? decisionsOf(priced) : priced.named.valuation.decisions;
  const isTwoSided = exercises.some(({ penalty }) => penalty !== undefined);
  try {
    const dearest = isTwoSided ? undefined : dearestEuropean(priced, exercises);
    if (dearest && Number.isFinite(dearest[0]))
      Object.assign(details, { dearestEuropean: notional * dearest[0] + 0, dearestEuropeanExpiry: dearest[1] });
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    warnings.push(`details.dearestEuropean is left out, for a European cannot be priced: ${error.message}`);
  }
  if (!decisions) return;
  const lists: DetailLists = {
    exerciseProbabilities: chancesOf(exercises, decisions, 1),
    ...(isTwoSided && { callProbabilities: chancesOf(exercises, decisions, -1) }),
  };
  Object.assign(details, lists);
}

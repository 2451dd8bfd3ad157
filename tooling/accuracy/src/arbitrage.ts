import type { PricingRequest, PricingResult } from "@x/pricers";

/** The least that the instrument must be worth, from today's forwards alone. */
function leastValue({ instrument }: PricingRequest, { details }: PricingResult): number {
  const swap = (strike: number | "atm"): number =>
    strike === "atm" ? 0 : details.annuity * (details.forwardRate - strike);
  if (instrument.type === "swaption")
    return Math.max((instrument.side === "payer" ? 1 : -1) * swap(instrument.fixedRate), 0);
  if (instrument.type === "cap") return Math.max(swap(instrument.strike), 0);
  if (instrument.type === "floor") return Math.max(-swap(instrument.strike), 0);
  const mayOwe = instrument.type === "collar" || (instrument.type === "coupon-bond" && instrument.couponRate < 0);
  return mayOwe ? Number.NEGATIVE_INFINITY : 0;
}

/** Says how a result breaks a model-free bound, or its own bounds, by more than `slack`. */
export function arbitrageIn(request: PricingRequest, result: PricingResult, slack: number): string | undefined {
  const least = leastValue(request, result);
  if (!(result.price >= least - slack)) return `the price ${result.price} lies below ${least}`;
  const { dearestEuropean, optionPrice = result.price } = result.details;
  if (optionPrice < dearestEuropean - slack - (request.method?.tolerance ?? 0))
    return `the option, at ${optionPrice}, is worth less than a European, at ${dearestEuropean}`;
  const { lower, upper } = result;
  return lower !== undefined && upper !== undefined && lower > upper + slack ? "the bounds cross" : undefined;
}

import { type InstrumentSpec, type PricingRequest, price } from "@x/pricers";
import { byMethod, type Truth } from "./sweep.js";

/**
 * A European swaption from the solver for early exercise: it is the option in a bond that can be redeemed on one date.
 * That route shares nothing with the European methods but the bond prices.
 */
export function europeanByEarlyExercise(request: PricingRequest): Truth | undefined {
  if (request.instrument.type !== "swaption") return undefined;
  const { side, fixedRate, frequency = 1 } = request.instrument;
  const [expiry, tenor] = [Number(request.instrument.expiry), Number(request.instrument.tenor)];
  const couponRate = fixedRate === "atm" ? price(request).details.forwardRate : fixedRate;
  const bond: InstrumentSpec = { type: "coupon-bond", maturity: expiry + tenor, couponRate, frequency };
  const redeemable = { ...bond, [side === "payer" ? "putSchedule" : "callSchedule"]: [{ time: expiry, price: 1 }] };
  const whole = byMethod({ type: "auto" })({ ...request, instrument: redeemable });
  const straight = price({ ...request, instrument: bond, method: undefined }).price;
  return whole && { price: Math.abs(whole.price - straight), error: whole.error };
}

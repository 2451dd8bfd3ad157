import { type CashflowOption, type Discounting, type LogMoment, timeValues } from "@x/rates-models";
import { INVERSION_SHARE, ROUNDING } from "@x/rates-models/internal";
import type { MethodValuation, Pricer, PriceTransform } from "../../models/definition.js";
import type { AssetOption, OptionStrip } from "../../resolve/claims.js";
import { optionByOption } from "./strips.js";

const LOOSEST: number = 1e-10;
const TIGHTEST: number = 1e-15;
/** An option on `forward` times the variable that a transform describes, whose mean is 1. */
export interface Leg {
  readonly right: "call" | "put";
  readonly forward: number;
  readonly strike: number;
}

/** Prices options that differ only in their strikes or amounts from one sampling of their transform. */
export function valueLegs(
  logMoment: LogMoment,
  discount: number,
  legs: readonly Leg[],
  tolerance: number,
): MethodValuation[] {
  const size = legs.reduce((most, { forward, strike }) => Math.max(most, Math.abs(forward), Math.abs(strike)), 0);
  const target = Math.max(Math.min((INVERSION_SHARE * tolerance) / (discount * size), LOOSEST), TIGHTEST);
  const logStrikes = legs.map(({ forward, strike }) => Math.log(strike / forward));
  const { values, errors, even } = timeValues(logMoment, logStrikes, target);
  return legs.map(({ right, forward, strike }, m) => ({
    price:
      discount * (Math.max(right === "call" ? forward - strike : strike - forward, 0) + Math.abs(forward) * values[m]),
    error: discount * (Math.abs(forward) * (errors[m] + ROUNDING) + ROUNDING * Math.abs(strike)),
    method: even || legs.length === 1 ? "frft" : "fourier",
  }));
}

/** A rate model's `transform`, and its `frft` method for options on one payment. */
export interface BondTransform<Model> {
  transform(model: Model, option: CashflowOption | AssetOption): PriceTransform | undefined;
  readonly frft: Pricer<Model, OptionStrip>;
}

export function fromBondTransform<Model extends Discounting>(
  logMomentOf: (model: Model, expiry: number, tenor: number) => LogMoment,
): BondTransform<Model> {
  const ofPayment = (model: Model, { expiry, cashflows: [{ time, amount }] }: CashflowOption): PriceTransform => {
    const discount = model.discount(expiry);
    return {
      discount,
      forward: (amount * model.discount(time)) / discount,
      logMoment: logMomentOf(model, expiry, time - expiry),
    };
  };
  return {
    transform: (model, option) =>
      "cashflows" in option && option.cashflows.length === 1 ? ofPayment(model, option) : undefined,
    frft: optionByOption((model, option, { tolerance }) => {
      const { logMoment, discount, forward } = ofPayment(model, option);
      return valueLegs(logMoment, discount, [{ right: option.right, forward, strike: option.strike }], tolerance)[0];
    }),
  };
}

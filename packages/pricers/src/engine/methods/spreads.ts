// What the two spread models share.
import type { SpreadRates } from "@x/credit-spread";
import { type VasicekParameters, vasicek } from "@x/rates-models";
import { ArgumentError } from "@x/solvers";
import * as z from "zod/mini";
import type { Pricer } from "../../models/definition.js";
import { toPricingError } from "../../request/errors.js";
import { anyNumber, correlation, described, nonNegative, positive, withDefault } from "../../request/fields.js";
import type { AssetOption } from "../../resolve/claims.js";

export type SpreadRatesSpec =
  | { readonly type: "constant"; readonly rate: number }
  | (Omit<VasicekParameters, "changes"> & { readonly type: "vasicek"; readonly correlation?: number });

export function spreadSchema(): z.ZodMiniNumber<number> {
  return positive("Today's credit spread; 0.03 is 300 bp", [0.002, 0.1]);
}

export function vasicekRateFields(): { type: z.ZodMiniLiteral<"vasicek"> } & Record<
  "rate" | "meanReversion" | "longRunRate" | "volatility",
  z.ZodMiniNumber<number>
> {
  return {
    type: z.literal("vasicek"),
    rate: anyNumber("Today's short rate", [-0.01, 0.1]),
    meanReversion: nonNegative("The speed at which the rate returns, a year", [0, 1]),
    longRunRate: anyNumber("The level that it returns to", [-0.01, 0.1]),
    volatility: nonNegative("The rate's volatility; 0.01 is 100 bp a year", [0.001, 0.03]),
  };
}

export function ratesSchema(): z.ZodMiniType<SpreadRatesSpec> {
  const variants = z.discriminatedUnion("type", [
    z.strictObject({ type: z.literal("constant"), rate: anyNumber("The risk-free rate", [-0.01, 0.1]) }),
    z.strictObject({
      ...vasicekRateFields(),
      correlation: withDefault(correlation("Between the rate and the spread"), 0),
    }),
  ]);
  return described(variants, "The risk-free rate: constant, or Vasicek's");
}

export function ratesOf(spec: SpreadRatesSpec): SpreadRates {
  if (spec.type === "constant") return spec;
  const { type, meanReversion, volatility, correlation } = spec;
  return { type, meanReversion, volatility, correlation, discount: vasicek(spec).discount };
}

export function spreadRateFields({ rates }: { readonly rates: SpreadRatesSpec }): readonly string[] {
  return rates.type === "constant" ? ["rates.rate"] : ["rates.rate", "rates.longRunRate"];
}

/** A method that refuses a model names the model's field, or the option's, and not one of its own. */
export function spreadMethod<Model>(pricer: Pricer<Model, AssetOption>): Pricer<Model, AssetOption> {
  return (model, option, settings) => {
    try {
      return pricer(model, option, settings);
    } catch (error) {
      if (!(error instanceof ArgumentError)) throw error;
      throw toPricingError(
        error,
        error.field in option ? "instrument" : error.field.includes(".") ? "model" : "method",
      );
    }
  };
}

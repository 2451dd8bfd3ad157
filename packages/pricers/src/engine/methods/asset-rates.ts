// The risk-free rate of `lognormal-sv`: `riskFreeRate` for a constant one, or `rates`.
import type { AssetRate, LognormalVolatility } from "@x/conditioning";
import { requireAssetRate } from "@x/conditioning/internal";
import { ArgumentError } from "@x/solvers";
import * as z from "zod/mini";
import { anyNumber, correlation, described, withDefault } from "../../request/fields.js";
import { spreadRateFields, vasicekRateFields } from "./spreads.js";

export type AssetRatesSpec =
  | { readonly type: "constant"; readonly rate: number }
  | (AssetRate & { readonly type: "vasicek"; readonly rate: number });

interface WithRates {
  readonly correlation: number;
  readonly riskFreeRate?: number;
  readonly rates?: AssetRatesSpec;
}

export function assetRatesSchema(): z.ZodMiniType<AssetRatesSpec> {
  const variants = z.discriminatedUnion("type", [
    z.strictObject({ type: z.literal("constant"), rate: anyNumber("The risk-free rate", [-0.01, 0.1]) }),
    z.strictObject({
      ...vasicekRateFields(),
      correlation: withDefault(correlation("Between the rate and the asset"), 0),
      varianceCorrelation: withDefault(correlation("Between the rate and the asset's variance"), 0),
    }),
  ]);
  return described(variants, "In place of riskFreeRate: a constant rate, or Vasicek's");
}

export function assetRatesOf(spec: WithRates): Pick<LognormalVolatility, "riskFreeRate" | "stochasticRate"> {
  const { riskFreeRate, rates } = spec;
  if (!rates) {
    if (riskFreeRate === undefined) throw new ArgumentError("riskFreeRate", "is required, unless rates is given");
    return { riskFreeRate };
  }
  if (riskFreeRate !== undefined)
    throw new ArgumentError("riskFreeRate", "cannot go with rates, whose rate is today's; give one of the two");
  if (rates.type === "constant") return { riskFreeRate: rates.rate };
  requireAssetRate("rates", rates, spec.correlation);
  return { riskFreeRate: rates.rate, stochasticRate: rates };
}

export function assetRateFields({ rates }: WithRates): readonly string[] {
  return rates ? spreadRateFields({ rates }) : ["riskFreeRate"];
}

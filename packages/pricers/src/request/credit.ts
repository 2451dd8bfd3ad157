// The credit curve of a request, and the instruments that need one.
import type { CreditCurveSpec } from "@x/curves";
import { MOST_SPREADS } from "@x/curves/internal";
import * as z from "zod/mini";
import { anyNumber, anySize, choice, described, list, nonNegative, plausibly, type ShapeOf, time } from "./fields.js";
import type { Cds, CdsOption, InstrumentType } from "./instrument.js";
import { LIMITS } from "./limits.js";
import type { Variants } from "./validate.js";

/** The instruments that a credit curve bears on. */
export const CREDIT_INSTRUMENTS: readonly InstrumentType[] = [
  "cds",
  "cds-option",
  "zero-bond",
  "coupon-bond",
  "bond-portfolio",
];

export function needsCreditCurve(type: unknown): boolean {
  return type === "cds" || type === "cds-option";
}

function spread(description: string): z.ZodMiniNumber<number> {
  return plausibly(nonNegative(`${description}; 0.01 is 100 bp`, [0, 0.05]), [0, 0.5]);
}

function maturity(description: string): z.ZodMiniType<number | string> {
  const schema = z.union([z.number().check(z.gte(0), z.lte(LIMITS.years)), z.string()]);
  return described(schema, `${description}: a date, or a term of whole quarters such as 5y`, [1, 10]);
}

function nameFields(): ShapeOf<Pick<CreditCurveSpec, "name" | "recovery">> {
  return {
    name: z.optional(described(z.string().check(z.maxLength(200)), "Whose curve it is; a book's risk is summed by it")),
    recovery: z.optional(nonNegative("The share of a claim that is recovered at default (0.4)", [0, 0.8])),
  };
}

export const CREDIT_CURVE_SCHEMAS: Variants<CreditCurveSpec> = {
  hazard: () =>
    z.strictObject({
      type: z.literal("hazard"),
      times: list(plausibly(z.number(), [0, 150]), LIMITS.pillars, "The pillars, in years, rising"),
      rates: list(plausibly(z.number(), [0, 0.9]), LIMITS.pillars, "The hazard rate up to each; the last is continued"),
      ...nameFields(),
    }),
  cds: () =>
    z.strictObject({
      type: z.literal("cds"),
      terms: list(maturity("When the swap ends"), MOST_SPREADS, "The standard swaps that it reprices"),
      spreads: list(spread("The par spread"), MOST_SPREADS, "Their par spreads"),
      ...nameFields(),
    }),
};

const notional = (): z.ZodMiniOptional<z.ZodMiniNumber<number>> =>
  z.optional(anySize(anyNumber("The size of the position; negative if short (1)", [1, 1e7])));

export function cdsSchema(): z.ZodMiniType<Cds> {
  return z.strictObject({
    type: z.literal("cds"),
    side: choice(["buyer", "seller"], "Whether protection is bought or sold"),
    maturity: maturity("When protection ends"),
    coupon: spread("The running coupon"),
    notional: notional(),
  });
}

export function cdsOptionSchema(): z.ZodMiniType<CdsOption> {
  const strike = z.union([z.number().check(z.gte(0)), z.literal("atm")]);
  return z.strictObject({
    type: z.literal("cds-option"),
    side: choice(["payer", "receiver"], "Whether the holder would buy protection (payer) or sell it"),
    expiry: time("When the option expires", [0, 2]),
    maturity: maturity("When the swap ends"),
    strike: plausibly(described(strike, "The swap's running spread, or atm", [0, 0.05]), [0, 0.5]),
    knockOut: z.optional(described(z.boolean(), "Whether a default before the expiry cancels a payer (true)")),
    notional: notional(),
  });
}

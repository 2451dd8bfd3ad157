import type { CurveSpec } from "@x/curves";
import * as z from "zod/mini";
import { anyNumber, choice, list, positive } from "./fields.js";
import { LIMITS } from "./limits.js";
import type { Variants } from "./validate.js";

function numbers(description: string): z.ZodMiniType<number[]> {
  return list(z.number(), LIMITS.pillars, description);
}

function pillars(): {
  times: z.ZodMiniType<number[]>;
  interpolation: z.ZodMiniOptional<z.ZodMiniType<"log-linear" | "cubic-spline" | "monotone-convex">>;
} {
  return {
    times: numbers("The pillars, in years, rising"),
    interpolation: z.optional(
      choice(["log-linear", "cubic-spline", "monotone-convex"], "Between the pillars (log-linear)"),
    ),
  };
}

export const CURVE_SCHEMAS: Variants<CurveSpec> = {
  flat: () =>
    z.strictObject({
      type: z.literal("flat"),
      rate: anyNumber("The zero rate, compounded continuously", [-0.01, 0.1]),
    }),
  discount: () => z.strictObject({ type: z.literal("discount"), ...pillars(), factors: numbers("Discount factors") }),
  zero: () =>
    z.strictObject({ type: z.literal("zero"), ...pillars(), rates: numbers("Zero rates, compounded continuously") }),
  par: () =>
    z.strictObject({
      type: z.literal("par"),
      ...pillars(),
      yields: numbers("Par yields"),
      frequency: z.optional(positive("Coupons a year (2)", [1, 12])),
    }),
  svensson: () =>
    z.strictObject({
      type: z.literal("svensson"),
      beta0: anyNumber("The long rate", [0, 0.1]),
      beta1: anyNumber("The short rate less the long rate", [-0.05, 0.05]),
      beta2: anyNumber("The size of the first hump", [-0.1, 0.1]),
      beta3: anyNumber("The size of the second hump", [-0.1, 0.1]),
      tau1: positive("The time scale of the slope and the first hump, in years", [0.2, 10]),
      tau2: positive("The time scale of the second hump, in years", [1, 30]),
    }),
};

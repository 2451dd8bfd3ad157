import type { CurveQuote, CurveSpec } from "@x/curves";
import { MOST_QUOTES } from "@x/curves/internal";
import * as z from "zod/mini";
import { businessDays, conventions, floatingLegFields, indexFields } from "./convention-schemas.js";
import {
  anyNumber,
  choice,
  described,
  frequency,
  list,
  plausibly,
  positive,
  RATES,
  type TypicalRange,
} from "./fields.js";
import { LIMITS } from "./limits.js";
import { PLAUSIBLE_RATES } from "./plausible.js";
import type { Variants } from "./validate.js";

function numbers(description: string, plausible?: TypicalRange): z.ZodMiniType<number[]> {
  return list(plausible ? plausibly(z.number(), plausible) : z.number(), LIMITS.pillars, description);
}

function pillars(): {
  times: z.ZodMiniType<number[]>;
  interpolation: z.ZodMiniOptional<z.ZodMiniType<"log-linear" | "cubic-spline" | "monotone-convex">>;
} {
  return {
    times: numbers("The pillars, in years, rising", [0, 150]),
    interpolation: z.optional(
      choice(["log-linear", "cubic-spline", "monotone-convex"], "Between the pillars (log-linear)"),
    ),
  };
}

function quote(): z.ZodMiniType<CurveQuote> {
  const rate = anyNumber("The quoted rate", RATES);
  const text = (description: string): z.ZodMiniType<string> => described(z.string(), description);
  return z.discriminatedUnion("type", [
    z.strictObject({ type: z.literal("swap"), term: text("From spot, such as 5y"), rate }),
    z.strictObject({ type: z.literal("deposit"), term: text("From spot; 1d is overnight from today"), rate }),
    z.strictObject({ type: z.literal("fra"), start: text("From spot to its one floating period, such as 3m"), rate }),
    z.strictObject({
      type: z.literal("future"),
      start: text("The first day of its period, YYYY-MM-DD"),
      end: text("The day on which that ends"),
      price: plausibly(anyNumber("100 less the rate in percent", [90, 101]), [50, 110]),
      convexity: z.optional(anyNumber("What is taken off its rate (0)", [0, 0.002])),
    }),
  ]);
}

export const CURVE_SCHEMAS: Variants<CurveSpec> = {
  flat: () =>
    z.strictObject({
      type: z.literal("flat"),
      rate: anyNumber("The zero rate, compounded continuously", [-0.01, 0.1]),
    }),
  discount: () =>
    z.strictObject({ type: z.literal("discount"), ...pillars(), factors: numbers("Discount factors", [0, 5]) }),
  zero: () =>
    z.strictObject({
      type: z.literal("zero"),
      ...pillars(),
      rates: numbers("Zero rates, compounded continuously", PLAUSIBLE_RATES),
    }),
  par: () =>
    z.strictObject({
      type: z.literal("par"),
      ...pillars(),
      yields: numbers("Par yields", PLAUSIBLE_RATES),
      frequency: z.optional(positive("Coupons a year (2)", [1, 12])),
    }),
  svensson: () =>
    z.strictObject({
      type: z.literal("svensson"),
      beta0: plausibly(anyNumber("The long rate", [0, 0.1]), [-0.9, 0.9]),
      beta1: plausibly(anyNumber("The short rate less the long rate", [-0.05, 0.05]), [-0.9, 0.9]),
      beta2: plausibly(anyNumber("The size of the first hump", [-0.1, 0.1]), [-0.9, 0.9]),
      beta3: plausibly(anyNumber("The size of the second hump", [-0.1, 0.1]), [-0.9, 0.9]),
      tau1: plausibly(positive("The time scale of the slope and the first hump, in years", [0.2, 10]), [0, 1000]),
      tau2: plausibly(positive("The time scale of the second hump, in years", [1, 30]), [0, 1000]),
    }),
  quotes: () => {
    const { dayCount, endOfMonth } = conventions("the index's, or ACT/365F");
    return z.strictObject({
      type: z.literal("quotes"),
      quotes: list(quote(), MOST_QUOTES, "The deposits, FRAs, futures and swaps that it reprices"),
      date: z.optional(described(z.string(), "The day of the quotes, for a request with no valuationDate")),
      interpolation: pillars().interpolation,
      ...indexFields(),
      frequency: z.optional(frequency("Fixed payments a year (1)")),
      dayCount,
      ...floatingLegFields(),
      ...businessDays(),
      endOfMonth,
    });
  },
};

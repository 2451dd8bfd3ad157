// The fields that say how dates and interest are counted, which instruments and curves of quotes share.

import { BUSINESS_DAY_RULES, CALENDARS, DAY_COUNTS, RATE_INDICES, STUBS } from "@x/curves";
import * as z from "zod/mini";
import { choice, described, frequency, plausibly, type ShapeOf, wholeNumber } from "./fields.js";
import type { BusinessDays, Conventions, IndexConventions, SwapTerms } from "./instrument.js";

export function businessDays(): ShapeOf<BusinessDays> {
  return {
    calendar: z.optional(choice(CALENDARS, "The holidays that dates avoid")),
    businessDayRule: z.optional(
      choice(BUSINESS_DAY_RULES, "How a date moves off a holiday (modified-following, with a calendar)"),
    ),
  };
}

export function conventions(usual: string): ShapeOf<Omit<Conventions, keyof BusinessDays>> {
  return {
    dayCount: z.optional(choice(DAY_COUNTS, `How interest accrues between dates (${usual})`)),
    stub: z.optional(choice(STUBS, "Where the days that make no whole period go (short-first)")),
    endOfMonth: z.optional(described(z.boolean(), "Whether a schedule from a month's end keeps to month ends")),
  };
}

/** A count of business days, of which up to `usual` are plausible. */
export function lag(description: string, usual: number = 10): z.ZodMiniOptional<z.ZodMiniType<number>> {
  return z.optional(plausibly(wholeNumber(0, 366, description, [0, 5]), [0, usual]));
}

export function indexFields(): ShapeOf<Pick<IndexConventions, "index" | "spotLag" | "paymentLag">> {
  const examples = ["term", "overnight", ...RATE_INDICES];
  const index = z.string();
  z.globalRegistry.add(index, {
    description: `${RATE_INDICES.join(", ")}; or just a rate fixed at the start of each period (term), or compounded through it (overnight)`,
    examples,
  });
  return {
    index: z.optional(index),
    spotLag: lag("Business days from today to spot, and from a fixing to its period (the index's, or 0)"),
    paymentLag: lag("Business days from the end of a period to its payment (the index's, or 0)"),
  };
}

export function floatingLegFields(): ShapeOf<Pick<SwapTerms, "floatFrequency" | "floatDayCount">> {
  return {
    floatFrequency: z.optional(frequency("Floating payments a year (the index's, or the fixed leg's)")),
    floatDayCount: z.optional(choice(DAY_COUNTS, "How floating interest accrues (the index's, or the fixed leg's)")),
  };
}

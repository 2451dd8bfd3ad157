import * as z from "zod/mini";
import { anyNumber, choice, described } from "./fields.js";
import type { CapOrFloor, Swaption } from "./instrument.js";
import { LIMITS } from "./limits.js";
import { type Validator, validator } from "./validate.js";

/** The market's volatility, or price, of one European swaption, cap or floor. */
export interface VolatilityQuote {
  /** What messages call it. */
  readonly id?: string | number;
  readonly instrument: Swaption | CapOrFloor | Readonly<Record<string, unknown>>;
  readonly measure: "price" | "normalVolatility" | "blackVolatility";
  /** A volatility is a decimal, and a price is for the instrument's own notional. */
  readonly value: number;
  /** The strike's distance from the forward rate. The instrument's own strike is then `atm`. */
  readonly strikeOffset?: number;
  /** What is added to the forward rate and the strike under a shifted Black volatility. */
  readonly shift?: number;
  /** It counts only in a calibration. */
  readonly weight?: number;
}

/** A day's option quotes, at which Europeans are priced and to which Bermudans are fitted. */
export interface Volatilities {
  readonly quotes: readonly VolatilityQuote[];
  /** The decay of the Gaussian factor that prices early exercise when the request has no model (0.03). */
  readonly meanReversion?: number;
}

export const DEFAULT_MEAN_REVERSION: number = 0.03;

export function volatilitiesSchema(): z.ZodMiniType<Volatilities> {
  const quote = z.strictObject({
    id: z.optional(z.union([z.string(), z.number()])),
    instrument: described(z.record(z.string(), z.unknown()), "A European swaption, a cap or a floor"),
    measure: choice(["price", "normalVolatility", "blackVolatility"], "What the value is"),
    value: z.number(),
    strikeOffset: z.optional(anyNumber("The strike less the forward rate", [-0.02, 0.02])),
    shift: z.optional(anyNumber("The shift of a Black volatility (0)", [0, 0.03])),
    weight: z.optional(z.number()),
  });
  return z.strictObject({
    quotes: described(z.array(quote).check(z.maxLength(LIMITS.volatilities)), "The quotes"),
    meanReversion: z.optional(
      described(z.number().check(z.gte(-1), z.lte(10)), "The decay for early exercise with no model (0.03)", [0, 0.1]),
    ),
  });
}

export const validateVolatilities: Validator<Volatilities> = /* @__PURE__ */ validator(volatilitiesSchema);

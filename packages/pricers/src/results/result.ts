import type { FailureCode } from "../request/errors.js";
import type { MethodType } from "../request/method.js";

/** The change in price for a fall of one basis point at one pillar of a curve. */
export interface PillarDv01 {
  readonly curve: "discount" | "projection";
  readonly time: number;
  readonly dv01: number;
}

/** The change in price for a rise of one basis point in the spread at one pillar of the credit curve. */
export interface PillarCs01 {
  readonly time: number;
  readonly cs01: number;
}

/** Sensitivities, each times the notional. docs/greeks.md defines them. */
export interface Greeks {
  readonly dv01: number;
  readonly convexity: number;
  readonly dv01ByPillar?: readonly PillarDv01[];
  readonly theta: number;
  /** The derivative by each numeric field of the model, under its path: `factors[0].volatility`. */
  readonly parameters: Readonly<Record<string, number>>;
  /** For options on a spread or a spot price. */
  readonly delta?: number;
  readonly gamma?: number;
  readonly vega?: number;
  readonly rho?: number;
  /** With `volatilities`: the gain when all normal volatilities rise by a basis point. */
  readonly vega01?: number;
  /** The same for each quote that bears on the trade, with its smile. It adds up to `vega01`. */
  readonly vega01ByQuote?: readonly QuoteVega[];
  /** With a credit curve: the gain when all its spreads rise by a basis point, and that on a default today. */
  readonly cs01?: number;
  readonly cs01ByPillar?: readonly PillarCs01[];
  readonly jumpToDefault?: number;
  /** For a simulation, one standard error of each of the above. */
  readonly standardErrors?: Greeks;
}

/** A swaption's expiry and tenor, in years; or, with a `type`, a cap's maturity and the length of its periods. */
export interface QuoteVega {
  readonly type?: "cap";
  readonly expiry: number;
  readonly tenor: number;
  readonly vega01: number;
}

/** The chance that an option is exercised, under the forward measure of a time. */
export interface ExerciseProbability {
  readonly time: number;
  readonly probability: number;
}

/** The European of one exercise date, with its normal volatility in the market and under the fitted model. */
export interface FittedQuote {
  readonly expiry: number;
  readonly tenor: number;
  readonly strike: number;
  readonly market: number;
  readonly fitted: number;
}

/** The entries of `details` that are lists. Every other one is a number. */
export interface DetailLists {
  /** With `probabilities`: the strike's at the expiry, and then each cash flow's. For early exercise: each date's. */
  readonly exerciseProbabilities?: readonly ExerciseProbability[];
  /** For a bond with both rights, the issuer's calls; `exerciseProbabilities` are then the holder's puts. */
  readonly callProbabilities?: readonly ExerciseProbability[];
  /** For a trade whose model was fitted to `volatilities`. */
  readonly fit?: readonly FittedQuote[];
}

export interface PricingResult {
  readonly id?: string | number;
  /** Present value. */
  readonly price: number;
  /** The method that ran; never `auto`. */
  readonly method: Exclude<MethodType, "auto">;
  /** An estimate of the distance from `price` to the model's true price; one standard error for `monte-carlo`. */
  readonly error: number;
  /** Bounds on the true price, where the method gives them. */
  readonly lower?: number;
  readonly upper?: number;
  readonly greeks?: Greeks;
  /** With `greeks`: the `name` of the credit curve that its `cs01` is of. */
  readonly creditName?: string;
  /** For a `bond-portfolio`, the chance of each loss by its horizon, by rising loss. */
  readonly lossDistribution?: readonly { readonly loss: number; readonly probability: number }[];
  /** The method's and the instrument's own figures, such as `duration` or `normalVolatility`. */
  readonly details: Readonly<Record<string, number>> & DetailLists;
  readonly warnings: readonly string[];
}

/** What stands in a list of results for a request that could not be priced. */
export interface PricingFailure {
  readonly id?: string | number;
  readonly failure: { readonly code: FailureCode; readonly message: string; readonly path: string };
}

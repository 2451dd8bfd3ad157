import type { SwapConventions } from "./rate-index.js";

/** Today's prices of future payments. Times are in years from today. */
export interface DiscountCurve {
  /** Today's price of 1 paid at t ≥ 0. */
  discount(t: number): number;
  /** The times at which the curve may have a kink; none for a smooth formula. */
  readonly pillars: readonly number[];
}

export type Interpolation = "log-linear" | "cubic-spline" | "monotone-convex";

/** A market quote that a curve reprices. Terms are written like `6m`, and dates `YYYY-MM-DD`. */
export type CurveQuote =
  | { readonly type: "deposit" | "swap"; readonly term: string; readonly rate: number }
  | { readonly type: "fra"; readonly start: string; readonly rate: number }
  | {
      readonly type: "future";
      readonly start: string;
      readonly end: string;
      /** 100 less the rate in percent. */
      readonly price: number;
      /** What is taken off the future's rate to give the forward rate (0). */
      readonly convexity?: number;
    };

/** A curve that is bootstrapped from deposits, FRAs, futures and swaps on one index. */
export interface QuotesCurveSpec extends Omit<SwapConventions, "stub"> {
  readonly type: "quotes";
  readonly quotes: readonly CurveQuote[];
  /** The day of the quotes, as `YYYY-MM-DD`. It is used where there is no valuation date. */
  readonly date?: string;
  readonly interpolation?: Interpolation;
}

/** What a curve of `quotes`, or a credit curve of spreads, needs besides them. */
export interface CurveContext {
  /** Today, as `YYYY-MM-DD`. */
  readonly valuationDate?: string;
  /** The curve that its swaps are discounted on, if that is not the curve itself. */
  readonly discountCurve?: DiscountCurve;
}

/** A curve as plain JSON. Rates are decimals, and zero rates compound continuously. */
export type CurveSpec =
  | QuotesCurveSpec
  | { readonly type: "flat"; readonly rate: number }
  | {
      readonly type: "discount";
      readonly times: readonly number[];
      readonly factors: readonly number[];
      readonly interpolation?: Interpolation;
    }
  | {
      readonly type: "zero";
      readonly times: readonly number[];
      readonly rates: readonly number[];
      readonly interpolation?: Interpolation;
    }
  | {
      readonly type: "par";
      readonly times: readonly number[];
      readonly yields: readonly number[];
      readonly frequency?: number;
      readonly interpolation?: Interpolation;
    }
  | {
      readonly type: "svensson";
      readonly beta0: number;
      readonly beta1: number;
      readonly beta2: number;
      readonly beta3: number;
      readonly tau1: number;
      readonly tau2: number;
    };

/** Today's prices of future payments. Times are in years from today. */
export interface DiscountCurve {
  /** Today's price of 1 paid at t ≥ 0. */
  discount(t: number): number;
  /** The times at which the curve may have a kink; none for a smooth formula. */
  readonly pillars: readonly number[];
}

export type Interpolation = "log-linear" | "cubic-spline" | "monotone-convex";

/** A curve as plain JSON. Rates are decimals, and zero rates compound continuously. */
export type CurveSpec =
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

import { ArgumentError, NumericalError, requireNumber } from "@x/solvers";
import { decayConvolution } from "@x/special-fns";
import { slope } from "./slope.js";

/**
 * The risk-free rate: constant, or Vasicek's dr = a (b − r) dt + σ dZ. The caller gives Vasicek's bond prices, so a
 * market curve in their place makes it Hull–White.
 * @example { type: "vasicek", meanReversion: 0.3, volatility: 0.01, correlation: -0.3, discount: vasicek(parameters).discount }
 */
export type SpreadRates =
  | { readonly type: "constant"; readonly rate: number }
  | {
      readonly type: "vasicek";
      readonly meanReversion: number;
      readonly volatility: number;
      /** Between the rate and the spread (0). */
      readonly correlation?: number;
      /** Today's price of 1 paid at t. */
      discount(t: number): number;
    };

/** Either kind of rates, with the constant kind as one of no volatility. */
export interface GaussianRates {
  /** The rate, if it is constant. */
  readonly constant: number | undefined;
  readonly meanReversion: number;
  readonly volatility: number;
  /** 0 when the volatility is. */
  readonly correlation: number;
  discount(t: number): number;
}

export function gaussianRates(rates: SpreadRates): GaussianRates {
  if (rates.type === "constant") {
    const { rate } = rates;
    requireNumber("rates.rate", rate);
    return { constant: rate, meanReversion: 0, volatility: 0, correlation: 0, discount: (t) => Math.exp(-rate * t) };
  }
  const { type, meanReversion, volatility, correlation = 0, discount } = rates;
  if (type !== "vasicek") throw new ArgumentError("rates.type", `must be constant or vasicek, got ${type}`);
  requireNumber("rates.meanReversion", meanReversion, 0);
  requireNumber("rates.volatility", volatility, 0);
  requireNumber("rates.correlation", correlation, -1, 1);
  return { constant: undefined, meanReversion, volatility, correlation: volatility > 0 ? correlation : 0, discount };
}

export function discountTo(rates: GaussianRates, expiry: number): number {
  const discount = rates.discount(expiry);
  if (discount > 1e-150 && discount < 1e150) return discount;
  throw new NumericalError(
    `the rates give the discount factor ${discount} at ${expiry} years, which is too extreme to price with; are they decimals?`,
  );
}

/** R = σ² ∫₀ᵀ B(a, t)² dt: what the bond adds to the variance of the forward spread. */
export function bondVariance({ meanReversion: a, volatility }: GaussianRates, expiry: number): number {
  return volatility === 0 ? 0 : 2 * volatility * volatility * decayConvolution([0, 0, a, 2 * a], expiry);
}

export function forwardRate(rates: GaussianRates, expiry: number): number {
  return rates.constant ?? -slope((t) => Math.log(rates.discount(t)), expiry);
}

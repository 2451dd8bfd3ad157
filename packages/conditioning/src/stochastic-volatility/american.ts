import { ArgumentError, type ExercisePremium, exercisePremium, type SecondState } from "@x/solvers";
import { meanRange } from "./forward-measure.js";
import type { LognormalVolatility, VanillaOption } from "./model.js";
import { driverDeviation } from "./moments.js";
import { lognormalVolatilityPrice, type VolatilityPrice } from "./true-price.js";

export interface AmericanVolatilityPrice extends VolatilityPrice {
  readonly european: number;
  /** The first two derivatives by the spot, from the same grid. */
  greeks(): { readonly delta: number; readonly gamma: number };
}

/** Per unit of spot: two state variables are not refined past this, whatever the tolerance. */
const PLANE_ACCURACY: number = 1e-6;
/** Standard deviations that the grid spans each way: of the log price at a high volatility, and of V. */
const PRICE_REACH: number = 6;
const DRIVER_REACH: number = 4.5;
const HIGH_DRIVER: number = 1.5;
const WIDEST_REACH: number = 25;
/**
 * Past this total variance the price is lost at once, so more would only make coarse grids unstable. They bear less
 * with the asset as numeraire, where V itself may explode.
 */
const HIGHEST_VARIANCE: number = 1000;
const HIGHEST_VARIANCE_IN_ASSET: number = 200;
const STILL: number = 1e-9;
const SPOT_STEP: number = 1e-2;

/** With the asset as numeraire, the price is that of cash in units of it, and V drifts with the correlation. */
function driverState(model: LognormalVolatility, expiry: number, inAsset: boolean): SecondState {
  const { volatility, volOfLogVariance, meanReversion, correlation, drift = 0 } = model;
  const deviation = driverDeviation(model, expiry);
  const variance = (v: number): number =>
    Math.min(
      volatility * volatility * Math.exp(volOfLogVariance * v),
      (inAsset ? HIGHEST_VARIANCE_IN_ASSET : HIGHEST_VARIANCE) / expiry,
    );
  const focus = Math.min(1.5 * deviation, 2 / volOfLogVariance);
  const [below, above] = meanRange(model, expiry).map((shift) =>
    Math.asinh((DRIVER_REACH * deviation + shift) / focus),
  );
  return {
    grid: (s: number): number => focus * Math.sinh((below + above) * s - below),
    today: below / (below + above),
    xDrift: (v: number): number => -variance(v) / 2,
    xVariance: variance,
    yDrift: (v: number): number => (inAsset ? correlation * Math.sqrt(variance(v)) : 0) + drift - meanReversion * v,
    yVariance: (): number => 1,
    covariance: (v: number): number => (inAsset ? -correlation : correlation) * Math.sqrt(variance(v)),
  };
}

/**
 * Per unit of spot, with its derivatives by the log price. A call is solved as a put on cash in units of the asset,
 * whose payoff is bounded: on a grid, an unbounded one would turn the martingale defect into an error.
 */
function premiumOf(model: LognormalVolatility, option: VanillaOption, tolerance: number): ExercisePremium {
  const { riskFreeRate, volatility, volOfLogVariance } = model;
  const { expiry } = option;
  const [sign, strike] = [option.right === "call" ? 1 : -1, option.strike / model.spot];
  const none = { value: 0, slope: 0, curvature: 0, isExercised: false, points: 0 };
  // Early exercise gains no more than the interest on the strike, so nothing for a call unless the rate is negative.
  const interest = Math.max(sign * strike * Math.expm1(-riskFreeRate * expiry), 0);
  if (interest <= 1e-3 * tolerance) return { ...none, error: interest };
  const deviation = volatility * Math.sqrt(expiry);
  const driver = HIGH_DRIVER * driverDeviation(model, expiry) + meanRange(model, expiry)[1];
  const high = deviation * Math.exp((volOfLogVariance * driver) / 2);
  if (high < STILL) return { ...none, error: PRICE_REACH * high };
  const side = PRICE_REACH * high;
  const inAsset = sign > 0;
  const [unit, discounted] = [(): number => 1, (t: number): number => strike * Math.exp(-riskFreeRate * t)];
  const right = {
    sign: -1,
    expiry,
    asset: inAsset ? discounted : unit,
    cash: inAsset ? unit : discounted,
    reach: [Math.min(side + (high * high) / 2, WIDEST_REACH), Math.min(side, WIDEST_REACH)] as const,
    // Where the rate outweighs the volatility, the value bends within variance/rate of the exercise boundary.
    focus: Math.min(deviation, (volatility * volatility) / Math.abs(riskFreeRate), 1),
  };
  const variance = volatility * volatility;
  const found =
    volOfLogVariance === 0
      ? exercisePremium(right, { drift: () => -variance / 2, variance }, tolerance)
      : exercisePremium(right, driverState(model, expiry, inAsset), Math.max(tolerance, PLANE_ACCURACY));
  const { value, slope, curvature } = found;
  const capped = { ...found, value: Math.min(value, interest), error: Math.min(found.error, interest) };
  return inAsset ? { ...capped, slope: value - slope, curvature: value - 2 * slope + curvature } : capped;
}

/**
 * An American option under lognormal volatility: the European price, and the premium for early exercise from finite
 * differences in the log price and V. A call's holder can exercise at ever higher prices, and so keeps the martingale
 * defect that a European call loses, whatever the rate.
 * @example americanVolatilityPrice(model, { right: "put", expiry: 1, strike: 1 }, 1e-5).value
 */
export function americanVolatilityPrice(
  model: LognormalVolatility,
  option: VanillaOption,
  tolerance: number = 1e-8,
): AmericanVolatilityPrice {
  const { spot } = model;
  if (model.stochasticRate) throw new ArgumentError("stochasticRate", "must be left out for an American option");
  const sign = option.right === "call" ? 1 : -1;
  const european = lognormalVolatilityPrice(model, option, tolerance);
  const premium = premiumOf(model, option, tolerance);
  const held = ({ value, martingaleDefect }: VolatilityPrice, at: number): number =>
    value + (sign > 0 ? at * martingaleDefect : 0);
  const payoff = sign * (spot - option.strike);
  const exercised = premium.isExercised && payoff >= held(european, spot) - european.error;
  const value = exercised ? payoff : Math.max(payoff, held(european, spot) + spot * Math.max(premium.value, 0));
  const error = exercised ? 4 * Number.EPSILON * (spot + payoff) : european.error + spot * premium.error;

  function greeks(): { delta: number; gamma: number } {
    if (payoff > 0 && value === payoff) return { delta: sign, gamma: 0 };
    const step = SPOT_STEP * spot * Math.max(1e-3, Math.min(1, model.volatility * Math.sqrt(option.expiry)));
    const [down, middle, up] = [spot - step, spot, spot + step].map((at) =>
      held(lognormalVolatilityPrice({ ...model, spot: at }, option, 1e-10), at),
    );
    return {
      delta: (up - down) / (2 * step) + premium.slope,
      gamma: (up - 2 * middle + down) / (step * step) + (premium.curvature - premium.slope) / spot,
    };
  }

  return { ...european, value, error, converged: error <= spot * tolerance, european: european.value, greeks };
}

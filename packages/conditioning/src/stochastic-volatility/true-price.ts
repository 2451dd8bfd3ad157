import { type ComplexFunction, type ComplexSlot, type Integral, integrate } from "@x/quadrature";
import { complexSlot, invertOption } from "@x/quadrature/internal";
import { type Limit, NumericalError } from "@x/solvers";
import { decayIntegral } from "@x/special-fns";
import { blackFormula } from "@x/special-fns/internal";
import { assetDiscount, forwardMeasure, meanRange } from "./forward-measure.js";
import { lewisIntegral } from "./lewis.js";
import { type LognormalVolatility, requireLognormalVolatility, type VanillaOption } from "./model.js";
import { driverDeviation, momentSolver } from "./moments.js";

export interface VolatilityPrice extends Limit {
  /** The share of the spot that the expected discounted price has lost. Call − put = spot·(1 − defect) − discounted strike. */
  readonly martingaleDefect: number;
}

/**
 * Near perfect correlation the transform dies slowly, and the estimates of the error are too kind. The solver then
 * aims ten times lower, though not below this, and adds `DELICATE_MARGIN` times that aim to its error. Both factors
 * are empirical.
 */
const FINEST_DELICATE: number = 1e-9;
const DELICATE_MARGIN: number = 5;
/** Standard deviations beyond which a normal law has a mass of 1e-19. */
const REMOTE: number = 9;
const DEFECT_STEPS: number = 48;
/** Rounding in the finest grids keeps a moment from being known better. */
const FINEST_MOMENT: number = 1e-12;
/** The share of the tolerance left for the error in time, which extrapolation in the spacing does not see. */
const TIME_SHARE: number = 0.1;

/**
 * With positive correlation the discounted price is only a local martingale. The share of the spot that it loses by
 * `expiry` is the chance that V explodes under the measure whose numeraire is the asset.
 */
export function martingaleDefect(given: LognormalVolatility, expiry: number, tolerance: number = 1e-8): Integral {
  // Under that measure the rate plays no part.
  const model = { ...given, stochasticRate: undefined };
  const q = model.volOfLogVariance / 2;
  const push = model.correlation * model.volatility * q * expiry;
  if (!(push * Math.exp(q * (8 * driverDeviation(model, expiry) + meanRange(model, expiry)[1])) > 1))
    return { value: 0, error: 0 };
  const mean: ComplexSlot = complexSlot();
  const top = Math.max(1, Math.log(1e10 / push)) / q;
  const error = momentSolver(model, expiry, top, DEFECT_STEPS)(1, 0, Math.max(FINEST_MOMENT, tolerance / 10), mean);
  return { value: Math.min(1, Math.max(0, 1 - mean.re)), error };
}

/** Eight steps of order 7 reach 1e-9. A drift, or a correlation near ±1, takes the spectrum off the real axis and needs more. */
function stepsInTime(model: LognormalVolatility, expiry: number, tolerance: number): number {
  const carried = Math.max(...meanRange(model, expiry)) / driverDeviation(model, expiry);
  const base = (Math.abs(model.correlation) > 0.9 ? 16 : 8) + 4 * carried;
  return Math.ceil(base * Math.min(4, Math.max(0.5, (1e-8 / tolerance) ** (1 / 7))));
}

/**
 * Whether the strike lies so far off that the option has no time value to rounding. V stays under 9 standard
 * deviations, whichever the numeraire, and even that volatility leaves the strike 9 of the price's away.
 */
function isRemote(model: LognormalVolatility, expiry: number, strike: number): boolean {
  const driver = driverDeviation(model, expiry);
  const highest =
    model.volatility * Math.exp((model.volOfLogVariance * (REMOTE * driver + meanRange(model, expiry)[1])) / 2);
  const deviation = highest * Math.sqrt(expiry) + Math.sqrt(forwardMeasure(model, expiry).bondVariance);
  const push = highest * decayIntegral(model.meanReversion, expiry);
  return push < driver / 2 && Math.abs(Math.log(strike)) > deviation * (REMOTE + deviation);
}

/** The variance of the log forward price if V kept to its mean. */
function medianVariance(model: LognormalVolatility, expiry: number): number {
  const { mean, withAsset, bondVolatility, bondVariance } = forwardMeasure(model, expiry);
  if (!(model.drift || bondVariance)) return model.volatility ** 2 * expiry;
  const rate = (t: number): number => {
    const volatility = model.volatility * Math.exp((model.volOfLogVariance * mean(t)) / 2);
    return volatility * (volatility + 2 * withAsset * bondVolatility(t));
  };
  return Math.max(integrate(rate, 0, expiry, { tolerance: 0 }).value + bondVariance, 0);
}

/** The put less Black's put, per unit of spot. The put's payoff is bounded, so the defect does not touch it. */
function putCorrection(
  model: LognormalVolatility,
  expiry: number,
  strike: number,
  variance: number,
  tolerance: number,
): Integral {
  const deviation = driverDeviation(model, expiry);
  const solve = momentSolver(
    model,
    expiry,
    (model.correlation > 0 ? 7.5 : 6.5) * deviation,
    stepsInTime(model, expiry, tolerance),
  );
  // Moments just outside [0, 1] are infinite, and matter as much as high volatility is likely. A defect is a pole.
  const explosive = model.correlation > 0 ? 2.5 : 1.5;
  const scale = Math.max(0.5, 2 / (Math.sqrt(variance) * Math.exp(explosive * model.volOfLogVariance * deviation)));
  let [errorSum, count, span] = [0, 0, 0];
  const logMoment: ComplexFunction = (_re, u, out) => {
    const weight = (Math.sqrt(strike) * Math.hypot(u, scale)) / (Math.PI * (u * u + 0.25));
    errorSum += weight * solve(0.5, u, Math.max(FINEST_MOMENT, tolerance / (3 * weight)), out);
    [out.re, out.im] = [Math.log(Math.hypot(out.re, out.im)), Math.atan2(out.im, out.re)];
    span = Math.max(span, Math.asinh(u / scale));
    count++;
  };
  const k = Math.log(strike);
  const typical = Math.max(model.volatility, Math.sqrt(variance / expiry));
  const leverage = Math.abs(model.correlation) * typical * Math.min(2 / model.volOfLogVariance, 2 * deviation);
  const settings = { scale, tolerance: tolerance / 10, finestStep: 1 / 512, turning: Math.abs(k) + leverage };
  const [{ value, error }] = invertOption({ logMoment, controlVariance: variance }, [k], (f) =>
    lewisIntegral(f, settings),
  );
  // The steps in time miss a share of the moments, and so of the time value, which is about a standard deviation.
  const inTime =
    TIME_SHARE * tolerance * Math.min(1, Math.sqrt(variance) * Math.exp((model.volOfLogVariance * deviation) / 4));
  return { value, error: error + (errorSum * span) / count + inTime };
}

/**
 * The true price of a European option under lognormal volatility, within `tolerance` per unit of spot: finite
 * differences for the transform of the log price, then Fourier inversion. A call is its expected discounted payoff.
 * @example
 * const model = { spot: 1, riskFreeRate: 0.04, volatility: 0.2, volOfLogVariance: 1, meanReversion: 0.5, correlation: -0.5 };
 * lognormalVolatilityPrice(model, { right: "call", expiry: 1, strike: 1 }).value // 0.10443739
 */
export function lognormalVolatilityPrice(
  model: LognormalVolatility,
  option: VanillaOption,
  tolerance: number = 1e-8,
): VolatilityPrice {
  requireLognormalVolatility(model, option);
  const { spot } = model;
  const { expiry } = option;
  const strike = (option.strike * assetDiscount(model, expiry)) / spot;
  const variance = medianVariance(model, expiry);
  const lognormal =
    model.volOfLogVariance === 0 || model.volatility ** 2 * expiry < 1e-40 || expiry < 1e-40 || strike <= 0;
  const delicate = Math.abs(model.correlation) > 0.97;
  const aim = delicate ? Math.max(tolerance / 10, FINEST_DELICATE) : tolerance;
  const exact = lognormal || isRemote(model, expiry, strike);
  const correction = exact ? { value: 0, error: 0 } : putCorrection(model, expiry, strike, variance, aim);
  const margin = delicate && !exact ? DELICATE_MARGIN * aim : 0;
  const defect = martingaleDefect(model, expiry, tolerance);
  const forward = 1 - defect.value;
  const putValue = Math.min(
    Math.max(strike, 0),
    Math.max(blackFormula(-1, 1, strike, variance) + correction.value, strike - forward, 0),
  );
  const isCall = option.right === "call";
  const value = isCall ? Math.max(0, putValue + forward - strike) : putValue;
  const error = correction.error + margin + (isCall ? defect.error : 0) + 4 * Number.EPSILON * (1 + Math.abs(strike));
  if (!Number.isFinite(value + error))
    throw new NumericalError("the transform of the log price overflows with these parameters");
  return { value: spot * value, error: spot * error, converged: error <= tolerance, martingaleDefect: defect.value };
}

import type { ComplexFunction, ComplexSlot, Integral } from "@x/quadrature";
import { chooseContour, complexSlot, type LawShape } from "@x/quadrature/internal";
import { ArgumentError } from "@x/solvers";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import type { SpreadOption, SpreadValuation } from "../spread/option.js";
import { bondVariance, discountTo } from "../spread/rates.js";
import { slopeRule } from "../spread/slope.js";
import { isSteady, type VarianceProcess } from "../variance/process.js";
import { logSeriesArgument } from "../variance/three-halves-transform.js";
import { hasMoment, transformNoise, varianceTransform } from "../variance/transform.js";
import { isLognormal, lognormalValuation, steadyTotalVariance } from "./closed-form.js";
import { type Inversion, invert, invertSlopes, type MomentSlopes, type Sensitivities } from "./inversion.js";
import { type Exchange, exchangeOf, type SpreadSv } from "./model.js";

/** Past this argument the 3/2 series is too long to sum. */
const LONGEST_SERIES: number = 1e7;
const TILT: number = 0.2;
/** Standard deviations from the money at which the strike, not the transform's tail, decides which way to bend. */
const FAR_STRIKE: number = 4;
const STEP: number = 0.15;
const HALVINGS: number = 7;
const LEAST_VARIANCE: number = 1e-30;

function logMomentOf(model: SpreadSv, expiry: number): ComplexFunction {
  const { variance, rates } = model;
  const steady = isSteady(variance) || expiry === 0;
  const half = (steady ? steadyTotalVariance(model, expiry) : bondVariance(rates, expiry)) / 2;
  const transform = steady ? undefined : varianceTransform(variance, expiry);
  const leverage = variance.correlation * variance.volatility;
  return (re, im, out) => {
    const twiceQRe = re * (re - 1) - im * im;
    const twiceQIm = im * (2 * re - 1);
    if (transform) transform(0.5 * twiceQRe, 0.5 * twiceQIm, leverage * re, leverage * im, out);
    else out.re = out.im = 0;
    out.re += half * twiceQRe;
    out.im += half * twiceQIm;
  };
}

function seriesCanBeSummed(variance: VarianceProcess, expiry: number): boolean {
  return logSeriesArgument(variance, expiry) <= Math.log(LONGEST_SERIES) && variance.volatility > LEAST_VARIANCE;
}

/** Whether the moments have a closed form. */
export function hasTransform({ variance, rates }: SpreadSv, expiry: number): boolean {
  if (isSteady(variance)) return true;
  if (variance.type === "gaussian" || rates.correlation !== 0) return false;
  return variance.type === "cir" || seriesCanBeSummed(variance, expiry);
}

/** What decides the bend: the strike if it is far off, and otherwise the far field of the transform, which only CIR has. */
function shapeOf({ variance }: SpreadSv, expiry: number, k: number, deviation: number): LawShape {
  const { type, initial, meanReversion, longRun, volatility, correlation } = variance;
  const far = Math.abs(k) > FAR_STRIKE * deviation;
  const drift = far || type !== "cir" ? 0 : (-correlation * (initial + meanReversion * longRun * expiry)) / volatility;
  return { mean: 0, deviation, drift, damping: 0, steepestTilt: far || type === "cir" ? TILT : 0, secondaryPeaks: [] };
}

/** The share of √(asset·cash) that rounding in ln M costs: it acts as a change of the variance. */
function roundingShare({ variance }: SpreadSv, expiry: number, deviation: number): number {
  return transformNoise(variance, expiry) * (1 + 2 / deviation);
}

function inversionOf(model: SpreadSv, { expiry, asset, cash }: Exchange, tolerance: number): Inversion {
  const logMoment = logMomentOf(model, expiry);
  const slot: ComplexSlot = complexSlot();
  logMoment(0.5, 0, slot);
  // This variance makes the integrand vanish at the crossing.
  const controlVariance = Math.max(-8 * slot.re, LEAST_VARIANCE);
  const deviation = Math.sqrt(controlVariance);
  const k = Math.log(cash / asset);
  const noise = roundingShare(model, expiry, deviation) * Math.sqrt(asset * cash);
  const relative = Math.max(Math.min(tolerance / 2, 2e-7 * asset), 1e-15 * asset, noise) / asset;
  return {
    logMoment,
    controlVariance,
    contour: chooseContour(shapeOf(model, expiry, k, deviation), k),
    settings: { step: STEP, tolerance: relative, halvings: HALVINGS },
  };
}

function hasConverged({ error }: Integral, { cash, asset }: Exchange, { settings }: Inversion): boolean {
  return error <= 2 * asset * settings.tolerance + 1e-13 * (asset + cash);
}

/** Inverts on the expected contour, and then on others if its integrand turns out to grow or to oscillate. */
function bestInversion(
  model: SpreadSv,
  exchange: Exchange,
  tolerance: number,
): { inversion: Inversion; integral: Integral } {
  const first = inversionOf(model, exchange, tolerance);
  let best = { inversion: first, integral: invert(exchange, first) };
  if (hasConverged(best.integral, exchange, first)) return best;
  for (const tilt of [0, TILT, -TILT]) {
    if (tilt === first.contour.tilt) continue;
    const inversion = { ...first, contour: { ...first.contour, tilt } };
    const integral = invert(exchange, inversion);
    if (integral.error < best.integral.error || Number.isNaN(best.integral.error)) best = { inversion, integral };
    if (hasConverged(best.integral, exchange, first)) break;
  }
  return best;
}

export function fourierValuation(model: SpreadSv, exchange: Exchange, tolerance: number): SpreadValuation {
  const { inversion, integral } = bestInversion(model, exchange, tolerance);
  const { asset, cash, expiry } = exchange;
  const totalVariance = inversion.controlVariance;
  const noise = roundingShare(model, expiry, Math.sqrt(totalVariance)) * Math.sqrt(asset * cash);
  return { price: integral.value, error: integral.error + noise, method: "fourier", details: { totalVariance } };
}

/** The slopes of ln M by differences. Its imaginary part is known only up to 2π. */
function momentSlopes(model: SpreadSv, expiry: number): MomentSlopes {
  const here = logMomentOf(model, expiry);
  const byVolatility = slopeRule(Math.sqrt(model.variance.initial)).map(({ at, weight }) => ({
    weight,
    moment: logMomentOf({ ...model, variance: { ...model.variance, initial: at * at } }, expiry),
  }));
  const byExpiry = slopeRule(expiry).map(({ at, weight }) => ({ weight, moment: logMomentOf(model, at) }));
  const centre: ComplexSlot = complexSlot();
  const moved: ComplexSlot = complexSlot();
  const difference = (rule: typeof byExpiry, re: number, im: number, out: ComplexSlot): void => {
    out.re = out.im = 0;
    for (const { weight, moment } of rule) {
      moment(re, im, moved);
      const turn = moved.im - centre.im;
      out.re += weight * (moved.re - centre.re);
      out.im += weight * (turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI)));
    }
  };
  return (re, im, first, second) => {
    here(re, im, centre);
    difference(byVolatility, re, im, first);
    difference(byExpiry, re, im, second);
  };
}

export function fourierSensitivities(model: SpreadSv, exchange: Exchange): Sensitivities {
  const { inversion } = bestInversion(model, exchange, 1e-11 * exchange.asset);
  return invertSlopes(exchange, inversion, momentSlopes(model, exchange.expiry));
}

function requireTransform({ variance, rates }: SpreadSv, expiry: number): void {
  if (variance.type === "gaussian")
    throw new ArgumentError(
      "variance.type",
      "must be constant, cir or three-halves for fourier, got gaussian; pde prices it",
    );
  if (rates.correlation !== 0)
    throw new ArgumentError(
      "rates.correlation",
      `must be 0 for fourier under stochastic variance, got ${rates.correlation}; pde prices it`,
    );
  if (variance.type === "three-halves" && !seriesCanBeSummed(variance, expiry))
    throw new ArgumentError(
      "variance.volatility",
      `is too small for fourier at this expiry, as the 3/2 series would be too long, got ${variance.volatility}; pde prices it`,
    );
}

/**
 * Inverts the closed-form moments of the spread: for constant variance, and for `cir` and `three-halves` with
 * uncorrelated rates.
 * @example spreadFourier(model, { right: "call", expiry: 1, strike: 0.022 }).price
 */
export function spreadFourier(
  model: SpreadSv,
  option: SpreadOption,
  tolerance: number = DEFAULT_TOLERANCE,
): SpreadValuation {
  const exchange = exchangeOf(model, option);
  const constant = model.variance.type === "constant";
  if (constant ? exchange.expiry * exchange.cash === 0 : isLognormal(model, exchange))
    return lognormalValuation(model, exchange);
  if (!constant) requireTransform(model, exchange.expiry);
  return fourierValuation(model, exchange, tolerance);
}

/** The law of the spread at an expiry, under that expiry's forward measure. */
export interface SpreadTransform {
  readonly discount: number;
  readonly forward: number;
  /** Writes ln E[(S/forward)^z] to `out`, for z = re + i·im. False means that it is infinite at this real z. */
  logMoment(re: number, im: number, out: ComplexSlot): boolean;
}

/**
 * The moments of the spread, where they have a closed form.
 * @example spreadTransform(model, 1)?.logMoment(2, 0, out)
 */
export function spreadTransform(model: SpreadSv, expiry: number): SpreadTransform | undefined {
  if (!hasTransform(model, expiry)) return undefined;
  const discount = discountTo(model.rates, expiry);
  const moment = logMomentOf(model, expiry);
  const steady = isSteady(model.variance);
  return {
    discount,
    forward: model.spread / discount,
    logMoment(re: number, im: number, out: ComplexSlot): boolean {
      if (im === 0 && !steady && !hasMoment(model.variance, expiry, re)) return false;
      moment(re, im, out);
      return true;
    },
  };
}

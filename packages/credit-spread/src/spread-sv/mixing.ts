// The thesis's two methods: Black's formula averaged over the law of the integrated variance.
import { integrate } from "@x/quadrature";
import { ArgumentError, NumericalError } from "@x/solvers";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { decayIntegral, normalCdf } from "@x/special-fns";
import { blackFormula } from "@x/special-fns/internal";
import type { SpreadOption, SpreadValuation } from "../spread/option.js";
import { bondVariance } from "../spread/rates.js";
import { type IntegratedLaw, integratedLaw } from "../variance/density.js";
import { exchangeOf, type SpreadSv, withModelWarnings } from "./model.js";
import { spreadPrice } from "./price.js";

const NEGLIGIBLE_MASS: number = 1e-11;
const MOST_NODES_EACH_WAY: number = 400;
const MASS_TOLERANCE: number = 1e-5;
const NORMAL_REACH: number = 8.5;

/** The mean of value(max(I, 0)) for a normal I. Black's formula is smooth in √I, not in I. */
function normalMean({ mean, deviation, density }: IntegratedLaw, value: (integral: number) => number): number {
  if (deviation <= 1e-7 * mean) return value(mean);
  const [from, to] = [-1, 1].map((side) => Math.sqrt(Math.max(mean + side * NORMAL_REACH * deviation, 0)));
  const floor = value(mean);
  const excess = integrate((root) => 2 * root * density(root * root) * (value(root * root) - floor), from, to, {
    tolerance: 1e-14,
    breaks: [Math.sqrt(mean)],
  });
  return floor + excess.value + normalCdf(-mean / deviation) * (value(0) - floor);
}

/** The trapezoid rule in ln I, outward from the mean. Dividing by the mass found cancels most of the inversion's bias. */
function invertedMean({ mean, deviation, density }: IntegratedLaw, value: (integral: number) => number): number {
  const step = Math.min(deviation / mean, 0.5) / 3;
  let [total, sum] = [0, 0];
  for (const direction of [1, -1]) {
    for (let k = direction > 0 ? 0 : 1; k < MOST_NODES_EACH_WAY; k++) {
      const integral = mean * Math.exp(direction * k * step);
      const mass = density(integral) * integral * step;
      total += mass;
      sum += mass * value(integral);
      if (!(mass > NEGLIGIBLE_MASS)) break;
    }
  }
  if (Math.abs(total - 1) < MASS_TOLERANCE) return sum / total;
  throw new NumericalError(
    `the inverted density of the average variance has a mass of ${total}, not 1; auto prices it`,
  );
}

function requireZero(field: string, value: number, method: string): void {
  if (value !== 0) throw new ArgumentError(field, `must be 0 for ${method}, got ${value}; auto prices any correlation`);
}

/** With no correlation to rates the proxy is the variance itself, so this serves both methods. */
function mixed(
  model: SpreadSv,
  option: SpreadOption,
  tolerance: number,
  method: "laplace-density" | "variance-proxy",
): SpreadValuation {
  const { variance, rates } = model;
  requireZero("variance.correlation", variance.volatility === 0 ? 0 : variance.correlation, method);
  const { sign, expiry, asset, cash } = exchangeOf(model, option);
  const loading = rates.correlation * rates.volatility * decayIntegral(rates.meanReversion, expiry);
  const initial = loading === 0 ? variance.initial : (Math.sqrt(variance.initial) + loading) ** 2;
  const rest = (1 - rates.correlation ** 2) * bondVariance(rates, expiry);
  const law = integratedLaw({ ...variance, initial }, expiry);
  const price = (law.isNormal ? normalMean : invertedMean)(law, (integral) =>
    blackFormula(sign, asset, cash, integral + rest),
  );
  const truth = spreadPrice(model, option, tolerance / 2);
  const error = Math.abs(price - truth.price) + truth.error;
  return withModelWarnings(model, expiry, { price, error, method });
}

/**
 * Black's formula averaged over the density of the average variance, for a spread that is correlated with nothing.
 * It is exact but for `gaussian` variance, where it floors the integral of v at zero, not v itself.
 * @example spreadLaplaceDensity(model, { right: "call", expiry: 1, strike: 0.022 }).price
 */
export function spreadLaplaceDensity(
  model: SpreadSv,
  option: SpreadOption,
  tolerance: number = DEFAULT_TOLERANCE,
): SpreadValuation {
  requireZero("rates.correlation", model.rates.correlation, "laplace-density");
  return mixed(model, option, tolerance, "laplace-density");
}

/**
 * The thesis's approximation for correlated rates, which moves their effect into today's variance. `error` is its
 * distance from the true price.
 * @example spreadVarianceProxy(model, { right: "call", expiry: 1, strike: 0.022 }).error
 */
export function spreadVarianceProxy(
  model: SpreadSv,
  option: SpreadOption,
  tolerance: number = DEFAULT_TOLERANCE,
): SpreadValuation {
  return mixed(model, option, tolerance, "variance-proxy");
}

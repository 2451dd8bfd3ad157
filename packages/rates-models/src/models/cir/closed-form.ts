import { dot } from "@x/solvers/internal";
import { decayIntegral, noncentralChiSquare, type Tails } from "@x/special-fns";
import { type CashflowOption, ROUNDING, signOf } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { affinePayments, exercisePayoff, exerciseRate } from "../../families/affine/exercise.js";
import { allRoots, type ExponentialSum, type Shape, shapeOf } from "../../math/exponential-sum.js";
import type { Cir } from "./model.js";

/** The chi-square sums run over thousands of terms, which costs a digit or two. */
const SUM_ROUNDING: number = 16 * ROUNDING;

interface RateLaw {
  /** The tails of r at expiry about x, under the forward measure of the bond that is worth exp(c − a·r) then. */
  tails(x: number, a: number): Tails;
  /** A rate beyond which no measure has any mass that counts. */
  readonly highest: number;
}

/** 2(q + a)·r is noncentral chi-square. */
function rateLaw({ rate, meanReversion: alpha, longRunRate, volatility }: Cir, expiry: number): RateLaw {
  const variance = volatility * volatility;
  const h = Math.sqrt(alpha * alpha + 2 * variance);
  const [kept, span] = [Math.exp(-h * expiry), decayIntegral(h, expiry)];
  const degrees = (4 * alpha * longRunRate) / variance;
  const q = ((2 * kept) / span + alpha + h) / variance;
  const shift = (8 * rate * kept) / (variance * span) ** 2;
  const mean = (degrees + shift / q) / (2 * q);
  return {
    highest: (Math.sqrt(mean) + 10 / Math.sqrt(q)) ** 2,
    tails(x: number, a: number): Tails {
      // With a tiny volatility or expiry, x less each mean has few digits; a shared x − mean keeps their errors equal.
      const drop = (a / (2 * q * (q + a))) * (degrees + (shift * (2 * q + a)) / (q * (q + a)));
      return noncentralChiSquare(2 * (q + a) * x, degrees, shift / (q + a), 2 * (q + a) * (x - mean + drop));
    },
  };
}

/** The chance that the option is exercised, under the measure of the bond that is worth exp(c − a·r) at the expiry. */
function chanceOf(model: Cir, option: CashflowOption, payoff: ExponentialSum, shape: Shape): (a: number) => number {
  const [law, sign] = [rateLaw(model, option.expiry), signOf(option)];
  if (shape !== "mixed") {
    const [rate, side] = [exerciseRate(payoff, shape), (shape === "rising") === sign > 0 ? "lower" : "upper"] as const;
    return (a) => law.tails(rate, a)[side];
  }
  const { roots, startsPositive } = allRoots(payoff, -law.highest, 0);
  const atFirst = startsPositive === sign > 0;
  return (a) =>
    roots.reduce(
      (sum, root, k) => sum + (atFirst === (k % 2 === 0) ? -1 : 1) * law.tails(-root, a).lower,
      Number(atFirst),
    );
}

/**
 * The price of an option by Jamshidian's decomposition into noncentral chi-square probabilities; amounts of any sign.
 * `withSensitivities` returns those too.
 */
export function cirClosedForm(model: Cir, option: CashflowOption, withSensitivities: boolean = false): Valuation {
  const payments = affinePayments(model, option);
  const { a, values, discount, parity, size } = payments;
  const sign = signOf(option);
  const payoff = exercisePayoff(payments, option.strike, 0);
  const shape = shapeOf(payoff);
  const certain = shape === "one-signed" || model.rateVariance(option.expiry) < 1e-36;
  const chances = [0, ...a].map(certain ? () => Number(sign * parity > 0) : chanceOf(model, option, payoff, shape));
  const price = Math.max(sign * dot([-option.strike * discount, ...values], chances), 0);
  const valuation = { price, error: (certain ? ROUNDING : SUM_ROUNDING) * size };
  const complete = withSensitivities === true && a.length === option.cashflows.length;
  return complete ? { ...valuation, sensitivities: { probabilities: [chances], error: 1e-12 } } : valuation;
}

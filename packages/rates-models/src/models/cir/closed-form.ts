import { decayIntegral, noncentralChiSquare, type Tails } from "@x/special-fns";
import { type CashflowOption, ROUNDING, signOf } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { affinePayments, exercisePayoff, exerciseRate } from "../../families/affine/exercise.js";
import { allRoots, shapeOf } from "../../math/exponential-sum.js";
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

/** The price of an option by Jamshidian's decomposition into noncentral chi-square probabilities; amounts of any sign. */
export function cirClosedForm(model: Cir, option: CashflowOption): Valuation {
  const payments = affinePayments(model, option);
  const { a, values, discount, parity, size } = payments;
  const sign = signOf(option);
  const payoff = exercisePayoff(payments, option.strike, 0);
  const shape = shapeOf(payoff);
  if (shape === "one-signed" || model.rateVariance(option.expiry) < 1e-36)
    return { price: Math.max(sign * parity, 0), error: ROUNDING * size };
  const law = rateLaw(model, option.expiry);
  /** Today's value of the payoff on one side of the rate x. */
  const partial = (x: number, side: keyof Tails): number =>
    values.reduce(
      (sum, value, i) => sum + value * law.tails(x, a[i])[side],
      -option.strike * discount * law.tails(x, 0)[side],
    );
  let value: number;
  if (shape === "mixed") {
    const { roots, startsPositive } = allRoots(payoff, -law.highest, 0);
    let exercised = startsPositive === sign > 0;
    value = exercised ? parity : 0;
    for (const root of roots) {
      exercised = !exercised;
      value += (exercised ? 1 : -1) * partial(-root, "lower");
    }
  } else value = partial(exerciseRate(payoff, shape), (shape === "rising") === sign > 0 ? "lower" : "upper");
  return { price: Math.max(sign * value, 0), error: SUM_ROUNDING * size };
}

// Jamshidian's decomposition under CIR in double-double, with the noncentral chi-square law as its Poisson series.
import type { ModelSpec, PricingRequest } from "@x/pricers";
import { findRoot } from "@x/solvers";
import type { Route, Truth } from "../sweep.js";
import {
  exp,
  log,
  minus,
  negated,
  over,
  plus,
  product,
  type Real,
  ROOT_TWO_PI,
  sqrt,
  sum,
  times,
  truthOf,
  type Wide,
  wide,
} from "./arithmetic.js";
import { curveOf, paymentOptionOf } from "./claims.js";

type Cir = Extract<ModelSpec, { type: "cir" }>;

/** B₂ₖ/(2k(2k − 1)) of Stirling's series, which from 40 on leaves out less than 1e-25. */
const STIRLING: readonly Wide[] = [12, -360, 1260, -1680, 1188, over(-360_360, 691), 156].map((x) => over(1, x));
const STIRLING_FROM: number = 40;
/** The series has about 25 times the root of this many terms. */
const LARGEST_MEAN: number = 2e4;
/** Logarithms of terms as large as that mean cost four digits. */
const SERIES_ROUNDING: number = 1e-21;

function logFactorial(x: Wide): Wide {
  let [z, skipped] = [plus(x, 1), wide(1)];
  for (; z.high < STIRLING_FROM; z = plus(z, 1)) skipped = times(skipped, z);
  const tail = STIRLING.reduceRight((rest, term) => plus(term, over(rest, times(z, z))), wide(0));
  return sum([times(minus(z, 0.5), log(z)), negated(z), log(over(ROOT_TWO_PI, skipped)), over(tail, z)]);
}

/** yᵃ⁺ⁿ e⁻ʸ/(a + n)! for each n from `first` at which it is not negligible. */
function poissonTerms(y: Wide, a: Wide): { first: number; terms: Wide[] } {
  if (y.high <= 0) return { first: 0, terms: [wide(Number(a.high === 0))] };
  const spread = 11 * Math.sqrt(y.high);
  const first = Math.max(0, Math.floor(y.high - a.high - spread));
  const terms = [exp(minus(times(plus(a, first), log(y)), plus(y, logFactorial(plus(a, first)))))];
  for (let n = first + 1; n + a.high < y.high + spread + 45; n++)
    terms.push(over(times(terms[terms.length - 1], y), plus(a, n)));
  return { first, terms };
}

/** The chance that a gamma variable is below y, if its shape is a plus a Poisson count of the given mean. */
function below(y: Wide, a: Wide, mean: Wide): Wide {
  const [gamma, counts] = [poissonTerms(y, a), poissonTerms(mean, wide(0))];
  let [total, reached, j] = [wide(0), wide(0), 0];
  gamma.terms.forEach((term, n) => {
    for (; j < counts.terms.length && counts.first + j <= gamma.first + n; j++)
      reached = plus(reached, counts.terms[j]);
    total = plus(total, times(term, reached));
  });
  return total;
}

function cirOption(request: PricingRequest): Truth | undefined {
  const { rate, meanReversion: k, longRunRate, volatility } = request.model as Cir;
  const variance = times(volatility, volatility);
  const [h, shape] = [sqrt(plus(times(k, k), times(2, variance))), over(product(2, k, longRunRate), variance)];
  if (!(volatility > 1e-6 && shape.high < LARGEST_MEAN)) return undefined;
  const bond = (t: Real): { exposure: Wide; value: Wide } => {
    const kept = exp(product(-1, h, t));
    const scale = plus(times(plus(h, k), minus(1, kept)), product(2, h, kept));
    const exposure = over(times(2, minus(1, kept)), scale);
    const logLevel = times(shape, plus(log(over(times(2, h), scale)), product(0.5, minus(k, h), t)));
    return { exposure, value: exp(minus(logLevel, times(exposure, rate))) };
  };
  const option = paymentOptionOf(request.instrument, curveOf(request) ?? ((t) => bond(t).value));
  const kept = exp(product(-1, h, option.expiry));
  const reach = over(times(2, h), times(variance, minus(1, kept)));
  // Under the measure of a bond with the exposure b, (q + b)·r is gamma, with a Poisson count of mean pull/(q + b).
  const [q, pull] = [plus(times(reach, kept), over(plus(k, h), variance)), product(reach, reach, kept, rate)];
  if (!(pull.high / q.high < LARGEST_MEAN)) return undefined;
  const values = [negated(option.strike), ...option.values];
  const exposures = values.map((_, i) => bond(times(i, option.period)).exposure);
  const logMeans = exposures.map(
    ({ high: b }) => -shape.high * Math.log1p(b / q.high) - (pull.high * b) / (q.high * (q.high + b)),
  );
  const gain = (r: number): number =>
    values.reduce((total, { high }, i) => total + high * Math.exp(-exposures[i].high * r - logMeans[i]), 0);
  const highest = (Math.sqrt(shape.high + pull.high / q.high) + 9) ** 2 / q.high;
  const root = gain(0) <= 0 ? -1 : gain(highest) >= 0 ? highest : findRoot(gain, 0, highest);
  const chances = exposures.map((b) => (root < 0 ? 0 : below(times(plus(q, b), root), shape, over(pull, plus(q, b)))));
  const call = sum(values.map((value, i) => times(value, chances[i])));
  return truthOf(option.sign > 0 ? call : minus(call, sum(values)), SERIES_ROUNDING);
}

export const BY_EXACT_CIR: Route = { against: "double-double", truth: cirOption };

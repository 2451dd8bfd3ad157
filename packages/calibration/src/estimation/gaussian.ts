// dx = k (θ − x) dt + σ dW, whose steps are exactly normal.
import { decayIntegral } from "@x/special-fns";
import type { LogLikelihood } from "./likelihood.js";

/** Mean reversion, long-run level and volatility. */
export type Dynamics = readonly [number, number, number];

const GOLDEN: number = (Math.sqrt(5) - 1) / 2;

export function gaussianLikelihood(values: readonly number[], steps: readonly number[]): LogLikelihood {
  return ([k, level, volatility]) => {
    let sum = 0;
    for (let i = 0; i < steps.length; i++) {
      const variance = volatility ** 2 * decayIntegral(2 * k, steps[i]);
      const surprise = values[i + 1] - level - (values[i] - level) * Math.exp(-k * steps[i]);
      sum -= (Math.log(2 * Math.PI * variance) + surprise ** 2 / variance) / 2;
    }
    return sum;
  };
}

/** Given k, the likeliest level and volatility follow from a weighted regression. */
function likeliestGiven(k: number, values: readonly number[], steps: readonly number[]): Dynamics {
  let [pulls, products, squares] = [0, 0, 0];
  for (let i = 0; i < steps.length; i++) {
    const pull = -Math.expm1(-k * steps[i]);
    const weight = 1 / decayIntegral(2 * k, steps[i]);
    const move = values[i + 1] - values[i] + (values[i] - values[0]) * pull;
    pulls += weight * pull * pull;
    products += weight * pull * move;
    squares += weight * move * move;
  }
  return [k, values[0] + products / pulls, Math.sqrt((squares - products ** 2 / pulls) / steps.length)];
}

/** The likeliest dynamics with k from `least` to `most`: a scan of ln k, then a golden-section search. */
export function likeliestGaussian(
  values: readonly number[],
  steps: readonly number[],
  least: number,
  most: number,
): Dynamics {
  const likelihood = gaussianLikelihood(values, steps);
  const profile = (logK: number): number => likelihood(likeliestGiven(Math.exp(logK), values, steps));
  const spacing = Math.log(most / least) / 24;
  const heights = Array.from({ length: 25 }, (_, i) => profile(Math.log(least) + i * spacing));
  const peak = heights.indexOf(Math.max(...heights));
  let [low, high] = [Math.max(peak - 1, 0), Math.min(peak + 1, 24)].map((i) => Math.log(least) + i * spacing);
  while (high - low > 1e-7) {
    const reach = GOLDEN * (high - low);
    if (profile(high - reach) > profile(low + reach)) high = low + reach;
    else low = high - reach;
  }
  return likeliestGiven(Math.exp((low + high) / 2), values, steps);
}

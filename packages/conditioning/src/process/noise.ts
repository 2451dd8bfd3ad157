// A volatility that changes with time. The process keeps its largest one, and its state takes a share of the noise:
// dY = −meanReversion·Y dt + share(t) dW.

import type { VolatilityChange } from "@x/solvers";
import { type Stretch, stretchesOf } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";

/** The state's noise from one time until the next entry's, and the state's moments at that time. */
export interface NoiseStretch {
  readonly from: number;
  readonly share: number;
  /** Var Y(from). */
  readonly variance: number;
  /** Cov(Y(from), ∫ Y over [0, from]). */
  readonly withPast: number;
}

/** What the law of the state depends on. */
export interface StateLaw {
  readonly meanReversion: number;
  readonly start: "known" | "stationary";
  readonly noise?: readonly NoiseStretch[];
}

function varianceAfter({ share, variance }: NoiseStretch, a: number, length: number): number {
  return variance * Math.exp(-2 * a * length) + share * share * decayIntegral(2 * a, length);
}

function withPastAfter({ share, variance, withPast }: NoiseStretch, a: number, length: number): number {
  const duration = decayIntegral(a, length);
  return (withPast + variance * duration) * Math.exp(-a * length) + (share * duration) ** 2 / 2;
}

/** The stretches with their moments, from the state's variance at the first one's time. */
export function noiseOf(
  shares: readonly Pick<NoiseStretch, "from" | "share">[],
  a: number,
  initialVariance: number,
): NoiseStretch[] {
  const noise: NoiseStretch[] = [];
  for (const { from, share } of shares) {
    const last = noise.at(-1);
    const variance = last ? varianceAfter(last, a, from - last.from) : initialVariance;
    noise.push({ from, share, variance, withPast: last ? withPastAfter(last, a, from - last.from) : 0 });
  }
  return noise;
}

/** The largest volatility and the noise that goes with it; no noise if the volatility never differs from the first. */
export function changingNoise(
  { meanReversion, start }: StateLaw,
  first: number,
  changes: readonly VolatilityChange[],
): { readonly volatility: number; readonly noise?: NoiseStretch[] } {
  const stretches = stretchesOf({ volatility: first, changes }, { from: 0, to: Number.POSITIVE_INFINITY })
    .map(({ from, parameters }) => ({ from, volatility: parameters.volatility }))
    .filter((one, i, all) => i === 0 || one.volatility !== all[i - 1].volatility);
  const drawn = start === "stationary" ? first : stretches[0].volatility;
  const volatility = Math.max(drawn, ...stretches.map((one) => one.volatility));
  if (stretches.length === 1 && stretches[0].volatility === drawn) return { volatility };
  const shares = stretches.map((one) => ({ from: one.from, share: one.volatility / volatility }));
  const initial = start === "stationary" ? (first / volatility) ** 2 / (2 * meanReversion) : 0;
  return { volatility, noise: noiseOf(shares, meanReversion, initial) };
}

function stretchAt(noise: readonly NoiseStretch[], t: number): NoiseStretch {
  let [low, high] = [0, noise.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (noise[middle].from <= t) low = middle;
    else high = middle;
  }
  return noise[low];
}

/** Var Y(t). */
export function stateVariance({ meanReversion, start, noise }: StateLaw, t: number): number {
  if (!noise) return start === "known" ? decayIntegral(2 * meanReversion, t) : 1 / (2 * meanReversion);
  const stretch = stretchAt(noise, t);
  return varianceAfter(stretch, meanReversion, t - stretch.from);
}

/** The largest variance of the state up to a time. It is monotone within a stretch. */
export function peakVariance(law: StateLaw, horizon: number): number {
  let peak = stateVariance(law, horizon);
  for (const { from, variance } of law.noise ?? []) if (from < horizon) peak = Math.max(peak, variance);
  return peak;
}

/** Cov(Y(t), ∫ Y over [0, t]). */
export function covarianceWithPast({ meanReversion: a, start, noise }: StateLaw, t: number): number {
  if (!noise) return start === "known" ? decayIntegral(a, t) ** 2 / 2 : decayIntegral(a, t) / (2 * a);
  const stretch = stretchAt(noise, t);
  return withPastAfter(stretch, a, t - stretch.from);
}

/** The parts of a span over which the share of the noise is constant. */
export function sharesOver({ noise }: StateLaw, from: number, to: number): Stretch<number>[] {
  if (!noise) return [{ from, to, parameters: 1 }];
  const parts: Stretch<number>[] = [];
  for (let k = 0; k < noise.length && noise[k].from <= to; k++) {
    const end = noise[k + 1]?.from ?? Number.POSITIVE_INFINITY;
    if (end > from)
      parts.push({ from: Math.max(from, noise[k].from), to: Math.min(to, end), parameters: noise[k].share });
  }
  return parts;
}

/** The constant share of the noise that would add as much variance to the state over a span. */
export function meanShare(law: StateLaw, from: number, to: number): number {
  if (!law.noise) return 1;
  const parts = sharesOver(law, from, to);
  if (parts.length === 1 || !(to > from)) return parts[0].parameters;
  const rate = 2 * law.meanReversion;
  let variance = 0;
  for (const part of parts)
    variance += part.parameters ** 2 * Math.exp(-rate * (to - part.to)) * decayIntegral(rate, part.to - part.from);
  return Math.sqrt(variance / decayIntegral(rate, to - from));
}

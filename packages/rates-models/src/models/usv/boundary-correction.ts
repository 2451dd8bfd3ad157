// What exercise on a half-space loses. With Δ the payoff on the plane G = boundary, f the density of G there and s the
// payoff's slope in G, it is f·Var Δ/(2s) to second order. The plane is a tangent, so Δ is itself of second order.

import type { ComplexSlot, ContourIntegrand } from "@x/quadrature";
import { chooseContour, complexSlot, invertTransform } from "@x/quadrature/internal";
import { dot } from "@x/solvers/internal";
import { decayConvolution, decayIntegral } from "@x/special-fns";
import { zeros } from "../../math/vectors.js";
import { momentOf } from "./basket.js";
import { entryOf, type FactorSource } from "./bonds.js";
import type { HalfSpace } from "./half-space.js";
import { inflowOf, largestUntil, leverageOf } from "./model.js";

/** A bound on the variance of a factor's accumulated variance y. */
function varianceOfVariance({ factor }: FactorSource, expiry: number): number {
  const { decay } = factor;
  const volatility = largestUntil(factor, expiry, (one) => one.volatility);
  const volOfVariance = largestUntil(factor, expiry, (one) => one.volOfVariance);
  const drag = largestUntil(factor, expiry, (one) => Math.max(-leverageOf(one), 0));
  const speed = factor.varianceMeanReversion - drag * decayIntegral(decay, expiry);
  const level =
    factor.variance * Math.max(Math.exp(-speed * expiry), 1) + inflowOf(factor) * decayIntegral(speed, expiry);
  const response = decayConvolution([0, 2 * speed, speed + 2 * decay, 4 * decay], expiry);
  return 2 * volOfVariance ** 2 * volatility ** 4 * level * response;
}

/**
 * The correction's order of magnitude, from variances alone: Δ is half the weighted sum of the squares of what G leaves
 * unexplained of each Xₘ. Heavy tails raise it by their kurtosis.
 */
export function roughCorrection({ bonds, shares, size, slopes, basket }: HalfSpace): number {
  const { expiry } = bonds;
  const variance = basket.deviation ** 2;
  const unexplained = zeros(shares.length);
  for (let m = 0; m < shares.length; m++) unexplained[m] = -slopes[m] * slopes[m] * variance;
  let kurtosis = 1;
  for (const source of bonds.sources)
    for (let m = 0; m < shares.length; m++) unexplained[m] += source.variance * entryOf(source, m, m);
  for (const source of bonds.factors) {
    const spread = varianceOfVariance(source, expiry);
    const own = zeros(shares.length);
    for (let m = 0; m < shares.length; m++) own[m] = 0.5 * entryOf(source, m, m);
    const convexity = dot(own, shares);
    for (let m = 0; m < shares.length; m++) unexplained[m] += spread * (own[m] - slopes[m] * convexity) ** 2;
    kurtosis += spread / source.variance ** 2 || 0;
  }
  for (const { jump } of bonds.jumps) kurtosis += 1 / (jump.intensity * decayIntegral(Math.abs(jump.decay), expiry));
  const delta = shares.reduce((sum, share, m) => sum + Math.abs(share * unexplained[m]), 0);
  return (size * kurtosis * delta * delta) / basket.deviation;
}

export interface BoundaryCorrection {
  readonly value: number;
  readonly error: number;
}

/**
 * The share of the correction that its higher orders may come to. It is empirical, and the sweeps of `pnpm
 * accuracy` check it.
 */
const HIGHER_ORDERS: number = 0.1;

/**
 * The correction from the transforms of pairs of payments, each slid along G onto the plane so that Δ is small on every path.
 * Undefined if those moments are infinite.
 */
export function boundaryCorrection(
  space: HalfSpace,
  boundary: number,
  tolerance: number,
): BoundaryCorrection | undefined {
  const { forwards, slopes, basket } = space;
  const pairs = forwards.flatMap((_, n) => forwards.slice(0, n + 1).map((_, m) => [m, n]));
  const log: ComplexSlot = complexSlot();
  const logMoment = (re: number, im: number, pair: readonly number[]): boolean => {
    const slope = slopes[pair[0]] + slopes[pair[1]];
    const finite = basket.logMoment(re - slope, im, log, pair);
    log.re += slope * boundary;
    return finite;
  };
  const squares = pairs.filter(([m, n]) => m === n);
  const logSize = (z: number): number =>
    squares.reduce(
      (most, pair) => Math.max(most, logMoment(z, 0, pair) ? log.re : Number.POSITIVE_INFINITY),
      Number.NEGATIVE_INFINITY,
    );
  if (logSize(0) === Number.POSITIVE_INFINITY) return undefined;
  const add = (target: ComplexSlot, weight: number): void => {
    target.re += weight * log.re;
    target.im += weight * log.im;
  };
  const moments = pairs.map((pair) => momentOf(pair, -slopes[pair[0]] - slopes[pair[1]]));
  const integrand: ContourIntegrand = (re, im, square, [density, mean, slope]) => {
    square.re = square.im = density.re = density.im = mean.re = mean.im = slope.re = slope.im = 0;
    basket.logMoments(re, im, moments);
    for (const moment of moments) {
      const [m, n] = moment.picks;
      const size = Math.exp(moment.re - (re + moment.shift) * boundary);
      log.re = size * Math.cos(moment.im - im * boundary);
      log.im = size * Math.sin(moment.im - im * boundary);
      add(square, (m === n ? 1 : 2) * forwards[m] * forwards[n]);
      if (m > 0) continue;
      add(mean, forwards[n]);
      add(slope, forwards[n] * slopes[n]);
      if (n === 0) add(density, 1);
    }
  };
  const contour = chooseContour(basket, boundary, logSize);
  const { value, error, companions } = invertTransform(integrand, contour, basket, tolerance * space.size, 3);
  const [density, mean, slope] = companions;
  // Where the density is lost in the rule's error, the correction is too, and the slope at the tangent point gives its size.
  if (!(density > 0 && slope > 0.1 * density * space.size))
    return { value: 0, error: (Math.abs(value) + error) / space.size };
  const correction = Math.max(value * density - mean * mean, 0) / (2 * slope);
  // The width in G of the region exercised wrongly, in deviations: the expansion is in powers of it.
  const width = Math.sqrt((2 * correction) / slope) / basket.deviation;
  return { value: correction, error: (HIGHER_ORDERS + 3 * width) * correction + (error * density) / slope };
}

// Exercise where G = Σ πₘ Xₘ exceeds a boundary gives a lower bound on a call, which one inversion prices exactly.

import type { ComplexSlot, ContourIntegrand } from "@x/quadrature";
import { chooseContour, complexSlot } from "@x/quadrature/internal";
import { dot } from "@x/solvers/internal";
import { shapeOf, singleRoot } from "../../math/exponential-sum.js";
import { FULL_PRECISION } from "../../math/riccati/equation.js";
import { scaled, zeros } from "../../math/vectors.js";
import { integrateRightOf } from "../../methods/fourier/pole-removal.js";
import { CERTAIN } from "../../methods/fourier/single-payment.js";
import { type Basket, basketOf, momentOf } from "./basket.js";
import { type Bonds, covarianceWith } from "./bonds.js";

/** The tangent to the exercise boundary at its likeliest point. Payment 0 is minus the strike, at the tenor 0. */
export interface HalfSpace {
  readonly bonds: Bonds;
  readonly forwards: readonly number[];
  /** π: each payment's share of the value at the tangent point. */
  readonly shares: readonly number[];
  /** The sum of the sizes of those values. */
  readonly size: number;
  /** Each Xₘ's regression slope on G. */
  readonly slopes: readonly number[];
  readonly basket: Basket;
  readonly boundary: number;
}

const MOST_ROUNDS: number = 40;
const SETTLED: number = 1e-9;
/** The boundary is sought where no payment's value has grown or shrunk by more than e to this power. */
const LARGEST_EXPONENT: number = 100;
/** A boundary that lies beyond even that must be this many deviations away, so that where it lies does not matter. */
const OUT_OF_REACH: number = 20;
const MOST_MOVES: number = 3;
/** Each node's transform is summed to this share of the tolerance, which leaves room for a thousand nodes. */
const DIGITS_TO_SPARE: number = 1e-3;
const LEAST_PRECISION: number = 1e-5;

function sizeOf(values: readonly number[]): number {
  let size = 0;
  for (let m = 0; m < values.length; m++) size += Math.abs(values[m]);
  return size;
}

function rangeOf(rates: readonly number[], offsets: readonly number[]): { low: number; high: number } {
  let low = -Number.MAX_VALUE;
  let high = Number.MAX_VALUE;
  for (let m = 0; m < rates.length; m++) {
    low = Math.max(low, -LARGEST_EXPONENT / Math.abs(rates[m]));
    high = Math.min(high, (LARGEST_EXPONENT - offsets[m]) / Math.abs(rates[m]));
  }
  return { low, high };
}

/** Cov(Xₘ, G) */
function covariancesOf({ sources }: Bonds, shares: readonly number[]): number[] {
  const sums = zeros(shares.length);
  for (const source of sources) {
    const part = covarianceWith(source, shares);
    for (let m = 0; m < sums.length; m++) sums[m] += source.variance * part[m];
  }
  return sums;
}

/**
 * The tangent, found as if every variance kept to its mean. The payoff must rise with the bonds. `certain` means that
 * the payoff keeps its sign, and `curved` that no one boundary divides it.
 */
export function halfSpaceOf(bonds: Bonds, forwards: readonly number[]): HalfSpace | "certain" | "curved" {
  const offsets = bonds.means;
  let shares = zeros(forwards.length);
  for (let m = 1; m < forwards.length; m++) shares[m] = Math.abs(forwards[m]);
  shares = scaled(1 / sizeOf(shares), shares);
  for (let round = 0, root = 0; ; round++) {
    const covariances = covariancesOf(bonds, shares);
    const variance = dot(covariances, shares);
    if (!(variance > CERTAIN * CERTAIN)) return round === 0 ? "certain" : "curved";
    const rates = scaled(1 / variance, covariances);
    const payoff = { weights: forwards, rates, offsets, strike: 0 };
    const shape = shapeOf(payoff);
    if (shape !== "rising") return shape === "one-signed" ? "certain" : "curved";
    const { low, high } = rangeOf(rates, offsets);
    root = singleRoot(payoff, 1, Math.min(Math.max(root, low), high), low, high, 1e-15);
    const clipped = root === low || root === high;
    if (clipped && root * root < OUT_OF_REACH ** 2 * variance) return "curved";
    const values = zeros(forwards.length);
    for (let m = 1; m < values.length; m++) values[m] = forwards[m] * Math.exp(offsets[m] + rates[m] * root);
    const size = sizeOf(values);
    let moved = 0;
    for (let m = 1; m < values.length; m++) moved += Math.abs(values[m] / size - shares[m]);
    if (moved < SETTLED || round === MOST_ROUNDS || clipped) {
      const basket = basketOf(bonds, shares);
      return { bonds, forwards, shares, size, slopes: rates, basket, boundary: basket.mean + root };
    }
    shares = scaled(1 / size, values);
  }
}

export interface LowerBound {
  /** E[V − K; G > boundary] */
  readonly value: number;
  readonly error: number;
  /** How far the best boundary lies from the tangent's. */
  readonly shift: number;
}

/** Inverts S(z) e^(−z·boundary)/z, where S(z) = E[(V − K) e^(zG)]. Its companions give its derivatives by the boundary. */
function boundAt(
  { forwards, basket, bonds: { work } }: HalfSpace,
  boundary: number,
  tolerance: number,
): LowerBound & { shiftError: number } {
  const picks: number[][] = [];
  while (picks.length < forwards.length) picks.push([picks.length]);
  const log: ComplexSlot = complexSlot();
  // The strike and the last payment are the first to explode, on the left and on the right.
  const extremes = [picks[0], picks[picks.length - 1]];
  const logSize = (z: number): number =>
    extremes.reduce(
      (most, pick) => Math.max(most, basket.logMoment(z, 0, log, pick) ? log.re : Number.POSITIVE_INFINITY),
      Number.NEGATIVE_INFINITY,
    );
  const moments = picks.map((pick) => momentOf(pick));
  let [height, magnitude] = [0, 0];
  const integrand: ContourIntegrand = (re, im, out, derivatives) => {
    const first = derivatives[0];
    const second = derivatives[1];
    const third = derivatives[2];
    // Up the contour the terms shrink, and so need fewer digits of their own.
    const spare = im > height ? (DIGITS_TO_SPARE * tolerance) / magnitude : 0;
    work.precision = Math.min(Math.max(spare, FULL_PRECISION), LEAST_PRECISION);
    height = im;
    magnitude = first.re = first.im = 0;
    basket.logMoments(re, im, moments);
    for (let m = 0; m < forwards.length; m++) {
      const log = moments[m];
      const size = forwards[m] * Math.exp(log.re - re * boundary);
      magnitude += Math.abs(size);
      first.re += size * Math.cos(log.im - im * boundary);
      first.im += size * Math.sin(log.im - im * boundary);
    }
    const inverse = 1 / (re * re + im * im);
    out.re = (first.re * re + first.im * im) * inverse;
    out.im = (first.im * re - first.re * im) * inverse;
    second.re = first.re * re - first.im * im;
    second.im = first.im * re + first.re * im;
    third.re = second.re * re - second.im * im;
    third.im = second.im * re + second.re * im;
  };
  const poles = { points: [0], residues: [forwards.reduce((sum, forward) => sum + forward)] };
  const contour = chooseContour(basket, boundary, logSize);
  const { value, error, companions } = integrateRightOf(poles, integrand, contour, basket, tolerance, 3);
  work.precision = FULL_PRECISION;
  const [first, second, third] = companions;
  const limit = basket.deviation / 2;
  if (!(second < 0 && Math.abs(first) * limit > tolerance)) return { value, error, shift: 0, shiftError: 0 };
  const shift = Math.min(Math.max(first / second, -limit), limit);
  const gain = shift * (0.5 * shift * second - first);
  const shiftError =
    Math.abs(shift) === limit ? gain : Math.min(gain, Math.abs((third * shift ** 3) / 3) + 1e-3 * gain);
  return { value: value + gain, error, shift, shiftError };
}

/** The bound at the best boundary, which is where the payoff's mean given G is zero. */
export function lowerBound(space: HalfSpace, tolerance: number): LowerBound {
  for (let move = 0, shift = 0; ; move++) {
    const bound = boundAt(space, space.boundary + shift, tolerance);
    shift += bound.shift;
    if (bound.shiftError <= tolerance || move === MOST_MOVES)
      return { value: bound.value, error: bound.error + bound.shiftError, shift };
  }
}

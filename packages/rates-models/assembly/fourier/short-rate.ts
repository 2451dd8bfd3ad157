// D′ = g D² − (speed + leverage·a) D + a (a/2 − linear),   a′ = 1 − decay·a,
// for one pair of complex a and D: the Riccati equation of Fong and Vasicek. src/math/riccati is its plain twin.
import { horner, scaled, splat } from "../../../montecarlo/assembly/vector";
import {
  add,
  loadIm,
  loadRe,
  mul,
  PAIR_BYTES,
  productIm,
  productRe,
  roughSize,
  squaredSize,
  storePair,
  sub,
} from "./lanes";
import { addLogarithm, LEAST_G, MOST_FADE, MOST_TERMS, meanDecay, STEP_REACH, turnsAfter } from "./riccati";

/** A pair that needs more steps is stiff, and is left for a solver with longer ones. */
const MOST_STEPS: i32 = 100;
/** Where 1 − g·held has a smaller square than this, a moment is about to explode, and its logarithm loses digits. */
const LEAST_FACTOR: f64 = 0.01;

/** The pairs a, D and ∫D, and the derivatives m and n of those two by the first D. */
const A: usize = memory.data(160, 16);
const D: usize = A + PAIR_BYTES;
const INTEGRAL: usize = A + 2 * PAIR_BYTES;
const M: usize = A + 3 * PAIR_BYTES;
const N: usize = A + 4 * PAIR_BYTES;
/** The pairs k₀, k₁, q₀, q₁ and q₂ of a step, and then the sum of its series and the slope of that. */
const K0: usize = memory.data(224, 16);
const K1: usize = K0 + PAIR_BYTES;
const Q0: usize = K0 + 2 * PAIR_BYTES;
const Q1: usize = K0 + 3 * PAIR_BYTES;
const Q2: usize = K0 + 4 * PAIR_BYTES;
const SUM: usize = K0 + 5 * PAIR_BYTES;
const SLOPE: usize = K0 + 6 * PAIR_BYTES;

export function shortRatePair(): usize {
  return A;
}

function sizeAt(at: usize): v128 {
  return roughSize(loadRe(at), loadIm(at));
}

/**
 * Sums the series of (1 − fade·x) A″ + (k₀ − fade + k₁x) A′ = (q₀ + q₁x + q₂x²/(1 − fade·x))(one − g·A) from A = 0 and
 * A′ = first. With `one` at 0, it is the derivative of A by that slope.
 */
function sumSeries(g: f64, fade: f64, one: f64, firstRe: v128, firstIm: v128, precision: f64): void {
  const fades = splat(fade);
  const k0Im = loadIm(K0);
  const g1Re = scaled(g, loadRe(Q1));
  const g1Im = scaled(g, loadIm(Q1));
  const g2Re = scaled(g, loadRe(Q2));
  const g2Im = scaled(g, loadIm(Q2));
  let speedRe = sub(fades, loadRe(K0));
  let secondRe = add(scaled(g, loadRe(Q0)), loadRe(K1));
  let secondIm = add(scaled(g, loadIm(Q0)), loadIm(K1));
  let olderRe = firstRe;
  let olderIm = firstIm;
  let oldRe = scaled(0.5, add(scaled(one, loadRe(Q0)), add(mul(speedRe, firstRe), mul(k0Im, firstIm))));
  let oldIm = scaled(0.5, add(scaled(one, loadIm(Q0)), sub(mul(speedRe, firstIm), mul(k0Im, firstRe))));
  speedRe = add(speedRe, fades);
  let termRe = sub(scaled(one, loadRe(Q1)), productRe(secondRe, secondIm, firstRe, firstIm));
  let termIm = sub(scaled(one, loadIm(Q1)), productIm(secondRe, secondIm, firstRe, firstIm));
  termRe = scaled(1.0 / 6, add(termRe, scaled(2, add(mul(speedRe, oldRe), mul(k0Im, oldIm)))));
  termIm = scaled(1.0 / 6, add(termIm, scaled(2, sub(mul(speedRe, oldIm), mul(k0Im, oldRe)))));
  let sumRe = add(add(olderRe, oldRe), termRe);
  let sumIm = add(add(olderIm, oldIm), termIm);
  // The sum of the partial sums gives the slope, Σ n·Aₙ, with no product.
  let earlyRe = add(add(olderRe, olderRe), oldRe);
  let earlyIm = add(add(olderIm, olderIm), oldIm);
  let carriedRe = scaled(one, loadRe(Q2));
  let carriedIm = scaled(one, loadIm(Q2));
  const sources = scaled(one, add(add(sizeAt(Q0), sizeAt(Q1)), sizeAt(Q2)));
  const negligible = scaled(precision, add(roughSize(firstRe, firstIm), sources));
  let power: f64 = 3;
  while (power < MOST_TERMS) {
    const powers = splat(power);
    const share = splat(1 / (power * (power + 1)));
    speedRe = add(speedRe, fades);
    secondRe = add(secondRe, loadRe(K1));
    secondIm = add(secondIm, loadIm(K1));
    const restRe = sub(
      sub(carriedRe, productRe(g1Re, g1Im, olderRe, olderIm)),
      productRe(secondRe, secondIm, oldRe, oldIm),
    );
    const restIm = sub(
      sub(carriedIm, productIm(g1Re, g1Im, olderRe, olderIm)),
      productIm(secondRe, secondIm, oldRe, oldIm),
    );
    carriedRe = sub(mul(fades, carriedRe), productRe(g2Re, g2Im, olderRe, olderIm));
    carriedIm = sub(mul(fades, carriedIm), productIm(g2Re, g2Im, olderRe, olderIm));
    olderRe = oldRe;
    olderIm = oldIm;
    oldRe = termRe;
    oldIm = termIm;
    const ownRe = mul(powers, speedRe);
    const ownIm = mul(powers, k0Im);
    termRe = mul(share, add(add(mul(ownRe, oldRe), mul(ownIm, oldIm)), restRe));
    termIm = mul(share, add(sub(mul(ownRe, oldIm), mul(ownIm, oldRe)), restIm));
    power += 1;
    earlyRe = add(earlyRe, sumRe);
    earlyIm = add(earlyIm, sumIm);
    sumRe = add(sumRe, termRe);
    sumIm = add(sumIm, termIm);
    if (v128.any_true(f64x2.gt(roughSize(termRe, termIm), negligible))) continue;
    // With no decay and no speed, only every fourth term is there.
    const pending = add(mul(share, roughSize(carriedRe, carriedIm)), roughSize(olderRe, olderIm));
    if (!v128.any_true(f64x2.gt(add(pending, roughSize(oldRe, oldIm)), negligible))) break;
  }
  storePair(SUM, sumRe, sumIm);
  storePair(SLOPE, sub(scaled(power, sumRe), earlyRe), sub(scaled(power, sumIm), earlyIm));
}

/** Stores area·a (a/2 − linear)/(1 − fade·x), with a = a₀ + move·x, as q₀, q₁ and q₂. */
function storeSource(linear: f64, fade: f64, area: f64, moveRe: v128, moveIm: v128): void {
  const aRe = loadRe(A);
  const aIm = loadIm(A);
  const halfRe = horner(-linear, splat(0.5), aRe);
  const slopeRe = sub(aRe, splat(linear));
  const p0Re = productRe(aRe, aIm, halfRe, scaled(0.5, aIm));
  const p0Im = mul(slopeRe, aIm);
  const p1Re = add(productRe(slopeRe, aIm, moveRe, moveIm), scaled(fade, p0Re));
  const p1Im = add(productIm(slopeRe, aIm, moveRe, moveIm), scaled(fade, p0Im));
  const p2Re = add(scaled(0.5, productRe(moveRe, moveIm, moveRe, moveIm)), scaled(fade, p1Re));
  storePair(Q0, scaled(area, p0Re), scaled(area, p0Im));
  storePair(Q1, scaled(area, p1Re), scaled(area, p1Im));
  storePair(Q2, scaled(area, p2Re), scaled(area, add(mul(moveRe, moveIm), scaled(fade, p1Im))));
}

/** Moves m and n over the step just taken, given its span s and the reciprocal of its u. */
function advanceDerivatives(g: f64, fade: f64, s: f64, inverseRe: v128, inverseIm: v128, precision: f64): void {
  sumSeries(g, fade, 0, splat(s), splat(0), precision);
  const sumRe = loadRe(SUM);
  const sumIm = loadIm(SUM);
  const topRe = add(scaled((1 - fade) / s, loadRe(SLOPE)), scaled(g, productRe(sumRe, sumIm, loadRe(D), loadIm(D))));
  const topIm = add(scaled((1 - fade) / s, loadIm(SLOPE)), scaled(g, productIm(sumRe, sumIm, loadRe(D), loadIm(D))));
  const re = productRe(loadRe(M), loadIm(M), inverseRe, inverseIm);
  const im = productIm(loadRe(M), loadIm(M), inverseRe, inverseIm);
  storePair(N, add(loadRe(N), productRe(re, im, sumRe, sumIm)), add(loadIm(N), productIm(re, im, sumRe, sumIm)));
  storePair(M, productRe(re, im, topRe, topIm), productIm(re, im, topRe, topIm));
}

/** The fastest of the equation's rates in either lane. */
function fastestRate(g: f64, linear: f64, steepness: f64, speedRe: v128, speedIm: v128, drift: v128): f64 {
  const half = scaled(0.25, squaredSize(speedRe, speedIm));
  const source = horner(2 * g * linear * linear, splat(0.5 * g), squaredSize(loadRe(A), loadIm(A)));
  const root = add(f64x2.sqrt(half), f64x2.sqrt(add(half, source)));
  const rates = add(f64x2.pmax(root, scaled(g, sizeAt(D))), f64x2.sqrt(scaled(steepness, drift)));
  return max(f64x2.extract_lane(rates, 0), f64x2.extract_lane(rates, 1));
}

/**
 * Carries a and D at `shortRatePair` over `time`, and writes ∫D, m and n. Each series ends at the relative `precision`.
 * Every moment must be finite. False means that the pair is stiff, or near an explosion, and is not done.
 */
export function advanceShortRate(
  halfSquare: f64,
  speed: f64,
  leverage: f64,
  decay: f64,
  linear: f64,
  time: f64,
  precision: f64,
  withDerivatives: bool,
): bool {
  const g = max(halfSquare, LEAST_G);
  const steepness = abs(leverage) + sqrt(0.5 * g);
  const zero = splat(0);
  let driftRe = horner(1, splat(-decay), loadRe(A));
  let driftIm = scaled(-decay, loadIm(A));
  // 1 − g·held is the product of the steps' factors.
  let heldRe = zero;
  let heldIm = zero;
  let turns = zero;
  storePair(INTEGRAL, zero, zero);
  storePair(M, splat(1), zero);
  storePair(N, zero, zero);
  for (let left = time, steps = 0; left > 0; steps++) {
    const speedRe = horner(speed, splat(leverage), loadRe(A));
    const speedIm = scaled(leverage, loadIm(A));
    const rate =
      fastestRate(g, linear, steepness, speedRe, speedIm, roughSize(driftRe, driftIm)) +
      (STEP_REACH / MOST_FADE) * decay;
    if (!(rate * left < STEP_REACH * (MOST_STEPS - steps))) return false;
    const length = min(left, STEP_REACH / rate);
    const s = length * meanDecay(decay * length);
    const fade = decay * s;
    storePair(K0, scaled(s, speedRe), scaled(s, speedIm));
    storePair(K1, scaled(leverage * s * s, driftRe), scaled(leverage * s * s, driftIm));
    storeSource(linear, fade, s * s, scaled(s, driftRe), scaled(s, driftIm));
    sumSeries(g, fade, 1, scaled(s, loadRe(D)), scaled(s, loadIm(D)), precision);
    const uRe = horner(1, splat(-g), loadRe(SUM));
    const uIm = scaled(-g, loadIm(SUM));
    const inverse = f64x2.div(splat(1), squaredSize(uRe, uIm));
    const inverseRe = mul(inverse, uRe);
    const inverseIm = f64x2.neg(mul(inverse, uIm));
    const slopeRe = scaled((1 - fade) / s, loadRe(SLOPE));
    const slopeIm = scaled((1 - fade) / s, loadIm(SLOPE));
    storePair(D, productRe(slopeRe, slopeIm, inverseRe, inverseIm), productIm(slopeRe, slopeIm, inverseRe, inverseIm));
    const joinedIm = add(loadIm(SUM), productIm(heldRe, heldIm, uRe, uIm));
    heldRe = add(loadRe(SUM), productRe(heldRe, heldIm, uRe, uIm));
    turns = turnsAfter(turns, heldIm, joinedIm, uIm);
    heldIm = joinedIm;
    const factor = squaredSize(horner(1, splat(-g), heldRe), scaled(g, heldIm));
    if (v128.any_true(f64x2.lt(factor, splat(LEAST_FACTOR)))) return false;
    if (withDerivatives) advanceDerivatives(g, fade, s, inverseRe, inverseIm, precision);
    storePair(A, add(loadRe(A), scaled(s, driftRe)), add(loadIm(A), scaled(s, driftIm)));
    driftRe = scaled(1 - fade, driftRe);
    driftIm = scaled(1 - fade, driftIm);
    left -= length;
  }
  addLogarithm(INTEGRAL, g, heldRe, heldIm, turns);
  return i64x2.all_true(f64x2.lt(sizeAt(INTEGRAL), splat(Infinity)));
}

// D′ = g D² − (speed + leverage·a) D + scale·c,   a′ = 1 − decay·a,   c′ = −2·decay·c,
// for rows of complex a and c. The steps and their series are those of src/math/riccati, which is its plain twin.
import { horner, scaled, splat, vectorLog } from "../../../montecarlo/assembly/vector";
import {
  add,
  argumentOf,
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
import { rowBytes } from "./rows";

/** A step spans this many of the equation's fastest time scales, so that its factor turns by less than π. */
export const STEP_REACH: f64 = 2.8;
/** The series in B(decay, t) converges like the powers of decay·B, which a step keeps below about this. */
export const MOST_FADE: f64 = 0.4;
/** A pair that needs more steps is stiff. It is left as NaN, for a solver with longer steps. */
const MOST_STEPS: i32 = 250;
export const MOST_TERMS: f64 = 80;
/** Once e^(−decay·t) is below this, the coefficients are constant. */
const FADED: f64 = 1e-20;
/** Dividing by this g gives the limit at g = 0. */
export const LEAST_G: f64 = 1e-100;

/** (1 − e^(−x))/x for |x| ≤ MOST_FADE. */
export function meanDecay(x: f64): f64 {
  const y = x * x;
  const even = 1.0 / 120 + y * (1.0 / 5040 + y * (1.0 / 362880 + y * (1.0 / 39916800 + y * (1.0 / 6227020800))));
  const odd = 1.0 / 720 + y * (1.0 / 40320 + y * (1.0 / 3628800 + y * (1.0 / 479001600)));
  return 1 + y * (1.0 / 6 + y * even) - x * (0.5 + y * (1.0 / 24 + y * odd));
}

/** The step's A, and then its slope, at the end of the series. */
const SERIES: usize = memory.data(64, 16);

/** Sums the series of (1 − fade·x) A″ + (k₀ − fade + k₁x) A′ = q (1 − fade·x)(1 − g·A) from A = 0, A′ = first. */
function sumSeries(
  g: f64,
  fade: f64,
  k0Re: v128,
  k0Im: v128,
  k1Re: v128,
  k1Im: v128,
  qRe: v128,
  qIm: v128,
  firstRe: v128,
  firstIm: v128,
  precision: v128,
): void {
  const fades = splat(fade);
  const gRe = scaled(g, qRe);
  const gIm = scaled(g, qIm);
  let olderRe = firstRe;
  let olderIm = firstIm;
  let oldRe = scaled(0.5, sub(qRe, productRe(sub(k0Re, fades), k0Im, firstRe, firstIm)));
  let oldIm = scaled(0.5, sub(qIm, productIm(sub(k0Re, fades), k0Im, firstRe, firstIm)));
  const dragRe = sub(k0Re, splat(2 * fade));
  let secondRe = add(gRe, k1Re);
  let secondIm = add(gIm, k1Im);
  let termRe = add(mul(fades, qRe), productRe(secondRe, secondIm, firstRe, firstIm));
  let termIm = add(mul(fades, qIm), productIm(secondRe, secondIm, firstRe, firstIm));
  termRe = scaled(-1.0 / 6, add(termRe, scaled(2, productRe(dragRe, k0Im, oldRe, oldIm))));
  termIm = scaled(-1.0 / 6, add(termIm, scaled(2, productIm(dragRe, k0Im, oldRe, oldIm))));
  let sumRe = add(add(olderRe, oldRe), termRe);
  let sumIm = add(add(olderIm, oldIm), termIm);
  // The sum of the partial sums gives the slope, Σ n·Aₙ, with no product.
  let earlyRe = add(add(olderRe, olderRe), oldRe);
  let earlyIm = add(add(olderIm, olderIm), oldIm);
  const negligible = mul(precision, add(roughSize(firstRe, firstIm), roughSize(qRe, qIm)));
  const fadedRe = mul(fades, gRe);
  const fadedIm = mul(fades, gIm);
  let speedRe = sub(splat(2 * fade), k0Re);
  let power: f64 = 3;
  for (let lastSize = splat(Infinity); power < MOST_TERMS; ) {
    const next = splat(1 / (power + 1));
    const share = splat(1 / (power * (power + 1)));
    speedRe = add(speedRe, fades);
    secondRe = add(secondRe, k1Re);
    secondIm = add(secondIm, k1Im);
    const restRe = sub(productRe(fadedRe, fadedIm, olderRe, olderIm), productRe(secondRe, secondIm, oldRe, oldIm));
    const restIm = sub(productIm(fadedRe, fadedIm, olderRe, olderIm), productIm(secondRe, secondIm, oldRe, oldIm));
    olderRe = oldRe;
    olderIm = oldIm;
    oldRe = termRe;
    oldIm = termIm;
    const ownRe = mul(next, speedRe);
    const ownIm = mul(next, k0Im);
    termRe = add(add(mul(ownRe, oldRe), mul(ownIm, oldIm)), mul(share, restRe));
    termIm = add(sub(mul(ownRe, oldIm), mul(ownIm, oldRe)), mul(share, restIm));
    power += 1;
    earlyRe = add(earlyRe, sumRe);
    earlyIm = add(earlyIm, sumIm);
    sumRe = add(sumRe, termRe);
    sumIm = add(sumIm, termIm);
    const size = roughSize(termRe, termIm);
    if (!v128.any_true(f64x2.gt(add(size, lastSize), negligible))) break;
    lastSize = size;
  }
  storePair(SERIES, sumRe, sumIm);
  storePair(SERIES + PAIR_BYTES, sub(scaled(power, sumRe), earlyRe), sub(scaled(power, sumIm), earlyIm));
}

/**
 * The turns of 1 − g·held about 0, once a factor u has taken the imaginary part of held from `before` to `after`. It has
 * crossed the logarithm's cut if it changed sides while it turned away from its own side's 0.
 */
export function turnsAfter(turns: v128, before: v128, after: v128, uIm: v128): v128 {
  const zero = splat(0);
  const wasBelow = f64x2.gt(before, zero);
  const crossed = v128.andnot(v128.xor(wasBelow, f64x2.gt(after, zero)), v128.xor(wasBelow, f64x2.lt(uIm, zero)));
  return add(turns, v128.and(crossed, v128.bitselect(splat(-1), splat(1), wasBelow)));
}

/** Adds −ln(1 − g·held)/g to the pair at `at`, on the branch that lies `turns` turns from the principal one. */
export function addLogarithm(at: usize, g: f64, heldRe: v128, heldIm: v128, turns: v128): void {
  const re = scaled(-g, heldRe);
  const im = scaled(-g, heldIm);
  const excess = add(add(re, re), squaredSize(re, im));
  const square = add(splat(1), excess);
  const logSquare = add(vectorLog(square), f64x2.div(sub(excess, sub(square, splat(1))), square));
  const angle = add(argumentOf(add(splat(1), re), im), scaled(2 * Math.PI, turns));
  storePair(at, sub(loadRe(at), scaled(0.5 / g, logSquare)), sub(loadIm(at), scaled(1 / g, angle)));
}

/**
 * Carries the rows a, c, D and ∫D over a stretch of constant coefficients. Each series ends at the relative precision
 * that is the real part of `precision`. Every moment must be finite. Returns the steps taken, each for a pair.
 */
export function advanceRiccati(
  a: usize,
  c: usize,
  d: usize,
  integral: usize,
  precision: usize,
  halfSquare: f64,
  speed: f64,
  leverage: f64,
  scale: f64,
  givenDecay: f64,
  time: f64,
): i32 {
  let taken = 0;
  const g = max(halfSquare, LEAST_G);
  const zero = splat(0);
  for (let i: usize = 0, end = rowBytes(); i < end; i += PAIR_BYTES) {
    let decay = givenDecay;
    let driftRe = horner(1, splat(-decay), loadRe(a + i));
    let driftIm = scaled(-decay, loadIm(a + i));
    // 1 − g·held is the product of the steps' factors.
    let heldRe = zero;
    let heldIm = zero;
    let turns = zero;
    let remaining: f64 = 1;
    for (let left = time, steps = 0; left > 0; steps++) {
      if (remaining < FADED) {
        decay = 0;
        driftRe = driftIm = zero;
      }
      const cRe = scaled(scale, loadRe(c + i));
      const cIm = scaled(scale, loadIm(c + i));
      const speedRe = horner(speed, splat(leverage), loadRe(a + i));
      const speedIm = scaled(leverage, loadIm(a + i));
      const half = scaled(0.25, squaredSize(speedRe, speedIm));
      const root = add(f64x2.sqrt(half), f64x2.sqrt(add(half, scaled(g, f64x2.sqrt(squaredSize(cRe, cIm))))));
      const opening = scaled(g, f64x2.sqrt(squaredSize(loadRe(d + i), loadIm(d + i))));
      const rates = add(f64x2.pmax(root, opening), f64x2.sqrt(scaled(abs(leverage), roughSize(driftRe, driftIm))));
      const rate = max(f64x2.extract_lane(rates, 0), f64x2.extract_lane(rates, 1));
      if (steps === MOST_STEPS || !(rate < Infinity)) {
        heldRe = splat(NaN);
        break;
      }
      const length = min(left, STEP_REACH / (rate + (STEP_REACH / MOST_FADE) * abs(decay)));
      const s = length * meanDecay(decay * length);
      const kept = 1 - decay * s;
      sumSeries(
        g,
        decay * s,
        scaled(s, speedRe),
        scaled(s, speedIm),
        scaled(leverage * s * s, driftRe),
        scaled(leverage * s * s, driftIm),
        scaled(s * s, cRe),
        scaled(s * s, cIm),
        scaled(s, loadRe(d + i)),
        scaled(s, loadIm(d + i)),
        loadRe(precision + i),
      );
      const uRe = horner(1, splat(-g), loadRe(SERIES));
      const uIm = scaled(-g, loadIm(SERIES));
      const share = f64x2.div(splat(kept / s), squaredSize(uRe, uIm));
      const slopeRe = mul(share, loadRe(SERIES + PAIR_BYTES));
      const slopeIm = mul(share, loadIm(SERIES + PAIR_BYTES));
      storePair(d + i, add(mul(slopeRe, uRe), mul(slopeIm, uIm)), sub(mul(slopeIm, uRe), mul(slopeRe, uIm)));
      const joinedIm = add(loadIm(SERIES), productIm(heldRe, heldIm, uRe, uIm));
      heldRe = add(loadRe(SERIES), productRe(heldRe, heldIm, uRe, uIm));
      turns = inline.always(turnsAfter(turns, heldIm, joinedIm, uIm));
      heldIm = joinedIm;
      storePair(a + i, add(loadRe(a + i), scaled(s, driftRe)), add(loadIm(a + i), scaled(s, driftIm)));
      storePair(c + i, scaled(kept * kept, loadRe(c + i)), scaled(kept * kept, loadIm(c + i)));
      driftRe = scaled(kept, driftRe);
      driftIm = scaled(kept, driftIm);
      remaining *= kept;
      left -= length;
      taken++;
    }
    addLogarithm(integral + i, g, heldRe, heldIm, turns);
  }
  return taken;
}

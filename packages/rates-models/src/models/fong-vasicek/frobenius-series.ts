// Selby and Strickland's solution: U = exp(−p ∫b) obeys a linear equation, with one Frobenius expansion in x = e^(−αt).
import { decayIntegral } from "@x/special-fns";
import Complex from "complex.js";
import type { AffineState } from "../../families/affine/model.js";
import type { Dynamics } from "./dynamics.js";

const MOST_TERMS: number = 400;
/** ln U is followed through this many times a year, so that it stays on one branch. */
const BRANCH_CHECKS_A_YEAR: number = 4;

/** One solution Σ qₙ x^(n + exponent). */
interface Solution {
  readonly exponent: Complex;
  readonly coefficients: readonly Complex[];
}

/** The roots of the indicial equation, the smaller as the product over the larger. */
function exponents({ alpha, lambda, kappa, xi, rho }: Dynamics): [Complex, Complex] {
  const sum = (kappa + (rho * xi) / alpha) / alpha;
  const product = (xi * xi * (1 / (2 * alpha) - lambda)) / (2 * alpha ** 3);
  const larger = new Complex(sum * sum - 4 * product)
    .sqrt()
    .mul(sum < 0 ? -1 : 1)
    .add(sum)
    .div(2);
  return [larger, new Complex(product).div(larger)];
}

function solution({ alpha, lambda, xi, rho }: Dynamics, d: Complex, exponent: Complex, other: Complex): Solution {
  const c1 = d.mul((rho * xi) / alpha);
  const c2 = d.mul((xi * xi * (1 / alpha - lambda)) / (2 * alpha * alpha));
  const c3 = d.mul(d).mul((xi / (2 * alpha)) ** 2);
  const gap = exponent.sub(other);
  const coefficients = [Complex.ONE];
  for (let n = 1, largest = 0, small = 0; small < 3 && n < MOST_TERMS; n++) {
    const carried = c1
      .mul(exponent.add(n - 1))
      .sub(c2)
      .mul(coefficients[n - 1]);
    const term = carried.sub(c3.mul(coefficients[n - 2] ?? Complex.ZERO)).div(gap.add(n).mul(n));
    coefficients.push(term);
    largest = Math.max(largest, term.abs());
    small = term.abs() > 1e-17 * largest ? 0 : small + 1;
  }
  return { exponent, coefficients };
}

/** The solution and its derivative in ln x, at ln x = `logX`. */
function evaluate({ exponent, coefficients }: Solution, logX: number): [Complex, Complex] {
  const x = Math.exp(logX);
  let [re, im, slopeRe, slopeIm] = [0, 0, 0, 0];
  for (let n = coefficients.length - 1; n >= 0; n--) {
    re = re * x + coefficients[n].re;
    im = im * x + coefficients[n].im;
    slopeRe = slopeRe * x + n * coefficients[n].re;
    slopeIm = slopeIm * x + n * coefficients[n].im;
  }
  const power = exponent.mul(logX).exp();
  return [power.mul(re, im), power.mul(exponent.mul(re, im).add(slopeRe, slopeIm))];
}

/** Steps a state back by `time`. It gives NaN or noise where the expansion fails, so its callers check it. */
export function frobeniusTransform(dynamics: Dynamics, state: AffineState, time: number): void {
  const { alpha, longRunRate, mu, xi } = dynamics;
  const p = (xi * xi) / 2;
  const a = new Complex(state.aRe, state.aIm);
  const [larger, smaller] = exponents(dynamics);
  const first = solution(dynamics, a.sub(1 / alpha), larger, smaller);
  const second = solution(dynamics, a.sub(1 / alpha), smaller, larger);
  // At t = 0, U = 1 and dU/dt = −p·b, where d/dt = −α d/d(ln x).
  const start = new Complex(state.bRe, state.bIm).mul(p / alpha);
  const [[u1, slope1], [u2, slope2]] = [evaluate(first, 0), evaluate(second, 0)];
  const wronskian = u1.mul(slope2).sub(u2.mul(slope1));
  const [share1, share2] = [slope2.sub(u2.mul(start)).div(wronskian), u1.mul(start).sub(slope1).div(wronskian)];
  let [u, slope, angle] = [Complex.ONE, start, 0];
  const checks = Math.ceil(BRANCH_CHECKS_A_YEAR * time);
  for (let check = 1; check <= checks; check++) {
    const [one, two] = [first, second].map((each) => evaluate(each, (-alpha * time * check) / checks));
    const next = one[0].mul(share1).add(two[0].mul(share2));
    angle += next.div(u).arg();
    [u, slope] = [next, one[1].mul(share1).add(two[1].mul(share2))];
  }
  const b = slope.div(u).mul(alpha / p);
  const span = decayIntegral(alpha, time);
  state.cRe += -longRunRate * (alpha * a.re * span + time - span) - (mu * Math.log(u.abs())) / p;
  state.cIm += -longRunRate * alpha * a.im * span - (mu * angle) / p;
  const end = a.mul(Math.exp(-alpha * time)).add(span);
  Object.assign(state, { aRe: end.re, aIm: end.im, bRe: b.re, bIm: b.im });
}

// Under two factors the exercise boundary in (v, r) is almost straight. `fourier.ts` prices exercise on its tangent;
// this is the value of the thin strip between the two, as a power series in u = v − centre.
import type { ComplexSlot } from "@x/quadrature";
import { dot } from "@x/solvers/internal";

const DEGREE: number = 8;

type Series = number[];

function product(x: Series, y: Series): Series {
  return x.map((_, n) => {
    let sum = 0;
    for (let j = 0; j <= n; j++) sum += x[j] * y[n - j];
    return sum;
  });
}

function quotient(x: Series, y: Series): Series {
  const result: Series = [];
  for (let n = 0; n <= DEGREE; n++) {
    let rest = x[n];
    for (let j = 0; j < n; j++) rest -= result[j] * y[n - j];
    result.push(rest / y[0]);
  }
  return result;
}

/** Σ weights·exp(tilts·u), as a series in u. */
function exponentialSeries(weights: readonly number[], tilts: readonly number[]): Series {
  const series: Series = new Array(DEGREE + 1).fill(0);
  weights.forEach((weight, i) => {
    for (let n = 0, term = weight; n <= DEGREE; term *= tilts[i] / ++n) series[n] += term;
  });
  return series;
}

/** The law of v under the weight exp(−z·X), as `AffineState` describes it: m₁ = v₀·m, m₂ = inflow·n and s. */
export interface VarianceLaw {
  readonly m1: ComplexSlot;
  readonly m2: ComplexSlot;
  readonly s: ComplexSlot;
}

/** Writes the correction's transform at z to `whole`, and the part that its last two powers make to `last`. `shift` gets the mean width of the strip. */
export type CorrectionTransform = (
  re: number,
  im: number,
  law: VarianceLaw,
  whole: ComplexSlot,
  last: ComplexSlot,
  shift?: ComplexSlot,
) => void;

/** `weights` are the payments' values at the tangent point, `rates` their exposures to r, and `tilts` those to v along the tangent. */
export function correctionTransform(
  weights: readonly number[],
  rates: readonly number[],
  tilts: readonly number[],
  centre: number,
): CorrectionTransform {
  const payoff = exponentialSeries(weights, tilts).fill(0, 0, 2);
  const slope = exponentialSeries(
    weights.map((weight, i) => weight * rates[i]),
    tilts,
  );
  const curvature = exponentialSeries(
    weights.map((weight, i) => weight * rates[i] ** 2),
    tilts,
  );
  const width = quotient(payoff, slope);
  const triangle = product(payoff, width);
  const bend = product(product(curvature, width), product(width, width));
  const lean = product(triangle, width);
  const [constant, linear, widths]: Series[] = [[], [], []];
  for (let n = 0, factorial = 1; n <= DEGREE; factorial *= ++n) {
    constant.push(factorial * (triangle[n] / 2 + bend[n] / 6));
    widths.push(factorial * width[n]);
    linear.push((factorial * lean[n]) / 6);
  }
  // kₙ/n are the coefficients of the cumulant generating function of u, and eₙ those of its moment generating function.
  const [kRe, kIm, eRe, eIm] = [0, 1, 2, 3].map(() => constant.map(() => 0.5));
  [eRe[0], eIm[0]] = [1, 0];
  return (re, im, { m1, m2, s }, whole, last, shift) => {
    let powerRe = 1;
    let powerIm = 0;
    whole.re = whole.im = last.re = last.im = 0;
    for (let n = 1; n <= DEGREE; n++) {
      const massRe = n * m1.re + m2.re;
      const massIm = n * m1.im + m2.im;
      kRe[n] = powerRe * massRe - powerIm * massIm - (n === 1 ? centre : 0);
      kIm[n] = powerRe * massIm + powerIm * massRe;
      const nextPower = powerRe * s.re - powerIm * s.im;
      powerIm = powerRe * s.im + powerIm * s.re;
      powerRe = nextPower;
      let sumRe = 0;
      let sumIm = 0;
      for (let j = 0; j < n; j++) {
        sumRe += eRe[j] * kRe[n - j] - eIm[j] * kIm[n - j];
        sumIm += eRe[j] * kIm[n - j] + eIm[j] * kRe[n - j];
      }
      eRe[n] = sumRe / n;
      eIm[n] = sumIm / n;
      const factorRe = constant[n] + re * linear[n];
      const factorIm = im * linear[n];
      const target = n < DEGREE - 1 ? whole : last;
      target.re += eRe[n] * factorRe - eIm[n] * factorIm;
      target.im += eRe[n] * factorIm + eIm[n] * factorRe;
    }
    whole.re += last.re;
    whole.im += last.im;
    if (shift) [shift.re, shift.im] = [dot(widths, eRe), dot(widths, eIm)];
  };
}

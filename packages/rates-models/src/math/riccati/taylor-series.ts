// One step of the Riccati equation. With D = A′/u and u = 1 − g·A it is linear, and in x = B(decay, t)/B(decay, step)
//   (1 − fade·x) A″ + (k₀ − fade + k₁x) A′ = (q₀ + q₁x + q₂x²/(1 − fade·x)) u,
// so the power series of A has a short recurrence. Nothing divides by g or by the decay.

const MOST_TERMS: number = 80;
const SHARES: Float64Array = /* @__PURE__ */ Float64Array.from(
  { length: MOST_TERMS },
  (_, n) => 1 / ((n + 1) * (n + 2)),
);

/** The coefficients above; then A at the step's end, and its slope in x, which is read as the slope at the start. */
// biome-ignore format: pairs
export const series = {
  g: 0.5, fade: 0.5, precision: 0.5, k0Re: 0.5, k0Im: 0.5, k1Re: 0.5, k1Im: 0.5,
  q0Re: 0.5, q0Im: 0.5, q1Re: 0.5, q1Im: 0.5, q2Re: 0.5, q2Im: 0.5,
  sumRe: 0.5, sumIm: 0.5, slopeRe: 0.5, slopeIm: 0.5,
};

/** Sums the series from A = 0. Without the `constant` of u, it gives the derivative of A by its first slope. */
export function sumSeries(constant: boolean): void {
  const { g, fade, k0Re, k0Im, k1Re, k1Im, q0Re, q0Im, q1Re, q1Im, q2Re, q2Im } = series;
  const one = constant ? 1 : 0;
  const curved = q2Re !== 0 || q2Im !== 0;
  // The last three terms of A. The constant of u enters the terms 2 and 3 here, and later ones only through q₂.
  let olderRe = series.slopeRe;
  let olderIm = series.slopeIm;
  let oldRe = 0.5 * (one * q0Re - (k0Re - fade) * olderRe + k0Im * olderIm);
  let oldIm = 0.5 * (one * q0Im - (k0Re - fade) * olderIm - k0Im * olderRe);
  const g0Re = g * q0Re;
  const g0Im = g * q0Im;
  const g1Re = g * q1Re;
  const g1Im = g * q1Im;
  const dragRe = 2 * ((k0Re - 2 * fade) * oldRe - k0Im * oldIm);
  const dragIm = 2 * ((k0Re - 2 * fade) * oldIm + k0Im * oldRe);
  let termRe = (one * q1Re - (g0Re + k1Re) * olderRe + (g0Im + k1Im) * olderIm - dragRe) * SHARES[1];
  let termIm = (one * q1Im - (g0Re + k1Re) * olderIm - (g0Im + k1Im) * olderRe - dragIm) * SHARES[1];
  let sumRe = olderRe + oldRe + termRe;
  let sumIm = olderIm + oldIm + termIm;
  let slopeRe = olderRe + 2 * oldRe + 3 * termRe;
  let slopeIm = olderIm + 2 * oldIm + 3 * termIm;
  // The term of q₂·u/(1 − fade·x) that the next term of A takes.
  let carriedRe = one * q2Re;
  let carriedIm = one * q2Im;
  const sources = Math.abs(q0Re) + Math.abs(q0Im) + Math.abs(q1Re) + Math.abs(q1Im) + Math.abs(q2Re) + Math.abs(q2Im);
  const negligible = series.precision * (Math.abs(olderRe) + Math.abs(olderIm) + one * sources);
  // The factors of the recurrence that grow with n, each stepped by a sum.
  let secondRe = g0Re + k1Re;
  let secondIm = g0Im + k1Im;
  let power = 3;
  for (let n = 2; n < MOST_TERMS; n++) {
    const share = SHARES[n];
    const firstRe = power * (power * fade - k0Re);
    const firstIm = power * k0Im;
    secondRe += k1Re;
    secondIm += k1Im;
    let earlierRe = g1Re * olderRe - g1Im * olderIm + (secondRe * oldRe - secondIm * oldIm);
    let earlierIm = g1Re * olderIm + g1Im * olderRe + (secondRe * oldIm + secondIm * oldRe);
    if (curved) {
      earlierRe -= carriedRe;
      earlierIm -= carriedIm;
      carriedRe = fade * carriedRe - g * (q2Re * olderRe - q2Im * olderIm);
      carriedIm = fade * carriedIm - g * (q2Re * olderIm + q2Im * olderRe);
    }
    olderRe = oldRe;
    olderIm = oldIm;
    oldRe = termRe;
    oldIm = termIm;
    termRe = share * (firstRe * oldRe + firstIm * oldIm - earlierRe);
    termIm = share * (firstRe * oldIm - firstIm * oldRe - earlierIm);
    power += 1;
    sumRe += termRe;
    sumIm += termIm;
    slopeRe += power * termRe;
    slopeIm += power * termIm;
    if (Math.abs(termRe) + Math.abs(termIm) + Math.abs(oldRe) + Math.abs(oldIm) > negligible) continue;
    // With no decay and no speed, only every fourth term of a curved series is there.
    const pending = share * (Math.abs(carriedRe) + Math.abs(carriedIm)) + Math.abs(olderRe) + Math.abs(olderIm);
    if (!(curved && pending > negligible)) break;
  }
  series.sumRe = sumRe;
  series.sumIm = sumIm;
  series.slopeRe = slopeRe;
  series.slopeIm = slopeIm;
}

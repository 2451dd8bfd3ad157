// A second route to the two terms of Basu's option price, for his σ = 0.1, k = 1, r = 0.05 and one year. It shares nothing
// with the `conditioning` method, and makes no use of Itô's formula: Q = ∫ exp(V/2) dW is taken as the sum that defines it,
// whose moments given Z are those of exponentials of normal variables.
import { decayIntegral, normalCdf, normalPdf } from "@x/special-fns";

/** The mean of P = ∫ exp(V) dt, and the mean and the variance of Q, given Z = z. */
interface Moments {
  readonly z: number;
  readonly meanP: number;
  readonly meanQ: number;
  readonly varianceQ: number;
}

export interface Terms {
  readonly first: number;
  readonly correction: number;
}

const [VOLATILITY, RATE, SPOT]: readonly number[] = [0.1, 0.05, 100];
const STEPS: number = 200;
const SPACING: number = 1 / 8;
const REACH: number = 7;

function momentsOf(reversion: number, steps: number): Moments[] {
  const h = 1 / steps;
  const indices = Array.from({ length: steps }, (_, i) => i);
  // V(i) = Σ kept(i − j)·ΔW(j) over j < i, and Z is a multiple of Σ weights[j]·ΔW(j).
  const kept = (lag: number): number => (lag > 0 ? Math.exp(-reversion * (lag - 0.5) * h) : 0);
  const weights = indices.map((j) => decayIntegral(reversion, 1 - (j + 0.5) * h));
  const shockOnZ = weights.map((weight) => (weight * Math.sqrt(h)) / Math.hypot(...weights));
  const stateOnZ = indices.map((i) => indices.reduce((sum, j) => sum + kept(i - j) * shockOnZ[j], 0));
  const variances = indices.map((i) => indices.reduce((sum, j) => sum + h * kept(i - j) ** 2, 0));
  // Covariances given Z.
  const states = indices.map((i) =>
    Float64Array.from(
      indices,
      (j) => variances[Math.min(i, j)] * Math.exp(-reversion * h * Math.abs(i - j)) - stateOnZ[i] * stateOnZ[j],
    ),
  );
  const mixed = indices.map((i) => Float64Array.from(indices, (j) => h * kept(i - j) - stateOnZ[i] * shockOnZ[j]));
  const growth = states.map((row) => row.map((covariance) => Math.exp(covariance / 4)));
  return Array.from({ length: (2 * REACH) / SPACING + 1 }, (_, k) => {
    const z = k * SPACING - REACH;
    const levels = indices.map((i) => Math.exp((stateOnZ[i] * z) / 2 + states[i][i] / 8));
    // Weighting by exp(V/2) moves a normal variable's mean by half its covariance with V.
    const shocks = indices.map((i) => shockOnZ[i] * z + mixed[i][i] / 2);
    let [meanP, meanQ, square] = [0, 0, 0];
    for (let i = 0; i < steps; i++) {
      meanP += h * Math.exp(stateOnZ[i] * z + states[i][i] / 2);
      meanQ += levels[i] * shocks[i];
      for (let j = 0; j <= i; j++) {
        const product = (shocks[i] + mixed[j][i] / 2) * (shocks[j] + mixed[i][j] / 2) - shockOnZ[i] * shockOnZ[j];
        square += levels[i] * levels[j] * growth[i][j] * (i === j ? product + h : 2 * product);
      }
    }
    return { z, meanP, meanQ, varianceQ: square - meanQ * meanQ };
  });
}

const known: Map<number, Moments[]> = new Map();

/** The error of a sum is proportional to its step, so two sums give the limit. */
function limitOf(reversion: number): Moments[] {
  if (!known.has(reversion)) {
    const [coarse, fine] = [STEPS, 2 * STEPS].map((steps) => momentsOf(reversion, steps));
    const limit = (k: number, key: keyof Moments): number => 2 * fine[k][key] - coarse[k][key];
    known.set(
      reversion,
      fine.map(({ z }, k) => ({
        z,
        meanP: limit(k, "meanP"),
        meanQ: limit(k, "meanQ"),
        varianceQ: limit(k, "varianceQ"),
      })),
    );
  }
  return known.get(reversion) as Moments[];
}

/** The two terms of a call, by Simpson's rule over |Z| ≤ `reach`, a whole number. */
export function termsBySums(reversion: number, correlation: number, strike: number, reach: number = REACH): Terms {
  const [skew, discounted] = [correlation * VOLATILITY, strike * Math.exp(-RATE)];
  let [first, correction] = [0, 0];
  limitOf(reversion).forEach(({ z, meanP, meanQ, varianceQ }, k) => {
    if (Math.abs(z) > reach) return;
    const weight = (normalPdf(z) * SPACING * (Math.abs(z) === reach ? 1 : k % 2 === 1 ? 4 : 2)) / 3;
    const asset = SPOT * Math.exp(skew * meanQ - (skew * skew * meanP) / 2);
    const deviation = VOLATILITY * Math.sqrt((1 - correlation ** 2) * meanP);
    const d = Math.log(asset / discounted) / deviation + deviation / 2;
    first += weight * (asset * normalCdf(d) - discounted * normalCdf(d - deviation));
    correction += (weight * skew * skew * varianceQ * asset * (normalCdf(d) + normalPdf(d) / deviation)) / 2;
  });
  return { first, correction };
}

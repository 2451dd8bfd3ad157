// Andersen's quadratic-exponential step (2008) for dv = (inflow − reversion·v) dt + ξ √v dZ.
import { atLeast, horner, ROW_BYTES, scaled, splat, VECTOR_BYTES, vectorLog, vectorNormalCdf } from "./vector";

/** Above this ratio of the step's variance to its squared mean, the exponential law takes over from the quadratic. */
const CRITICAL_RATIO: f64 = 1.5;

/** A mass at 0 and an exponential tail, with the given mean and variance, at the quantile of z. */
function exponentialDraw(mean: v128, variance: v128, z: v128): v128 {
  const tailMean = scaled(0.5, f64x2.add(f64x2.div(variance, atLeast(mean, 1e-150)), mean));
  const tailMass = f64x2.div(mean, atLeast(tailMean, 1e-150));
  return f64x2.mul(tailMean, atLeast(vectorLog(f64x2.div(tailMass, vectorNormalCdf(f64x2.neg(z)))), 0));
}

/**
 * The next value has mean `meanBase + meanSlope·v` and variance `ξ²·(varianceBase + varianceSlope·v)`.
 * The quadratic branch is written for the innovation (v′ − mean)/ξ, so nothing divides by a small ξ.
 */
export function stepSquareRoot(
  value: usize,
  average: usize,
  innovation: usize,
  normals: usize,
  meanBase: f64,
  meanSlope: f64,
  varianceBase: f64,
  varianceSlope: f64,
  xi: f64,
): void {
  // Short loops run faster than one long chain of roots and quotients, and keep the rare branch out of the way.
  let anyWide = splat(0);
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) {
    const v = v128.load(value + i);
    const mean = horner(meanBase, splat(meanSlope), v);
    const meanSquared = f64x2.mul(mean, mean);
    const half = horner(0.5 * varianceBase, splat(0.5 * varianceSlope), v);
    const halfVariance = scaled(xi * xi, half);
    anyWide = v128.or(anyWide, f64x2.gt(halfVariance, scaled(0.5 * CRITICAL_RATIO, meanSquared)));
    const centre = f64x2.sqrt(f64x2.abs(f64x2.sub(meanSquared, halfVariance)));
    v128.store(average + i, centre);
    v128.store(innovation + i, f64x2.div(half, atLeast(f64x2.add(mean, centre), 1e-300)));
  }
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) {
    const z = v128.load(normals + i);
    const spread = v128.load(innovation + i);
    const linear = f64x2.mul(f64x2.sqrt(f64x2.mul(v128.load(average + i), spread)), f64x2.add(z, z));
    v128.store(innovation + i, f64x2.add(linear, f64x2.mul(scaled(xi, spread), horner(-1, z, z))));
  }
  if (v128.any_true(anyWide))
    for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) {
      const v = v128.load(value + i);
      const mean = horner(meanBase, splat(meanSlope), v);
      const variance = scaled(xi * xi, horner(varianceBase, splat(varianceSlope), v));
      const wide = f64x2.gt(variance, scaled(CRITICAL_RATIO, f64x2.mul(mean, mean)));
      if (!v128.any_true(wide)) continue;
      const shock = scaled(1 / xi, f64x2.sub(exponentialDraw(mean, variance, v128.load(normals + i)), mean));
      v128.store(innovation + i, v128.bitselect(shock, v128.load(innovation + i), wide));
    }
  for (let i: usize = 0; i < ROW_BYTES; i += VECTOR_BYTES) {
    const v = v128.load(value + i);
    const next = atLeast(f64x2.add(horner(meanBase, splat(meanSlope), v), scaled(xi, v128.load(innovation + i))), 0);
    v128.store(value + i, next);
    v128.store(average + i, scaled(0.5, f64x2.add(v, next)));
  }
}

/**
 * The probabilists' Hermite polynomials He₀(x) … Heₙ(x), orthogonal under the standard normal density.
 * @example hermitePolynomials(3, 2) // Float64Array [1, 2, 3, 2]
 */
export function hermitePolynomials(degree: number, x: number): Float64Array {
  if (!(Number.isInteger(degree) && degree >= 0))
    throw new RangeError(`degree must be a whole number of at least 0, got ${degree}`);
  const values = new Float64Array(degree + 1);
  values[0] = 1;
  for (let n = 0; n < degree; n++) values[n + 1] = x * values[n] - (n > 0 ? n * values[n - 1] : 0);
  return values;
}

/**
 * The probabilists' Hermite polynomial Heₙ(x), with Heₙ₊₁ = x Heₙ − n Heₙ₋₁.
 * @example hermiteHe(3, 2) // 2³ − 3·2
 */
export function hermiteHe(degree: number, x: number): number {
  return hermitePolynomials(degree, x)[degree];
}

/**
 * The physicists' Hermite polynomial Hₙ(x) = 2^(n/2) Heₙ(√2 x), orthogonal under exp(−x²).
 * @example hermiteH(2, 1) // 4 − 2
 */
export function hermiteH(degree: number, x: number): number {
  return Math.SQRT2 ** degree * hermiteHe(degree, Math.SQRT2 * x);
}

const SERIES_TERMS: number = 20;
const series: Float64Array = new Float64Array(SERIES_TERMS);

/**
 * ∫₀ᵗ e^(−decay·s) ds, without cancellation as the decay nears zero.
 * @example decayIntegral(0, 5) // 5
 */
export function decayIntegral(decay: number, t: number): number {
  const exponent = decay * t;
  return Math.abs(exponent) < 1e-17 ? t : -Math.expm1(-exponent) / decay;
}

function convolveSorted(rates: readonly number[], first: number, last: number, t: number): number {
  const spread = rates[last] - rates[first];
  const lead = Math.exp(-rates[first] * t);
  if (last === first) return lead;
  if (last === first + 1) return lead * decayIntegral(spread, t);
  if (spread * t > 1)
    return (convolveSorted(rates, first, last - 1, t) - convolveSorted(rates, first + 1, last, t)) / spread;
  // The divided difference as a series in the complete symmetric polynomials of the rates.
  series.fill(0);
  series[0] = 1;
  let scale = lead;
  for (let i = first + 1; i <= last; i++) {
    const x = (rates[first] - rates[i]) * t;
    for (let j = 1; j < SERIES_TERMS; j++) series[j] += x * series[j - 1];
    scale *= t / (i - first);
  }
  let sum = 0;
  for (let j = SERIES_TERMS - 1; j >= 0; j--) sum = series[j] + sum / (j + 1 + last - first);
  return scale * sum;
}

/**
 * The convolution at t of the functions e^(−rate·s), one for each rate. It absorbs every 0/0 of equal rates, so
 * integrals of products of `decayIntegral` need no special case.
 * @example 2 * decayConvolution([0, 0, a, 2 * a], t) // ∫₀ᵗ decayIntegral(a, s)² ds
 */
export function decayConvolution(rates: readonly number[], t: number): number {
  if (rates.length === 0) throw new RangeError("rates must hold at least one rate, got none");
  const ascending = rates.every((rate, i) => i === 0 || rate >= rates[i - 1]);
  return convolveSorted(ascending ? rates : rates.toSorted((a, b) => a - b), 0, rates.length - 1, t);
}

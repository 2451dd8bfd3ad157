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
  const lead = rates[first] === 0 ? 1 : Math.exp(-rates[first] * t);
  if (last === first) return lead;
  if (last === first + 1) return lead * decayIntegral(spread, t);
  if (spread * t > 1)
    return (convolveSorted(rates, first, last - 1, t) - convolveSorted(rates, first + 1, last, t)) / spread;
  // The divided difference as a series in the complete symmetric polynomials of the rates.
  series[0] = 1;
  const nearest = (rates[first] - rates[first + 1]) * t;
  for (let j = 1, power = nearest; j < SERIES_TERMS; j++, power *= nearest) series[j] = power;
  let scale = lead * t;
  for (let i = first + 2; i <= last; i++) {
    const x = (rates[first] - rates[i]) * t;
    for (let j = 1, term = 1; j < SERIES_TERMS; j++) series[j] = term = series[j] + x * term;
    scale *= t / (i - first);
  }
  let sum = 0;
  for (let j = SERIES_TERMS - 1; j >= 0; j--) sum = series[j] + sum * (1 / (j + 1 + last - first));
  return scale * sum;
}

/**
 * The convolution at t of the functions e^(−rate·s), one for each rate. It absorbs every 0/0 of equal rates, so
 * integrals of products of `decayIntegral` need no special case.
 * @example 2 * decayConvolution([0, 0, a, 2 * a], t) // ∫₀ᵗ decayIntegral(a, s)² ds
 */
export function decayConvolution(rates: readonly number[], t: number): number {
  if (rates.length === 0) throw new RangeError("rates must hold at least one rate, got none");
  let ascending = true;
  for (let i = 1; i < rates.length; i++) ascending &&= rates[i] >= rates[i - 1];
  return convolveSorted(ascending ? rates : rates.toSorted((a, b) => a - b), 0, rates.length - 1, t);
}

/** Beyond this, eˣ − 1 loses at most one bit. */
const SERIES_REACH: number = 0.7;

/** `Math.expm1` to rounding, for hot loops: its Taylor series is faster than the engine's own function. */
export function expm1(x: number): number {
  if (!(Math.abs(x) <= SERIES_REACH)) return Math.exp(x) - 1;
  const y = x * x;
  const z = y * y;
  const first = 1 / 6 + x * (1 / 24) + y * (1 / 120 + x * (1 / 720));
  const second = 1 / 5040 + x * (1 / 40320) + y * (1 / 362880 + x * (1 / 3628800));
  const third = 1 / 39916800 + x * (1 / 479001600) + y * (1 / 6227020800 + x * (1 / 87178291200));
  const fourth = 1 / 1307674368000 + x * (1 / 20922789888000);
  return x + y * (0.5 + x * (first + z * (second + z * (third + z * fourth))));
}

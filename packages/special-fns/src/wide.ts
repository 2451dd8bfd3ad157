// Double-double arithmetic (Dekker, 1971), for sums that cancel by more digits than a double has.

/** The number `high + low`, with about 32 significant digits. `high` is its nearest double. */
export interface Wide {
  readonly high: number;
  readonly low: number;
}

const SPLITTER: number = 2 ** 27 + 1;
const LN2: Wide = { high: Math.LN2, low: 2.3190468138462996e-17 };
const HALVINGS: number = 6;
const EXP_TERMS: number = 12;

/** A double as a `Wide`. */
export function wide(x: number): Wide {
  return { high: x, low: 0 };
}

function normalised(large: number, small: number): Wide {
  const high = large + small;
  return { high, low: small - (high - large) };
}

/** What rounding took from `sum`, the computed x + y. */
function sumError(x: number, y: number, sum: number): number {
  const part = sum - x;
  return x - (sum - part) + (y - part);
}

/** What rounding took from `product`, the computed x·y. */
function productError(x: number, y: number, product: number): number {
  const xHigh = SPLITTER * x - (SPLITTER * x - x);
  const yHigh = SPLITTER * y - (SPLITTER * y - y);
  return xHigh * yHigh - product + xHigh * (y - yHigh) + (x - xHigh) * yHigh + (x - xHigh) * (y - yHigh);
}

/**
 * x + y
 * @example wideSum(wide(1), wide(1e-20)) // { high: 1, low: 1e-20 }
 */
export function wideSum(x: Wide, y: Wide): Wide {
  const sum = x.high + y.high;
  return normalised(sum, sumError(x.high, y.high, sum) + x.low + y.low);
}

/** x·y */
export function wideProduct(x: Wide, y: Wide): Wide {
  const product = x.high * y.high;
  return normalised(product, productError(x.high, y.high, product) + x.high * y.low + x.low * y.high);
}

/** x·y + z */
export function wideMultiplyAdd(x: Wide, y: Wide, z: Wide): Wide {
  const product = x.high * y.high;
  const sum = product + z.high;
  const rest = productError(x.high, y.high, product) + x.high * y.low + x.low * y.high;
  return normalised(sum, sumError(product, z.high, sum) + rest + z.low);
}

/** x/y */
export function wideQuotient(x: Wide, y: Wide): Wide {
  const first = x.high / y.high;
  const product = first * y.high;
  return normalised(first, (x.high - product - productError(first, y.high, product) + x.low - first * y.low) / y.high);
}

/** eˣ − 1 for |x| ≤ ½: a short series at x/64, then doubled back. */
function smallExpm1(x: Wide): Wide {
  const small = wideProduct(x, wide(2 ** -HALVINGS));
  let value = wide(0);
  for (let n = EXP_TERMS; n > 0; n--) value = wideQuotient(wideMultiplyAdd(value, small, small), wide(n));
  for (let k = 0; k < HALVINGS; k++) value = wideProduct(value, wideSum(value, wide(2)));
  return value;
}

/** eˣ */
export function wideExp(x: Wide): Wide {
  const twos = Math.round(x.high / Math.LN2);
  const { high, low } = wideSum(smallExpm1(wideMultiplyAdd(wide(-twos), LN2, x)), wide(1));
  return { high: high * 2 ** twos, low: low * 2 ** twos };
}

/** ln(1 + x), keeping its digits when x is tiny: one Newton step from the double's answer. */
export function wideLog1p(x: Wide): Wide {
  const guess = Math.log1p(x.high);
  const onePlus = wideSum(x, wide(1));
  const miss =
    Math.abs(guess) < 0.5
      ? wideMultiplyAdd(onePlus, smallExpm1(wide(-guess)), x)
      : wideMultiplyAdd(onePlus, wideExp(wide(-guess)), wide(-1));
  return wideSum(wide(guess), wideSum(miss, wide((-miss.high * miss.high) / 2)));
}

// Double-double arithmetic (Dekker, 1971), for sums that cancel by more digits than a double has.

/**
 * The number `high + low`, with about 32 significant digits. `high` is its nearest double.
 * @internal
 */
export interface DoubleDouble {
  readonly high: number;
  readonly low: number;
}

const SPLITTER: number = 2 ** 27 + 1;
const LN2: DoubleDouble = { high: Math.LN2, low: 2.3190468138462996e-17 };
const HALVINGS: number = 6;
const EXP_TERMS: number = 12;

/**
 * A double as a `DoubleDouble`.
 * @internal
 */
export function doubleDouble(x: number): DoubleDouble {
  return { high: x, low: 0 };
}

function normalised(large: number, small: number): DoubleDouble {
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
 * @example ddSum(doubleDouble(1), doubleDouble(1e-20)) // { high: 1, low: 1e-20 }
 * @internal
 */
export function ddSum(x: DoubleDouble, y: DoubleDouble): DoubleDouble {
  const sum = x.high + y.high;
  return normalised(sum, sumError(x.high, y.high, sum) + x.low + y.low);
}

/**
 * x·y
 * @internal
 */
export function ddProduct(x: DoubleDouble, y: DoubleDouble): DoubleDouble {
  const product = x.high * y.high;
  return normalised(product, productError(x.high, y.high, product) + x.high * y.low + x.low * y.high);
}

/**
 * x·y + z
 * @internal
 */
export function ddMultiplyAdd(x: DoubleDouble, y: DoubleDouble, z: DoubleDouble): DoubleDouble {
  const product = x.high * y.high;
  const sum = product + z.high;
  const rest = productError(x.high, y.high, product) + x.high * y.low + x.low * y.high;
  return normalised(sum, sumError(product, z.high, sum) + rest + z.low);
}

/**
 * x/y
 * @internal
 */
export function ddQuotient(x: DoubleDouble, y: DoubleDouble): DoubleDouble {
  const first = x.high / y.high;
  const product = first * y.high;
  return normalised(first, (x.high - product - productError(first, y.high, product) + x.low - first * y.low) / y.high);
}

/** eˣ − 1 for |x| ≤ ½: a short series at x/64, then doubled back. */
function smallExpm1(x: DoubleDouble): DoubleDouble {
  const small = ddProduct(x, doubleDouble(2 ** -HALVINGS));
  let value = doubleDouble(0);
  for (let n = EXP_TERMS; n > 0; n--) value = ddQuotient(ddMultiplyAdd(value, small, small), doubleDouble(n));
  for (let k = 0; k < HALVINGS; k++) value = ddProduct(value, ddSum(value, doubleDouble(2)));
  return value;
}

/**
 * eˣ
 * @internal
 */
export function ddExp(x: DoubleDouble): DoubleDouble {
  const twos = Math.round(x.high / Math.LN2);
  const { high, low } = ddSum(smallExpm1(ddMultiplyAdd(doubleDouble(-twos), LN2, x)), doubleDouble(1));
  return { high: high * 2 ** twos, low: low * 2 ** twos };
}

/**
 * ln(1 + x), keeping its digits when x is tiny: one Newton step from the double's answer.
 * @internal
 */
export function ddLog1p(x: DoubleDouble): DoubleDouble {
  const guess = Math.log1p(x.high);
  const onePlus = ddSum(x, doubleDouble(1));
  const miss =
    Math.abs(guess) < 0.5
      ? ddMultiplyAdd(onePlus, smallExpm1(doubleDouble(-guess)), x)
      : ddMultiplyAdd(onePlus, ddExp(doubleDouble(-guess)), doubleDouble(-1));
  return ddSum(doubleDouble(guess), ddSum(miss, doubleDouble((-miss.high * miss.high) / 2)));
}

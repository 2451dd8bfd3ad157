/** An argument outside its domain. `field` is its path within the caller's parameters, such as `factors[0].decay`. */
export class ArgumentError extends RangeError {
  override readonly name: string = "ArgumentError";
  readonly field: string;
  /** The message without the field's name: "must be at least 0, got -1". */
  readonly reason: string;

  constructor(field: string, reason: string) {
    super(`${field} ${reason}`);
    this.field = field;
    this.reason = reason;
  }
}

/** Valid input that a numerical method cannot handle. The message is one sentence that says why. */
export class NumericalError extends Error {
  override readonly name: string = "NumericalError";
}

function describeRange(least: number, most: number): string {
  if (most === Number.MAX_VALUE) return least === -Number.MAX_VALUE ? "be a finite number" : `be at least ${least}`;
  return least === -Number.MAX_VALUE ? `be at most ${most}` : `lie between ${least} and ${most}`;
}

/**
 * Throws an `ArgumentError` unless `value` is a finite number from `least` to `most`.
 * @example requireNumber("correlation", 1.2, -1, 1) // throws "correlation must lie between -1 and 1, got 1.2"
 * @internal
 */
export function requireNumber(
  field: string,
  value: number,
  least: number = -Number.MAX_VALUE,
  most: number = Number.MAX_VALUE,
): void {
  if (!(typeof value === "number" && value >= least && value <= most))
    throw new ArgumentError(field, `must ${describeRange(least, most)}, got ${value}`);
}

/**
 * Throws an `ArgumentError` unless `value` is a finite number above 0.
 * @internal
 */
export function requirePositive(field: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) throw new ArgumentError(field, `must be positive, got ${value}`);
}

import { ArgumentError, NumericalError } from "@x/solvers";

/**
 * `invalid-request`: a field is missing, misspelt or out of range. `unsupported`: the model has no such instrument or
 * method. `numerical-failure`: the request is valid, but the method cannot price it.
 */
export type FailureCode = "invalid-request" | "unsupported" | "numerical-failure";

/** The one error that pricing throws. Its message is one line that names the field and the cause. */
export class PricingError extends Error {
  override readonly name: string = "PricingError";
  readonly code: FailureCode;
  /** The field at fault, such as `model.factors[0].volatility`; empty for the request as a whole. */
  readonly path: string;

  constructor(code: FailureCode, path: string, message: string) {
    super(message);
    this.code = code;
    this.path = path;
  }
}

/** "`path` `reason`", as in "instrument.tenor must be positive, got 0". */
export function invalid(path: string, reason: string): PricingError {
  return new PricingError("invalid-request", path, `${path || "the request"} ${reason}`);
}

/** Restates an error of a lower package for the part of the request that it arose from. */
export function toPricingError(error: unknown, part: string): unknown {
  if (error instanceof ArgumentError) return invalid(`${part}.${error.field}`, error.reason);
  if (error instanceof NumericalError) return new PricingError("numerical-failure", part, `${part}: ${error.message}`);
  return error;
}

/** Runs `work` on a part of an instrument as if it were the whole, and puts its errors under that part's path. */
export function under<Result>(part: string, work: () => Result): Result {
  const own = (text: string): string => text.replace(/^instrument\./, `instrument.${part}.`);
  try {
    return work();
  } catch (error) {
    throw error instanceof PricingError ? new PricingError(error.code, own(error.path), own(error.message)) : error;
  }
}

/** Refuses a model that leaves out a field which only a credit curve can stand in for. */
export function requireWithoutCredit<Spec extends object>(spec: Spec, fields: readonly (keyof Spec & string)[]): Spec {
  const missing = fields.find((field) => spec[field] === undefined);
  if (missing) throw invalid(`model.${missing}`, "is missing, and so is the creditCurve that could stand in for it");
  return spec;
}

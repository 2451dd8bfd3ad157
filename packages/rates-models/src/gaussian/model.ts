import { NumericalError } from "@x/solvers";
import { type CashflowOption, type Discounting, ROUNDING, signOf } from "../cashflows.js";

/** A model in which the logarithms of bond prices are jointly normal. */
export interface GaussianModel extends Discounting {
  /** The covariance at `expiry` of the log prices of the bonds that mature `tenors` later, as a list of rows. */
  covariance(expiry: number, tenors: readonly number[]): readonly ArrayLike<number>[];
  /** Columns l₁, l₂, … with covariance = Σ lₖ lₖ′. A model with few factors gives them, and no matrix is needed. */
  loadings?(expiry: number, tenors: readonly number[]): number[][];
  /** Today's covariance, a year, of the returns of the bonds that mature at x and y. */
  returnCovariance(x: number, y: number): number;
}

/** An option under the forward measure of its expiry: it pays on Σ forwards·exp(X − Var X/2), with X normal. */
export interface ForwardOption {
  /** 1 for a call, −1 for a put. */
  readonly sign: number;
  readonly strike: number;
  /** From the expiry to each payment. */
  readonly tenors: number[];
  /** Each payment's forward value at the expiry. */
  readonly forwards: number[];
  /** Today's price of 1 paid at the expiry. */
  readonly discount: number;
  /** The rounding error of its undiscounted price. */
  readonly rounding: number;
}

export function forwardOption(model: Discounting, option: CashflowOption): ForwardOption {
  const { expiry, strike, cashflows } = option;
  const discount = model.discount(expiry);
  const tenors = new Array<number>(cashflows.length);
  const forwards = new Array<number>(cashflows.length);
  let size = Math.abs(strike);
  for (let i = 0; i < cashflows.length; i++) {
    tenors[i] = cashflows[i].time - expiry;
    forwards[i] = (cashflows[i].amount * model.discount(cashflows[i].time)) / discount;
    size += Math.abs(forwards[i]);
  }
  if (!(size < Number.POSITIVE_INFINITY))
    throw new NumericalError("the discount factors at these dates lie outside double precision");
  return { sign: signOf(option), strike, tenors, forwards, discount, rounding: ROUNDING * size };
}

/** Refuses a variance of a log price that has overflowed, as a strongly negative decay makes it. */
export function checkedVariance(variance: number): number {
  if (variance < 1e100) return variance;
  throw new NumericalError(
    "the variance of the bond prices overflows: a decay is too negative, or a volatility too large, for these dates",
  );
}

export function dot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

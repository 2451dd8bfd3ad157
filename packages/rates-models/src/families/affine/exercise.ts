import type { CashflowOption } from "../../claims/cashflow-option.js";
import { type ExponentialSum, type Shape, singleRoot } from "../../math/exponential-sum.js";
import { type AffineModel, type BondCoefficients, bondCoefficients, discountFactors } from "./model.js";

/** The exercise rate is sought where no payment's value has grown or shrunk by more than e to this power. */
const LARGEST_EXPONENT: number = 300;

/** An option's payments as the model sees them. */
export interface AffinePayments extends BondCoefficients {
  readonly amounts: number[];
  /** Today's value of each payment. */
  readonly values: number[];
  /** Today's price of 1 paid at the expiry. */
  readonly discount: number;
  /** Today's value of the payments less that of the strike: the call less the put. */
  readonly parity: number;
  /** The sizes of those values, added up. */
  readonly size: number;
}

export function affinePayments(model: AffineModel, { expiry, strike, cashflows }: CashflowOption): AffinePayments {
  const paying = cashflows.filter(({ amount }) => amount !== 0);
  const times = paying.map(({ time }) => time);
  const [discount, ...factors] = discountFactors(model, [expiry, ...times]);
  const amounts = paying.map(({ amount }) => amount);
  const values = factors.map((factor, i) => factor * amounts[i]);
  const { a, b, c } = bondCoefficients(
    model,
    times.map((time) => time - expiry),
    expiry,
  );
  const parity = values.reduce((sum, value) => sum + value, -strike * discount);
  const size = values.reduce((sum, value) => sum + Math.abs(value), Math.abs(strike) * discount);
  return { a, b, c, amounts, values, discount, parity, size };
}

/** What exercise pays at the variance v, as a function of minus the short rate. */
export function exercisePayoff({ amounts, a, b, c }: AffinePayments, strike: number, v: number): ExponentialSum {
  return { weights: amounts, rates: a, offsets: c.map((constant, i) => constant + b[i] * v), strike };
}

/** The short rate at which a `rising` or `falling` payoff is zero. */
export function exerciseRate(payoff: ExponentialSum, shape: Shape): number {
  const reach = LARGEST_EXPONENT / Math.max(...payoff.rates);
  return -singleRoot(payoff, shape === "rising" ? 1 : -1, 0, -reach, reach, 1e-18);
}

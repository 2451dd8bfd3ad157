// What every quote of a curve comes to: an exchange of floating for fixed interest that is worth nothing.

const SAME_TIME: number = 1e-9;

/**
 * A swap worth Σ (Q(start)/Q(end) − 1) P(payment) − rate·Σ accrual·P(payment), where Q projects and P discounts. A par
 * bond, a deposit, a FRA and a future are each one with a single floating period. Times are in years, rising.
 */
export interface ParSwap {
  readonly rate: number;
  readonly fixedPayments: readonly number[];
  readonly accruals: readonly number[];
  /** Floating period i runs from bounds[i] to bounds[i + 1]. */
  readonly bounds: readonly number[];
  readonly floatingPayments: readonly number[];
}

/** Its last payment, at which the curve has a pillar. */
export function pillarOf({ fixedPayments }: ParSwap): number {
  return fixedPayments[fixedPayments.length - 1];
}

/** Coupons step back from maturity, and a short first period earns its share. */
export function parBond(maturity: number, rate: number, frequency: number): ParSwap {
  const count = Math.max(1, Math.ceil(maturity * frequency - SAME_TIME));
  const [fixedPayments, accruals] = [new Array<number>(count), new Array<number>(count)];
  for (let i = 0; i < count; i++) {
    fixedPayments[i] = maturity - (count - 1 - i) / frequency;
    accruals[i] = i === 0 ? fixedPayments[0] : 1 / frequency;
  }
  return { rate, fixedPayments, accruals, bounds: [0, maturity], floatingPayments: [maturity] };
}

/** The value of its fixed leg at a rate of 1. */
export function annuityOf({ fixedPayments, accruals }: ParSwap, discount: (t: number) => number): number {
  let sum = 0;
  for (let i = 0; i < accruals.length; i++) sum += accruals[i] * discount(fixedPayments[i]);
  return sum;
}

export function floatingValueOf(
  swap: ParSwap,
  project: (t: number) => number,
  discount: (t: number) => number,
): number {
  const { bounds, floatingPayments } = swap;
  let sum = 0;
  for (let i = 0; i < floatingPayments.length; i++)
    sum += (project(bounds[i]) / project(bounds[i + 1]) - 1) * discount(floatingPayments[i]);
  return sum;
}

// Curves and trades in double-double, built from the request alone.
import type { InstrumentSpec, PricingRequest } from "@x/pricers";
import { exp, minus, negated, over, phi, plus, product, type Real, sum, times, type Wide, wide } from "./arithmetic.js";

export type Discount = (t: Real) => Wide;

/** The right to get (`sign` 1) or give (−1) evenly spaced payments for a strike. Values are today's. */
export interface PaymentOption {
  readonly sign: number;
  readonly expiry: number;
  /** The years from the expiry to the first payment, and between payments. */
  readonly period: Wide;
  readonly values: readonly Wide[];
  readonly strike: Wide;
}

/** The log-linear curve of zero rates that the sweeps draw. */
export function curveOf({ curve }: PricingRequest): Discount | undefined {
  if (curve?.type !== "zero") return undefined;
  const knots = [0, ...(curve.times as readonly number[])];
  const logs = knots.map((t, i) => times(t, curve.rates[i - 1] ?? 0));
  return (t) => {
    const i = Math.max(
      0,
      knots.slice(0, -1).findLastIndex((knot) => knot <= wide(t).high),
    );
    const forward = over(minus(logs[i + 1], logs[i]), knots[i + 1] - knots[i]);
    return exp(negated(plus(logs[i], times(forward, minus(t, knots[i])))));
  };
}

/** ∫₀ᵗ B(s)² ds, where B(s) = ∫₀ˢ e^(−a·u) du. */
export function squaredExposure(a: number, t: Real): Wide {
  return product(t, t, t, minus(times(4, phi(3, times(2 * a, t))), times(2, phi(3, times(a, t)))));
}

export function vasicekDiscount(rate: number, a: number, longRunRate: number, volatility: number): Discount {
  return (t) => {
    const mean = times(t, plus(longRunRate, times(minus(rate, longRunRate), phi(1, times(a, t)))));
    return exp(minus(product(0.5, volatility, volatility, squaredExposure(a, t)), mean));
  };
}

/** A European swaption or a zero-bond option, with its times in years. */
export function paymentOptionOf(instrument: InstrumentSpec, discount: Discount): PaymentOption {
  if (instrument.type === "zero-bond-option") {
    const [expiry, maturity] = [Number(instrument.expiry), Number(instrument.maturity)];
    const bond = discount(maturity);
    const strike = instrument.strike === "atm" ? bond : times(instrument.strike, discount(expiry));
    return {
      sign: instrument.right === "call" ? 1 : -1,
      expiry,
      period: minus(maturity, expiry),
      values: [bond],
      strike,
    };
  }
  if (instrument.type !== "swaption") throw new Error(`a ${instrument.type} is no option on payments`);
  const { side, fixedRate, frequency = 1 } = instrument;
  const [expiry, period] = [Number(instrument.expiry), over(1, frequency)];
  const bonds = Array.from({ length: Number(instrument.tenor) * frequency }, (_, i) =>
    discount(plus(expiry, times(i + 1, period))),
  );
  const [strike, last] = [discount(expiry), bonds.length - 1];
  const coupon = fixedRate === "atm" ? over(minus(strike, bonds[last]), sum(bonds)) : times(fixedRate, period);
  const values = bonds.map((bond, i) => times(bond, plus(coupon, Number(i === last))));
  return { sign: side === "payer" ? -1 : 1, expiry, period, values, strike };
}

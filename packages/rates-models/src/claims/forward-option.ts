import { NumericalError } from "@x/solvers";
import { blackFormula } from "@x/special-fns/internal";
import { checkedVariance } from "../math/variance.js";
import { type CashflowOption, type Discounting, ROUNDING, signOf } from "./cashflow-option.js";
import type { Valuation } from "./valuation.js";

/** An option under the forward measure of its expiry: it pays on Σ forwards·G, where each growth G has mean 1. */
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

/** Black's formula for a single payment whose log price has the given variance; any signs of amount and strike. */
export function blackValue({ sign, strike, forwards, discount, rounding }: ForwardOption, variance: number): Valuation {
  const value = blackFormula(sign, forwards[0], strike, checkedVariance(variance));
  return { price: discount * value, error: discount * rounding };
}

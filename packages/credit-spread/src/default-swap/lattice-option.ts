// An option on a default swap when the hazard is φ(t)·exp(Y(t)), with φ fitted to the credit curve. Values are in
// today's money, so that the lattice discounts by survival alone.
import {
  fittedProcess,
  type LognormalDynamics,
  type LognormalProcess,
  refineLattice,
  type StateValue,
  WORTHLESS,
} from "@x/conditioning";
import { crossings, type FittedLattice, fittedLattice } from "@x/conditioning/internal";
import type { CreditCurve } from "@x/curves";
import { ACCRUAL_RATE } from "@x/curves/internal";
import type { BondValuation } from "../hazard/bond.js";
import type { CreditMarket, DefaultSwapOption, ForwardSwap } from "./swap.js";

/** The lognormal hazard rate whose chances of survival are the curve's. */
export function fittedHazard(credit: CreditCurve, dynamics: Omit<LognormalDynamics, "drift">): LognormalProcess {
  return fittedProcess({ discount: credit.survival, pillars: credit.pillars.slice(0, -1) }, dynamics);
}

/** What the swap is worth to a buyer of protection at the expiry, given the state. */
function swapOn(
  { rollBack }: FittedLattice,
  { curve, credit }: CreditMarket,
  { periods, strike }: DefaultSwapOption,
): StateValue {
  return periods.reduceRight((later: StateValue, { from, to, fraction, accruedAtEnd }) => {
    const coupon = { time: to, amount: -strike * fraction * curve.discount(to) };
    const atDefault = (t: number): number =>
      curve.discount(t) * (1 - credit.recovery - strike * (accruedAtEnd - ACCRUAL_RATE * (to - t)));
    return rollBack(later, to, from, [coupon], atDefault);
  }, WORTHLESS);
}

/** The true price of an option that a default before its expiry cancels. */
export function latticeOptionValue(
  market: CreditMarket,
  hazard: LognormalProcess,
  option: DefaultSwapOption,
  { annuity, spread }: ForwardSwap,
  tolerance: number,
): BondValuation {
  const { right, expiry, strike, periods } = option;
  const forward = annuity * (spread - strike);
  const intrinsic = Math.max(right === "call" ? forward : -forward, 0);
  const survival = market.credit.survival(expiry);
  const breaks = [...(hazard.breaks ?? []), ...market.curve.pillars].sort((x, y) => x - y);
  const dates = [expiry, ...periods.map(({ to }) => to)];
  // The side that is out of the money is priced, and parity gives the other.
  const sign = forward > 0 ? -1 : 1;
  const { value, error } = refineLattice(tolerance, (refinement) => {
    const grid = fittedLattice({ ...hazard, breaks }, refinement, dates);
    const swap = swapOn(grid, market, option);
    // Each level's swap is shifted onto the true forward, so that the exercise boundary does not wander between levels.
    const shift = (forward - grid.valueToday(swap, expiry)) / survival;
    const gain = (state: number): number => sign * (swap.at(state) + shift);
    const kinks = crossings(hazard, expiry, gain, false);
    return grid.valueToday({ ...swap, at: (state) => Math.max(gain(state), 0), kinks }, expiry);
  });
  return { price: intrinsic + Math.max(value, 0), error };
}

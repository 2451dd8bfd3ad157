import type { Cashflow, Discounting } from "@x/rates-models";
import { fixedFlows } from "./floating-coupons.js";
import { type ProjectedSwap, swapFlows, type Tail } from "./swaps.js";

/** The fixed rate at which a tail is worth nothing, given the bond prices of some later state. */
export function parRateAt(swap: ProjectedSwap, tail: Tail, bonds: Discounting): number {
  const worth = (flows: readonly Cashflow[]): number =>
    flows.reduce((sum, { time, amount }) => sum + amount * bonds.discount(time), 0);
  return worth(swapFlows(swap, tail, 1, 0)) / worth(fixedFlows(swap.legs.fixed, 1, tail.fixed));
}

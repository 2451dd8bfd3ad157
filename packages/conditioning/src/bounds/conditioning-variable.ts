// Which normal variable each discount factor of a bond is conditioned on. Any gives bounds; the first gives the closest.
import { ArgumentError } from "@x/solvers";
import { conditionProcess, type GaussianProcess, loadingOn } from "./conditioned-process.js";
import { type Bounds, discountBounds, discountBoundsGiven } from "./rogers-shi.js";

/**
 * - `each-date`: the integral of the logarithm up to that payment's own date.
 * - `double-integral`: for coupons, the mean of those integrals over the bond's life (Basu, 4.2.1).
 * - `maturity`: for every payment, the integral up to the bond's maturity (Basu, 4.2.2).
 */
export type ConditioningVariable = "each-date" | "double-integral" | "maturity";

/** A choice of variable for the payments of one bond. */
export interface Conditioning {
  readonly variable: ConditioningVariable;
  readonly maturity: number;
}

/** Bounds on the discount factor to any time up to the maturity, with rules of `order` nodes over the whole life. */
export function discountsConditioned(
  process: GaussianProcess,
  { variable, maturity }: Conditioning,
  order: number,
): (time: number, nodes: number) => Bounds {
  if (variable === "each-date") return (time, nodes) => discountBounds(process, time, nodes);
  if (variable !== "double-integral" && variable !== "maturity")
    throw new ArgumentError("variable", `must be each-date, double-integral or maturity, got ${variable}`);
  const loading = loadingOn(process, maturity, order, variable === "maturity" ? undefined : (u) => maturity - u);
  return (time, nodes) =>
    time < maturity
      ? discountBoundsGiven(process, time, conditionProcess(process, time, nodes, loading))
      : discountBounds(process, time, nodes);
}

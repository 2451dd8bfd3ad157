import { type FittedCurve, fittedProcess, type LognormalDynamics } from "@x/conditioning";
import { ArgumentError } from "@x/solvers";
import type { LognormalRate } from "./model.js";

/** The fields of a lognormal rate that are left once a curve has set its level. */
export type BlackKarasinskiParameters = Omit<LognormalDynamics, "drift">;

/** A curve is searched for a forward rate that is not positive in steps of at most this, and as far as this. */
const SEARCH_STEP: number = 0.125;
const SMOOTH_HORIZON: number = 50;

function requirePositiveForwards({ discount, pillars }: FittedCurve): void {
  // Beyond its last pillar a curve's forward rate is level.
  const last = pillars.at(-1);
  let [time, factor] = [0, 1];
  for (const end of last === undefined ? [SMOOTH_HORIZON] : [...pillars, last + SEARCH_STEP])
    while (time < end) {
      const next = end - time < 1.5 * SEARCH_STEP ? end : time + SEARCH_STEP;
      const later = discount(next);
      if (!(later < factor) && factor > 0) {
        const [forward, when] = [Math.log(factor / later) / (next - time), time].map((x) => Number(x.toPrecision(4)));
        throw new ArgumentError(
          "curve",
          `has a forward rate of ${forward} at ${when} years, and a lognormal rate that is scaled to it needs positive ones`,
        );
      }
      [time, factor] = [next, later];
    }
}

/**
 * Black and Karasinski's (1991) short rate φ(t)·exp(Y(t)), where dY = −meanReversion·Y dt + volatility·dW and φ makes it
 * reprice the curve. It goes wherever a `lognormalRate` does.
 * @throws ArgumentError if a forward rate of the curve is not positive.
 * @example blackKarasinski({ volatility: 0.25, meanReversion: 0.1 }, buildCurve({ type: "flat", rate: 0.04 }))
 */
export function blackKarasinski(parameters: BlackKarasinskiParameters, curve: FittedCurve): LognormalRate {
  const process = fittedProcess(curve, parameters);
  requirePositiveForwards(curve);
  const discount = (t: number): number => curve.discount(t);
  return { process, discount, discounts: (times) => times.map(discount) };
}

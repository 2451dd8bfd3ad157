// Theta from one price. As time passes the option's own life shortens, and every discount factor slides along its curve.
import type { DiscountCurve } from "@x/curves";
import type { Priced } from "../engine/priced.js";
import { exposeTrade } from "./exposures.js";

/** A forward rate is taken over this many years, on the side that its time moves to. */
const STEP: number = 1e-6;

/** Undefined but for a European swaption whose method gives the derivative by its life. */
export function carriedTheta({ market, trade, named: { valuation }, instrument }: Priced): number | undefined {
  const { curve, projection } = market;
  const timeSlope = valuation.sensitivities?.timeSlope;
  if (!(curve && timeSlope && instrument.type === "swaption")) return undefined;
  let theta = timeSlope();
  const slide =
    (own: DiscountCurve) =>
    (time: number, amount: number): void => {
      theta += (amount * (own.discount(time - STEP) / own.discount(time) - 1)) / STEP;
    };
  const isLater = trade.claim && "options" in trade.claim && trade.claim.options[0].option.expiry > STEP;
  const risk = { discount: slide(curve), project: slide(projection ?? curve) };
  return isLater && exposeTrade(trade, valuation, curve, risk) && Number.isFinite(theta) ? theta : undefined;
}

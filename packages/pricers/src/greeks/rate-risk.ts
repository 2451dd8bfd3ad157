import type { DiscountCurve } from "@x/curves";
import { type Market, marketOf } from "../engine/market.js";
import type { Priced } from "../engine/priced.js";
import { withRateFieldsRaised } from "../engine/value-trade.js";
import { PricingError } from "../request/errors.js";
import type { Greeks, PillarDv01 } from "../results/result.js";
import { type CurveMove, keyRateMoves, movesOf, ownCurve } from "./curve-moves.js";
import { type Derivatives, derivatives, type Moved } from "./differences.js";
import type { Revalue } from "./scenario.js";

type RateRisk = Pick<Greeks, "dv01" | "convexity" | "dv01ByPillar">;

const BASIS_POINT: number = 1e-4;
/** A second difference magnifies noise, so that of a simulation or a grid is taken over a wider move. */
const WIDE_MOVE: number = 1e-3;

function overBasisPoint(moved: Moved, base: number): Derivatives {
  const found = derivatives(moved, base, BASIS_POINT);
  if (found) return found;
  // Neither side could be priced, and pricing one again throws the reason.
  moved(BASIS_POINT);
  moved(2 * BASIS_POINT);
  throw new PricingError("numerical-failure", "greeks", "greeks need a price after a move of one basis point");
}

function parallelRisk(moved: Moved, base: number, rough: boolean): RateRisk {
  const near = overBasisPoint(moved, base);
  const wide = rough ? derivatives(moved, base, WIDE_MOVE) : undefined;
  return { dv01: -BASIS_POINT * near.slope, convexity: (wide ?? near).curvature };
}

/** DV01 and convexity for a notional of 1. `times` are those that the trade depends on, rising. */
export function rateRisk(priced: Priced, revalue: Revalue, base: number, rough: boolean, times: number[]): RateRisk {
  const { market, request } = priced;
  if (market.definition.curve === "unused")
    return parallelRisk((rise) => revalue(withRateFieldsRaised(market, rise)).price, base, rough);
  const horizon = Math.max(times[times.length - 1], market.projection?.pillars.at(-1) ?? 0);
  const curve = market.curve ?? ownCurve(market, times);
  const { clock } = market;
  const discount = request.curve ? movesOf(request.curve, curve, horizon, clock) : keyRateMoves(curve, horizon);
  const projection =
    request.projectionCurve && market.projection && movesOf(request.projectionCurve, market.projection, horizon, clock);
  const marketOn = (discounting: DiscountCurve, projecting?: DiscountCurve): Market =>
    market.definition.curve === "required"
      ? marketOf(market.spec, clock, { curve: discounting, projection: projecting })
      : { ...market, curve: discounting, projection: projecting };
  // A projection curve of quotes is bootstrapped on the discount curve, and so moves with it.
  const projectionOn = (discounting: DiscountCurve): DiscountCurve | undefined =>
    request.projectionCurve?.type === "quotes" && market.curve
      ? projection?.parallel(0, discounting)
      : market.projection;
  const level = market.curve ? base : revalue(marketOn(curve, market.projection)).price;
  const dv01Of = (move: CurveMove | undefined, on: (move: CurveMove, rise: number) => Market): number =>
    move ? -BASIS_POINT * overBasisPoint((rise) => revalue(on(move, rise)).price, level).slope : 0;
  const discountMoved = (move: CurveMove, rise: number): Market => {
    const moved = move(rise);
    return marketOn(moved, projectionOn(moved));
  };
  const dv01ByPillar: PillarDv01[] = discount.pillars.map(({ time, move }) => ({
    curve: "discount",
    time,
    dv01: dv01Of(move, discountMoved),
  }));
  for (const { time, move } of projection?.pillars ?? [])
    dv01ByPillar.push({
      curve: "projection",
      time,
      dv01: dv01Of(move, (one, rise) => marketOn(curve, one(rise, market.curve))),
    });
  const both: Moved = (rise) => {
    const moved = discount.parallel(rise);
    return revalue(marketOn(moved, projection?.parallel(rise, market.curve && moved))).price;
  };
  return { ...parallelRisk(both, level, rough), dv01ByPillar };
}

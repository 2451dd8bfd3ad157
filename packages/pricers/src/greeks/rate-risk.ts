import type { DiscountCurve } from "@x/curves";
import { modelParameters, withValue } from "../api/parameters.js";
import { type Market, marketOf } from "../engine/market.js";
import { PricingError } from "../request/errors.js";
import type { Greeks, PillarDv01 } from "../results/result.js";
import { type CurveMove, keyRateMoves, movesOf, ownCurve } from "./curve-moves.js";
import { type Derivatives, derivatives, type Moved } from "./differences.js";
import type { Priced, Revalue } from "./scenario.js";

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

/** With no curve, a parallel move adds to the fields that the model names. */
function fieldRisk({ market }: Priced, revalue: Revalue, base: number, rough: boolean): RateRisk {
  const paths = market.definition.rateFields?.(market.spec) ?? [];
  const fields = modelParameters(market.spec).filter(({ path }) => paths.includes(path));
  const moved: Moved = (rise) =>
    revalue(
      marketOf(
        fields.reduce((spec, { path, value }) => withValue(spec, path, value + rise), market.spec),
        market.clock,
      ),
    ).price;
  return parallelRisk(moved, base, rough);
}

/** DV01 and convexity for a notional of 1. `times` are those that the trade depends on, rising. */
export function rateRisk(priced: Priced, revalue: Revalue, base: number, rough: boolean, times: number[]): RateRisk {
  const { market, request } = priced;
  if (market.definition.curve === "unused") return fieldRisk(priced, revalue, base, rough);
  const horizon = times[times.length - 1];
  const curve = market.curve ?? ownCurve(market, times);
  const discount = request.curve ? movesOf(request.curve, curve, horizon) : keyRateMoves(curve, horizon);
  const projection =
    request.projectionCurve && market.projection && movesOf(request.projectionCurve, market.projection, horizon);
  const marketOn = (discounting: DiscountCurve, projecting?: DiscountCurve): Market =>
    market.definition.curve === "required"
      ? marketOf(market.spec, market.clock, discounting, projecting)
      : { ...market, curve: discounting, projection: projecting };
  const level = market.curve ? base : revalue(marketOn(curve, market.projection)).price;
  const dv01Of = (move: CurveMove | undefined, on: (moved: DiscountCurve) => Market): number => {
    if (!move) return 0;
    const moved: Moved = (rise) => revalue(on(move(rise))).price;
    return -BASIS_POINT * overBasisPoint(moved, level).slope;
  };
  const dv01ByPillar: PillarDv01[] = discount.pillars.map(({ time, move }) => ({
    curve: "discount",
    time,
    dv01: dv01Of(move, (moved) => marketOn(moved, market.projection)),
  }));
  for (const { time, move } of projection?.pillars ?? [])
    dv01ByPillar.push({ curve: "projection", time, dv01: dv01Of(move, (moved) => marketOn(curve, moved)) });
  const both: Moved = (rise) => revalue(marketOn(discount.parallel(rise), projection?.parallel(rise))).price;
  return { ...parallelRisk(both, level, rough), dv01ByPillar };
}
